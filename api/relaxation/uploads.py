"""What makes a relaxation test or adds to one: lists, or a file."""

from dataclasses import fields
from typing import Any

from rest_framework import serializers

from api.base.fields import Number, Numbers, Own, optional_number
from api.base.serializers import Strict
from api.curves.uploads import FileContent, UploadForm, optional_flag
from materials.models import Specimen
from materials.models.relaxation import PLAUSIBLE_STRESS_RATIO, PLAUSIBLE_TEMPERATURE_C
from materials.readers.relaxation import RelaxationOptions
from materials.readers.relaxation.reading import MAX_READINGS
from materials.relaxation_readings import HOURS_IN

_COLUMN = "A heading, or a number from 1."
_DESCRIPTION = ("temperature_c", "initial_stress_ratio", "label", "notes")


def temperature_field(**kwargs: Any) -> Number:
    return Number(None, PLAUSIBLE_TEMPERATURE_C, **kwargs)


def stress_ratio_field(**kwargs: Any) -> Number:
    return Number(None, PLAUSIBLE_STRESS_RATIO, help_text="Initial stress over tensile strength.", **kwargs)


def readings_field(dimension: Any = None, **kwargs: Any) -> Numbers:
    return Numbers(dimension, required=False, min_length=1, max_length=MAX_READINGS, **kwargs)


def _option(help_text: str | None = None, **kwargs: Any) -> serializers.CharField:
    return serializers.CharField(required=False, max_length=200, help_text=help_text, **kwargs)


class RelaxationListsSerializer(Strict):
    """One list of times and one of readings. A reading with a null in either is left out, with a warning."""

    time_h = readings_field(gaps=True, help_text="Since loading.")
    time = readings_field(gaps=True, help_text="Since loading, in `time_unit`.")
    time_unit = serializers.ChoiceField(list(HOURS_IN), required=False)
    timestamps = serializers.ListField(
        child=serializers.DateTimeField(allow_null=True), required=False, min_length=1, max_length=MAX_READINGS
    )
    start = serializers.DateTimeField(required=False, allow_null=True, help_text="When the load was applied.")
    loss_percent = readings_field(gaps=True, help_text="Of the initial stress.")
    load = readings_field("force", gaps=True, help_text="What remains of `initial_load`.")
    stress = readings_field("stress", gaps=True, help_text="What remains of `initial_stress`.")
    initial_load = optional_number("force", positive=True)
    initial_stress = optional_number("stress", positive=True)


class RelaxationOptionsSerializer(Strict):
    """Each overrides what the reader would find by itself."""

    time_column = _option(_COLUMN)
    loss_column = _option(_COLUMN)
    load_column = _option(f"The remaining load or stress. {_COLUMN}")
    time_unit = _option("s, min, h or d.")
    loss_unit = _option("% or ratio.")
    load_unit = _option()
    initial_value = _option("The load or stress at time zero, in its column's unit or with its own: 26.98 kN.")
    start = _option("When the load was applied, for a file of timestamps.")
    sheet = _option()
    day_first = optional_flag("Whether 01/02/2024 is in February.")
    decimal_mark = serializers.ChoiceField([".", ","], required=False)
    separator = _option(trim_whitespace=False)
    encoding = _option()


class RelaxationFileSerializer(UploadForm, RelaxationOptionsSerializer):
    file = FileContent()

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        given = [option.name for option in fields(RelaxationOptions) if attrs.get(option.name) not in (None, "")]
        return {"name": attrs["file"].name, "content": attrs["file"].read(), "options": _taken(attrs, given)}


def _taken(attrs: dict[str, Any], names: Any) -> dict[str, Any]:
    return {name: attrs.pop(name) for name in names if name in attrs}


class _NewTest(Strict):
    specimen = Own(queryset=Specimen.objects.all())
    temperature_c = temperature_field()
    initial_stress_ratio = stress_ratio_field()
    label = serializers.CharField(required=False, allow_blank=True, max_length=200)  # type: ignore[assignment]
    notes = serializers.CharField(required=False, allow_blank=True, max_length=10_000)


class NewRelaxationListsSerializer(_NewTest, RelaxationListsSerializer):
    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return {"specimen": attrs.pop("specimen"), "fields": _taken(attrs, _DESCRIPTION), "lists": attrs}


class NewRelaxationFileSerializer(_NewTest, RelaxationFileSerializer):
    """The temperature and the stress ratio may be left out if the file states them."""

    temperature_c = temperature_field(required=False)
    initial_stress_ratio = stress_ratio_field(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return {"specimen": attrs["specimen"], "fields": _taken(attrs, _DESCRIPTION), **super().validate(attrs)}
