from functools import partial
from typing import Any

from rest_framework import serializers

from api.base.analyses import AnalysisSerializer
from api.base.fields import Number, Numbers, Units
from api.base.serializers import JOB_FIELDS, OWNED_FIELDS, OwnedSerializer, warnings_field
from api.fitting.constants import Constants
from api.fitting.options import OPTIONS, FitOptionFields
from fits.fitting import find_source, request_fit, require_requested
from fits.methods.fitting import FITTED_MODELS, METHODS, OPTIMISERS, check_ranking, check_request
from fits.models import Fit

_SHARING = ["shared", "shared_with"]


class FitQualityFields(serializers.Serializer):
    constants = Constants(allow_null=True, help_text="The power formula's are in both forms.")
    max_error_percent = Number(read_only=True, allow_null=True, help_text="From strain_from to strain_to.")
    strain_from = Number(source="quality.strain_from", read_only=True, allow_null=True)
    strain_to = Number(source="quality.strain_to", read_only=True, allow_null=True)
    rms_error = Number("stress", source="quality.rms_error", read_only=True, allow_null=True)
    standard_errors = Constants(source="quality.standard_errors", allow_null=True)
    why_no_standard_errors = serializers.CharField(
        source="quality.why_no_standard_errors", read_only=True, allow_null=True
    )
    at_bound = serializers.ListField(
        source="quality.at_bound", child=serializers.CharField(), read_only=True, allow_null=True
    )
    warnings = warnings_field()


class _SourceId(serializers.IntegerField):
    def __init__(self) -> None:
        help_text = "Give curve or mean_curve. In an answer, also null if you may not see it."
        super().__init__(min_value=1, max_value=2**63 - 1, required=False, allow_null=True, help_text=help_text)

    def get_attribute(self, fit: Any) -> int | None:
        return getattr(fit, f"{self.field_name}_id") if fit.source_visible else None


class FitSerializer(FitQualityFields, FitOptionFields, OwnedSerializer):
    curve = _SourceId()  # type: ignore[assignment]
    mean_curve = _SourceId()  # type: ignore[assignment]
    model = serializers.ChoiceField(FITTED_MODELS, default="power")
    method = serializers.ChoiceField(METHODS, default="least_squares")
    organization = serializers.IntegerField(source="organization_id", read_only=True)  # type: ignore[assignment]
    stale = serializers.BooleanField(read_only=True, help_text="Its curve has been corrected since.")
    units = Units()

    class Meta:
        model = Fit
        fields = ["id", "curve", "mean_curve", "model", "method", *OPTIONS, "automatic", *JOB_FIELDS, "stale"]
        fields += ["constants", "max_error_percent", "strain_from", "strain_to", "rms_error", "standard_errors"]
        fields += ["why_no_standard_errors", "at_bound", "units", *OWNED_FIELDS]
        read_only_fields = ["automatic", *JOB_FIELDS]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        attrs = self.gather_options(attrs, attrs["model"], partial(check_request, attrs["model"], attrs["method"]))
        ids = {name: attrs.pop(name, None) for name in ("curve", "mean_curve")}
        return {**attrs, "source": find_source(ids, self.context["request"].user)}

    def create(self, validated_data: dict[str, Any]) -> Fit:
        return request_fit(user=self.context["request"].user, **validated_data)

    def to_representation(self, instance: Any) -> dict[str, Any]:
        return super().to_representation(instance) | self.served_options(instance.options, instance.model)


class FitEditSerializer(OwnedSerializer):
    """A result is immutable. Its sharing is not."""

    organization = None  # type: ignore[assignment]

    class Meta:
        model = Fit
        fields = _SHARING

    def update(self, instance: Any, validated_data: dict[str, Any]) -> Any:
        require_requested(instance)
        return super().update(instance, validated_data)


class RankedModelSerializer(FitQualityFields):
    model = serializers.CharField()
    constant_count = serializers.IntegerField(help_text="How many constants shape the curve. Fewer wins a tie.")
    error = serializers.CharField(allow_null=True, help_text="Why the model could not be fitted.")


class RankedPointsSerializer(serializers.Serializer):
    strain = Numbers(read_only=True)
    stress = Numbers("stress", read_only=True)
    inferred_from = Number(allow_null=True, help_text="Past this strain nothing was measured.")


class RankingResultSerializer(serializers.Serializer):
    ranking = RankedModelSerializer(many=True, help_text="Smallest largest error first.")
    synthetic = serializers.BooleanField()
    points = RankedPointsSerializer(allow_null=True, help_text="What was fitted, thinned; null if not shared with you.")


class ModelRankingSerializer(FitOptionFields, AnalysisSerializer):
    private_settings = ("curve", "mean_curve")

    method = serializers.ChoiceField(list(OPTIMISERS), default="least_squares")
    result = RankingResultSerializer(read_only=True, allow_null=True)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # E is the one constant that can be held, and the linear model has no other.
        attrs = self.gather_options(attrs, "linear", partial(check_ranking, attrs["method"]))
        find_source(attrs, self.context["request"].user)
        return attrs

    def to_representation(self, instance: Any) -> dict[str, Any]:
        return super().to_representation(instance) | self.served_options(instance.settings["options"], "linear")
