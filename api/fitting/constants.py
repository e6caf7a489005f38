"""A curve model's constants, whose units depend on the model."""

from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from api.base.fields import Number, Numbers, in_units, unit_system, unknown_names
from fits.methods.curves import model_class, stress_constants
from fits.methods.curves.constants import RIDERS
from fits.methods.curves.plausibility import RANGES
from tendonbase.units import Dimension, UnitSystem

CONSTANTS_SCHEMA = {
    "type": "object",
    "additionalProperties": {
        "oneOf": [{"type": "number", "nullable": True}, {"type": "array", "items": {"type": "number"}}]
    },
}


def constants_in_units(model: str, constants: Mapping[str, Any], system: UnitSystem) -> dict[str, Any]:
    def convert(name: str, value: Any) -> Any:
        dimension: Dimension | None = "stress" if name in stresses else None
        if isinstance(value, list | tuple):
            return [in_units(entry, dimension, system) for entry in value]
        return in_units(value, dimension, system)

    stresses = stress_constants(model)
    return {name: convert(name, value) for name, value in constants.items()}


@extend_schema_field(CONSTANTS_SCHEMA)
class Constants(serializers.Field):
    """Read-only. The model is fixed, or is the `model` of the object that holds the constants."""

    def __init__(self, model: str | None = None, **kwargs: Any) -> None:
        self.model = model
        super().__init__(read_only=True, **kwargs)

    def get_attribute(self, instance: Any) -> Any:
        constants = super().get_attribute(instance)
        model = self.model or (instance["model"] if isinstance(instance, Mapping) else instance.model)
        return None if constants is None else (model, constants)

    def to_representation(self, value: Any) -> dict[str, Any]:
        return constants_in_units(value[0], value[1], unit_system(self.context))


QUANTITY_SCHEMA = {"oneOf": [{"type": "number"}, {"type": "string", "description": "A number and its unit."}]}


@extend_schema_field(
    {
        "type": "object",
        "additionalProperties": {
            "nullable": True,
            "oneOf": [*QUANTITY_SCHEMA["oneOf"], {"type": "array", "items": QUANTITY_SCHEMA}],
        },
    }
)
class GivenConstants(serializers.Field):
    """Constants as they were sent. Their units depend on the model, so the parent converts them: `stored_constants`."""

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        if not isinstance(data, Mapping):
            raise ValidationError("Give the constants as an object of names and values.", "invalid")
        return dict(data)

    def to_representation(self, value: Any) -> dict[str, Any]:
        model, constants = value
        return constants_in_units(model, constants, unit_system(self.context))


def stored_constants(model: str, given: Mapping[str, Any], parent: serializers.Serializer, key: str) -> dict[str, Any]:
    """In stored units, without the nulls. Errors are reported under `key`."""
    fields: dict[str, serializers.Field] = {}
    for name, constant in (model_class(model).CONSTANTS | RIDERS).items():
        dimension: Dimension | None = "stress" if constant.is_stress else None
        fields[name] = Numbers(dimension) if constant.is_list else Number(dimension, RANGES.get(name))
    return named_values(fields, given, parent, key, "constant")


def named_values(
    fields: Mapping[str, serializers.Field],
    given: Mapping[str, Any],
    parent: serializers.Serializer,
    key: str,
    what: str,
) -> dict[str, Any]:
    """An object whose fields are known only once another field of `parent` has been read."""
    errors: dict[str, Any] = unknown_names(given, fields, what)
    values = {}
    for name, field in fields.items():
        if given.get(name) is not None:
            field.bind(name, parent)
            try:
                values[name] = field.run_validation(given[name])
            except ValidationError as error:
                errors[name] = error.detail
    if errors:
        raise ValidationError({key: errors})
    return values
