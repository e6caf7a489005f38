"""XLSX, XLS and ODS workbooks as rows of cells."""

import datetime
import math
import pickle
import re
import subprocess
import sys

from materials.readers import limits, workbook_process
from materials.readers.cells import Cell, printable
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


def read_workbook(content: bytes) -> list[tuple[str, list[list[Cell]]]]:
    """The name and rows of each visible sheet. A formula gives its saved value."""
    unpacked = sum(member.file_size for member in open_zip(content).infolist()) if is_zip(content) else len(content)
    limits.check_limit(unpacked, limits.MAX_WORKBOOK_UNPACKED_BYTES, "bytes when unpacked", "Save it as CSV.")
    sheets = _parse(content, unpacked)
    cells = sum(height * width for _, height, width, _ in sheets)
    advice = "Delete stray cells far from the data, or save it as CSV."
    limits.check_limit(cells, limits.MAX_WORKBOOK_CELLS, "cells", advice)
    for _, height, width, rows in sheets:
        limits.check_limit(height, limits.MAX_ROWS, "rows", advice)
        limits.check_limit(width, limits.MAX_COLUMNS, "columns", advice)
        for row in rows:
            row[:] = [value if type(value) is float and math.isfinite(value) else _cell(value) for value in row]
    return [(printable(name), rows) for name, _, _, rows in sheets]
