"""The rows of a table of readings, the columns to read, and what is found wrong with them."""

import math
import re

from materials.readers.cells import Cell, cell_text, quoted
from materials.readers.numbers import (
    AmbiguousNumberError,
    NumberError,
    find_decimal_mark,
    is_blank,
    is_number,
    mark_beside_thousands,
    parse_number,
)
from materials.readers.relaxation.columns import MAX_PREAMBLE_ROWS, Row, Table, is_share_of_initial, only
from materials.readers.relaxation.conditions import Conditions, Entry
from materials.readers.relaxation.records import Column, RelaxationOptions
from materials.readers.relaxation.times import is_timestamp
from materials.readers.units import parse_unit, split_quantity
from tendonbase.notices import InputError, Notice, Problem

MAX_PROBLEMS = 100
_PREDICTED = re.compile(r"(?i)\W*(?:e[xs]trapol\w*|predicted|projected|estimated|hochgerechnet)(?: value)?\W*")


def cell_of(row: list[Cell], column: Column) -> Cell:
    return row[column.index] if column.index < len(row) else ""


def number_and_unit(cell: Cell) -> tuple[Cell, str]:
    parts = split_quantity(cell[:100]) if isinstance(cell, str) and not cell[-1:].isdigit() else None
    return parts if parts and parse_unit(parts[1]) else (cell, "")


def _where(number: int, column: Column) -> str:
    return f"Row {number}, column {quoted(column.heading)}"


def _unit_size(column: Column) -> float:
    unit = parse_unit(column.unit, "time")
    return unit.factor if unit else 0.0


class Log:
    """A test's readings as written. Problems are gathered, so that they are reported at once."""

    def __init__(self, table: Table, options: RelaxationOptions, other_rows: list[list[Cell]]) -> None:
        self.options, self.columns = options, table.columns
        self.problems: list[Problem] = []
        self.warnings = list(table.sheet.warnings)
        source = table.sheet.rows
        header = source[table.top : table.first]
        self.rows: list[Row] = [
            (number, row)
            for number, row in enumerate(source[table.first :], table.first + 1)
            if not all(map(is_blank, row)) and row not in header
        ]
        self.value_column = self._value_column()
        self.time_column = self._time_column()
        footer = []
        while self.rows and self._is_remark(self.rows[-1][1]):
            footer.append(self.rows.pop())
        self.left_out("row_skipped", [number for number, _ in reversed(footer)], "the text is not a reading")
        self._leave_out_predictions()
        used = [column for column in self.columns if column.role not in (None, "date")]
        cells = (number_and_unit(cell_of(row, column))[0] for _, row in self.rows[:2000] for column in used)
        times = (cell_of(row, self.time_column) for _, row in self.rows[:2000])
        shown = find_decimal_mark(cells, table.sheet.separator) or mark_beside_thousands(times)
        self.mark = options.decimal_mark or shown
        around = [*source[: table.top], *(row for _, row in footer[:MAX_PREAMBLE_ROWS]), *other_rows]
        self.conditions = Conditions(around, self.mark)
        self.used = {self.time_column, self.value_column}
        if table.sheet.separator == ",":
            for number, row in self.rows:
                if any(row[len(self.columns) :]):
                    self.refuse("extra_cells", f"Row {number} has more cells than the header. Is there a stray comma?")

    def _leave_out_predictions(self) -> None:
        """A report may end its readings with an extrapolated one, and say so beside it."""
        notes = [column for column in self.columns if column.heading and not column.role]
        marked = []
        while self.rows and any(_PREDICTED.fullmatch(cell_text(cell_of(self.rows[-1][1], c))) for c in notes):
            marked.append(self.rows.pop()[0])
        self.left_out("row_skipped", marked[::-1], "the value is marked as a prediction, not a reading")

    def with_role(self, role: str) -> list[Column]:
        columns = (column for column in self.columns if column.role == role)
        return [column for column in columns if any(not is_blank(cell_of(row, column)) for _, row in self.rows)]

    def _value_column(self) -> Column:
        losses, loads = self.with_role("loss"), self.with_role("load")
        percent = [column for column in losses if parse_unit(column.unit, "ratio")]
        if not losses and not loads:
            raise InputError("no_readings", "The loss and load columns are empty.", "file")
        shares = [column for column in loads if is_share_of_initial(column.heading)]
        return only(percent or losses, "loss_column") if losses else only(shares or loads, "load_column")

    def _time_column(self) -> Column:
        """Elapsed time in a known unit, before timestamps. Several such columns must be one time in several units."""
        times, dates = self.with_role("time"), self.with_role("date")
        elapsed = [column for column in times if parse_unit(column.unit, "time")]
        if len({parse_unit(column.unit, "time") for column in elapsed}) == len(elapsed) > 1:
            return only(elapsed, "time_column") if not self._same_times(elapsed) else min(elapsed, key=_unit_size)
        if not times and not dates:
            raise InputError("no_readings", "The time column is empty.", "file")
        return only(elapsed or times or dates, "time_column")

    def _same_times(self, columns: list[Column]) -> bool:
        """Judged on the first and last readings, which tell 60000 min beside 1000 h from 1000 h and 30 min."""
        rows = [row for _, row in self.rows if any(is_number(cell_of(row, column)) for column in columns)]
        sizes = list(map(_unit_size, columns))
        for row in rows[:1] + rows[-1:]:
            numbers = [Entry("", cell_of(row, column), "").value(None) for column in columns]
            hours = [number * size for number, size in zip(numbers, sizes, strict=True) if number is not None]
            if len(hours) < len(columns) or not math.isclose(min(hours), max(hours), rel_tol=0.05, abs_tol=0.1):
                return False
        return True

    def _is_remark(self, row: list[Cell]) -> bool:
        """Below the readings: words, or a labelled figure such as an extrapolated loss."""
        first = next(cell for cell in row if not is_blank(cell))
        time = cell_of(row, self.time_column)
        has_time = not is_blank(time) and (not isinstance(time, str) or time[0].isdigit() or is_timestamp(time))
        return not has_time and isinstance(first, str) and not split_quantity(first)

    def warn(self, code: str, detail: str) -> None:
        self.warnings.append(Notice(code, detail))

    def refuse(self, code: str, detail: str, option: str = "file") -> None:
        self.problems.append(Problem(code, detail, option))
        if len(self.problems) >= MAX_PROBLEMS:
            self.raise_problems()

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError.of(dict.fromkeys(self.problems))

    def left_out(self, code: str, numbers: list[int], reason: str) -> None:
        if numbers:
            listed = ", ".join(map(str, numbers[:20])) + (f" and {len(numbers) - 20:,} more" if numbers[20:] else "")
            self.warn(code, f"{'Rows' if numbers[1:] else 'Row'} {listed}: left out, as {reason}.")

    def number(self, number: int, row: list[Cell], column: Column) -> float | None:
        """A unit inside a loss or load cell must be the column's; a time's own unit is applied by the caller."""
        cell, unit = number_and_unit(cell_of(row, column))
        if unit and column.role in ("loss", "load") and parse_unit(unit) != parse_unit(self.unit(column)):
            self.refuse("mixed_units", f"{_where(number, column)}: {quoted(unit)} is not the unit of the column.")
        try:
            return parse_number(cell, self.mark)
        except AmbiguousNumberError as error:
            self.refuse("ambiguous_number", f"{_where(number, column)}: {error} Set decimal_mark.", "decimal_mark")
        except NumberError as error:
            self.refuse("not_a_number", f"{_where(number, column)}: {error}")
        return None

    def unit(self, column: Column) -> str:
        return column.unit or next(
            filter(None, (number_and_unit(cell_of(row, column))[1] for _, row in self.rows[:5])), ""
        )
