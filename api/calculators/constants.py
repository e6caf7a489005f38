"""A curve's constants from a few key points: by Mattock's procedure, or by Chen's printed regressions."""

from typing import Any

from rest_framework import serializers

from api.base.fields import Number, optional_number
from api.calculators.base import Answer, Calculator, InlineCurveSerializer, Question
from fits.methods import chen_equations as chen
from fits.methods.curves.base import YIELD_STRAIN
from fits.methods.curves.plausibility import MODULUS, STRENGTH, doubtful_constants
from fits.methods.curves.power import mattock_constants
from tendonbase.notices import InputError, Problem

ULTIMATE_STRAIN = (0.002, 0.5)
# For each model: the functions for a grade and for a wire, and what the second needs.
CHEN_FORMS: dict[str, tuple[Any, Any, tuple[str, ...]]] = {
    "power": (
        chen.grade_power_curve,
        chen.wire_power_curve,
        ("modulus", "yield_strength", "tensile_strength", "ultimate_strain"),
    ),
    "pci": (chen.grade_pci_curve, chen.wire_pci_curve, ("modulus", "stress_at_1_5_percent", "tensile_strength")),
}


class PowerConstantsQuestionSerializer(Question):
    modulus = Number("stress", MODULUS)
    yield_strength = Number("stress", STRENGTH, help_text="The stress at yield_strain.")
    tensile_strength = Number("stress", STRENGTH)
    ultimate_strain = Number(plausible=ULTIMATE_STRAIN)
    K = Number(default=1.04, help_text="The elastic and hardening lines meet at K times the yield strength.")
    yield_strain = Number(plausible=(0.001, 0.05), default=YIELD_STRAIN, help_text="0.007 for bars.")


class ChenQuestionSerializer(Question):
    """Give a grade, or the properties of one wire."""

    model = serializers.ChoiceField(list(CHEN_FORMS), default="power")
    grade = optional_number("stress", (700, 3000))
    modulus = optional_number("stress", MODULUS)
    yield_strength = optional_number("stress", STRENGTH, help_text="At 1 % strain; for the power formula.")
    stress_at_1_5_percent = optional_number("stress", STRENGTH, help_text="For the PCI form.")
    tensile_strength = optional_number("stress", STRENGTH)
    ultimate_strain = optional_number(plausible=ULTIMATE_STRAIN, help_text="Optional for the PCI form.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        given = {name: value for name, value in attrs.items() if value is not None}
        if "grade" in given:
            if others := sorted(given.keys() - {"grade", "model"}):
                raise InputError("invalid", "Give a grade or a wire's properties, not both.", others[0])
        elif missing := [name for name in CHEN_FORMS[given["model"]][2] if name not in given]:
            raise InputError.of(Problem("required", f"Give {name}, or a grade alone.", name) for name in missing)
        return given


class CurveConstantsSerializer(InlineCurveSerializer, Answer):
    """`model` and `constants` can be sent back as a `curve`, in the same units."""


class PowerConstantsView(Calculator):
    """The power formula's constants from key points, by Mattock's procedure."""

    serializer_class = PowerConstantsQuestionSerializer
    answer_serializer = CurveConstantsSerializer

    def calculate(self, asked: dict[str, Any]) -> Any:
        curve = mattock_constants(**asked)
        return {"model": curve.model, "constants": curve.constants, "warnings": list(doubtful_constants(curve))}


class ChenView(Calculator):
    """A tie wire's curve from the regressions that Chen (2016) printed."""

    serializer_class = ChenQuestionSerializer
    answer_serializer = CurveConstantsSerializer

    def calculate(self, asked: dict[str, Any]) -> Any:
        for_grade, for_wire, needed = CHEN_FORMS[asked["model"]]
        if "grade" in asked:
            result = for_grade(asked["grade"])
        else:
            result = for_wire(**{name: asked.get(name) for name in (*needed, "ultimate_strain")})
        return {"model": result.curve.model, "constants": result.curve.constants, "warnings": result.warnings}
