"""Summaries, comparisons and mean curves."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.base.analyses import AnalysisSerializer
from api.base.fields import Number, Numbers, in_units, unit_system
from api.populations.fields import (
    NamesVariables,
    Probability,
    Scaled,
    batch_by_field,
    counts,
    population_field,
    power_fit_field,
    scaled_list,
    variable_field,
)
from api.populations.serializers import CensusSerializer, CurveEndingSerializer, PopulationAnalysisSerializer
from fits.methods.summary import MOST_BINS
from fits.populations.grouping import GROUPINGS


class PropertyHistogramSerializer(serializers.Serializer):
    edges = scaled_list(help_text="One more than the counts.")
    counts = counts()


class PropertyStatisticsSerializer(serializers.Serializer):
    """The range, percentiles and histogram are null unless you may see every member."""

    count = serializers.IntegerField()
    mean = Scaled()
    sd = Scaled(allow_null=True)
    cov_percent = Number(allow_null=True)
    minimum = Scaled(allow_null=True)
    maximum = Scaled(allow_null=True)
    percentiles = serializers.DictField(child=Scaled(), allow_null=True, help_text="p1 to p99. They are not bounds.")
    histogram = PropertyHistogramSerializer(allow_null=True)


class SummaryGroupSerializer(PropertyStatisticsSerializer):
    key = serializers.SerializerMethodField(help_text="The facet's value: an id, a text or a nominal figure.")
    label = serializers.CharField()  # type: ignore[assignment]

    @extend_schema_field({"oneOf": [{"type": "string", "nullable": True}, {"type": "number"}]})
    def get_key(self, group: dict[str, Any]) -> Any:
        dimension = GROUPINGS[self.context["group_by"]].dimension
        return in_units(group["key"], dimension, unit_system(self.context)) if dimension else group["key"]


class SummaryResultSerializer(NamesVariables, PropertyStatisticsSerializer):
    property = serializers.CharField()
    group_by = serializers.CharField(allow_null=True)
    groups = SummaryGroupSerializer(many=True, allow_null=True)
    population = CensusSerializer()

    def to_representation(self, instance: Any) -> dict[str, Any]:
        context: Any = self.context
        context["group_by"] = instance["group_by"]
        return super().to_representation(instance)


class SummarySerializer(PopulationAnalysisSerializer):
    property = variable_field()
    group_by = serializers.ChoiceField(list(GROUPINGS), required=False, allow_null=True)
    bins = serializers.IntegerField(min_value=1, max_value=MOST_BINS, required=False, allow_null=True)
    power_fit = power_fit_field()
    result = SummaryResultSerializer(read_only=True, allow_null=True)


class PopulationDifferenceSerializer(NamesVariables):
    property = serializers.CharField()
    method = serializers.ChoiceField(["welch", "welch_batch_means", "paired_batch_means"])
    confidence = Number()
    difference = Scaled()
    difference_percent = Number(allow_null=True, help_text="Of the second.")
    interval = scaled_list(allow_null=True, help_text="Of the difference, first minus second.")
    degrees_of_freedom = Number(allow_null=True)
    p_value = Number(allow_null=True)
    differs = serializers.BooleanField(allow_null=True, help_text="False: none was shown, not that there is none.")
    first_summary = PropertyStatisticsSerializer()
    second_summary = PropertyStatisticsSerializer()
    first = CensusSerializer()
    second = CensusSerializer()


class PopulationComparisonSerializer(AnalysisSerializer):
    private_settings = ("first", "second")

    first = population_field()
    second = population_field()
    property = variable_field()
    confidence = Probability(0.95)
    batch_by = batch_by_field()
    power_fit = power_fit_field()
    result = PopulationDifferenceSerializer(read_only=True, allow_null=True)


class MeanKeyPointsSerializer(serializers.Serializer):
    """Means of the members' properties."""

    modulus = Number("stress", allow_null=True)
    yield_strength = Number("stress", allow_null=True)
    yield_strain = Number()
    stress_at_1_5_percent = Number("stress", allow_null=True)
    tensile_strength = Number("stress", allow_null=True)
    strain_at_max_load = Number(allow_null=True)


class MeanCurveResultSerializer(serializers.Serializer):
    strain = Numbers(read_only=True)
    n = counts()
    mean = Numbers("stress", read_only=True)
    sd = Numbers("stress", gaps=True, read_only=True)
    minimum = Numbers("stress", read_only=True, allow_null=True)
    maximum = Numbers("stress", read_only=True, allow_null=True)
    end = CurveEndingSerializer()
    key_points = MeanKeyPointsSerializer()
    population = CensusSerializer()


class MeanCurveSerializer(PopulationAnalysisSerializer):
    result = MeanCurveResultSerializer(read_only=True, allow_null=True)
