"""Arrays as they are stored: little-endian floats, one channel after the other, in a single value."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from django.db import connection
from django.db.backends.postgresql.base import ServerBindingCursor
from numpy.typing import ArrayLike, NDArray


def pack(*channels: ArrayLike, dtype: str = "<f8") -> bytes:
    return np.asarray(channels, dtype=dtype).tobytes()


def unpack(packed: bytes | memoryview, channels: int, dtype: str = "<f8") -> NDArray[np.float64]:
    """One row for each channel."""
    return np.frombuffer(packed, dtype=dtype).reshape(channels, -1)


@contextmanager
def sent_as_binary() -> Iterator[None]:
    """Send parameters beside the statement, not spelled out in it, which takes several times a file's size in memory.

    For plain inserts only: PostgreSQL cannot infer the types of the parameters in some other statements.
    """
    connection.ensure_connection()
    session = connection.connection
    usual, session.cursor_factory = session.cursor_factory, ServerBindingCursor
    try:
        yield
    finally:
        session.cursor_factory = usual
