"""What the producer gets back: conformance, constants, comparisons and elongation."""

from typing import Any

from rest_framework import serializers

from api.base.fields import Number, Units, Visible, in_units, unit_system
from api.base.serializers import Strict, warnings_field
from api.fitting.constants import Constants
from fits.methods.conformance import property_dimension
from fits.models import Status
from materials.models.certificates import MillCert, Pack


class OfProperty(Number):
    """A number in the unit of the `property` beside it."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(read_only=True, allow_null=True, **kwargs)

    def get_attribute(self, instance: Any) -> Any:
        return in_units(instance[self.source], property_dimension(instance["property"]), unit_system(self.context))

    def to_representation(self, value: float) -> Any:
        return value


class CheckSerializer(serializers.Serializer):
    property = serializers.CharField()
    bound = serializers.ChoiceField(["minimum", "maximum"])
    limit = OfProperty()
    value = OfProperty()
    margin = OfProperty(help_text="Positive on the safe side.")
    verdict = serializers.ChoiceField(MillCert.Verdict.values)
    source = serializers.CharField(help_text="Where the limit is from.")  # type: ignore[assignment]
    note = serializers.CharField(allow_null=True)


class GoverningCheckSerializer(CheckSerializer):
    pack = serializers.CharField(help_text="The pack that comes off worst against this limit.")


class PackConformanceSerializer(serializers.Serializer):
    verdict = serializers.ChoiceField(MillCert.Verdict.values)
    checks = CheckSerializer(many=True)
    reasons = serializers.ListField(child=serializers.CharField(), help_text="What could not be checked.")


class CertConformanceSerializer(PackConformanceSerializer):
    checks = GoverningCheckSerializer(many=True)
    specification = serializers.CharField(help_text="The one applied: the cert's, else its wire's.")


class PackCurveSerializer(serializers.Serializer):
    model = serializers.ChoiceField(["power"])
    constants = Constants()


class PowerFormulaSerializer(serializers.Serializer):
    status = serializers.ChoiceField(Status.values)
    error = serializers.CharField(help_text="Why there are no constants.")
    curve = PackCurveSerializer(allow_null=True, help_text="Send it as it is wherever a request takes a `curve`.")
    assumptions = serializers.ListField(child=serializers.CharField())
    method_version = serializers.CharField()


def power_formula(pack: Pack) -> dict[str, Any]:
    job = pack.cert.formulas
    found = job.packs.get(str(pack.pk), {})
    return {
        "status": Status.FAILED if found.get("error") else job.status,
        "error": found.get("error", job.error),
        "curve": {"model": "power", "constants": found["constants"]} if found.get("constants") else None,
        "assumptions": found.get("assumptions", []),
        "method_version": job.method_version,
    }


class DifferenceSerializer(serializers.Serializer):
    property = serializers.CharField()
    cert = OfProperty(help_text="The mean of the heat's packs.")
    tested = OfProperty(help_text="The mean of the tests.")
    packs = serializers.IntegerField()
    tests = serializers.IntegerField()
    difference_percent = Number(help_text="Negative where the tests are lower.")


class HeatComparisonSerializer(serializers.Serializer):
    heat = serializers.CharField()
    specimens = serializers.ListField(child=serializers.IntegerField())
    differences = DifferenceSerializer(many=True)
    reason = serializers.CharField(allow_null=True, help_text="Why there are no differences.")


class ComparisonSerializer(serializers.Serializer):
    heats = HeatComparisonSerializer(many=True)
    units = Units()


class StandingSerializer(serializers.Serializer):
    property = serializers.CharField()
    status = serializers.ChoiceField(["within", "below", "above", "too_little_history"])
    heat_mean = OfProperty()
    history_heats = serializers.IntegerField()
    history_mean = OfProperty()
    lower = OfProperty()
    upper = OfProperty()


class HeatStandingSerializer(serializers.Serializer):
    heat = serializers.CharField()
    outside_history = serializers.BooleanField(allow_null=True, help_text="Null with too little history to say.")
    properties = StandingSerializer(many=True)


class HeatHistorySerializer(serializers.Serializer):
    heats = HeatStandingSerializer(many=True)
    units = Units()


class BedSerializer(Strict):
    pack = Visible(queryset=Pack.objects.all(), help_text="A pack's id.")
    force = Number("force", positive=True, help_text="On one strand or wire.")
    length = Number("length", (300, 1_000_000), help_text="Between the anchorages.")
    initial_force = Number("force", default=0.0, help_text="The force from which elongation is measured.")


class BedElongationSerializer(serializers.Serializer):
    elongation = Number("length")
    stress = Number("stress")
    area = Number("area")
    modulus = Number("stress")
    warnings = warnings_field()
    units = Units()
