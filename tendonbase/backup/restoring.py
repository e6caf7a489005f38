"""Loading a backup: build the tables as they were when it was made, fill them, and migrate on to this release."""

from pathlib import Path
from zipfile import ZipFile

from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from materials.models import Token
from tendonbase.backup import BackupError
from tendonbase.backup.archive import Manifest, Table, checked_archive, read_table
from tendonbase.backup.tables import MIGRATIONS, copy_statement, prepare_transaction, quoted, stored_tables

# A first start makes one organization and its admin. Anything more is somebody's work.
FIRST_START_MAKES_ONE = ("materials_organization", "materials_user")
NOT_RECORDS = ("django_", "auth_", "materials_token")


def restore_backup(path: Path) -> Manifest:
    """All in one transaction, so a failure at any point leaves the database as it was."""
    with checked_archive(path) as (archive, manifest), transaction.atomic():
        targets = _known_migrations(manifest)
        prepare_transaction()
        _drop_unused_tables()
        MigrationExecutor(connection).migrate(targets)
        _check_tables(manifest)
        with connection.cursor() as cursor:
            cursor.execute(f"TRUNCATE {quoted(manifest.tables)}; SET CONSTRAINTS ALL DEFERRED")
        for name, table in manifest.tables.items():
            _load_table(archive, name, table)
        # Foreign keys are checked now and from here on, since no table can be altered while checks are pending.
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
            cursor.execute(f"ANALYZE {quoted(stored_tables())}")
    return manifest


def accepts_token(secret: str) -> bool:
    return Token._meta.db_table in stored_tables() and Token.objects.filter(digest=Token.digest_of(secret)).exists()


def _known_migrations(manifest: Manifest) -> list[tuple[str, str]]:
    """The last migration of each app at the time of the backup."""
    graph = MigrationLoader(None).graph
    known = {".".join(key): key for key in graph.nodes}
    if unknown := sorted(set(manifest.migrations) - set(known)):
        raise BackupError(
            f"The backup was made by release {manifest.release}, with the migration {unknown[0]}, "
            "which this release does not have. Upgrade Tendonbase first."
        )
    applied = {known[name] for name in manifest.migrations}
    return sorted(key for key in applied if not any(child.key in applied for child in graph.node_map[key].children))


def _drop_unused_tables() -> None:
    if not (names := list(stored_tables())):
        return
    # Once without the lock, so that a mistaken restore never holds up a service in use.
    _refuse_records(names)
    with connection.cursor() as cursor:
        cursor.execute(f"LOCK {quoted(names)}")
        _refuse_records(names)
        cursor.execute(f"DROP TABLE {quoted([*names, MIGRATIONS])}")


def _refuse_records(names: list[str]) -> None:
    with connection.cursor() as cursor:
        for name in names:
            if not name.startswith(NOT_RECORDS) and "_historical" not in name:
                cursor.execute(
                    f"SELECT 1 FROM {quoted([name])} OFFSET %s LIMIT 1", [int(name in FIRST_START_MAKES_ONE)]
                )
                if cursor.fetchone():
                    raise BackupError(
                        f"The database already holds records (in {name}), and a restore never overwrites any. "
                        "Restore into a new data folder or an empty database."
                    )


def _check_tables(manifest: Manifest) -> None:
    built = {(name, column) for name, columns in stored_tables().items() for column in columns}
    saved = {(name, column) for name, table in manifest.tables.items() for column in table.columns}
    if built != saved:
        raise BackupError(
            f"The backup's tables are not those that its migrations build: see {'.'.join(min(built ^ saved))}. "
            f"Restore it with the release that made it ({manifest.release})."
        )


def _load_table(archive: ZipFile, name: str, table: Table) -> None:
    with connection.cursor() as cursor:
        with cursor.copy(copy_statement(name, table.columns, "FROM STDIN")) as copy:
            for block in read_table(archive, name):
                copy.write(block)
        if cursor.rowcount != table.rows:
            raise BackupError(f"The backup is damaged: {name} has {cursor.rowcount:,} of {table.rows:,} rows.")
        for column, last in table.sequences.items():
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [quoted([name]), column, last])
