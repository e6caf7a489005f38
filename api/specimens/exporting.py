"""Specimens as one table."""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet

from api.base.fields import in_units
from api.base.plotting import axis_label
from api.specimens.criteria import RANGES
from materials.properties import PROPERTIES
from tendonbase.notices import InputError
from tendonbase.units import Dimension, UnitSystem

MOST_ROWS = {"csv": 200_000, "xlsx": 20_000}
_OF_WIRE = {"wire_label": "wire__label", "manufacturer": "wire__manufacturer__name"} | {
    name: f"wire__{name}" for name in ("kind", "grade", "nominal_diameter", "relaxation_class", "indentation_type")
}
_HEADINGS = ("id", "label", "wire", *_OF_WIRE, "heat", "laboratory", "tested_by", "test_date", "grip")
_HEADINGS += ("fracture_location", "area", "area_basis", "gauge_length", *PROPERTIES, "curve", "curve_status")
_HEADINGS += ("trustworthy", "excluded", "exclusion_reason", "synthetic")
_DIMENSIONS: dict[str, Dimension | None] = {**RANGES, "gauge_length": "length"}


def specimen_table(specimens: QuerySet, system: UnitSystem, format: str) -> tuple[list[str], Iterable[list[Any]]]:
    if (count := specimens.count()) > MOST_ROWS[format]:
        detail = f"{count:,} specimens match, and the {format} format takes {MOST_ROWS[format]:,}. Narrow the filters."
        raise InputError("too_many_rows", detail)
    stored = specimens.order_by("pk").values_list(*(_OF_WIRE.get(name, name) for name in _HEADINGS))
    rows = (
        [
            in_units(value, _DIMENSIONS[name], system) if name in _DIMENSIONS else value
            for name, value in zip(_HEADINGS, row, strict=True)
        ]
        for row in stored.iterator()
    )
    return [axis_label(name, _DIMENSIONS.get(name), system) for name in _HEADINGS], rows
