"""The filter language as a request writes it: a query string on `specimens/`, or `population` in an analysis."""

from typing import Any

from rest_framework import serializers

from api.base.fields import Id, IsoDate, IsoDateTime, Number, RangeEnd
from api.base.serializers import Strict
from api.steel.serializers import PLAUSIBLE_DIAMETER
from materials.models import Specimen, Wire
from materials.models.specimens import PLAUSIBLE_AREA
from materials.properties import PROPERTIES, STRENGTHS
from tendonbase.units import Dimension

RANGES: dict[str, Dimension | None] = {
    "grade": "stress",
    "nominal_diameter": "length",
    "area": "area",
    **{name: measured.dimension for name, measured in PROPERTIES.items()},
}
_PLAUSIBLE = {"grade": STRENGTHS, "nominal_diameter": PLAUSIBLE_DIAMETER, "area": PLAUSIBLE_AREA}
_PLAUSIBLE |= {name: measured.plausible for name, measured in PROPERTIES.items()}


class AnyOf(serializers.ListField):
    """One value or several. Commas also part them, unless one value may hold a comma."""

    def __init__(self, child: serializers.Field, *, commas_part: bool = True, max_length: int = 1000) -> None:
        self.commas_part = commas_part
        super().__init__(child=child, required=False, allow_empty=False, max_length=max_length)

    def to_internal_value(self, data: Any) -> list[Any]:
        values = data if isinstance(data, list) else [data]
        if self.commas_part:
            values = [part for value in values for part in (value.split(",") if isinstance(value, str) else [value])]
        return super().to_internal_value(values)


def _texts() -> AnyOf:
    return AnyOf(serializers.CharField(max_length=200, allow_blank=True), commas_part=False)


def _choices(values: list[str]) -> AnyOf:
    return AnyOf(serializers.ChoiceField(values, allow_blank=True))


class CriteriaSerializer(Strict):
    """A specimen must meet every criterion, and any one of a criterion's values."""

    id = AnyOf(Id(), max_length=20_000)
    organization = AnyOf(Id())
    wire = AnyOf(Id())
    manufacturer = AnyOf(Id())
    mill_cert = AnyOf(Id())
    kind = _choices(Wire.Kind.values)
    grade = AnyOf(Number("stress", STRENGTHS), max_length=50)
    nominal_diameter = AnyOf(Number("length", PLAUSIBLE_DIAMETER), commas_part=False, max_length=50)
    specification = _texts()
    relaxation_class = _choices(Wire.RelaxationClass.values)
    indentation_type = _texts()
    label = _texts()  # type: ignore[assignment]
    heat = _texts()
    laboratory = _texts()
    grip = _texts()
    tested_by = _choices(Specimen.TestedBy.values)
    fracture_location = _choices(Specimen.Fracture.values)
    area_basis = _choices(Specimen.AreaBasis.values)
    test_date_min = IsoDate(required=False)
    test_date_max = IsoDate(required=False)
    has_curve = serializers.BooleanField(required=False)
    excluded = serializers.BooleanField(required=False)
    synthetic = serializers.BooleanField(required=False)
    search = serializers.CharField(required=False, max_length=200, help_text="In labels, heat, laboratory or notes.")
    updated_since = IsoDateTime(required=False)

    def get_fields(self) -> dict[str, serializers.Field]:
        return super().get_fields() | {
            f"{name}_{end}": RangeEnd(dimension, _PLAUSIBLE[name], required=False)
            for name, dimension in RANGES.items()
            for end in ("min", "max")
        }
