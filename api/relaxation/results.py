"""The shape of a relaxation result. Losses are in percent and times in hours in both systems of units."""

from typing import Any

from rest_framework import serializers

from api.base.fields import Number, Numbers
from api.base.serializers import NoticeSerializer
from api.relaxation.serializers import RelaxationConformanceSerializer


def _reasons(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(allow_null=True), help_text=help_text)


def _constants(**kwargs: Any) -> serializers.DictField:
    return serializers.DictField(child=Number(), **kwargs)


class LossesSerializer(serializers.Serializer):
    """Columns of equal length."""

    time_h = Numbers()
    loss_percent = Numbers(gaps=True)
    low_percent = Numbers(gaps=True)
    high_percent = Numbers(gaps=True)
    reason = _reasons("Why the loss is null.")
    low_reason = _reasons("Why the lower end is null; null too where there is no interval.")
    high_reason = _reasons("The same for the upper end.")
    extrapolated = serializers.ListField(child=serializers.BooleanField(), help_text="Outside the readings used.")


class RelaxationWindowSerializer(serializers.Serializer):
    from_h = Number()
    to_h = Number()
    readings = serializers.IntegerField()


class RelaxationIntervalSerializer(serializers.Serializer):
    confidence = Number()
    covers = serializers.CharField()


class LossCurveSerializer(LossesSerializer):
    formula = serializers.CharField()
    constants = _constants()
    curve = LossesSerializer(help_text="The same at enough times to plot.")
    warnings = NoticeSerializer(many=True)


class CodeCurveSerializer(LossCurveSerializer):
    name = serializers.CharField()


class RelaxationFitSerializer(LossCurveSerializer):
    temperature_c = Number()
    initial_stress_ratio = Number()
    window = RelaxationWindowSerializer()
    rms_residual_percent = Number()


class MasterLineSerializer(LossCurveSerializer):
    rms_residual_log = Number()
    curve_parameter = Numbers()


class RelaxationCandidateSerializer(serializers.Serializer):
    method = serializers.CharField()
    letter = serializers.CharField(help_text="Erdélyi's type.")
    fit = RelaxationFitSerializer(allow_null=True)
    fit_reason = serializers.CharField(allow_null=True)
    backtest_error_percent = Number(allow_null=True, help_text="Root mean square, in percent of the readings.")
    backtest_reason = serializers.CharField(allow_null=True)
    excluded = serializers.CharField(allow_null=True, help_text="Why it cannot be recommended.")


class RelaxationBacktestSerializer(serializers.Serializer):
    method = serializers.CharField()
    window = RelaxationWindowSerializer()
    later_readings = serializers.IntegerField()
    rms_error_percent = Number()
    last_time_h = Number()
    last_measured_percent = Number()
    last_predicted_percent = Number()
    last_error_percent = Number(help_text="Negative is unsafe.")


class RelaxationSpreadSerializer(serializers.Serializer):
    time_h = Number()
    lowest_percent = Number(allow_null=True)
    highest_percent = Number(allow_null=True)
    ratio = Number(allow_null=True)
    without_value = serializers.ListField(child=serializers.CharField())


class MasterPointsSerializer(serializers.Serializer):
    temperature_c = Number()
    parameter = Numbers()
    loss_percent = Numbers()
    mean_residual_log = Number()


class ThermalExcessSerializer(serializers.Serializer):
    temperature_c = Number()
    earlier_percent = Number()
    latest_percent = Number()
    change_percent = Number(allow_null=True)
    parallel = serializers.BooleanField()


class RelaxationMemberSerializer(serializers.Serializer):
    """A test as it was when the result was computed. A long test's readings are thinned."""

    id = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    specimen = serializers.IntegerField()
    wire = serializers.IntegerField()
    temperature_c = Number()
    initial_stress_ratio = Number()
    reading_count = serializers.IntegerField()
    time_h = Numbers()
    loss_percent = Numbers()
    conformance = RelaxationConformanceSerializer()
    warnings = NoticeSerializer(many=True)


def _only(methods: str, help_text: str = "", **kwargs: Any) -> dict[str, Any]:
    return {"required": False, "help_text": f"{help_text} Only for {methods}.".strip(), **kwargs}


_FITS, _COMPARE, _MASTER = "a function or compare", "compare", "larson_miller"
_THERMAL, _CURING = "thermal_interpolation", "steam_curing"
_PRIVATE = "Left out unless you may see every test."


class RelaxationResultSerializer(LossesSerializer):
    method = serializers.CharField()
    function = serializers.CharField(allow_null=True, help_text="The function that reaches past the readings.")
    formula = serializers.CharField(allow_null=True)
    constants = _constants(allow_null=True)
    temperature_c = Number()
    initial_stress_ratio = Number()
    synthetic = serializers.BooleanField()
    interval = RelaxationIntervalSerializer(allow_null=True)
    reasons = serializers.DictField(child=serializers.CharField(), help_text="The meaning of each reason code used.")
    curve = LossesSerializer(help_text="The same at enough times to plot.")
    overlays = CodeCurveSerializer(many=True)
    members = RelaxationMemberSerializer(many=True, required=False, help_text=_PRIVATE)

    window = RelaxationWindowSerializer(**_only(_FITS))
    rms_residual_percent = Number(**_only(_FITS))
    fits = RelaxationFitSerializer(many=True, **_only("a function", "One for each test, in order."))

    recommended = serializers.CharField(**_only(_COMPARE, allow_null=True))
    recommendation_reason = serializers.CharField(**_only(_COMPARE))
    candidates = RelaxationCandidateSerializer(many=True, **_only(_COMPARE))
    spread = RelaxationSpreadSerializer(many=True, **_only(_COMPARE))
    backtests = RelaxationBacktestSerializer(many=True, **_only(_COMPARE, _PRIVATE))

    constant_fitted = serializers.BooleanField(**_only(_MASTER))
    rms_residual_log = Number(**_only(_MASTER, "The scatter of log R about the master curve."))
    tested_parameter = Numbers(**_only(_MASTER, "The least and the greatest."))
    vertex_parameter = Number(**_only(_MASTER, allow_null=True))
    parameter = Numbers(gaps=True, **_only(_MASTER, "At `time_h`."))
    curve_parameter = Numbers(**_only(_MASTER, "At `curve.time_h`."))
    straight_line = MasterLineSerializer(**_only(_MASTER, "Beside a parabola.", allow_null=True))
    points = MasterPointsSerializer(many=True, **_only(_MASTER, _PRIVATE))

    base_temperature_c = Number(**_only(_THERMAL))
    parallel = serializers.BooleanField(**_only(_THERMAL))
    earlier_h = Number(**_only(_THERMAL))
    latest_h = Number(**_only(_THERMAL, "`constants` hold at this time."))
    excesses = ThermalExcessSerializer(many=True, **_only(_THERMAL))
    linear = LossesSerializer(**_only(_THERMAL, "For comparison, not for design."))
    linear_curve = LossesSerializer(**_only(_THERMAL))

    curing_temperature_c = Number(**_only(_CURING))
    storage_temperature_c = Number(**_only(_CURING))
    cured_loss_percent = Number(**_only(_CURING, f"At the end of curing. {_PRIVATE}"))
    uncured_loss_percent = Number(**_only(_CURING, f"The storage test's at that time. {_PRIVATE}"))
    crossing_h = Number(**_only(_CURING, "When the loss passes the isothermal curve.", allow_null=True))
    isothermal = LossesSerializer(**_only(_CURING))
    isothermal_curve = LossesSerializer(**_only(_CURING))

    def to_representation(self, instance: dict[str, Any]) -> dict[str, Any]:
        """Another method's fields are left out, not null."""
        data = super().to_representation(instance)
        return {name: value for name, value in data.items() if name in instance or self.fields[name].required}
