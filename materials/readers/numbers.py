"""Numbers as people and machines write them. The decimal mark is settled for a whole file, from evidence."""

import math
import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise

from materials.readers.cells import Cell, quoted

# What machines and spreadsheets write for "no reading".
BLANKS = frozenset({"nan", "-nan", "n/a", "na", "n.a.", "#n/a", "#nv", "null", "none", "1.#qnan", "-1.#ind"})

_EXPONENT = r"(?:[eE][-+]?[0-9]{1,4})?"
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}([{group} '’])[0-9]{{3}}(?:\1[0-9]{{3}})*)(?:[{mark}][0-9]*)?{_EXPONENT}"
        rf"|[{mark}][0-9]+{_EXPONENT})"
    )
    for mark, group in ((".", ","), (",", "."))
}
# The commonest kind of cell, which is a number only with a decimal point: 0.5 and 12.3456, but not 12.345.
_ONLY_WITH_POINT = re.compile(r"-?[0-9]{1,20}\.(?![0-9]{3}$)[0-9]+")
_PLAIN = {
    mark: re.compile(rf"-?[0-9]{{1,20}}{decimals}")
    for mark, decimals in ((".", r"(?:\.[0-9]+)?"), (",", "(?:,[0-9]+)?"), (None, ""))
}
_TO_PLAIN = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}


class NumberError(ValueError):
    """A cell is not a number. The text is a sentence for the caller to prefix with the row and column."""


class AmbiguousNumberError(NumberError):
    """A cell such as 41,300 has two readings, and nothing says which is meant."""


def _cleaned(text: str) -> str:
    if not text.isascii() and not re.search("[²³¹⁰-⁹]", text):
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-").replace("—", "-")
    return text.strip().removeprefix("'")


def _readings(text: str) -> dict[str, float]:
    """The value of the text under each decimal mark that makes it a finite number."""
    if _ONLY_WITH_POINT.fullmatch(text):
        return {".": float(text)}
    values = {mark: float(text.translate(_TO_PLAIN[mark])) for mark, form in _NUMBER.items() if form.fullmatch(text)}
    return {mark: value for mark, value in values.items() if math.isfinite(value)}


def is_blank(cell: Cell) -> bool:
    """Empty, dashes, or a word for "no reading"."""
    if not isinstance(cell, str):
        return False
    text = _cleaned(cell)
    return not text.strip("-") or text.lower() in BLANKS


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number under either decimal mark."""
    if not isinstance(cell, str):
        return isinstance(cell, float)
    text = _cleaned(cell)
    return bool(_NUMBER["."].fullmatch(text) or _NUMBER[","].fullmatch(text))


def find_decimal_mark(cells: Iterable[Cell], separator: str | None = None) -> str | None:
    """The mark shown by most of the cells that have only one reading (0,5 or 1,234.5), or None without evidence.

    Failing that, a comma-separated file with points in its numbers has decimal points.
    """
    votes = {".": 0, ",": 0}
    has_points = False
    for cell in cells:
        if isinstance(cell, str) and (readings := _readings(_cleaned(cell))):
            has_points = has_points or "." in cell
            if len(readings) == 1:
                votes[next(iter(readings))] += 1
    if votes["."] != votes[","]:
        return "." if votes["."] > votes[","] else ","
    return "." if separator == "," and has_points else None


def mark_beside_thousands(column: Iterable[Cell]) -> str | None:
    """The decimal mark of a rising column of whole numbers, told from where it passes 1000: 646, 875, 1,105.

    Read as a decimal, 1.105 would be a fall to under a hundredth. A column that starts 0, 1,105 shows nothing.
    """
    texts = [_cleaned(cell).lstrip("+-") for cell in column if isinstance(cell, str) and is_number(cell)]
    if any(re.fullmatch("[0-9]{4,}", text) for text in texts):
        return None
    for position, (before, text) in enumerate(pairwise(texts)):
        if not before.isdigit():
            break
        if grouped := re.fullmatch("([1-9][0-9]?)([.,])[0-9]{3}", text):
            is_rising = any(0 < int(earlier) < int(before) for earlier in texts[:position])
            if is_rising and int(before) >= 100 * int(grouped[1]):
                return "." if grouped[2] == "," else ","
    return None


def parse_number(cell: Cell, decimal_mark: str | None = None) -> float | None:
    """A finite number, or None for a blank. With no decimal mark given, a cell with two readings is refused."""
    if isinstance(cell, float) and math.isfinite(cell):
        return cell
    if isinstance(cell, str) and _PLAIN[decimal_mark].fullmatch(cell):
        return float(cell.replace(",", "."))
    if is_blank(cell):
        return None
    readings = _readings(_cleaned(cell)) if isinstance(cell, str) else {}
    if not readings:
        raise NumberError(f"{quoted(cell)} is not a number.")
    if decimal_mark is None:
        if len(set(readings.values())) > 1:
            raise AmbiguousNumberError(f"{quoted(cell)} could be {readings['.']:.15g} or {readings[',']:.15g}.")
        return next(iter(readings.values()))
    if decimal_mark not in readings:
        raise NumberError(f'{quoted(cell)} is not a number with "{decimal_mark}" as the decimal mark.')
    return readings[decimal_mark]
