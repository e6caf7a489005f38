"""The backup file: a zip with each table in PostgreSQL's COPY text format, and a manifest that describes them."""

import hashlib
import json
import os
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from tendonbase.backup import BackupError

# A release reads every format up to its own.
FORMAT = 1
MANIFEST = "manifest.json"
BLOCK_BYTES = 2**20
# What zipfile, zlib and json raise on bytes that are not what was written.
_DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError, OSError)


@dataclass(frozen=True)
class Table:
    columns: list[str]
    rows: int
    sha256: str
    # The last id handed out, by column. It may exceed every stored id: a deleted record's history keeps its id.
    sequences: dict[str, int]


@dataclass(frozen=True)
class Manifest:
    release: str
    created_at: str
    migrations: list[str]
    tables: dict[str, Table]
    format: int = FORMAT

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


def _member(table: str) -> str:
    return f"tables/{table}.tsv"


@contextmanager
def new_archive(path: Path) -> Iterator[ZipFile]:
    """A file that only its owner can read, and that gets its name only once all of it is on the disk."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=".tendonbase-", suffix=".partial")
    try:
        with os.fdopen(descriptor, "wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
                yield archive
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


def write_table(archive: ZipFile, table: str, rows: Iterable[bytes | memoryview]) -> str:
    """Returns the SHA-256 of what was written."""
    digest = hashlib.sha256()
    with archive.open(_member(table), "w", force_zip64=True) as member:
        for row in rows:
            digest.update(row)
            member.write(row)
    return digest.hexdigest()


def write_manifest(archive: ZipFile, manifest: Manifest) -> None:
    archive.writestr(MANIFEST, json.dumps(asdict(manifest), indent=1))


def read_table(archive: ZipFile, table: str) -> Iterator[bytes]:
    with archive.open(_member(table)) as member:
        while block := member.read(BLOCK_BYTES):
            yield block


@contextmanager
def checked_archive(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """An open backup, all of which has been read and found to match its checksums."""
    with path.open("rb") as file:
        try:
            archive = ZipFile(file)
            manifest = _read_manifest(archive)
            for name, table in manifest.tables.items():
                digest = hashlib.sha256()
                for block in read_table(archive, name):
                    digest.update(block)
                if digest.hexdigest() != table.sha256:
                    raise ValueError(f"the table {name} does not match its checksum")
        except _DAMAGE as error:
            raise BackupError(
                f"{path} is damaged, or is not a Tendonbase backup: {error}. Use another copy."
            ) from error
        with archive:
            yield archive, manifest


def is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            return {"format", "migrations", "tables"} <= json.loads(archive.read(MANIFEST)).keys()
    except (*_DAMAGE, AttributeError):
        return False


def _read_manifest(archive: ZipFile) -> Manifest:
    fields = json.loads(archive.read(MANIFEST))
    if fields["format"] > FORMAT:
        raise BackupError(
            f"The backup has format {fields['format']}, and this release reads {FORMAT}. Upgrade Tendonbase first."
        )
    return Manifest(**fields | {"tables": {name: Table(**table) for name, table in dict(fields["tables"]).items()}})
