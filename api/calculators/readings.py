"""Reading a curve: stress from strain, and back."""

from typing import Any

from rest_framework import serializers

from api.base.fields import Number, Numbers
from api.calculators.base import Answer, Calculator, Question
from api.fitting.references import UsableCurve
from fits.methods.curves import range_notices
from fits.methods.curves.base import LARGEST_STRAIN
from fits.references import ResolvedCurve


class Strains(Numbers):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(allow_empty=False, help_text="Ratios. Compression is negative.", **kwargs)

    def to_internal_value(self, data: Any) -> list[float]:
        strain = super().to_internal_value(data)
        if abs(furthest := max(strain, key=abs)) >= LARGEST_STRAIN:
            detail = f"A strain of {furthest:g} is not plausible. Is it in percent? Strain is a ratio."
            raise serializers.ValidationError(detail, "implausible")
        return strain


class StressQuestionSerializer(Question):
    curve = UsableCurve()
    strain = Strains()


class StrainQuestionSerializer(Question):
    curve = UsableCurve()
    stress = Numbers("stress", allow_empty=False)


class ReadingSerializer(Answer):
    name = serializers.CharField(help_text="Of the curve.")
    strain = Numbers(read_only=True)
    stress = Numbers("stress", read_only=True)
    tangent = Numbers("stress", read_only=True, help_text="The slope of the curve.")
    ultimate_strain = Number(allow_null=True, help_text="The curve's source supports it to here.")


def _reading(source: ResolvedCurve, strain: Any, stress: Any) -> dict[str, Any]:
    curve = source.curve
    return {
        "name": source.name,
        "strain": strain,
        "stress": stress,
        "tangent": curve.tangent(strain),
        "ultimate_strain": curve.ultimate_strain,
        "warnings": [*range_notices(curve, strain), *source.warnings],
    }


class StressView(Calculator):
    """The stress and the tangent modulus at each strain."""

    serializer_class = StressQuestionSerializer
    answer_serializer = ReadingSerializer

    def calculate(self, asked: dict[str, Any]) -> Any:
        return _reading(asked["curve"], asked["strain"], asked["curve"].curve.stress(asked["strain"]))


class StrainView(Calculator):
    """The smallest strain that gives each stress."""

    serializer_class = StrainQuestionSerializer
    answer_serializer = ReadingSerializer

    def calculate(self, asked: dict[str, Any]) -> Any:
        return _reading(asked["curve"], asked["curve"].curve.strain_at(asked["stress"]), asked["stress"])
