"""Arrays as they are stored: little-endian floats, one channel after the other, in a single value."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def pack(*channels: ArrayLike, dtype: str = "<f8") -> bytes:
    return np.asarray(channels, dtype=dtype).tobytes()


def unpack(packed: bytes | memoryview, channels: int, dtype: str = "<f8") -> NDArray[np.float64]:
    """One row for each channel."""
    return np.frombuffer(packed, dtype=dtype).reshape(channels, -1)
