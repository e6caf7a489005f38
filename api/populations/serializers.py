from typing import Any

from rest_framework import serializers

from api.base.analyses import AnalysisSerializer
from api.base.fields import Numbers, Units
from api.base.serializers import OWNED_FIELDS, OwnedSerializer, Strict, warnings_field
from api.populations.fields import PopulationChoiceSerializer, PopulationFiltersSerializer, population_field
from fits.models.populations import Population
from fits.populations.selection import REASONS
from materials.properties import PROPERTIES

MOST_PREVIEWED = 500


class PopulationSerializer(OwnedSerializer):
    filters = PopulationFiltersSerializer(help_text="An edit replaces them all.")
    units = Units()

    class Meta:
        model = Population
        fields = ["id", "name", "filters", "notes", "units", *OWNED_FIELDS]


class PopulationAnalysisSerializer(AnalysisSerializer):
    private_settings: tuple[str, ...] = ("population",)

    population = population_field()


class LeftOutCountSerializer(serializers.Serializer):
    reason = serializers.ChoiceField(list(REASONS))
    count = serializers.IntegerField()
    detail = serializers.CharField()
    switch = serializers.CharField(allow_null=True, help_text="Set it in the population to count them.")


class CensusSerializer(serializers.Serializer):
    matched = serializers.IntegerField(help_text="Specimens that meet the filters.")
    used = serializers.IntegerField()
    wires = serializers.IntegerField(help_text="Among those used, as are `heats` and `synthetic`.")
    heats = serializers.IntegerField(help_text="Specimens that state no heat count as one for each wire.")
    synthetic = serializers.IntegerField()
    left_out = LeftOutCountSerializer(many=True)


class CurveEndingSerializer(serializers.Serializer):
    strain = serializers.FloatField()
    code = serializers.CharField()
    detail = serializers.CharField()


class PopulationPreviewSerializer(Strict):
    population = PopulationChoiceSerializer()
    needs = serializers.ChoiceField(
        ["curve", *PROPERTIES], required=False, help_text="Count as an analysis of curves, or of this property, would."
    )
    max_curves = serializers.IntegerField(min_value=0, max_value=MOST_PREVIEWED, default=200)


class OverlaidCurveSerializer(serializers.Serializer):
    specimen = serializers.IntegerField()
    curve = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    wire = serializers.IntegerField()
    wire_label = serializers.CharField()
    heat = serializers.CharField(allow_blank=True)
    synthetic = serializers.BooleanField()
    stress = Numbers("stress", read_only=True, help_text="At the first so many of `strain`: as far as was measured.")


class PreviewedPopulationSerializer(CensusSerializer):
    with_curve = serializers.IntegerField()
    warnings = warnings_field()
    strain = Numbers(read_only=True)
    curves = OverlaidCurveSerializer(many=True, help_text="An even sample, if there are more than `max_curves`.")
    units = Units()


class MembersQuery(Strict):
    used = serializers.BooleanField(required=False, help_text="true: only the members. false: only those left out.")


class AnalysisMemberSerializer(serializers.Serializer):
    """The labels are those of today. `used_in` and `left_out` are as they were when the result was computed."""

    specimen = serializers.IntegerField(source="pk")
    label = serializers.CharField()  # type: ignore[assignment]
    wire = serializers.IntegerField(source="wire_id")
    wire_label = serializers.CharField(source="wire.label")
    heat = serializers.CharField(allow_blank=True)
    curve = serializers.IntegerField(source="curve_id", allow_null=True)
    synthetic = serializers.BooleanField()
    used_in = serializers.ListField(child=serializers.CharField(), help_text="`population`, `first` or `second`.")
    left_out = serializers.ChoiceField(list(REASONS), allow_null=True)
    detail = serializers.SerializerMethodField()

    def get_detail(self, specimen: Any) -> str:
        if not specimen.left_out:
            return ""
        own = specimen.exclusion_reason if specimen.left_out == "excluded" else ""
        return f"Among those {REASONS[specimen.left_out].detail}. {own}".strip()


class VariableSerializer(serializers.Serializer):
    name = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    kind = serializers.ChoiceField(["property", "constant", "derived"])
    unit = serializers.CharField(allow_null=True)
    model = serializers.CharField(allow_null=True, help_text="The fit that it needs.")
    computed_from = serializers.ListField(child=serializers.CharField())


class FacetSerializer(serializers.Serializer):
    name = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]


class VocabularySerializer(serializers.Serializer):
    variables = VariableSerializer(many=True, help_text="For `property`, `x` and `y`.")
    facets = FacetSerializer(many=True, help_text="For `group_by`.")
    filters = serializers.ListField(child=serializers.CharField(), help_text="The fields of a population.")
