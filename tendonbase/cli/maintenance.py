"""`tendonbase backup`, `restore`, `verify` and `refit`. Each imports Django only once its database is known."""

from contextlib import AbstractContextManager
from pathlib import Path

import click

from tendonbase.backup import BackupError
from tendonbase.backup.archive import Manifest, checked_archive, is_backup
from tendonbase.cli.terminal import data_option, say
from tendonbase.embedded.environment import DataFolder

EXISTING_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def _database(data: Path | None, *, create: bool = False) -> AbstractContextManager[None]:
    # Imported here so that the client commands start quickly.
    from tendonbase.cli.database import database

    return database(DataFolder(data), create=create)


def _contents(manifest: Manifest) -> str:
    return f"{manifest.rows:,} rows in {len(manifest.tables)} tables, as of {manifest.created_at}"


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, resolve_path=True, path_type=Path))
@data_option
def backup(file: Path, data: Path | None) -> None:
    """Write every record, result and uploaded file to FILE. The service may be in use meanwhile."""
    if not file.parent.is_dir():
        raise click.ClickException(f"There is no folder {file.parent} to write the backup in.")
    if file.exists() and not file.is_file():
        raise click.ClickException(f"{file} is a device or a pipe. Name an ordinary file.")
    if file.exists() and file.stat().st_size and not is_backup(file):
        raise click.ClickException(f"{file} exists and is not a Tendonbase backup. Choose another name.")
    with _database(data):
        from tendonbase.backup.saving import save_backup

        manifest = save_backup(file)
    say(f"Wrote {file} ({file.stat().st_size / 1e6:,.1f} MB): {_contents(manifest)}.")


@click.command()
@click.argument("file", type=EXISTING_FILE)
@data_option
def restore(file: Path, data: Path | None) -> None:
    """Load a backup into a new data folder, or a database without records. All of it is loaded, or none."""
    folder = DataFolder(data)
    with _database(data, create=True):
        from django.core.management import call_command

        from tendonbase.backup.restoring import accepts_token, restore_backup

        # The folder's credentials are replaced only if they open the database that is being replaced.
        replaces_admin = folder.token_file.exists() and accepts_token(folder.token_file.read_text().strip())
        manifest = restore_backup(file)
        if replaces_admin:
            folder.password_file.unlink(missing_ok=True)
            call_command("bootstrap", token_file=folder.token_file, password_file=folder.password_file)
    say(f"Restored {_contents(manifest)}. Passwords and tokens are those of that time.")


@click.command()
@click.option("--backup", "file", type=EXISTING_FILE, help="Check this backup file instead of the database.")
@data_option
def verify(file: Path | None, data: Path | None) -> None:
    """Check every stored file against the checksum taken when it was uploaded."""
    if file:
        try:
            with checked_archive(file) as (_, manifest):
                say(f"{file} is intact: {_contents(manifest)}.")
        except (BackupError, OSError) as error:
            raise click.ClickException(str(error)) from error
        return
    with _database(data):
        from materials.models import SourceFile
        from materials.verifying import damaged_files

        count, damaged = SourceFile.objects.count(), 0
        for source in damaged_files():
            damaged += 1
            say(f"Damaged: {source.name} (file {source.pk}, organization {source.organization_id}, {source.sha256})")
    if damaged:
        raise click.ClickException(f"{damaged:,} of {count:,} files differ from what was uploaded. Restore a backup.")
    say(f"All {count:,} stored files match their checksums.")


@click.command()
@click.option("--all", "everything", is_flag=True, help="Every curve, even if its results are current.")
@data_option
def refit(everything: bool, data: Path | None) -> None:
    """Queue the curves whose results come from an older method. The old results are kept, marked stale."""
    with _database(data):
        from fits import refitting
        from materials.models import Curve

        count = refitting.refit(Curve.objects.all() if everything else refitting.outdated_curves())
    say(f"Queued {count:,} curve(s). The workers fit them while the service runs." if count else "Nothing to refit.")
