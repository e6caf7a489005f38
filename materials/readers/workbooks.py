"""XLSX, XLS and ODS workbooks as rows of cells."""

import datetime
import io
import math

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from materials.readers import limits
from materials.readers.cells import Cell, printable
from materials.readers.zips import is_zip, open_zip
from tendonbase.notices import InputError

COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return printable(value).strip()
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    return value if isinstance(value, datetime.date) else str(value)


def _rows(workbook: CalamineWorkbook, index: int, cells_so_far: int) -> list[list[Cell]]:
    sheet = workbook.get_sheet_by_index(index)
    height, width = (last + 1 for last in sheet.end or (-1, -1))
    limits.check_limit(height, limits.MAX_ROWS, "rows")
    limits.check_limit(width, limits.MAX_COLUMNS, "columns", "Export fewer channels or specimens.")
    limits.check_limit(cells_so_far + height * width, limits.MAX_WORKBOOK_CELLS, "cells", "Save it as CSV.")
    rows: list = sheet.to_python(skip_empty_area=False) if height else []
    for row in rows:
        row[:] = [value if type(value) is float and math.isfinite(value) else _cell(value) for value in row]
    return rows


def read_workbook(content: bytes) -> list[tuple[str, list[list[Cell]]]]:
    """The name and rows of each visible sheet. A formula gives its saved value."""
    if is_zip(content):
        unpacked = sum(member.file_size for member in open_zip(content).infolist())
        limits.check_limit(unpacked, limits.MAX_WORKBOOK_UNPACKED_BYTES, "bytes when unpacked", "Save it as CSV.")
    sheets: list[tuple[str, list[list[Cell]]]] = []
    cells = 0
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for index, sheet in enumerate(workbook.sheets_metadata):
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible:
                rows = _rows(workbook, index, cells)
                cells += sum(map(len, rows))
                sheets.append((printable(sheet.name), rows))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError("encrypted_file", "The workbook has a password. Save a copy without one.", "file") from None
    except BaseException as error:  # A panic in the Rust parser is not an Exception.
        detail = "The file is not a readable workbook: it is damaged, or of another kind. Save it as XLSX or CSV."
        raise InputError("damaged_file", detail, "file") from error
    return sheets
