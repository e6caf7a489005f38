"""The test's conditions, from the labelled values around the readings."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from materials.readers.cells import Cell, cell_text
from materials.readers.headings import normalise, split_heading
from materials.readers.numbers import NumberError, parse_number
from materials.readers.relaxation.columns import LOAD, TEMPERATURE
from materials.readers.units import Unit, parse_unit, split_quantity, without_second_value

_INITIAL = re.compile(
    rf"(?:initial|starting|applied|anfangs|初始) ?(?:test )?(?:{LOAD})(?: ratio| level| [fp][0oi])?|[fp][0oi]"
    rf"|(?:{LOAD}) (?:initiale?|inicial|iniziale)|(?:initial )?(?:stress|load) (?:ratio|level)|initial ratio"
)
_STRENGTH = re.compile(r"(?:actual |measured )?(?:breaking (?:load|force|strength)|tensile strength|fm|rm|uts)")
_TEMPERATURE = re.compile(rf"(?:test |testing |room |ambient |chamber )?(?:{TEMPERATURE})(?: (?:deg ?)?[cfk])?")
_LONG_UNIT = re.compile(r"(?:% ?)?of |(?:deg\S* |°)?(?:fahrenheit|celsius|kelvin|[cf]$)", re.IGNORECASE)
_START = re.compile(r"(?:test )?(?:start|started)(?: date)?(?: time)?|loaded at")


@dataclass(frozen=True)
class Entry:
    """A labelled number with the unit written beside it or in its label."""

    label: str
    number: Cell
    unit_text: str

    @property
    def unit(self) -> Unit | None:
        return parse_unit(self.unit_text)

    def value(self, decimal_mark: str | None) -> float | None:
        for mark in (decimal_mark, None):
            try:
                return parse_number(self.number, mark)
            except NumberError:
                continue
        return None


def celsius(value: float, text: str) -> float | None:
    """`text` is the heading or label with its unit. With no unit, 68 could be either scale; under 45 is Celsius."""
    words = normalise(re.sub("[°º]|Â", " ", text)).split()
    if {"f", "degf", "fahrenheit"} & set(words):
        value = (value - 32) / 1.8
    elif {"k", "kelvin"} & set(words):
        value -= 273.15
    elif not {"c", "degc", "celsius"} & set(words) and value >= 45:
        return None
    return round(value, 2) if -60 <= value <= 400 else None


class Conditions:
    """Reads "Initial load (kN), 26.98", "Initial load: 26.98 kN", or the unit in a third cell."""

    def __init__(self, rows: Iterable[list[Cell]], decimal_mark: str | None) -> None:
        self._mark = decimal_mark
        self.initial: list[Entry] = []
        self.start: Cell | None = None
        self._strengths: list[Entry] = []
        self._temperatures: list[Entry] = []
        for row in rows:
            cells = [piece for cell in row for piece in _pieces(cell) if piece != ""]
            for label, value, after in zip(cells, cells[1:], [*cells[2:], ""], strict=False):
                if isinstance(label, str):
                    self._take(label, value, after)

    def _take(self, label: str, value: Cell, after: Cell) -> None:
        heading = split_heading(label)
        if _START.fullmatch(heading.name) and self.start is None:
            self.start = value
        if isinstance(value, str) and not split_quantity(value) and len(value) < 8:
            value, after = after, value  # The unit stands before the number.
        if not (parts := split_quantity(without_second_value(value[:200])) if isinstance(value, str) else (value, "")):
            return
        beside = after if isinstance(after, str) and (len(after) < 8 or _LONG_UNIT.match(after)) else ""
        unit = parts[1] or heading.unit_text
        entry = Entry(label, parts[0], f"{unit} {beside}" if unit and beside.startswith("of ") else unit or beside)
        kinds = ((_INITIAL, self.initial), (_STRENGTH, self._strengths), (_TEMPERATURE, self._temperatures))
        for pattern, entries in kinds:
            if pattern.fullmatch(heading.name):
                entries.append(entry)

    def temperature_c(self) -> float | None:
        for entry in self._temperatures:
            if (value := entry.value(self._mark)) is not None:
                return celsius(value, f"{entry.label} {entry.unit_text}")
        return None

    def initial_stress_ratio(self) -> float | None:
        """As stated, or else the initial load over the breaking load. A percentage of yield is not this ratio."""
        ratios: list[float] = []
        for entry in self.initial:
            value = entry.value(self._mark) or 0
            if entry.unit_text.startswith("%") and not re.search("yield|proof|fpy|p0", entry.unit_text, re.IGNORECASE):
                ratios.insert(0, value / 100)
            elif re.search("ratio|level", entry.label, re.IGNORECASE) and entry.unit_text in ("", "-"):
                ratios.insert(0, value / 100 if value > 1 else value)
            for strength in self._strengths:
                ours, theirs, whole = entry.unit, strength.unit, strength.value(self._mark)
                if ours and theirs and whole and ours.kind == theirs.kind != "ratio":
                    ratios.append(value * ours.factor / (whole * theirs.factor))
        return next((round(ratio, 4) for ratio in ratios if 0.2 <= ratio < 1), None)


def _pieces(cell: Cell) -> list[Cell]:
    if not isinstance(cell, str) or not re.match(r"[#\s]*[^\W\d]", cell):
        return [cell]
    return [piece.strip("# ") for piece in re.split("[:=：]", cell_text(cell)[:200], maxsplit=1)]
