"""XLSX, XLS and ODS workbooks as rows of cells."""

import datetime
import math
import pickle
import re
import subprocess
import sys
from contextlib import suppress

from materials.readers import limits, workbook_process
from materials.readers.cells import Cell, printable
from materials.readers.limits import SheetSize, SizeCheck
from materials.readers.xlsx import XlsxParts
from materials.readers.zips import is_zip, open_zip
from tendonbase.notices import InputError

COMPOUND_FILE = b"\xd0\xcf\x11\xe0"

# What the parser may use. A small file gets little memory, so a vast, nearly empty sheet is refused at once.
_BASE_MEMORY = 600 * limits.MEBIBYTE
_MEMORY_PER_BYTE = 10
_SECONDS = 120


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value and printable(value).strip()
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    return value if isinstance(value, datetime.date) else str(value)


def _parse(content: bytes, unpacked: int) -> list[tuple[str, int, int, list]]:
    memory = _BASE_MEMORY + _MEMORY_PER_BYTE * unpacked
    command = [sys.executable, "-P", workbook_process.__file__, str(memory), str(limits.MAX_WORKBOOK_CELLS)]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise InputError("too_large", "The workbook takes too long to read. Save it as CSV.", "file") from None
    if done.returncode == workbook_process.ENCRYPTED:
        raise InputError("encrypted_file", "The workbook has a password. Save a copy without one.", "file")
    if re.search(rb"memory allocation|MemoryError|limit exceeded", done.stderr):
        detail = "A sheet spans too many cells, or is damaged. Delete stray cells far from the data, or save it as CSV."
        raise InputError("too_large", detail, "file")
    if done.returncode:
        detail = "The file is not a readable workbook: it is damaged, or of another kind. Save it as XLSX or CSV."
        raise InputError("damaged_file", detail, "file")
    return pickle.loads(done.stdout)


def _check_sizes(sizes: list[SheetSize], further: SizeCheck) -> None:
    advice = "Delete stray cells far from the data, or save it as CSV."
    further(sizes)
    for size in sizes:
        limits.check_limit(size.rows, limits.MAX_ROWS, "rows or more", advice)
        limits.check_limit(size.columns, limits.MAX_COLUMNS, "columns or more", advice)
    cells = sum(size.rows * size.columns for size in sizes)
    limits.check_limit(cells, limits.MAX_WORKBOOK_CELLS, "cells or more", advice)


def _check_before_parsing(parts: XlsxParts, further: SizeCheck) -> None:
    """A declared size may be too large, but unpacking a sheet to see is many times quicker than parsing it."""
    with suppress(InputError):
        if (declared := parts.declared_sizes()) is not None:
            return _check_sizes(declared, further)
    for sizes in parts.growing_sizes():
        _check_sizes(sizes, further)


def read_workbook(content: bytes, check_sizes: SizeCheck) -> list[tuple[str, list[list[Cell]]]]:
    """The name and rows of each visible sheet. A formula gives its saved value."""
    archive = open_zip(content) if is_zip(content) else None
    unpacked = sum(member.file_size for member in archive.infolist()) if archive else len(content)
    limits.check_limit(unpacked, limits.MAX_WORKBOOK_UNPACKED_BYTES, "bytes when unpacked", "Save it as CSV.")
    if archive:
        _check_before_parsing(XlsxParts(archive), check_sizes)
    sheets = _parse(content, unpacked)
    _check_sizes([SheetSize(name, height, width) for name, height, width, _ in sheets], check_sizes)
    for *_, rows in sheets:
        for row in rows:
            row[:] = [value if type(value) is float and math.isfinite(value) else _cell(value) for value in row]
    return [(printable(name), rows) for name, _, _, rows in sheets]


def percent_cells(content: bytes, sheet: str | None) -> set[tuple[int, int]]:
    """Of the first rows of a sheet, the cells (row and column, from 0) known to be formatted as percentages."""
    return XlsxParts(open_zip(content)).percent_cells(sheet) if sheet and is_zip(content) else set()
