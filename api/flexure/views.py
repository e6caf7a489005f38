from collections.abc import Sequence
from typing import Any

from api.calculators.base import Calculator
from api.flexure import answers, requests
from fits.methods import flexure
from fits.references import ResolvedCurve


def _served(result: flexure.FlexuralStrength, curves: Sequence[ResolvedCurve]) -> dict[str, Any]:
    """With each layer's curve named, and its warnings added once."""
    layers: dict[ResolvedCurve, list[str]] = {}
    for number, curve in enumerate(curves, 1):
        layers.setdefault(curve, []).append(str(number))
    doubts = []
    for curve, numbers in layers.items():
        doubts += curve.warnings_for(f"Steel layer{'s' * (len(numbers) > 1)} {', '.join(numbers)}", in_design=True)
    steel = [vars(layer) | {"curve_name": curve.name} for layer, curve in zip(result.steel, curves, strict=False)]
    return vars(result) | {"steel": steel, "warnings": [*result.warnings, *doubts]}


class FlexureView(Calculator):
    """The nominal sagging moment of a section with bonded, fully developed tendons. No φ factor is applied."""

    serializer_class = requests.FlexureQuestionSerializer
    answer_serializer = answers.FlexureSerializer

    def calculate(self, asked: dict[str, Any]) -> Any:
        section, steel = requests.section_of(asked["section"]), requests.steel_of(asked["steel"])
        methods = list(flexure.METHODS) if asked["side_by_side"] else [asked["method"]]
        curves = [layer["curve"] for layer in asked["steel"]]
        results = [_served(result, curves) for result in flexure.compare_methods(section, steel, methods)]
        chosen = results[methods.index(asked["method"])]
        return chosen | {"section": section, "methods": results if asked["side_by_side"] else None}


class FlexureComparisonView(Calculator):
    """One section as given, and with another curve in its tendons: what a producer's own design curve is worth."""

    serializer_class = requests.FlexureComparisonQuestionSerializer
    answer_serializer = answers.FlexureComparisonSerializer

    def calculate(self, asked: dict[str, Any]) -> Any:
        section, steel = requests.section_of(asked["section"]), requests.steel_of(asked["steel"])
        other, curves = asked["curve"], [layer["curve"] for layer in asked["steel"]]
        result = flexure.compare_curves(
            section, steel, other.curve, asked["method"], ends_with_data=other.ends_with_data
        )
        swapped = [other if layer.prestressed else curve for layer, curve in zip(steel, curves, strict=True)]
        return {
            "gain_percent": result.gain_percent,
            "baseline": _served(result.baseline, curves),
            "alternative": _served(result.alternative, swapped),
            "section": section,
        }
