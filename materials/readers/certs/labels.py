"""Labelled values outside a table: "Heat: 007", a label with its value to the right, or labels over their values."""

import re
from collections.abc import Iterator
from itertools import pairwise

from materials.readers.cells import Cell, cell_text
from materials.readers.certs.header import Column, Vocabulary, is_quantity
from materials.readers.certs.synonyms import LIMIT_WORDS, read_heading
from materials.readers.headings import normalise, split_heading
from materials.readers.units import parse_unit, split_quantity

_COLON = re.compile(r"(?<!\d)[:：=]|[:：](?!\d)")
_NAMES_A_NUMBER = re.compile(r"[:#]|\b(?:no|nr|number)\b", re.IGNORECASE)
_NUMBERED = re.compile(r"(.{2,40}?(?:\b(?:no|nr|number)\b\.?|#))\s*(\S*\d\S*)", re.IGNORECASE)


def _pieces(cell: Cell) -> list[Cell]:
    """ "Heat: 7 Coil No: 2" as four cells; a label keeps its colon."""
    if not isinstance(cell, str) or len(cell) > 300:
        return [cell]
    first, *rest = (part.strip() for part in _COLON.split(cell))
    if not rest:
        numbered = _NUMBERED.fullmatch(cell)
        is_label = numbered and read_heading(numbered[1]) and not read_heading(cell)
        return [f"{numbered[1]}:", numbered[2]] if numbered and is_label else [cell]
    pieces: list[Cell] = [f"{first}:"]
    for part in rest[:-1]:
        words = part.split()
        cut = next((cut for cut in range(1, len(words)) if read_heading(" ".join(words[cut:]))), None)
        if cut is None:
            return [*pieces, ":".join(cell.split(":")[len(pieces) // 2 + 1 :]).strip()]
        pieces += [" ".join(words[:cut]), f"{' '.join(words[cut:])}:"]
    return [*pieces, rest[-1]]


def _label(cell: Cell, vocabulary: Vocabulary) -> Column:
    return vocabulary.column(cell_text(cell).rstrip(": ").lstrip("# ") if isinstance(cell, str) else "")


def _has_colon(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.endswith(":")


def labelled_values(
    row: list[Cell], vocabulary: Vocabulary, result_column: int | None = None
) -> Iterator[tuple[Column, Cell]]:
    """Each known label of a row with its value. A label before several numbers gives a column with no meaning.

    Only `result_column` can tell a result from the limit printed beside it.
    """
    cells = [(index, piece) for index, cell in enumerate(row) for piece in _pieces(cell) if piece not in ("", ":")]
    position = 0
    while position < len(cells) - 1:
        label = cells[position][1]
        column = _label(label, vocabulary)
        position += 1
        if _has_colon(cells[position][1]):
            continue
        if not column.meaning:
            position += _has_colon(label)
        elif column.meaning.is_measured or column.meaning.field.startswith("nominal"):
            end = position
            while end < len(cells) and not _starts_another(cells[end][1], vocabulary):
                end += 1
            yield from _measurement(column, cells[position:end], vocabulary, result_column)
            position = end
        else:
            value = cells[position][1]
            is_title = (
                column.meaning.field == "number" and not _NAMES_A_NUMBER.search(str(label)) and not _is_code(value)
            )
            if not is_title:
                yield column, value
                position += 1


def unknown_results(row: list[Cell], vocabulary: Vocabulary) -> Iterator[str]:
    """The unknown labels of a row that stand before a force, a stress or an area, and do not name a limit or weight."""
    cells = [piece for cell in row for piece in _pieces(cell) if piece not in ("", ":")]
    for label, value in pairwise(cells):
        if not isinstance(label, str) or is_quantity(label) or parse_unit(label) or not is_quantity(value):
            continue
        column, words = _label(label, vocabulary), normalise(label)
        unit = (split_quantity(cell_text(value)) or ("", ""))[1] or split_heading(label).unit_text
        is_result = any(parse_unit(unit, kind) for kind in ("force", "stress", "area"))
        if (
            is_result
            and not column.meaning
            and not LIMIT_WORDS.search(words)
            and not re.search(r"weight|\bwt\b", words)
        ):
            yield column.heading


def _is_code(cell: Cell) -> bool:
    return bool(re.search(r"\d", text := cell_text(cell))) and not re.match(r"page|en ?10204", text, re.IGNORECASE)


def _starts_another(cell: Cell, vocabulary: Vocabulary) -> bool:
    return _has_colon(cell) or (not parse_unit(cell_text(cell)) and bool(_label(cell, vocabulary).meaning))


def _measurement(
    column: Column, cells: list[tuple[int, Cell]], vocabulary: Vocabulary, result_column: int | None
) -> Iterator[tuple[Column, Cell]]:
    units = [cell for _, cell in cells if isinstance(cell, str) and not is_quantity(cell) and cell != "-"]
    unit = next((text for text in units if parse_unit(text)), None)
    numbers = [(index, cell) for index, cell in cells if cell != unit and re.match(r"[<>≤≥ ]*[.,]?\d", cell_text(cell))]
    if result_column is not None:
        numbers = [(index, cell) for index, cell in numbers if index == result_column]
    if unit and column.meaning and not column.meaning.unit:
        column = vocabulary.column(f"{column.heading} ({unit})")
    if numbers:
        yield (column if len(numbers) == 1 else Column(column.heading, None)), numbers[0][1]


def labels_over_values(row: list[Cell], below: list[Cell], vocabulary: Vocabulary) -> list[tuple[Column, Cell]]:
    """A row of labels such as "Cert No, Date, Product" with their values in the row below."""
    columns = [_label(cell, vocabulary) for cell in row]
    known = [bool(column.meaning) for column, cell in zip(columns, row, strict=True) if len(cell_text(cell)) > 1]
    side_by_side = any(first and second for first, second in pairwise(known))
    if not side_by_side or any(re.search(r"\d|:.", cell_text(cell)) for cell in row):
        return []
    if any(map(_has_colon, below)) or sum(bool(_label(cell, vocabulary).meaning) for cell in below) > 1:
        return []
    return [(column, cell) for column, cell in zip(columns, below, strict=False) if column.meaning and cell != ""]
