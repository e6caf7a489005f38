"""Opening a zip, whether an archive or a workbook, without trusting it."""

import io
import lzma
import struct
import zipfile
import zlib

from materials.readers import limits
from tendonbase.notices import InputError

# What the standard library raises for a damaged or exotic zip.
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, EOFError, OSError, RuntimeError, ValueError)
_WORKBOOK_PARTS = frozenset({"xl/workbook.xml", "xl/workbook.bin"})


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def damaged_zip() -> InputError:
    return InputError(
        "damaged_file", "The zip or workbook is damaged or incomplete. Save it and send it again.", "file"
    )


def open_zip(content: bytes) -> zipfile.ZipFile:
    """The zip's directory, with nothing unpacked."""
    limits.check_upload_size(len(content))
    # Counting directory records is far quicker than parsing them. Folders and macOS litter are among them.
    limits.check_limit(content.count(b"PK\x01\x02"), 5 * limits.MAX_ARCHIVE_FILES, "zip entries")
    try:
        return zipfile.ZipFile(io.BytesIO(content))
    except ZIP_ERRORS:
        raise damaged_zip() from None


def holds_workbook(archive: zipfile.ZipFile) -> bool:
    names = {name.replace("\\", "/").lower() for name in archive.namelist()}
    return bool(names & _WORKBOOK_PARTS) or {"content.xml", "mimetype"} <= names
