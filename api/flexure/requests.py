"""A section and its steel, as a request gives them."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.base.fields import Number, Numbers, optional_number
from api.base.serializers import Strict
from api.calculators.base import Question
from api.fitting.constants import QUANTITY_SCHEMA, named_values
from api.fitting.references import UsableCurve
from fits.methods import flexure
from fits.methods.flexure.polygons import MOST_POINTS, MOST_VOIDS
from fits.methods.flexure.section import MOST_LAYERS, POSSIBLE_STRENGTH
from fits.methods.flexure.strength import EXACT
from tendonbase.notices import InputError

# The ways to give a section, each with the fields that it needs and those that it may have.
FORMS = {
    "layers": ((), ()),
    "polygon": (("concrete_strength",), ("voids",)),
    "shape": (("concrete_strength", "dimensions"), ()),
}


def _ring(**kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=Numbers("length", min_length=2, max_length=2), **kwargs)


class _BoundedList(serializers.ListField):
    """The length is checked before the entries, whose curves may each cost a query."""

    def run_child_validation(self, data: Any) -> list[Any]:
        if self.max_length and len(data) > self.max_length:
            self.fail("max_length", max_length=self.max_length)
        return super().run_child_validation(data)


@extend_schema_field({"type": "object", "additionalProperties": {**QUANTITY_SCHEMA, "nullable": True}})
class _Dimensions(serializers.DictField):
    """As they were sent: which of them are lengths depends on the shape."""


class ConcreteLayerSerializer(Strict):
    width = Number("length")
    height = Number("length")
    concrete_strength = Number("stress", POSSIBLE_STRENGTH)
    bottom_width = optional_number("length", help_text="Makes it a trapezoid, whose top is `width` wide.")

    def validate(self, attrs: dict[str, Any]) -> Any:
        return flexure.Layer(**attrs)


class SectionSerializer(Strict):
    """One of `layers`, `polygon` and `shape`."""

    layers = _BoundedList(
        child=ConcreteLayerSerializer(), max_length=MOST_LAYERS, required=False, help_text="From the top down."
    )
    polygon = _ring(max_length=MOST_POINTS, required=False, help_text="Corners [x, y] in order, with y upward.")
    voids = serializers.ListField(child=_ring(max_length=MOST_POINTS), max_length=MOST_VOIDS, required=False)
    shape = serializers.ChoiceField(list(flexure.SHAPES), required=False)
    dimensions = _Dimensions(required=False, help_text="section-shapes/ lists each shape's.")
    concrete_strength = Number("stress", POSSIBLE_STRENGTH, required=False, help_text="Of a polygon or a shape.")
    topping = ConcreteLayerSerializer(required=False, allow_null=True, help_text="Depths then run from its top.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        forms = [form for form in FORMS if form in attrs]
        if len(forms) != 1:
            raise InputError("invalid_section", "Give exactly one of layers, polygon and shape.")
        needed, allowed = FORMS[forms[0]]
        if missing := [name for name in needed if name not in attrs]:
            raise InputError("required", f"A section given by its {forms[0]} needs {missing[0]}.", missing[0])
        if extra := sorted(attrs.keys() - {*forms, *needed, *allowed, "topping"}):
            raise InputError("invalid_section", f"{extra[0]} does not go with {forms[0]}.", extra[0])
        if "shape" in attrs:
            attrs["dimensions"] = self._stored_dimensions(attrs["shape"], attrs["dimensions"])
        return attrs

    def _stored_dimensions(self, shape: str, given: dict[str, Any]) -> dict[str, float]:
        fields = {d.name: Number("length" if d.is_length else None) for d in flexure.shape_dimensions(shape)}
        return named_values(fields, given, self, "dimensions", "dimension")


class SteelSerializer(Strict):
    area = Number("area")
    depth = Number("length", help_text="Below the top of the section, topping included.")
    curve = UsableCurve()
    effective_prestress = optional_number("stress", help_text="After losses. Leave it out if not prestressed.")
    initial_prestress = optional_number("stress", help_text="Instead of effective_prestress; 25 ksi is taken off.")
    x = optional_number("length", help_text="Only checked: the steel must then lie in concrete.")


class MemberFields(Question):
    section = SectionSerializer()
    steel = _BoundedList(child=SteelSerializer(), allow_empty=False, max_length=MOST_LAYERS)
    method = serializers.ChoiceField(list(flexure.METHODS), default=EXACT)


class FlexureQuestionSerializer(MemberFields):
    side_by_side = serializers.BooleanField(default=False, help_text="Also give every method's result.")


class FlexureComparisonQuestionSerializer(MemberFields):
    curve = UsableCurve(help_text="It replaces the curve of every prestressed layer.")


def section_of(asked: dict[str, Any]) -> flexure.Section:
    if "layers" in asked:
        section = flexure.layered_section(asked["layers"])
    elif "polygon" in asked:
        section = flexure.polygon_section(asked["polygon"], asked["concrete_strength"], asked.get("voids", ()))
    else:
        section = flexure.shape_section(asked["shape"], asked["dimensions"], asked["concrete_strength"])
    return flexure.with_topping(section, asked["topping"]) if asked.get("topping") else section


def steel_of(asked: list[dict[str, Any]]) -> list[flexure.SteelLayer]:
    return [
        flexure.SteelLayer(
            **layer | {"curve": layer["curve"].curve}, curve_ends_with_data=layer["curve"].ends_with_data
        )
        for layer in asked
    ]
