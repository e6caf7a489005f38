"""Many rows and large values, moved to and from PostgreSQL in binary. The ORM's text takes several times as long."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import psycopg
from django.db import connection
from django.db.backends.postgresql.base import ServerBindingCursor
from django.db.models import Model
from django.utils import timezone


def draw_ids(rows: Sequence[Model]) -> None:
    """Give ids to those rows of one model that have none, so that others can point at them before they are stored."""
    if new := [row for row in rows if row.pk is None]:
        meta = new[0]._meta
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT nextval((SELECT pg_get_serial_sequence(%s, %s)::regclass)) FROM generate_series(1, %s)",
                [meta.db_table, meta.pk.column, len(new)],
            )
            for row, (pk,) in zip(new, cursor.fetchall(), strict=True):
                row.pk = pk


def insert(rows: Sequence[Model]) -> None:
    """As `bulk_create`, by COPY. django-pgbulk's would do, but it can neither take ids nor give them."""
    if not rows:
        return
    draw_ids(rows)
    meta, quote = rows[0]._meta, connection.ops.quote_name
    fields: Any = meta.concrete_fields
    columns = ", ".join(quote(field.column) for field in fields)
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(f"COPY {quote(meta.db_table)} ({columns}) FROM STDIN (FORMAT BINARY)") as copy,
    ):
        copy.set_types([re.sub(r"\(\d+\)", "", field.db_type(connection)) for field in fields])
        for row in rows:
            row._prepare_related_fields_for_save("insert")  # type: ignore[attr-defined]
            copy.write_row([field.get_prep_value(field.pre_save(row, True)) for field in fields])
            row._state.adding, row._state.db = False, connection.alias


def insert_with_history(rows: Sequence[Any]) -> None:
    """As django-simple-history's `bulk_create_with_history`."""
    if not rows:
        return
    insert(rows)
    model, quote = type(rows[0]), connection.ops.quote_name
    history = model.history.model
    event = history(history_type="+", history_date=timezone.now())
    event.history_user = history.get_default_history_user(rows[0])
    tracked = [field.column for field in history.tracked_fields]
    own = [field for field in history._meta.concrete_fields if field.column not in tracked and not field.primary_key]
    copied, added = (", ".join(map(quote, names)) for names in (tracked, [field.column for field in own]))
    values = [field.get_db_prep_save(field.pre_save(event, True), connection) for field in own]
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {quote(history._meta.db_table)} ({copied}, {added}) SELECT {copied}{', %s' * len(own)} "
            f"FROM {quote(model._meta.db_table)} WHERE id = ANY(%s) ORDER BY id",
            [*values, [row.pk for row in rows]],
        )


def read_binary(row: Model, column: str) -> bytes:
    """A large value that was deferred."""
    meta, quote = row._meta, connection.ops.quote_name
    query = f"SELECT {quote(column)} FROM {quote(meta.db_table)} WHERE id = %s"
    with connection.wrap_database_errors, psycopg.Cursor(connection.connection) as cursor:
        [(value,)] = cursor.execute(query, [row.pk], binary=True)
    return value


@contextmanager
def sent_as_binary() -> Iterator[None]:
    """Send parameters beside the statement, not spelled out in it, which takes several times a file's size in memory.

    For plain statements only: PostgreSQL cannot infer the types of the parameters in some others.
    """
    connection.ensure_connection()
    session = connection.connection
    usual, session.cursor_factory = session.cursor_factory, ServerBindingCursor
    try:
        yield
    finally:
        session.cursor_factory = usual
