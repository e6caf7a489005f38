"""What a client needs to build its forms: the curve models with their constants, the shapes with their dimensions."""

import inspect
from typing import Any

from rest_framework import serializers

from api.base.fields import Units
from api.catalogue.lists import FixedList
from fits.methods.curves import MODELS, Curve, model_title
from fits.methods.curves.constants import RIDERS
from fits.methods.curves.power import DEVALAPURA_FORM, MATTOCK_FORM, PowerCurve
from fits.methods.fitting import FITTED_MODELS, OPTIMISERS, PROCEDURES
from fits.methods.flexure import SHAPES, shape_dimensions


class ModelConstantSerializer(serializers.Serializer):
    name = serializers.CharField()
    dimension = serializers.CharField(allow_null=True, help_text="A key of `units`; null for a pure number.")
    required = serializers.BooleanField(help_text="In the first of the model's forms.")  # type: ignore[assignment]
    is_list = serializers.BooleanField()


class CurveModelSerializer(serializers.Serializer):
    model = serializers.CharField()
    title = serializers.CharField()
    description = serializers.CharField()
    constants = ModelConstantSerializer(many=True)
    forms = serializers.ListField(
        child=serializers.ListField(child=serializers.CharField()), help_text="Each set of constants that suffices."
    )
    methods = serializers.ListField(child=serializers.CharField(), help_text="The methods that can fit it.")
    units = Units()


class ShapeDimensionSerializer(serializers.Serializer):
    name = serializers.CharField()
    dimension = serializers.CharField(allow_null=True, help_text="A key of `units`; null for a count.")
    required = serializers.BooleanField()  # type: ignore[assignment]


class SectionShapeSerializer(serializers.Serializer):
    shape = serializers.CharField()
    title = serializers.CharField()
    description = serializers.CharField(allow_blank=True)
    dimensions = ShapeDimensionSerializer(many=True)
    units = Units()


def _description(documented: Any) -> str:
    return " ".join((inspect.getdoc(documented) or "").split())


def _model(name: str, model: type[Curve]) -> dict[str, Any]:
    required = [constant for constant, kind in model.CONSTANTS.items() if kind.required]
    forms = [list(DEVALAPURA_FORM), list(MATTOCK_FORM)] if model is PowerCurve else [required]
    procedures = [method for method, (suited, _) in PROCEDURES.items() if suited == name]
    return {
        "model": name,
        "title": model_title(name),
        "description": _description(model),
        "constants": [
            {
                "name": constant,
                "dimension": "stress" if kind.is_stress else None,
                "required": constant in forms[0],
                "is_list": kind.is_list,
            }
            for constant, kind in (model.CONSTANTS | RIDERS).items()
        ],
        "forms": forms,
        "methods": [*OPTIMISERS, *procedures] if name in FITTED_MODELS else [],
    }


class CurveModelViewSet(FixedList):
    """The curve models, with their constants."""

    serializer_class = CurveModelSerializer

    def entries(self) -> list[Any]:
        return [_model(name, model) for name, model in MODELS.items()]


class SectionShapeViewSet(FixedList):
    """The precast shapes that a section can be given by, with their dimensions."""

    serializer_class = SectionShapeSerializer

    def entries(self) -> list[Any]:
        return [
            {
                "shape": name,
                "title": name.replace("_", " ").capitalize(),
                "description": _description(shape),
                "dimensions": [
                    {"name": size.name, "dimension": "length" if size.is_length else None, "required": size.required}
                    for size in shape_dimensions(name)
                ],
            }
            for name, shape in SHAPES.items()
        ]
