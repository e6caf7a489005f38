"""A reading's time in hours: from a number and a unit, from hours:minutes:seconds, or from a timestamp."""

import datetime
import re

from materials.readers.cells import Cell, cell_text, quoted
from materials.readers.dates import DateError, parse_date

_CLOCK = re.compile(
    r"(?<![\d:])(\d{1,2}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?\s*(?:Z|UTC|([-+])(\d\d):?(\d\d)?)?$",
    re.IGNORECASE,
)
_ELAPSED = re.compile(r"(?:(\d{1,5}) ?d(?:ays?)?,? ?)?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_DATE = re.compile(
    r"^\d{1,4}([-/.])\d{1,2}\1\d{2,4}(?!\d)"
    r"|\d\.?[- ][^\W\d]{3,9}\.?[- ]\d{2,4}(?![\d:])"
    r"|[^\W\d]{3,9}\.? \d{1,2},? \d{4}(?![\d:])"
)
# A spreadsheet's count of days, whose fraction is the time of day.
_SERIAL = re.compile(r"\d{5}[.,](\d+)")


def is_timestamp(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(_DATE.search(cell[:60]))
    return isinstance(cell, datetime.date)


def elapsed_hours(cell: Cell, unit: str) -> float | None:
    """1:30:00 and "2 days, 1:30:00". The first part is hours, unless the heading says mm:ss or d:hh:mm."""
    match = _ELAPSED.fullmatch(cell) if isinstance(cell, str) else None
    if not match:
        return None
    days, hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.groups())
    if re.match("d+:", unit, re.IGNORECASE):
        return 24 * hours + minutes + seconds / 60
    total = 24 * days + hours + minutes / 60 + seconds / 3600
    return total / 60 if not match[4] and unit.lower().startswith("m") else total


def timestamp(cell: Cell, day_first: bool | None) -> datetime.datetime:
    """In UTC where the cell gives its offset, else as written. Raises DateError."""
    text = cell_text(cell)[:100].strip()
    clock = _CLOCK.search(text)
    date = parse_date(text[: clock.start()].rstrip("T ,") if clock else text, day_first)
    if date is None or (":" in text and not clock) or (clock and int(clock[1]) > 24):
        raise DateError(f"{quoted(cell)} is not a date and time.")
    moment = datetime.datetime(date.year, date.month, date.day)
    if serial := _SERIAL.fullmatch(text):
        return moment + datetime.timedelta(seconds=round(86_400 * float(f"0.{serial[1]}")))
    if not clock:
        return moment
    hour, minute, second, half, sign, offset_hours, offset_minutes = clock.groups("0")
    hours = int(hour) if half == "0" else int(hour) % 12 + 12 * (half.lower() == "p")
    offset = (60 * int(offset_hours) + int(offset_minutes)) * (-1 if sign == "-" else 1)
    seconds = 3600 * hours + 60 * (int(minute) - offset) + float(second.replace(",", "."))
    return moment + datetime.timedelta(0, seconds)
