"""A column of times or timestamps as hours under load."""

import datetime
import re
from itertools import pairwise

from materials.readers.cells import Cell, cell_text, quoted
from materials.readers.dates import AmbiguousDateError, DateError, find_day_first
from materials.readers.relaxation.columns import Row
from materials.readers.relaxation.log import Log, cell_of, number_and_unit
from materials.readers.relaxation.times import elapsed_hours, is_timestamp, timestamp
from materials.readers.units import parse_unit
from tendonbase.notices import InputError

MAX_HOURS = 1e6


def hours_of(log: Log, rows: list[Row]) -> tuple[list[float | None], bool]:
    """The times, and whether they count from the first reading for want of a start."""
    column = log.time_column
    cells = [cell_of(row, column) for _, row in rows]
    dates = log.with_role("date")
    if dates and column.role == "time" and not parse_unit(column.unit, "time") and ":" in str(cells[:1]):
        log.used.add(dates[0])
        days = [cell_text(cell_of(row, dates[0])).removesuffix(" 00:00:00") for _, row in rows]
        cells = [f"{day} {cell_text(cell)}" for day, cell in zip(days, cells, strict=True)]
        return _since_start(log, rows, cells)
    if column.role == "date" or any(map(is_timestamp, cells[:1])):
        return _since_start(log, rows, cells)
    hours: list[float | None] = []
    for (number, row), cell in zip(rows, cells, strict=True):
        if (hour := elapsed_hours(cell, column.unit)) is None:
            value, unit = log.number(number, row, column), parse_unit(number_and_unit(cell)[1] or column.unit, "time")
            if value and not unit:
                detail = f"{quoted(column.heading)} has no unit of time. Give time_unit: s, min, h or d."
                raise InputError("missing_unit", detail, "time_unit")
            hour = float(f"{value * unit.factor:.12g}") if value and unit else value
        if hour is not None and not 0 <= hour <= MAX_HOURS:
            log.refuse("implausible_value", f"Row {number}: a time of {hour:g} h is impossible. Check its unit.")
        hours.append(hour)
    if ":" in str(cells[:1]) and (hours[0] or 0) > 1:
        detail = f"{quoted(cells[0])} may be a time of day. Add a date column, or give the times as numbers."
        raise InputError("ambiguous_time", detail, "time_column")
    return hours, False


def _since_start(log: Log, rows: list[Row], cells: list[Cell]) -> tuple[list[float | None], bool]:
    day_first = find_day_first(cells[:: max(1, len(cells) // 2000)])
    day_first = day_first if log.options.day_first is None else log.options.day_first

    def moment(where: str, cell: Cell, option: str) -> datetime.datetime | None:
        try:
            return timestamp(cell, day_first)
        except AmbiguousDateError as error:
            raise InputError("ambiguous_date", f"{where}: {error} Set day_first.", "day_first") from None
        except DateError as error:
            log.refuse("invalid_date", f"{where}: {error}", option)
            return None

    moments = [moment(f"Row {number}", cell, "file") for (number, _), cell in zip(rows, cells, strict=True)]
    known = [each for each in moments if each]
    if any(abs(b - a).days >= 364 for a, b in pairwise(known)) and not re.search("[0-9]{4}", cell_text(cells[0])):
        detail = f"Dates such as {quoted(cells[0])} may begin with the year. Write the year with four digits."
        raise InputError("ambiguous_date", detail, "file")
    stated = log.conditions.start
    start = log.options.start or (stated if stated and is_timestamp(stated) and ":" in str(stated) else None)
    zero = moment("The start", start, "start") if start else min(known, default=None)
    hours = [(each - zero).total_seconds() / 3600 if each and zero else None for each in moments]
    if any(hour and hour < 0 for hour in hours):
        log.refuse("implausible_value", "Some readings are from before the start of the test.", "start")
    return hours, not start
