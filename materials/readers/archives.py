"""A zip of many files: listed and checked without unpacking, then read one member at a time, in memory."""

import zipfile

from materials.readers import limits
from materials.readers.cells import printable, quoted
from materials.readers.code_pages import decoded, east_asian_code_page
from materials.readers.zips import ZIP_ERRORS, holds_workbook, is_zip, open_zip
from tendonbase.notices import InputError

_LITTER = frozenset({"__macosx", "thumbs.db", "desktop.ini"})
_ARCHIVE_SUFFIXES = (".zip", ".7z", ".rar", ".tar", ".gz", ".tgz")
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800


def is_archive(content: bytes) -> bool:
    """Whether the content is a zip that is not a workbook. A damaged zip counts, so that listing it says why."""
    try:
        return is_zip(content) and not holds_workbook(open_zip(content))
    except InputError:
        return True


def _is_litter(name: str) -> bool:
    parts = [part for part in name.lower().split("/") if part not in (".", "..")]
    return not parts or not parts[-1] or any(part in _LITTER or part.startswith((".", "~$")) for part in parts)


def _names(members: list[zipfile.ZipInfo]) -> list[str]:
    """A name not marked as UTF-8 is in code page 437 by the standard, but in practice in that of the sender."""
    unmarked = {
        member: member.filename.encode("cp437", "replace")
        for member in members
        if not (member.flag_bits & _UTF8_NAME or member.filename.isascii())
    }
    sample = b"\n".join([*unmarked.values(), b""])[:100_000]
    encoding = "utf-8" if decoded(sample, "utf-8") is not None else east_asian_code_page(sample) or "cp437"
    return [
        unmarked[member].decode(encoding, "replace") if member in unmarked else member.filename for member in members
    ]


class Archive:
    """An open zip. Use it to read many members, since opening costs time in proportion to their number.

    Names are labels for the user, never paths to write to. A repeated name gets a number, so that no file is lost.
    """

    def __init__(self, content: bytes) -> None:
        self._zip = open_zip(content)
        self._members: dict[str, zipfile.ZipInfo] = {}
        listed = self._zip.infolist()
        for position, (member, written) in enumerate(zip(listed, _names(listed), strict=True), 1):
            name = printable(written).replace("\\", "/")
            if not _is_litter(name):
                while name in self._members:
                    name = f"{name} ({position})"
                self._members[name] = member
        members = self._members.values()
        limits.check_limit(len(members), limits.MAX_ARCHIVE_FILES, "files", "Split it into smaller zips.")
        unpacked = sum(member.file_size for member in members)
        limits.check_limit(unpacked, limits.MAX_UNPACKED_BYTES, "bytes when unpacked", "Split it into smaller zips.")
        if not members:
            raise InputError("empty_file", "The zip holds no files.", "file")
        if any(member.flag_bits & _ENCRYPTED for member in members):
            raise InputError("encrypted_file", "The zip has a password. Make it again without one.", "file")

    @property
    def names(self) -> list[str]:
        return list(self._members)

    def read(self, name: str) -> bytes:
        """One member's bytes. A fault in it leaves the other members readable."""
        member = self._members.get(name)
        if member is None:
            raise InputError("missing_member", f"The zip holds no file named {quoted(name)}.", "file")
        limits.check_upload_size(member.file_size)
        # Only deflate is unpacked in bounded steps, so only it is safe from a size that lies.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            detail = f"{quoted(name)} is packed by an unusual method. Make the zip again with ordinary compression."
            raise InputError("unsupported_compression", detail, "file")
        try:
            with self._zip.open(member) as file:
                content = file.read(member.file_size + 1)
        except ZIP_ERRORS:
            raise InputError("damaged_file", f"{quoted(name)} is damaged. Make the zip again.", "file") from None
        if name.lower().endswith(_ARCHIVE_SUFFIXES) or is_archive(content):
            detail = f"{quoted(name)} is an archive inside the zip, or a damaged workbook. Unpack or send it by itself."
            raise InputError("nested_archive", detail, "file")
        return content
