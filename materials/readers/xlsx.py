"""What an XLSX file's own XML shows at a glance, and the parser tells late or never: sizes and percent formats.

Nothing rests on it alone. A part that is laid out unusually, or damaged, shows nothing, and is left to the parser.
"""

import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from xml.etree import ElementTree

from materials.readers.limits import MEBIBYTE, SheetSize
from materials.readers.zips import ZIP_ERRORS

_CHUNK = 2 * MEBIBYTE
_DECLARED = re.compile(rb'<dimension ref="(?:\w+:)?([A-Z]{1,3})([0-9]{1,9})"')
_ADDRESS = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,9})"')
_FILLED_COLUMN = re.compile(rb'<c r="([A-Z]{1,3})[^<>]*><(?:v|is)>')
_STYLED = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,9})" s="([0-9]{1,9})"')
# The built-in formats 0% and 0.00% (ECMA-376 part 1, 18.8.30).
_PERCENT_FORMATS = ("9", "10")


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


class XlsxParts:
    """`parts` names the XML part of each visible sheet. It is empty for a zip of another kind."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        links = self._elements("xl/_rels/workbook.xml.rels", "{*}Relationship")
        targets = {link.get("Id"): link.get("Target", "").removeprefix("/xl/") for link in links}
        self.parts = {
            sheet.get("name", ""): f"xl/{targets[link]}"
            for sheet in self._elements("xl/workbook.xml", "{*}sheets/{*}sheet")
            for attribute, link in sheet.items()
            if attribute.endswith("}id") and link in targets and sheet.get("state", "visible") == "visible"
        }

    def _chunks(self, part: str, size: int = _CHUNK) -> Iterator[bytes]:
        with suppress(KeyError, *ZIP_ERRORS):
            # Only deflate is unpacked in bounded steps.
            if self._archive.getinfo(part).compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                with self._archive.open(part) as file:
                    yield from iter(lambda: file.read(size), b"")

    def _elements(self, part: str, path: str) -> list[ElementTree.Element]:
        xml = next(self._chunks(part), b"")
        try:
            return [] if b"<!ENTITY" in xml else ElementTree.fromstring(xml).findall(path)
        except (ElementTree.ParseError, ValueError, LookupError):
            return []

    def declared_sizes(self) -> list[SheetSize] | None:
        """These also span cells that are only formatted. None unless every sheet declares its size."""
        sizes = []
        for name, part in self.parts.items():
            if not (corner := _DECLARED.search(next(self._chunks(part, 4096), b""))):
                return None
            sizes.append(SheetSize(name, int(corner[2]), _column_number(corner[1])))
        return sizes

    def growing_sizes(self) -> Iterator[list[SheetSize]]:
        """How far the filled cells reach at least, again after each stretch that is unpacked."""
        sizes: dict[str, SheetSize] = {}
        for part, name in {part: name for name, part in self.parts.items()}.items():  # Each part once.
            rows = columns = 0
            for chunk in self._chunks(part):
                columns = max([columns, *map(_column_number, set(_FILLED_COLUMN.findall(chunk)))])
                last_value = max(chunk.rfind(b"<v>"), chunk.rfind(b"<is>"), 0)
                if cell := _ADDRESS.match(chunk, max(chunk.rfind(b"<c ", 0, last_value), 0), last_value):
                    rows, columns = max(rows, int(cell[2])), max(columns, _column_number(cell[1]))
                sizes[name] = SheetSize(name, rows, columns)
                yield list(sizes.values())

    def percent_cells(self, sheet: str) -> set[tuple[int, int]]:
        """The row and column, from 0, of each cell near the top of the sheet that shows 0.0035 as 0.35%."""
        formats = [*_PERCENT_FORMATS]
        for custom in self._elements("xl/styles.xml", "{*}numFmts/{*}numFmt"):
            # A quoted or escaped percent sign is only printed, and scales nothing.
            if "%" in re.sub(r'"[^"]*"|[\\_*].', "", custom.get("formatCode", "")):
                formats.append(custom.get("numFmtId", ""))
        styles = self._elements("xl/styles.xml", "{*}cellXfs/{*}xf")
        percent = {number for number, style in enumerate(styles) if style.get("numFmtId") in formats}
        cells = _STYLED.findall(next(self._chunks(self.parts.get(sheet, "")), b"")) if percent else []
        return {(int(row) - 1, _column_number(column) - 1) for column, row, style in cells if int(style) in percent}
