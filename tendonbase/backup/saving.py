"""Writing one consistent snapshot of the database, without holding up its users."""

from pathlib import Path
from zipfile import ZipFile

from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from tendonbase import __version__
from tendonbase.backup import BackupError
from tendonbase.backup.archive import Manifest, Table, new_archive, write_manifest, write_table
from tendonbase.backup.tables import copy_statement, prepare_transaction, quoted, stored_tables


def save_backup(path: Path) -> Manifest:
    if not (names := stored_tables()):
        raise BackupError("The database has no Tendonbase tables, so there is nothing to back up.")
    with new_archive(path) as archive, transaction.atomic(durable=True), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        prepare_transaction()
        # This holds up only migrations, whose changes a snapshot does not hide.
        cursor.execute(f"LOCK {quoted(names)} IN ACCESS SHARE MODE")
        manifest = Manifest(
            release=__version__,
            created_at=timezone.now().isoformat(timespec="seconds"),
            migrations=sorted(".".join(key) for key in MigrationRecorder(connection).applied_migrations()),
            tables={name: _save_table(archive, name, columns) for name, columns in stored_tables().items()},
        )
        write_manifest(archive, manifest)
    return manifest


def _save_table(archive: ZipFile, name: str, columns: list[str]) -> Table:
    with connection.cursor() as cursor:
        with cursor.copy(copy_statement(name, columns, "TO STDOUT")) as rows:
            sha256 = write_table(archive, name, rows)
        count = cursor.rowcount
        cursor.execute(
            "SELECT name, pg_sequence_last_value(pg_get_serial_sequence(%s, name)) FROM unnest(%s::text[]) AS name",
            [quoted([name]), columns],
        )
        return Table(columns, count, sha256, {column: last for column, last in cursor.fetchall() if last})
