"""Chen's study, and predictions from it."""

from typing import Any

from rest_framework import serializers

from api.base.fields import Number, Units, optional_number
from api.base.serializers import Strict, warnings_field
from api.fitting.constants import Constants
from api.populations.fields import NamesVariables, Scaled, scaled_list
from api.populations.serializers import CensusSerializer, PopulationAnalysisSerializer
from api.regressions.serializers import RegressionLineSerializer
from materials.properties import PROPERTIES, STRENGTHS
from tendonbase.notices import InputError


class StudyCurveSerializer(serializers.Serializer):
    """`model` and `constants` make a curve for any calculation."""

    model = serializers.CharField()
    constants = Constants(allow_null=True)
    reason = serializers.CharField(allow_null=True, help_text="Why there are no constants.")
    max_error_percent = Number(allow_null=True, help_text="Against the wire's mean curve.")
    key_point_error_percent = Number(allow_null=True, help_text="The largest against the wire's key values.")
    warnings = warnings_field()


class StudyWireValuesSerializer(serializers.Serializer):
    modulus = Number("stress", allow_null=True)
    yield_strength = Number("stress", allow_null=True)
    stress_at_1_5_percent = Number("stress", allow_null=True)
    stress_at_4_percent = Number("stress", allow_null=True)
    tensile_strength = Number("stress", allow_null=True)
    strain_at_max_load = Number(allow_null=True)


class StudyWireSerializer(serializers.Serializer):
    wire = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    specimens = serializers.IntegerField()
    values = StudyWireValuesSerializer()
    power_fitted = StudyCurveSerializer()
    pci_fitted = StudyCurveSerializer()
    power_regressed = StudyCurveSerializer()
    pci_regressed = StudyCurveSerializer()


class StudyEquationSerializer(serializers.Serializer):
    name = serializers.CharField()
    equation = serializers.CharField(help_text="Its number in Chen (2016).")
    x = serializers.CharField()
    y = serializers.CharField()
    line = RegressionLineSerializer(allow_null=True)
    reason = serializers.CharField(allow_null=True, help_text="Why there is no line.")


class StudyGradeSerializer(serializers.Serializer):
    grade = Number("stress")
    power = StudyCurveSerializer()
    pci = StudyCurveSerializer()


class StudyResultSerializer(serializers.Serializer):
    mean_modulus = Number("stress")
    mean_ultimate_strain = Number()
    regressions = StudyEquationSerializer(many=True)
    design_curves = StudyGradeSerializer(many=True, help_text="Of an average wire. They are not lower bounds.")
    wires = StudyWireSerializer(many=True, allow_null=True)
    population = CensusSerializer()


class StudySerializer(PopulationAnalysisSerializer):
    grades = serializers.ListField(
        child=Number("stress", STRENGTHS),
        required=False,
        allow_null=True,
        allow_empty=False,
        max_length=20,
        help_text="Of the design curves: 250 to 300 ksi in steps of 10, unless given.",
    )
    assumed_modulus = optional_number("stress", PROPERTIES["modulus"].plausible, help_text="For wires without one.")
    result = StudyResultSerializer(read_only=True, allow_null=True)


class NewWireSerializer(Strict):
    tensile_strength = Number("stress", STRENGTHS)
    yield_strength = optional_number("stress", STRENGTHS, help_text="At 1 % strain, for the power formula.")
    stress_at_1_5_percent = optional_number("stress", STRENGTHS, help_text="For the PCI form.")
    modulus = optional_number("stress", PROPERTIES["modulus"].plausible, help_text="Else the study's mean.")
    ultimate_strain = optional_number(None, (0.016, 0.6), help_text="At maximum load. Else the study's mean.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        given = [name for name in ("yield_strength", "stress_at_1_5_percent") if attrs.get(name)]
        if not given:
            raise InputError("required", "Give the stress at 1 % strain, at 1.5 % or both.", "yield_strength")
        for name, higher in zip(given, [*given[1:], "tensile_strength"], strict=True):
            if attrs[name] >= attrs[higher]:
                raise InputError("not_rising", f"It must be under the {PROPERTIES[higher].label.lower()}.", name)
        return attrs


class PredictedVariableSerializer(NamesVariables):
    y = serializers.CharField()
    value = Scaled("y")
    interval = scaled_list("y", help_text="The 95 % prediction interval for a new wire.")


class StudyPredictionSerializer(serializers.Serializer):
    power = StudyCurveSerializer()
    pci = StudyCurveSerializer()
    values = PredictedVariableSerializer(many=True)
    warnings = warnings_field()
    units = Units()
