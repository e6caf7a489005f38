"""Lower bounds: what is asked for, and what comes back."""

from typing import Any

from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema_field
from rest_framework import serializers

from api.base.fields import Number, Numbers, optional_number, unit_system
from api.base.serializers import NoticeSerializer, Strict, warnings_field
from api.fitting.constants import Constants
from api.fitting.references import CurveReference
from api.populations.fields import (
    NamesVariables,
    Probability,
    Scaled,
    batch_by_field,
    counts,
    power_fit_field,
    variable_field,
)
from api.populations.serializers import CensusSerializer, CurveEndingSerializer, PopulationAnalysisSerializer
from api.summaries.serializers import PropertyHistogramSerializer
from fits.methods.bounds.design_table import displayed_stress
from fits.methods.bounds.estimate import DEFAULT_CONTENT, ESTIMATORS, METHODS
from materials.properties import STRENGTHS
from tendonbase.notices import InputError

MOST_VALUES = 10_000


class BoundLevelSerializer(serializers.Serializer):
    content = Probability(DEFAULT_CONTENT, help_text="The share of the population that lies above the bound.")
    confidence = Probability()
    method = serializers.ChoiceField(METHODS, default="auto")


class BoundCheckSerializer(serializers.Serializer):
    name = serializers.CharField()
    status = serializers.ChoiceField(["passed", "failed", "not_run"])
    detail = serializers.CharField()
    statistic = Number(allow_null=True)
    critical_value = Number(allow_null=True)
    p_value = Number(allow_null=True)


class ChecksAtStrainSerializer(serializers.Serializer):
    strain = Number()
    checks = BoundCheckSerializer(many=True)


class BoundOutlierSerializer(serializers.Serializer):
    specimen = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    check = serializers.CharField()
    strain = Number(allow_null=True)


class DesignTableRowSerializer(serializers.Serializer):
    strain = Number()
    stress = Number("stress")
    displayed_stress = serializers.SerializerMethodField(help_text="To one decimal, never rounded up across the bound.")
    bound = Number("stress", allow_null=True)
    published = Number("stress", allow_null=True)
    gain = Number("stress", allow_null=True, help_text="stress − published.")
    gain_percent = Number(allow_null=True)

    def get_displayed_stress(self, row: dict[str, Any]) -> float:
        unit = unit_system(self.context).factor("stress")
        return displayed_stress(row["stress"] / unit, row["bound"] and row["bound"] / unit)


class DesignCurveSerializer(serializers.Serializer):
    id = serializers.IntegerField(help_text='The lower bound\'s. Calculate with it as {"design_curve": ID}.')
    model = serializers.CharField()
    constants = Constants("power")
    specified_tensile_strength = Number("stress")
    specified_yield_strength = Number("stress")
    pinned_to_bound = serializers.BooleanField(help_text="The bound does not allow the specified yield.")
    largest_gap_percent = Number(help_text="Under min(bound, fpu), from the yield strain on.")
    excess_below_yield_percent = Number(help_text="Over the bound, from half the yield strain to it.")
    published_name = serializers.CharField(allow_null=True, help_text="The curve that it is compared with.")
    stress = Numbers("stress", read_only=True, help_text="At each strain of the bound, as are the next two.")
    published = Numbers("stress", gaps=True, read_only=True)
    gain = Numbers("stress", gaps=True, read_only=True)
    table = DesignTableRowSerializer(many=True)


class _Stated(NamesVariables):
    method = serializers.ChoiceField(list(ESTIMATORS), help_text="The one used.")
    content = Number()
    confidence = Number()
    statement = serializers.CharField()
    batches = serializers.IntegerField(allow_null=True)


class _OfSample(_Stated):
    n = serializers.IntegerField()
    mean = Scaled()
    sd = Scaled()
    bound = Scaled(allow_null=True)
    factor = Number(allow_null=True, help_text="k, T or the Hanson-Koopmans exponent.")
    spread = Scaled(allow_null=True)
    rank = serializers.IntegerField(allow_null=True, help_text="The order statistic of a nonparametric bound.")


class _OfPopulation(serializers.Serializer):
    property = serializers.CharField(allow_null=True, help_text="Null for the bound of a curve.")
    design_curve = DesignCurveSerializer(allow_null=True)
    why_no_design_curve = NoticeSerializer(allow_null=True)
    outliers = BoundOutlierSerializer(many=True, allow_null=True, help_text="Flagged, and kept.")
    population = CensusSerializer()


class PropertyBoundSerializer(_OfSample, _OfPopulation):
    diagnostics = BoundCheckSerializer(many=True)
    histogram = PropertyHistogramSerializer(allow_null=True)


class CurveBoundSerializer(_Stated, _OfPopulation):
    yield_strain = Number()
    strain = Numbers(read_only=True)
    n = counts()
    mean = Numbers("stress", read_only=True)
    sd = Numbers("stress", read_only=True)
    bound = Numbers("stress", gaps=True, read_only=True, help_text="Null where it would not be positive.")
    end = CurveEndingSerializer()
    diagnostics = ChecksAtStrainSerializer(many=True)


_EITHER_BOUND = PolymorphicProxySerializer(
    "LowerBoundResult", [CurveBoundSerializer, PropertyBoundSerializer], None, allow_null=True
)


class LowerBoundSerializer(PopulationAnalysisSerializer, BoundLevelSerializer):
    private_settings = ("population", "compare_with")

    property = variable_field(required=False, allow_null=True)
    batch_by = batch_by_field()
    power_fit = power_fit_field()
    specified_tensile_strength = optional_number("stress", STRENGTHS, help_text="In place of the wires' grade.")
    specified_yield_strength = optional_number("stress", STRENGTHS, help_text="In place of a share of the grade.")
    compare_with = CurveReference(required=False, allow_null=True, help_text="In place of the published curve.")
    result = serializers.SerializerMethodField()

    @extend_schema_field(_EITHER_BOUND)
    def get_result(self, analysis: Any) -> Any:
        if analysis.result is None:
            return None
        shape = PropertyBoundSerializer if analysis.result["property"] else CurveBoundSerializer
        return shape(analysis.result, context=self.context).data

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for name in ("specified_tensile_strength", "specified_yield_strength", "compare_with"):
            if attrs.get("property") and attrs.get(name):
                raise InputError("not_a_curve", "This is for a design curve, which a property's bound has not.", name)
        fpy, fpu = attrs.get("specified_yield_strength"), attrs.get("specified_tensile_strength")
        if fpy and fpu and fpy >= fpu:
            raise InputError("above_strength", "It must be under the tensile strength.", "specified_yield_strength")
        return attrs


class ToleranceBoundSerializer(Strict, BoundLevelSerializer):
    values = Numbers(max_length=MOST_VALUES, help_text="In any one unit, which is also that of the answer.")
    batches = serializers.ListField(
        child=serializers.CharField(max_length=200),
        required=False,
        allow_null=True,
        max_length=MOST_VALUES,
        help_text="Each value's heat.",
    )


class FlaggingCheckSerializer(BoundCheckSerializer):
    flagged = serializers.ListField(child=serializers.IntegerField(), help_text="Positions in `values`, from 0.")


class InlineBoundSerializer(_OfSample):
    diagnostics = FlaggingCheckSerializer(many=True)
    warnings = warnings_field()


class DeviationPointSerializer(serializers.Serializer):
    percent = Number(help_text="100 (reference − test) / test.")
    strain = Number(allow_null=True, help_text="Null, as are the next two, unless you may see every member.")
    specimen = serializers.IntegerField(allow_null=True)
    label = serializers.CharField(allow_null=True)  # type: ignore[assignment]


class DeviationExtremesSerializer(serializers.Serializer):
    largest = DeviationPointSerializer(help_text="In size, with its sign.")
    lowest = DeviationPointSerializer()
    highest = DeviationPointSerializer(help_text="If positive, the reference overstates that test.")


class DeviationResultSerializer(serializers.Serializer):
    reference_name = serializers.CharField()
    n = serializers.IntegerField()
    all_strains = DeviationExtremesSerializer()
    from_yield = DeviationExtremesSerializer(allow_null=True)
    yield_strain = Number()
    strain = Numbers(read_only=True)
    reference = Numbers("stress", read_only=True)
    mean = Numbers("stress", gaps=True, read_only=True)
    from_mean_percent = Numbers(gaps=True, read_only=True)
    lowest_percent = Numbers(gaps=True, read_only=True, allow_null=True)
    highest_percent = Numbers(gaps=True, read_only=True, allow_null=True)
    population = CensusSerializer()


class DeviationSerializer(PopulationAnalysisSerializer):
    private_settings = ("population", "curve")

    curve = CurveReference(allow_null=True, help_text="Null only in a result that is shared with you.")
    result = DeviationResultSerializer(read_only=True, allow_null=True)

    def validate_curve(self, reference: Any) -> Any:
        if reference is None:
            self.fail("null")
        return reference
