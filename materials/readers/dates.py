"""Dates as people and machines write them. 01/02/2024 has two readings, and is never guessed."""

import datetime
import re
from collections.abc import Iterable
from functools import lru_cache

from materials.readers.cells import Cell, cell_text, quoted
from materials.readers.headings import normalise
from materials.readers.numbers import is_blank

# How each month's name begins in English, German, French, Spanish, Italian, Portuguese and Polish.
_MONTHS = (
    ("jan", "ene", "gen", "sty"),
    ("feb", "fev", "lut"),
    ("mar", "mrz", "maer"),
    ("apr", "avr", "abr", "kwi"),
    ("may", "mai", "mag", "maj"),
    ("jun", "juin", "giu", "cze"),
    ("jul", "juil", "lug", "lip"),
    ("aug", "aou", "ago", "sie"),
    ("sep", "set", "wrz"),
    ("oct", "okt", "ott", "out", "paz"),
    ("nov", "lis"),
    ("dec", "dez", "dic", "gru"),
)
_CLOCK = re.compile(r"(?:T|(?<![0-9]))[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?(?:Z|[-+][0-9:]{4,5})?")
# 01.02.2024 is day first, unless the user or the other dates say otherwise.
_DOTTED = re.compile(r"[0-9]\. ?[0-9]+\.")
_SHORT = re.compile(r"[0-9]{2}([-/.])[0-9]{1,2}\1[0-9]{2}(?![0-9])")
_SERIAL_EPOCH = datetime.date(1899, 12, 30)


class DateError(ValueError):
    """A cell is not a date. The text is a sentence for the caller to prefix with the row and column."""


class AmbiguousDateError(DateError):
    """A cell has two readings, day first and month first."""


def _date(year: str, month: str | int, day: str) -> datetime.date | None:
    if len(year) not in (2, 4) or len(day) > 2 or len(str(month)) > 2:
        return None
    full_year = int(year) + (0 if len(year) == 4 else 2000 if int(year) < 70 else 1900)
    try:
        return datetime.date(full_year, int(month), int(day)) if 1900 <= full_year < 2200 else None
    except ValueError:
        return None


@lru_cache(maxsize=256)
def _readings(text: str) -> tuple[datetime.date | None, datetime.date | None]:
    """The date read day first and month first; the same twice where the order is not in question."""
    if serial := re.fullmatch(r"([2-6][0-9]{4})(?:[.,][0-9]*)?", text):
        return (_SERIAL_EPOCH + datetime.timedelta(int(serial[1])),) * 2
    text = _CLOCK.sub(" ", text)
    parts = re.findall("[0-9]+", normalise(text))
    if len(parts) == 1 and len(parts[0]) == 8:
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    words = re.findall("[a-z]{3,}", normalise(text))
    months = [number for word in words for number, starts in enumerate(_MONTHS, 1) if word.startswith(starts)]
    if months and len(parts) == 2:
        day, year = reversed(parts) if len(parts[0]) == 4 else parts
        return (_date(year, months[-1], day),) * 2  # The last, since a weekday (mardi, martes) comes first.
    if len(parts) != 3:
        return None, None
    if len(parts[0]) == 4:
        return (_date(*parts),) * 2
    return _date(parts[2], parts[1], parts[0]), _date(parts[2], parts[0], parts[1])


def find_day_first(cells: Iterable[Cell]) -> bool | None:
    """Whether a column's dates put the day first, if one of them (25/01/2024) shows it and none contradicts it."""
    readings = (_readings(cell.strip()[:200]) for cell in cells if isinstance(cell, str))
    orders = {bool(day_first) for day_first, month_first in readings if bool(day_first) != bool(month_first)}
    return orders.pop() if len(orders) == 1 else None


def parse_date(cell: Cell, day_first: bool | None = None) -> datetime.date | None:
    """A date, or None for a blank. A number from 20000 to 69999 is a spreadsheet's day count."""
    if isinstance(cell, datetime.date):
        return datetime.date(cell.year, cell.month, cell.day)
    if is_blank(cell):
        return None
    by_day, by_month = _readings(cell_text(cell).strip()[:200])
    if by_day and by_month and by_day != by_month:
        if day_first is None and not _DOTTED.search(cell_text(cell)):
            raise AmbiguousDateError(f"{quoted(cell)} could be {by_day} or {by_month}.")
        by_day = by_month if day_first is False else by_day
    if not (date := by_day or by_month):
        raise DateError(f"{quoted(cell)} is not a date.")
    if _SHORT.match(cell_text(cell).strip()) and date > datetime.date.today() + datetime.timedelta(1):
        raise DateError(f"{quoted(cell)} would be {date}, which has not come yet. Is the year first?")
    return date
