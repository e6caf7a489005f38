"""A curve model's constants, whose units depend on the model."""

from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.base.fields import in_units, unit_system
from fits.methods.curves import stress_constants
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
