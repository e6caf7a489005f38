"""Where in a sheet the headings and the readings are."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from materials.readers.cells import Cell, cell_text
from materials.readers.curves.columns import DEFORMATIONS, LOADS, Column, describe, find_columns
from materials.readers.curves.options import CurveOptions
from materials.readers.numbers import is_blank, is_number
from materials.readers.units import is_unit

Rows = Sequence[list[Cell]]

# How far to look for a table, and how many rows may stand between its headings and its first readings.
SEARCH_ROWS = 3000
_SEARCH_CELLS = 30_000
_HEADER_DEPTH = 8


@dataclass(frozen=True)
class Header:
    """Rows count from 0: `top` is the row of headings and `start` the first row of readings."""

    columns: list[Column]
    top: int
    start: int


def leading(rows: Iterable[list[Cell]]) -> Iterator[list[Cell]]:
    """As many of the first rows as are worth reading word by word."""
    cells = 0
    for _, row in zip(range(SEARCH_ROWS), rows, strict=False):
        cells += len(row) - row.count("")
        if cells > _SEARCH_CELLS:
            return
        yield row


def has_number(cell: Cell) -> bool:
    return is_number(cell.removesuffix("%") if isinstance(cell, str) else cell)


def _texts(row: list[Cell], width: int) -> list[str]:
    return [cell_text(cell) for cell in row] + [""] * (width - len(row))


def _unit_count(row: list[Cell]) -> int:
    return sum(map(is_unit, row))


def _header(rows: Rows, top: int, start: int) -> Header:
    width = len(rows[top])
    above = rows[top - 1] if top else []
    units = max(rows[top + 1 : start], key=_unit_count, default=[])
    if not _unit_count(units) and _unit_count(above) >= 2 and not any(map(is_number, above)):
        units, above = above, []
    cells = zip(_texts(rows[top], width), _texts(units, width), _texts(above, width), strict=False)
    return Header([describe(index, *texts) for index, texts in enumerate(cells)], top, start)


def names_channels(row: list[Cell], options: CurveOptions) -> bool:
    """Whether the row names a load and a deformation."""
    # Numbers among the headings make it another kind of row, but notes may stand apart to the right.
    gap = next((index for index in range(2, len(row)) if row[index] == "" and row[index - 1] != ""), len(row))
    if len(row) < 2 or any(map(is_number, row[1:gap])):
        return False
    row = row[:gap] if any(map(is_number, row[gap:])) else row
    columns = [describe(index, cell) for index, cell in enumerate(row) if isinstance(cell, str) and cell]
    roles = {column.role for column in columns if column.is_named}
    for field, wanted in options.columns.items():
        if not wanted.strip().isdigit() and find_columns(columns, wanted):
            roles.add("force" if field in ("load_column", "stress_column") else "strain")
    return bool(roles.intersection(LOADS) and roles.intersection(DEFORMATIONS))


def header_at(rows: Rows, top: int, options: CurveOptions) -> Header | None:
    """The header whose headings are in this row, if readings follow it."""
    depth = 0
    for start in range(top + 1, min(top + 100, len(rows))):
        row = rows[start]
        if any(map(has_number, row)) and not (_unit_count(row) >= 2 and sum(map(is_number, row)) < 2):
            header = _header(rows, top, start)
            channels = [c.index for c in header.columns if c.role in LOADS + DEFORMATIONS] or range(len(row))
            leads_with_number = has_number(next(cell for cell in row if cell != ""))
            if leads_with_number or any(has_number(row[index]) for index in channels if index < len(row)):
                return header
        depth += any(row)
        if depth > _HEADER_DEPTH or names_channels(row, options):
            break
    return None


def find_named_header(rows: Rows, options: CurveOptions) -> Header | None:
    """The first table whose headings name a load and a deformation, or the one at `header_row`."""
    if options.header_row:
        return header_at(rows, options.header_row - 1, options)
    for top, row in enumerate(leading(rows)):
        if names_channels(row, options) and (header := header_at(rows, top, options)):
            return header
    return None


def find_any_header(rows: Rows) -> Header | None:
    """The first long run of numeric rows, else the longest, under whatever headings it has."""
    best, run = (0, 0), 0
    for index, row in enumerate(leading(rows)):
        filled = [cell for cell in row if not is_blank(cell)]
        numbers = sum(map(has_number, filled))
        run = run + 1 if numbers and 2 * numbers >= len(filled) and (numbers > 1 or len(filled) == 1) else 0
        best = max(best, (run, index + 1 - run))
        if run == 30:
            break
    length, start = best
    if length < 2:
        return None
    above = [index for index in range(max(0, start - _HEADER_DEPTH), start) if any(rows[index])][-2:]
    if len(above) == 2 and 2 * _unit_count(rows[above[1]]) >= sum(map(bool, rows[above[1]])):
        above.pop()
    width = len(rows[start])
    if above and sum(map(bool, rows[above[-1]])) >= min(2, width) and not any(map(is_number, rows[above[-1]][1:])):
        return _header(rows, above[-1], start)
    return Header([describe(index, "") for index in range(width)], start, start)
