"""The service's tables as the database has them, which after an upgrade may differ from the models."""

from collections.abc import Iterable

from django.apps import apps
from django.db import connection
from psycopg import sql

# The manifest holds the migration state, and migrating to that state fills this table.
MIGRATIONS = "django_migrations"


def stored_tables() -> dict[str, list[str]]:
    """Each table's columns. Another application's tables in the same database are left alone."""
    prefixes = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT relname::text, array_agg(attname::text ORDER BY attnum) "
            "FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid "
            "WHERE relkind = 'r' AND pg_table_is_visible(pg_class.oid) "
            "AND attnum > 0 AND NOT attisdropped AND attgenerated = '' GROUP BY 1 ORDER BY 1"
        )
        return {
            name: columns for name, columns in cursor.fetchall() if name.startswith(prefixes) and name != MIGRATIONS
        }


def quoted(names: Iterable[str]) -> str:
    return ", ".join(sql.Identifier(name).as_string() for name in names)


def copy_statement(table: str, columns: list[str], direction: str) -> str:
    return f"COPY {quoted([table])} ({quoted(columns)}) {direction}"


def prepare_transaction() -> None:
    """Make the text of values exact and the same on any server, and lift time limits meant for requests."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; SET LOCAL extra_float_digits = 3; "
            "SET LOCAL bytea_output = hex; SET LOCAL statement_timeout = 0; "
            "SET LOCAL idle_in_transaction_session_timeout = 0"
        )
