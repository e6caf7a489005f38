"""What a file says around its readings: "name, value, unit" rows, and tables with a row for each specimen."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from materials.readers.cells import Cell, cell_text
from materials.readers.curves import vocabulary as words
from materials.readers.curves.fact_names import KINDS, keys_of
from materials.readers.headings import Heading, normalise, split_heading
from materials.readers.numbers import AmbiguousNumberError, NumberError, is_blank, is_number, parse_number
from materials.readers.units import is_unit, parse_unit, split_quantity, without_second_value

_LEAST_ELONGATION = 0.003


@dataclass(frozen=True)
class Fact:
    """A number is in stored units, or None if it is unclear or came without a unit.

    A fact from a table has its row's `owner` (the first text or number in it) and `place`: (row, of how many).
    """

    key: str
    value: Cell | None
    rank: int = 0
    column: int = 0
    owner: str | None = None
    place: tuple[int, int] | None = None


def _heading(cell: Cell) -> Heading | None:
    """The cell as a fact's name, without a section such as "Specimen properties :"."""
    if not isinstance(cell, str) or not cell or is_number(cell):
        return None
    text = cell.lstrip("#/;% ").rstrip(":=： ")
    for name in (text, text.rpartition(":")[2]):
        if keys_of((heading := split_heading(name)).name):
            return heading
        if keys_of(normalise(name[:200])):  # "Stress at 1 %" ends in no unit.
            return Heading(name, normalise(name), "")
    return None


def _number(cell: Cell, decimal_mark: str | None, may_be_thousands: bool) -> float | None:
    """Notes are often typed by hand, with another decimal mark than the machine's."""
    try:
        return parse_number(cell)
    except AmbiguousNumberError:
        is_sure = decimal_mark and (may_be_thousands or decimal_mark in str(cell))
        return parse_number(cell, decimal_mark) if is_sure else None
    except NumberError:
        return None


def _facts(
    heading: Heading, value: Cell, unit_text: str, decimal_mark: str | None
) -> Iterator[tuple[str, Cell | None, int]]:
    if is_blank(value):
        return
    for key, rank in keys_of(heading.name).items():
        kind = KINDS[key]
        if kind is None:
            yield key, value, rank
            continue
        written, own_unit = (isinstance(value, str) and split_quantity(without_second_value(value[:200]))) or (
            value,
            "",
        )
        number = _number(written, decimal_mark, kind in ("stress", "force"))
        spelling = own_unit or heading.unit_text or unit_text
        # Machines write 0 or a word for a size that was not entered.
        if not (re.search("[1-9]", cell_text(value)) if number is None else 0 < number < 1e15):
            continue
        if number and (unit := parse_unit(spelling, kind)):
            # A workbook's cell that shows 5.5% holds 0.055, and no steel breaks at 0.055 %.
            if not (kind == "ratio" and isinstance(value, float) and number * unit.factor < _LEAST_ELONGATION):
                yield key, number * unit.factor, rank
        # A lone letter is as likely a specimen's label, and a unit of another kind marks another quantity.
        elif len(heading.name) > 1 and (parse_unit(spelling, kind) or not parse_unit(spelling)):
            yield key, None, rank


def _is_name(cell: Cell) -> bool:
    """A symbol of a letter or two, such as A, is as likely a specimen's label."""
    return len(cell_text(cell)) > 2 and _heading(cell) is not None


def _pieces(cell: Cell) -> Sequence[Cell]:
    """One cell may hold several facts: "Area: 98.7 mm2; Gauge length: 500 mm"."""
    if isinstance(cell, str) and len(cell) < 200 and len(re.findall("[:=]", cell)) > 1:
        return re.split(r"(?<=[^\s:=])(?:\s*[;,|]\s+|\s{2,})(?=[^\W\d][^:=]*[:=])", cell)
    return [cell]


def _pairs(row: list[Cell], decimal_mark: str | None) -> Iterator[Fact]:
    """Each "name, value, unit", "name, unit, value" or "name: value unit" of a row."""
    cells = [(at, piece) for at, cell in enumerate(row) for piece in _pieces(cell) if piece not in ("", ":", "=")]
    for position, (column, cell) in enumerate(cells):
        after = [other for _, other in cells[position + 1 : position + 4]]
        heading = _heading(cell)
        # A name of several words may have been split at spaces: "Final", "area", 36.
        if position and not (is_number(before := cells[position - 1][1]) or is_unit(before)):
            is_pair = position > 1 and _heading(cells[position - 2][1])
            if cells[position - 1][0] == column - 1 and not is_pair and not re.search("[:=]", str(before)):
                continue
        if not heading and isinstance(cell, str) and (inline := re.fullmatch(r"(.+?)\s*[:=：]\s*(.+)", cell[:200])):
            heading = _heading(inline[1])
            # "Area: 98,7 mm²" in a comma-separated file is split at its decimal mark.
            is_split = after and re.search("[0-9]$", inline[2]) and re.match("[0-9]", cell_text(after[0]))
            after = [f"{inline[2]},{after[0]}", *after[1:]] if is_split else [inline[2], *after]
        if not heading or not after:
            continue
        if is_unit(after[0]) and after[1:] and is_number(after[1]):
            after = [after[1], after[0], *after[2:]]
        value, unit = after[0], next((str(other) for other in after[1:2] if is_unit(other)), "")
        if any(is_number(other) for other in after[1 : 2 + bool(unit)]) or _is_name(value):
            continue  # Several values, one for each specimen; or no value at all.
        for key, found, rank in _facts(heading, value, unit, decimal_mark):
            yield Fact(key, found, rank, column)


def _table(rows: list[list[Cell]], top: int, decimal_mark: str | None) -> tuple[list[Fact], int] | None:
    """The facts of a table whose headings are in this row, and the row after it."""
    if any(map(is_number, rows[top])) or sum(map(bool, rows[top])) < 2:
        return None
    headings = {column: heading for column, cell in enumerate(rows[top]) if (heading := _heading(cell))}
    measured = [column for column, heading in headings.items() if any(KINDS[key] for key in keys_of(heading.name))]
    below = rows[top + 1] if top + 1 < len(rows) else []
    has_units = any(map(is_unit, below)) and not any(map(is_number, below))
    stop = start = top + 1 + has_units
    while stop < len(rows) and any(is_number(cell) for column in measured for cell in rows[stop][column : column + 1]):
        stop += 1
    body = [row for row in rows[start:stop] if not words.SUMMARY.match(normalise(cell_text(row[0])))]
    if not body or _is_name(body[0][0]):
        return None
    facts = []
    label = next((column for column, heading in headings.items() if "label" in keys_of(heading.name)), None)
    for place, row in enumerate(body):
        owner = cell_text(row[label] if label is not None and label < len(row) else next(c for c in row if c != ""))
        for column, heading in headings.items():
            unit = cell_text(below[column]) if has_units and column < len(below) else ""
            for key, value, rank in _facts(heading, row[column] if column < len(row) else "", unit, decimal_mark):
                facts.append(Fact(key, value, rank, column, owner, (place, len(body))))
    return facts, stop


def find_facts(rows: list[list[Cell]], decimal_mark: str | None) -> list[Fact]:
    facts: list[Fact] = []
    at = 0
    while at < len(rows):
        found, at = _table(rows, at, decimal_mark) or (list(_pairs(rows[at], decimal_mark)), at + 1)
        facts += found
    return facts
