"""Time and loss from a table of relaxation readings."""

import datetime
import math
from dataclasses import replace
from itertools import pairwise
from statistics import median

from materials.readers.cells import Cell, cell_text, quoted
from materials.readers.dates import AmbiguousDateError, DateError, find_day_first
from materials.readers.limits import check_limit
from materials.readers.numbers import (
    AmbiguousNumberError,
    NumberError,
    find_decimal_mark,
    is_blank,
    is_number,
    parse_number,
)
from materials.readers.relaxation.columns import MAX_PREAMBLE_ROWS, Row, Table, find_table, only
from materials.readers.relaxation.conditions import Conditions, Entry, celsius
from materials.readers.relaxation.records import Column, RelaxationOptions, RelaxationReading
from materials.readers.relaxation.times import elapsed_hours, is_timestamp, timestamp
from materials.readers.tables import read_sheets
from materials.readers.units import parse_unit, split_quantity
from tendonbase.notices import InputError, Notice, Problem

MAX_READINGS = 200_000
MAX_PROBLEMS = 100
MAX_HOURS = 1e6
# A load cell drifts a little either way; the hottest published tests lose about a third of their stress.
LOSS_RANGE = (-1.0, 70.0)


def read_relaxation(content: bytes, filename: str = "", options: RelaxationOptions | None = None) -> RelaxationReading:
    """One test. A loss in percent is preferred to the remaining load or stress, whose rounding is coarser."""
    options = options or RelaxationOptions()
    if options.decimal_mark not in (None, ".", ","):
        raise InputError("invalid_option", 'decimal_mark must be "." or ",".', "decimal_mark")
    sheets = read_sheets(content, separator=options.separator, encoding=options.encoding)
    table = find_table(sheets, options, filename)
    check_limit(len(table.sheet.rows), MAX_READINGS, "rows", "Export fewer readings.")
    others = [row for sheet in sheets if sheet is not table.sheet and not options.sheet for row in sheet.rows[:50]]
    return _Reader(table, options, others).read()


def _cell(row: list[Cell], column: Column) -> Cell:
    return row[column.index] if column.index < len(row) else ""


def _parts(cell: Cell) -> tuple[Cell, str]:
    parts = split_quantity(cell[:100]) if isinstance(cell, str) and not cell[-1:].isdigit() else None
    return parts if parts and parse_unit(parts[1]) else (cell, "")


def _unit_size(column: Column) -> float:
    unit = parse_unit(column.unit, "time")
    return unit.factor if unit else 0.0


class _Reader:
    def __init__(self, table: Table, options: RelaxationOptions, other_rows: list[list[Cell]]) -> None:
        self.options, self.columns = options, table.columns
        self.problems: list[Problem] = []
        self.warnings: list[Notice] = []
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
        self._left_out("row_skipped", [number for number, _ in reversed(footer)], "the text is not a reading")
        used = [column for column in self.columns if column.role not in (None, "date")]
        cells = (_parts(_cell(row, column))[0] for _, row in self.rows[:2000] for column in used)
        self.mark = options.decimal_mark or find_decimal_mark(cells, table.sheet.separator)
        around = [*source[: table.top], *(row for _, row in footer[:MAX_PREAMBLE_ROWS]), *other_rows]
        self.conditions = Conditions(around, self.mark)
        self.used = {self.time_column, self.value_column}
        if table.sheet.separator == ",":
            for number, row in self.rows:
                if any(row[len(self.columns) :]):
                    self._refuse("extra_cells", f"Row {number} has more cells than the header. Is there a stray comma?")

    def _with_role(self, role: str) -> list[Column]:
        columns = (column for column in self.columns if column.role == role)
        return [column for column in columns if any(not is_blank(_cell(row, column)) for _, row in self.rows)]

    def _value_column(self) -> Column:
        losses, loads = self._with_role("loss"), self._with_role("load")
        percent = [column for column in losses if parse_unit(column.unit, "ratio")]
        if not losses and not loads:
            raise InputError("no_readings", "The loss and load columns are empty.", "file")
        return only(percent or losses, "loss_column") if losses else only(loads, "load_column")

    def _time_column(self) -> Column:
        """Elapsed time in a known unit, before timestamps. Several such columns must be one time in several units."""
        times, dates = self._with_role("time"), self._with_role("date")
        elapsed = [column for column in times if parse_unit(column.unit, "time")]
        if len({parse_unit(column.unit, "time") for column in elapsed}) == len(elapsed) > 1:
            return only(elapsed, "time_column") if not self._same_times(elapsed) else min(elapsed, key=_unit_size)
        if not times and not dates:
            raise InputError("no_readings", "The time column is empty.", "file")
        return only(elapsed or times or dates, "time_column")

    def _same_times(self, columns: list[Column]) -> bool:
        """Judged on the first and last readings, which tell 60000 min beside 1000 h from 1000 h and 30 min."""
        rows = [row for _, row in self.rows if any(is_number(_cell(row, column)) for column in columns)]
        sizes = list(map(_unit_size, columns))
        for row in rows[:1] + rows[-1:]:
            numbers = [Entry("", _cell(row, column), "").value(None) for column in columns]
            hours = [number * size for number, size in zip(numbers, sizes, strict=True) if number is not None]
            if len(hours) < len(columns) or not math.isclose(min(hours), max(hours), rel_tol=0.05, abs_tol=0.1):
                return False
        return True

    def _is_remark(self, row: list[Cell]) -> bool:
        """Below the readings: words, or a labelled figure such as an extrapolated loss."""
        first = next(cell for cell in row if not is_blank(cell))
        time = _cell(row, self.time_column)
        has_time = not is_blank(time) and (not isinstance(time, str) or time[0].isdigit() or is_timestamp(time))
        return not has_time and isinstance(first, str) and not split_quantity(first)

    def read(self) -> RelaxationReading:
        timed = [(number, row) for number, row in self.rows if not is_blank(_cell(row, self.time_column))]
        numbers = {number for number, _ in timed}
        self._left_out(
            "missing_time", [number for number, _ in self.rows if number not in numbers], "the time is blank"
        )
        hours, counts_from_first = self._hours(timed)
        values = [self._number(number, row, self.value_column) for number, row in timed]
        self._raise_problems()
        read = zip((number for number, _ in timed), hours, values, strict=True)
        points = [(number, hour, value) for number, hour, value in read if hour is not None and value is not None]
        kept = {number for number, _, _ in points}
        self._left_out("missing_reading", sorted(numbers - kept), f"{quoted(self.value_column.heading)} is blank")
        points = self._in_order(points)
        if len(points) < 2:
            raise InputError("no_readings", "The file has fewer than two readings with a time.", "file")
        losses = self._losses(points)
        if counts_from_first:
            if abs(losses[0]) > 0.02:
                detail = "The first timestamp already shows a loss, so the test began earlier. Give that time in start."
                raise InputError("missing_start", detail, "start")
            self._warn("start_assumed", "Time is counted from the first timestamp. If loading was earlier, give start.")
        temperature = self._temperature()
        return RelaxationReading(
            tuple(hour for _, hour, _ in points),
            tuple(losses),
            temperature,
            self.conditions.initial_stress_ratio(),
            tuple(column if column in self.used else replace(column, role=None) for column in self.columns),
            tuple(self.warnings),
        )

    def _warn(self, code: str, detail: str) -> None:
        self.warnings.append(Notice(code, detail))

    def _refuse(self, code: str, detail: str, option: str = "file") -> None:
        self.problems.append(Problem(code, detail, option))
        if len(self.problems) >= MAX_PROBLEMS:
            self._raise_problems()

    def _raise_problems(self) -> None:
        if self.problems:
            raise InputError.of(dict.fromkeys(self.problems))

    def _left_out(self, code: str, numbers: list[int], reason: str) -> None:
        if numbers:
            listed = ", ".join(map(str, numbers[:20])) + (f" and {len(numbers) - 20:,} more" if numbers[20:] else "")
            self._warn(code, f"{'Rows' if numbers[1:] else 'Row'} {listed}: left out, as {reason}.")

    def _number(self, number: int, row: list[Cell], column: Column) -> float | None:
        """A unit inside a loss or load cell must be the column's; a time's own unit is applied by the caller."""
        cell, unit = _parts(_cell(row, column))
        where = f"Row {number}, column {quoted(column.heading)}"
        if unit and column.role in ("loss", "load") and parse_unit(unit) != parse_unit(self._unit(column)):
            self._refuse("mixed_units", f"{where}: {quoted(unit)} is not the unit of the column.")
        try:
            return parse_number(cell, self.mark)
        except AmbiguousNumberError as error:
            self._refuse("ambiguous_number", f"{where}: {error} Set decimal_mark.", "decimal_mark")
        except NumberError as error:
            self._refuse("not_a_number", f"{where}: {error}")
        return None

    def _unit(self, column: Column) -> str:
        return column.unit or next(filter(None, (_parts(_cell(row, column))[1] for _, row in self.rows[:5])), "")

    def _hours(self, rows: list[Row]) -> tuple[list[float | None], bool]:
        """The times, and whether they count from the first reading for want of a start."""
        column = self.time_column
        cells = [_cell(row, column) for _, row in rows]
        dates = self._with_role("date")
        if dates and column.role == "time" and not parse_unit(column.unit, "time") and ":" in str(cells[:1]):
            self.used.add(dates[0])
            days = [cell_text(_cell(row, dates[0])).removesuffix(" 00:00:00") for _, row in rows]
            cells = [f"{day} {cell_text(cell)}" for day, cell in zip(days, cells, strict=True)]
            return self._since_start(rows, cells)
        if column.role == "date" or any(map(is_timestamp, cells[:1])):
            return self._since_start(rows, cells)
        hours: list[float | None] = []
        for (number, row), cell in zip(rows, cells, strict=True):
            if (hour := elapsed_hours(cell, column.unit)) is None:
                value, unit = self._number(number, row, column), parse_unit(_parts(cell)[1] or column.unit, "time")
                if value and not unit:
                    detail = f"{quoted(column.heading)} has no unit of time. Give time_unit: s, min, h or d."
                    raise InputError("missing_unit", detail, "time_unit")
                hour = float(f"{value * unit.factor:.12g}") if value and unit else value
            if hour is not None and not 0 <= hour <= MAX_HOURS:
                self._refuse("implausible_value", f"Row {number}: a time of {hour:g} h is impossible. Check its unit.")
            hours.append(hour)
        if ":" in str(cells[:1]) and (hours[0] or 0) > 1:
            detail = f"{quoted(cells[0])} may be a time of day. Add a date column, or give the times as numbers."
            raise InputError("ambiguous_time", detail, "time_column")
        return hours, False

    def _since_start(self, rows: list[Row], cells: list[Cell]) -> tuple[list[float | None], bool]:
        day_first = find_day_first(cells[:: max(1, len(cells) // 2000)])
        day_first = day_first if self.options.day_first is None else self.options.day_first

        def moment(where: str, cell: Cell, option: str) -> datetime.datetime | None:
            try:
                return timestamp(cell, day_first)
            except AmbiguousDateError as error:
                raise InputError("ambiguous_date", f"{where}: {error} Set day_first.", "day_first") from None
            except DateError as error:
                self._refuse("invalid_date", f"{where}: {error}", option)
                return None

        moments = [moment(f"Row {number}", cell, "file") for (number, _), cell in zip(rows, cells, strict=True)]
        stated = self.conditions.start
        start = self.options.start or (stated if stated and is_timestamp(stated) and ":" in str(stated) else None)
        zero = moment("The start", start, "start") if start else min(filter(None, moments), default=None)
        hours = [(each - zero).total_seconds() / 3600 if each and zero else None for each in moments]
        if any(hour and hour < 0 for hour in hours):
            self._refuse("implausible_value", "Some readings are from before the start of the test.", "start")
        return hours, not start

    def _in_order(self, points: list[tuple[int, float, float]]) -> list[tuple[int, float, float]]:
        if all(later[1] <= earlier[1] for earlier, later in pairwise(points)):
            points = points[::-1]
        for earlier, later in pairwise(points):
            if later[1] < earlier[1]:
                detail = f"Row {later[0]}: the time goes back from {earlier[1]:g} h to {later[1]:g} h."
                self._refuse("time_goes_back", f"{detail} Send one test a file, in order, with one unit of time.")
        self._raise_problems()
        repeats = {later[0] for earlier, later in pairwise(points) if later[1] == earlier[1]}
        self._left_out("repeated_time", sorted(repeats), "the time repeats that of another row")
        return [point for point in points if point[0] not in repeats]

    def _losses(self, points: list[tuple[int, float, float]]) -> list[float]:
        column, values = self.value_column, [value for _, _, value in points]
        heading, unit = quoted(column.heading), parse_unit(self._unit(column))
        if column.role == "load":
            initial = self._initial(column, values[0] if points[0][1] == 0 else None)
            losses = [100 * (initial - value) / initial for value in values]
        elif unit and unit.kind in ("force", "stress"):
            initial = self._initial(column, None)
            losses = [100 * value / initial for value in values]
        elif unit and unit.kind == "ratio":
            losses = [100 * unit.factor * value for value in values]
        elif self._unit(column).startswith("%") or (not self._unit(column) and max(values) > 0.5):
            losses = values
            if not self._unit(column):
                self._warn("unit_inferred", f"{heading} has no unit, and was read as percent.")
        else:
            raise InputError(
                "missing_unit", f'{heading} has no known unit. Give loss_unit: "%" or "ratio".', "loss_unit"
            )
        if column.role == "loss" and max(losses) <= 0 > min(losses):
            losses = [-loss for loss in losses]
            self._warn("sign_reversed", f"{heading} is negative throughout, and was read as a loss.")
        for (number, _, _), loss in zip(points, losses, strict=True):
            if not LOSS_RANGE[0] <= loss <= LOSS_RANGE[1]:
                cause = (
                    "Check the initial value and its unit" if column.role == "load" else "Is this the load that remains"
                )
                detail = f"Row {number}: a loss of {loss:.4g} % is not plausible. {cause}, or did the specimen slip?"
                raise InputError("implausible_value", detail, "file")
        if max(losses) < 0.1 and points[-1][1] >= 24:
            detail = "The loss stays under 0.1 %, less than any steel's. If the column holds ratios, give loss_unit."
            self._warn("loss_very_small", detail)
        return [round(loss, 10) + 0.0 for loss in losses]

    def _initial(self, column: Column, at_zero: float | None) -> float:
        """In the column's own unit: from the options, else from the preamble, else the reading at time zero."""
        given, unit = self.options.initial_value, parse_unit(self._unit(column))
        entries = self.conditions.initial
        if given is not None:
            parts = split_quantity(given) if isinstance(given, str) else (float(given), "")
            entries = [Entry("initial_value", *(parts or ("", "")))]
        for entry in entries:
            value = entry.value(self.mark if given is None else None if "," in str(given) else ".")
            if value and entry.unit and unit and entry.unit.kind == unit.kind != "ratio":
                value *= entry.unit.factor / unit.factor
            elif entry.unit_text or (given is None and entry.label.lower().endswith(("ratio", "level"))):
                continue
            if value and 0 < value < math.inf:
                return value
        if given is not None:
            detail = f"initial_value must be above zero, and in the unit of {quoted(column.heading)} or one like it."
            raise InputError("invalid_option", detail, "initial_value")
        if at_zero and at_zero > 0:
            return at_zero
        detail = f"{quoted(column.heading)} needs the initial load or stress, which the file does not give."
        raise InputError("missing_initial_value", f"{detail} Give initial_value.", "initial_value")

    def _temperature(self) -> float | None:
        """As stated; else the median of the temperature column."""
        stated = self.conditions.temperature_c()
        for column in self._with_role("temperature")[:1]:
            numbers = (
                Entry("", _cell(row, column), "").value(self.mark)
                for _, row in self.rows[:: 1 + len(self.rows) // 2000]
            )
            known = [
                c for number in numbers if number is not None and (c := celsius(number, column.heading)) is not None
            ]
            if known:
                self.used.add(column)
                stated = median(known) if stated is None else stated
                if max(abs(each - stated) for each in known) > 2:
                    detail = (
                        f"The temperature ranges from {min(known):g} to {max(known):g} °C; {stated:g} °C is recorded."
                    )
                    self._warn("temperature_varies", detail)
        return stated
