"""Regressions and rankings of predictors."""

from typing import Any

from rest_framework import serializers

from api.base.fields import Number
from api.populations.fields import NamesVariables, Probability, Scaled, power_fit_field, scaled_list, variable_field
from api.populations.serializers import CensusSerializer, PopulationAnalysisSerializer
from fits.methods.regression.variables import VARIABLES
from tendonbase.notices import InputError


class RegressionBandsSerializer(serializers.Serializer):
    x = scaled_list("x")
    fitted = scaled_list("y")
    confidence_lower = scaled_list("y")
    confidence_upper = scaled_list("y")
    prediction_lower = scaled_list("y")
    prediction_upper = scaled_list("y")


class RegressionPointSerializer(serializers.Serializer):
    specimen = serializers.IntegerField(allow_null=True, help_text="Null for a wire's mean.")
    wire = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    x = Scaled("x")
    y = Scaled("y")
    residual = Scaled("y")


class _Line(NamesVariables):
    x = serializers.CharField()
    slope = Scaled("y", per="x")
    intercept = Scaled("y")
    r_squared = Number(allow_null=True)
    n = serializers.IntegerField()
    leave_one_out_error = Scaled("y", allow_null=True)


class RegressionLineSerializer(_Line):
    y = serializers.CharField()
    slope_se = Scaled("y", per="x")
    intercept_se = Scaled("y")
    residual_sd = Scaled("y")
    p_value = Number(allow_null=True, help_text="Of a zero slope.")
    confidence = Number()
    bands = RegressionBandsSerializer()
    points = RegressionPointSerializer(many=True, allow_null=True)


class RegressionResultSerializer(RegressionLineSerializer):
    population = CensusSerializer()


class _OverPoints(PopulationAnalysisSerializer):
    y = variable_field()
    level = serializers.ChoiceField(["specimen", "wire"], default="specimen", help_text="wire: each wire's mean.")
    power_fit = power_fit_field()


class RegressionSerializer(_OverPoints):
    x = variable_field()
    confidence = Probability(0.95, help_text="Of the bands.")
    result = RegressionResultSerializer(read_only=True, allow_null=True)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["x"] == attrs["y"]:
            raise InputError("same_variable", "x and y are the same variable. Choose two.", "y")
        return attrs


class RankedPredictorSerializer(_Line):
    baseline_error = Scaled("y")
    computed_from = serializers.BooleanField(help_text="y is computed from it, or both from the same values.")
    shared_sources = serializers.ListField(child=serializers.CharField())


class UnrankedPredictorSerializer(serializers.Serializer):
    x = serializers.CharField()
    reason = serializers.CharField()


class PredictorRankingResultSerializer(NamesVariables):
    y = serializers.CharField()
    n = serializers.IntegerField()
    predictors = RankedPredictorSerializer(many=True, help_text="Best first.")
    unranked = UnrankedPredictorSerializer(many=True)
    population = CensusSerializer()


class PredictorRankingSerializer(_OverPoints):
    candidates = serializers.ListField(
        child=variable_field(),
        required=False,
        allow_null=True,
        allow_empty=False,
        max_length=len(VARIABLES),
        help_text="Every property and derived term, unless named.",
    )
    result = PredictorRankingResultSerializer(read_only=True, allow_null=True)
