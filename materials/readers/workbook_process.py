"""Parses the workbook on standard input, as a process of its own with limited memory.

The parser allocates a sheet's whole rectangle, and aborts its process when it cannot. Two cells in opposite corners,
or one damaged byte, would otherwise take the server down. This file imports nothing of the project, to start quickly.
"""

import contextlib
import io
import pickle
import resource
import sys

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

ENCRYPTED = 3


def _sheets(workbook: CalamineWorkbook, cells_left: int) -> list[tuple[str, int, int, list]]:
    """Each visible sheet's name, height, width and rows. Past the limit, sheets come without their rows."""
    sheets = []
    for index, about in enumerate(workbook.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible and cells_left >= 0:
            sheet = workbook.get_sheet_by_index(index)
            height, width = (last + 1 for last in sheet.end or (-1, -1))
            cells_left -= height * width
            rows = sheet.to_python(skip_empty_area=False) if height and cells_left >= 0 else []
            sheets.append((about.name, height, width, rows))
    return sheets


def _main(memory: int, cells: int) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with contextlib.suppress(ValueError, OSError):  # macOS has no such limit.
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    try:
        sheets = _sheets(CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read())), cells)
    except PasswordError:
        sys.exit(ENCRYPTED)
    pickle.dump(sheets, sys.stdout.buffer)


if __name__ == "__main__":
    _main(*map(int, sys.argv[1:]))
