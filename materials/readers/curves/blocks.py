"""A sheet's runs of readings, as numbers. Between them stand notes, summaries and repeated headers."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray

from materials.readers import limits
from materials.readers.cells import Cell, cell_text, quoted
from materials.readers.curves import vocabulary as words
from materials.readers.curves.bulk import read_bulk
from materials.readers.curves.columns import Column, apply_options
from materials.readers.curves.layout import Header, has_number, header_at, names_channels
from materials.readers.curves.options import CurveOptions
from materials.readers.curves.reading import Values
from materials.readers.delimited import SPACES
from materials.readers.headings import normalise
from materials.readers.numbers import NumberError, find_decimal_mark, is_blank, mark_beside_thousands, parse_number
from materials.readers.tables import Sheet
from tendonbase.notices import InputError, Notice

_SMALLEST_CHUNK, _FIRST_CHUNK, _LARGEST_CHUNK = 8, 2048, 16384
_MOST_FAULTS = 200
_LONGEST_FOOTER_TABLE = 30
_LONGEST_GAP_CELLS = 20_000


@dataclass
class Block:
    """The readings under one header. Rows count from 0.

    `values` holds the columns that have a role, by index: NaN where blank, and infinite where a cell is not a number,
    which is an error only if that column is used. `notes` are the rows above the header, and any footer.
    """

    sheet: Sheet
    columns: list[Column]
    chosen: dict[str, list[int]]
    decimal_mark: str | None
    notes: list[list[Cell]]
    rows: NDArray[np.int64]
    values: dict[int, Values]
    labels: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)

    def where(self, row: int) -> str:
        return row_name(self.sheet, row)


def row_name(sheet: Sheet, row: int) -> str:
    return f"Sheet {quoted(sheet.name)}, row {row + 1}" if sheet.name else f"Row {row + 1}"


def reading_of(cell: Cell, decimal_mark: str | None) -> float | None:
    """`parse_number`, for a cell that may end in a percent sign."""
    return parse_number(cell.removesuffix("%") if isinstance(cell, str) else cell, decimal_mark)


def _sample(sheet: Sheet, start: int, count: int) -> list[list[Cell]]:
    """The first rows from `start`, and rows spread over the rest, in order."""
    step, middle = max(1, (len(sheet.rows) - start) // count), start + count // 2
    return [*sheet.rows[start:middle], *sheet.rows[middle::step]]


def _decimal_mark(sheet: Sheet, start: int) -> str | None:
    """From a few rows of the readings; else from many; else from their thousands; else from the rows above them."""

    def shown_by(rows: list[list[Cell]]) -> str | None:
        cells = [cell.removesuffix("%") for row in rows for cell in row if isinstance(cell, str)]
        return find_decimal_mark(cells, sheet.separator)

    if mark := shown_by(_sample(sheet, start, 8)) or shown_by(rows := _sample(sheet, start, 3000)):
        return mark
    marks = set(map(mark_beside_thousands, zip_longest(*rows, fillvalue=""))) - {None}
    return marks.pop() if len(marks) == 1 else shown_by(list(sheet.rows[:start]))


def _is_summary(row: list[Cell]) -> bool:
    first = next((cell for cell in row if cell != ""), "")
    return isinstance(first, str) and not has_number(first) and bool(words.SUMMARY.search(normalise(first[:60])))


def _heads_results(row: list[Cell]) -> bool:
    """Whether the row is the heading of a table of results, whose numbers are not readings."""
    names = [normalise(cell[:60]) for cell in row if isinstance(cell, str) and cell]
    is_result = any(words.NOT_A_CHANNEL.search(name) and "error" not in name for name in names)
    return len(set(names)) > 1 and is_result and not any(map(has_number, row))


class _BlockReader:
    """Reads down from a header to the next header or the end of the sheet."""

    def __init__(self, sheet: Sheet, header: Header, options: CurveOptions, decimal_mark: str | None) -> None:
        self.sheet, self.options, self.decimal_mark, self.start = sheet, options, decimal_mark, header.start
        self.columns, self.chosen = apply_options(header.columns, options)
        self.indexes = [column.index for column in self.columns if column.role not in (None, "label")]
        self.label = next((column.index for column in self.columns if column.role == "label"), None)
        first = sheet.rows[header.start]
        self.text_columns = {
            index
            for index, cell in enumerate(first)
            if index == self.label or not (is_blank(cell) or has_number(cell) or index in self.indexes)
        }
        # Clock times and dates are of no use here.
        for column in self.columns:
            if column.role == "time" and column.index < len(first) and not has_number(first[column.index]):
                self.indexes.remove(column.index)
                self.text_columns.add(column.index)
        self.tables: list[Values] = []
        self.numbers: list[NDArray[np.int64]] = []
        self.gap: list[int] = []
        self.skipped: list[int] = []
        self.faults: Counter[int] = Counter()
        self.gap_cells = 0
        self.footer_rows_left = 0

    def read(self, chunk: int) -> Header | None:
        """Collect the readings, `chunk` rows at first, and return the next header if there is one."""
        rows, at = self.sheet.rows, self.start
        while at < len(rows) and self.indexes:
            stop = min(at + chunk, len(rows))
            table = self._bulk(at, stop)
            if table is not None:
                self._add_table(table, np.arange(at, stop))
                at, chunk = stop, _SMALLEST_CHUNK if at == self.start else min(2 * chunk, _LARGEST_CHUNK)
            elif stop - at > _SMALLEST_CHUNK:
                chunk = max((stop - at) // 4, _SMALLEST_CHUNK)
            else:
                for index in range(at, stop):
                    if header := self._read_row(index):
                        return header
                at = stop
        return None

    def _add_table(self, table: Values, numbers: NDArray[np.int64]) -> None:
        if (is_empty := np.isnan(table)).any():
            is_filled = ~is_empty.all(axis=1)
            table, numbers = table[is_filled], numbers[is_filled]
        if len(table):
            self._close_gap()
            self.tables.append(table)
            self.numbers.append(numbers)

    def _bulk(self, start: int, stop: int) -> Values | None:
        rows = self.sheet.rows
        # A summary's name could hide in a column of text, but summaries come last.
        if self.footer_rows_left or (self.text_columns and stop > len(rows) - 2 * _SMALLEST_CHUNK):
            return None
        # A column of nothing but faults can only be refused or ignored, so it need not slow the others.
        spoilt = {index for index, count in self.faults.items() if count > _MOST_FAULTS}
        sound = [index for index in self.indexes if index not in spoilt]
        text_columns = self.text_columns | spoilt
        found = read_bulk(rows, start, stop, sound, len(self.columns), text_columns, self.decimal_mark)
        if found is None or not spoilt:
            return found
        table = np.full((len(found), len(self.indexes)), np.inf)
        table[:, [index in sound for index in self.indexes]] = found
        return table

    def _read_row(self, index: int) -> Header | None:
        row = self.sheet.rows[index]
        filled = [(position, cell) for position, cell in enumerate(row) if not is_blank(cell)]
        if not filled:
            return None
        first = next((cell for position, cell in filled if position not in self.text_columns), "")
        has_reading = any(has_number(cell) for position, cell in filled if position in self.indexes)
        if not has_reading and names_channels(row, self.options):
            if header := header_at(self.sheet.rows, index, self.options):
                return header
        elif has_reading and not _is_summary(row) and (has_number(first) or self._is_fault(index, first)):
            self.footer_rows_left = max(self.footer_rows_left - 1, 0)
            if not self.footer_rows_left:
                self._close_gap()
                self._add(index, row)
                return None
        elif has_number(first) and not self.gap and not _is_summary(row):
            self._add(index, row)
            return None
        elif _heads_results(row):
            self.footer_rows_left = _LONGEST_FOOTER_TABLE
        self.gap.append(index)
        self.gap_cells += len(filled)
        if self.gap_cells > _LONGEST_GAP_CELLS:
            detail = f"{row_name(self.sheet, self.gap[0])} starts a long run of rows without readings. Delete them."
            raise InputError("bad_cell", detail, "file")
        return None

    def _is_fault(self, index: int, text: Cell) -> bool:
        """Whether text that starts a row is a failed reading, not a footer's name: "#DIV/0!", "1.2x", or a repeat."""
        row = self.sheet.rows[index]
        position = row.index(text)
        if not all(is_blank(cell) or has_number(cell) for cell in row[position + 1 : max(self.indexes) + 1]):
            return False
        neighbours = self.sheet.rows[index - 1 : index + 2 : 2]
        is_repeated = any(other[position : position + 1] == [text] for other in neighbours)
        return is_repeated or bool(re.fullmatch(r"#[A-Z]\S*[!?]|[-+]?[0-9][0-9.,]*[^\s%]*", cell_text(text)))

    def _close_gap(self) -> None:
        """Readings go on after these rows, so they are no footer: each is a note, or a row with a bad cell."""
        for index in self.gap:
            row = self.sheet.rows[index]
            cells = [row[position] for position in self.indexes if position < len(row) and row[position] != ""]
            is_comment = cell_text(row[0]).startswith(("#", "//")) and not any(map(has_number, cells))
            if len(cells) > 1 and not is_comment and not _is_summary(row) and not self._repeats_header(row):
                self._add(index, row)
            elif not self._repeats_header(row):
                self.skipped.append(index)
        self.gap, self.gap_cells = [], 0

    def _repeats_header(self, row: list[Cell]) -> bool:
        return row in self.sheet.rows[max(0, self.start - 3) : self.start]

    def _add(self, index: int, row: list[Cell]) -> None:
        width, separator = len(self.columns), self.sheet.separator
        is_long = len(row) > width and has_number(row[width])
        if separator and (is_long or (separator == SPACES and len(row) < width and index < len(self.sheet.rows) - 1)):
            detail = (
                f"{row_name(self.sheet, index)} has {len(row)} cells under {width} headings, so its values cannot be "
                "matched to columns. Check the separator, and that no number holds it."
            )
            raise InputError("ragged_row", detail, "separator")
        values = [self._value(row[at] if at < len(row) else "") for at in self.indexes]
        self.faults.update(at for at, value in zip(self.indexes, values, strict=True) if value == np.inf)
        self.tables.append(np.array([values]))
        self.numbers.append(np.array([index]))

    def _value(self, cell: Cell) -> float:
        try:
            value = reading_of(cell, self.decimal_mark)
        except NumberError:
            return np.inf
        return np.nan if value is None else value

    def block(self, notes: list[list[Cell]]) -> Block:
        rows = np.concatenate([np.empty(0, np.int64), *self.numbers])
        values = {
            index: np.concatenate([np.empty(0), *(table[:, position] for table in self.tables)])
            for position, index in enumerate(self.indexes)
        }
        block = Block(self.sheet, self.columns, self.chosen, self.decimal_mark, notes, rows, values)
        if self.label is not None:
            cells = (self.sheet.rows[index][self.label : self.label + 1] for index in rows.tolist())
            block.labels = [cell_text(cell[0]) if cell else "" for cell in cells]
        if self.skipped:
            text = quoted(" ".join(map(cell_text, self.sheet.rows[self.skipped[0]])))
            others = f", and {len(self.skipped) - 1:,} more like it" if self.skipped[1:] else ""
            detail = f"{block.where(self.skipped[0])} ({text}) is a note among the readings and was skipped{others}."
            block.warnings.append(Notice("rows_skipped", detail))
        return block


def read_blocks(sheet: Sheet, first: Header, options: CurveOptions) -> Iterator[Block]:
    """Every run of readings from the first header on."""
    decimal_mark = options.decimal_mark or _decimal_mark(sheet, first.start)
    header: Header | None = first
    notes = list(sheet.rows[: first.top])
    chunk, count = _FIRST_CHUNK, 0
    while header:
        count += 1
        limits.check_limit(count, limits.MAX_REPEATED_HEADERS, "repeated headers or more", "Export fewer points.")
        reader = _BlockReader(sheet, header, options, decimal_mark)
        header = reader.read(chunk)
        after = [sheet.rows[index] for index in reader.gap]
        block = reader.block(notes if header else [*notes, [], *after])
        # Pages are usually of one length, so the next is likely read in one go.
        notes, chunk = after, min(max(len(block.rows), 1), _LARGEST_CHUNK)
        yield block
