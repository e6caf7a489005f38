"""Cells as values in stored units. A missing unit or decimal mark is settled only if a single reading is plausible."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from materials.readers.cells import Cell, cell_text, quoted
from materials.readers.certs.header import Column
from materials.readers.certs.layout import Block, Written
from materials.readers.certs.product import diameter_in, grade_in
from materials.readers.certs.ranges import LOAD_OVER_AREA, RANGES, USUAL_UNITS, Range, element_range, implausible
from materials.readers.certs.records import CertOptions, Source
from materials.readers.certs.synonyms import STRESS_OF_LOAD, TWINS, Meaning
from materials.readers.dates import AmbiguousDateError, DateError, find_day_first, parse_date
from materials.readers.numbers import NumberError, find_decimal_mark, parse_number
from materials.readers.units import Unit, parse_unit, split_quantity, without_second_value
from tendonbase.notices import Notice, Problem
from tendonbase.units import US, Dimension

MAX_TEXT = 200
_TEXT_FIELDS = ("number", "manufacturer", "wire", "specification", "pack", "heat")
_POINT_RANGES = {"strain": Range("strain", None, 0, 45), "load": Range("load", "force", 0, 4900)}


@dataclass(frozen=True)
class Value:
    """A cell as read. `value` is None if it has a `problem`, or only a `notice`. Strain is in percent here."""

    field: str
    written: Written
    value: Any = None
    unit: str | None = None
    system: str | None = None
    problem: Problem | None = None
    notice: Notice | None = None

    @property
    def source(self) -> Source:
        return Source(self.written.place, self.written.column.heading, cell_text(self.written.cell))


@dataclass(frozen=True)
class _Scale:
    """One way to read a number: as this field, in this unit."""

    field: str
    unit: str
    size: float
    system: str | None


def _range(field: str) -> Range:
    if field.startswith("chemistry."):
        return element_range(field.partition(".")[2])
    return RANGES.get(field) or _POINT_RANGES.get(field) or Range("load", "force", 1, 4900)


def _scale(field: str, text: str) -> _Scale | None:
    for name in filter(None, (field, TWINS.get(field))):
        dimension = _range(name).dimension
        if unit := parse_unit(text, dimension or "ratio"):
            if not dimension:
                return _Scale(name, text, round(unit.factor * 100, 12), None)
            return _Scale(name, text, unit.factor, system_of(unit, dimension))
    return None


def system_of(unit: Unit, dimension: Dimension) -> str:
    """An inch-pound unit is the kip, the ksi or the inch times a power of ten."""
    decades = math.log10(unit.factor / US.factor(dimension))
    return "us" if abs(decades - round(decades)) < 1e-9 else "si"


def _split(cell: Cell) -> tuple[Cell, str]:
    """The number and the unit of a cell."""
    if not isinstance(cell, str):
        return cell, ""
    number, unit = split_quantity(without_second_value(cell[:MAX_TEXT])) or (cell, "")
    return (number, unit) if not unit or parse_unit(unit) else (cell, "")


def _numbers(cell: Cell, mark: str | None) -> list[float]:
    """The cell's readings: two for "41,300" while the decimal mark is unknown, and none for a word."""
    numbers = []
    for each in mark or ".,":
        try:
            numbers.append(parse_number(cell, each))
        except NumberError:
            continue
    return [number for number in dict.fromkeys(numbers) if number is not None]


def _where(written: Written) -> str:
    return f"{written.place.label}, {quoted(written.column.heading)}"


class Converter:
    """Settles the decimal mark, date order and missing units from the whole file, then reads any cell of it."""

    def __init__(self, blocks: list[Block], options: CertOptions, separator: str | None = None) -> None:
        self._cells: dict[Column, list[Cell]] = defaultdict(list)
        for block in blocks:
            for record in block.records:
                for written in record:
                    self._cells[written.column].append(written.cell)
        meanings = {column: column.meaning for column in self._cells if column.meaning}
        measured = {column: meaning for column, meaning in meanings.items() if meaning.is_measured}
        dates = (
            cell for column, meaning in meanings.items() if meaning.field == "date" for cell in self._cells[column]
        )
        numbers = (_split(cell)[0] for column in measured for cell in self._cells[column])
        self._day_first = find_day_first(dates) if options.day_first is None else options.day_first
        self._mark = options.decimal_mark or find_decimal_mark(numbers, separator)
        self._inferred: dict[Column, list[_Scale]] = {}
        self._system = options.unit_system
        if not self._system:
            systems = {self._plain_system(column, meaning) for column, meaning in measured.items()} - {None}
            self._system = systems.pop() if len(systems) == 1 else None

    def adopt(self, written: Written) -> Written:
        """Take in a cell whose label has been given a new meaning."""
        self._cells[written.column] = [written.cell]
        return written

    def read(self, written: Written) -> Value:
        meaning = written.column.meaning
        assert meaning
        field, text = meaning.field, " ".join(cell_text(written.cell).split())
        if field in _TEXT_FIELDS:
            if len(text) > MAX_TEXT:
                return _refused(field, written, "too_long", f"The text is longer than {MAX_TEXT} characters.")
            notice = None
            if re.fullmatch(r"[0-9][.,][0-9]+E\+[0-9]{2}", text):
                detail = (
                    f"{_where(written)}: a spreadsheet seems to have rounded {quoted(text)}, so it may not be unique."
                )
                notice = Notice("identifier_rounded", f"{detail} Format the column as text and type it again.")
            return Value(field, written, text.removeprefix("'") or None, notice=notice)
        if field == "date":
            return self._date(written)
        if field == "grade":
            grade = grade_in(text) or grade_in(f"grade {re.sub(r'(?<=^[12])[,. ](?=[0-9]{3})', '', text)}")
            detail = f"{_where(written)}: {quoted(text)} is not a grade of prestressing steel, and was left out."
            return Value(field, written, grade, notice=None if grade else Notice("value_left_out", detail))
        if field == "nominal_diameter" and (size := diameter_in(text) or ("/" in text and diameter_in(f"{text} in"))):
            return Value(field, written, size)
        if field.startswith("nominal") and not _numbers(_split(written.cell)[0], None):
            detail = f"{_where(written)}: {quoted(text)} is not a plain size, and was left out."
            return Value(field, written, notice=Notice("value_left_out", detail))
        if text.startswith(("<", ">", "≤", "≥")):
            detail = f"{_where(written)}: {quoted(text)} is a bound and not a result, and was left out."
            return Value(field, written, notice=Notice("value_left_out", detail))
        return self._quantity(written, meaning)

    def _date(self, written: Written) -> Value:
        try:
            return Value("date", written, parse_date(written.cell, self._day_first))
        except AmbiguousDateError as error:
            return _refused("date", written, "ambiguous_date", f"{error} Set day_first to true or false.", "day_first")
        except DateError as error:
            return _refused("date", written, "invalid_date", f"{error} Write it like 2024-05-31.")

    def _quantity(self, written: Written, meaning: Meaning) -> Value:
        field = meaning.field
        number, unit = _split(written.cell)
        numbers = _numbers(number, self._mark)
        if not numbers:
            with_mark = f' with "{self._mark}" as the decimal mark' if _numbers(number, None) else ""
            return _refused(field, written, "not_a_number", f"{quoted(written.cell)} is not a number{with_mark}.")
        notice = None
        if unit := unit or meaning.unit:
            scale = _scale(field, unit)
            if not scale:
                detail = f"{quoted(unit)} is not a unit of {_range(field).label}. Give the unit in column_units."
                return _refused(field, written, "unknown_unit", detail, "column_units")
        else:
            scales = self._infer(written.column, meaning)
            if len(scales) != 1:
                choice = f"; it could be {' or '.join(scale.unit for scale in scales)}" if scales else ""
                detail = (
                    f"{quoted(written.column.heading)} has no unit{choice or ', and none that fits the rest'}. "
                    "Check its values, and add the unit to the heading or give it in column_units."
                )
                return Value(field, written, problem=Problem("missing_unit", detail, "column_units"))
            scale = scales[0]
            if scale.unit != "%":
                detail = f"{quoted(written.column.heading)} has no unit, and was read as {scale.unit}: no other fits."
                notice = Notice("unit_inferred", detail)
        expected = _range(scale.field)
        fitting = [number for number in numbers if expected.holds(number * scale.size)]
        if len(fitting) > 1:
            detail = f"{quoted(written.cell)} could be {fitting[0]:g} or {fitting[1]:g}. Set decimal_mark."
            return _refused(field, written, "ambiguous_number", detail, "decimal_mark")
        if not fitting and expected.dimension is None and scale.size == 1 and self._holds_ratios(written.column, field):
            detail = f"{quoted(written.column.heading)} holds ratios, as cells shown as percentages do: 0.05 is 5 %."
            return Value(field, written, round(numbers[0] * 100, 10), "a ratio", notice=Notice("unit_inferred", detail))
        if not fitting:
            detail = implausible(expected, numbers[0] * scale.size, numbers[0]) or ""
            return _refused(field, written, "implausible_value", detail)
        return Value(scale.field, written, fitting[0] * scale.size, scale.unit, scale.system, notice=notice)

    def _holds_ratios(self, column: Column, field: str) -> bool:
        """Only a workbook hides a percent sign in a cell's format, and only elongation and relaxation show it."""
        low, high = {"elongation_percent": (0.005, 0.15), "relaxation_1000h_percent": (0.001, 0.099)}.get(field, (1, 0))
        return all(isinstance(cell, float) and low <= cell <= high for cell in self._cells[column])

    def _plain_system(self, column: Column, meaning: Meaning) -> str | None:
        if unit := meaning.unit or _split(self._cells[column][0])[1]:
            scale = _scale(meaning.field, unit)
            return scale.system if scale else None
        systems = {scale.system for scale in self._fitting(column, meaning.field)}
        return systems.pop() if len(systems) == 1 and meaning.field in ("area", "modulus", "diameter") else None

    def _infer(self, column: Column, meaning: Meaning) -> list[_Scale]:
        if column not in self._inferred:
            self._inferred[column] = self._candidates(column, meaning.field)
        return self._inferred[column]

    def _candidates(self, column: Column, field: str) -> list[_Scale]:
        if field == "strain":
            highest = max(self._column_numbers(column), key=min, default=[0])
            return [_Scale(field, "%", 1, None) if min(highest) > 0.2 else _Scale(field, "a ratio", 100, None)]
        if _range(field).dimension is None:
            return [_Scale(field, "%", 1, None)]
        scales = self._fitting(column, field)
        # A lay of 14 among SI values is in diameters, not inches.
        if field not in (*TWINS, "lay_length") and _range(field).dimension != "force" and len(scales) == 1:
            return scales
        scales = [scale for scale in scales if self._system in (None, scale.system)]
        # "Breaking strength" and "Yield" are written over loads and over stresses.
        says_which = re.search("load|force|stress", column.heading, re.IGNORECASE)
        if field in TWINS and not says_which and (field in STRESS_OF_LOAD or not scales):
            scales += [scale for scale in self._fitting(column, TWINS[field]) if self._system in (None, scale.system)]
        # 41,300 lbf and 41.300 kip are one reading.
        if self._mark is None and len({(scale.field, scale.system) for scale in scales}) == 1:
            return scales[:1]
        return scales

    def _column_numbers(self, column: Column) -> list[list[float]]:
        parts = map(_split, self._cells[column])
        return [numbers for number, unit in parts if not unit and (numbers := _numbers(number, self._mark))]

    def _fitting(self, column: Column, field: str) -> list[_Scale]:
        """The usual units in which at least half of the column is plausible."""
        dimension = _range(field).dimension
        expected = LOAD_OVER_AREA if dimension == "stress" and field in TWINS else _range(field)
        cells = self._column_numbers(column)
        return [
            _Scale(field, unit, size, system)
            for unit, system, size in USUAL_UNITS[dimension]
            if 2 * sum(any(expected.holds(number * size) for number in cell) for cell in cells) >= len(cells)
        ]


def _refused(field: str, written: Written, code: str, detail: str, option: str = "file") -> Value:
    return Value(field, written, problem=Problem(code, f"{_where(written)}: {detail}", option))
