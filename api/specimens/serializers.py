from typing import Any

from rest_framework import serializers

from api.base.fields import Number, Own, Units, optional_number
from api.base.serializers import OWNED_FIELDS, OwnedSerializer, Strict
from fits.models import Status
from materials.models import Curve, Specimen
from materials.models.specimens import PLAUSIBLE_AREA
from materials.properties import PROPERTIES

PLAUSIBLE_GAUGE_LENGTH = (3.0, 5000.0)


class ReportedSerializer(Strict):
    """What the laboratory said. It is compared with a curve's properties, and never replaces them."""

    def get_fields(self) -> dict[str, serializers.Field]:
        return {
            name: optional_number(measured.dimension, measured.plausible, source=f"reported_{name}")
            for name, measured in PROPERTIES.items()
        }


class PropertiesSerializer(serializers.Serializer):
    """Null where the data cannot say. Strains are ratios."""

    def get_fields(self) -> dict[str, serializers.Field]:
        return {name: Number(each.dimension, read_only=True, allow_null=True) for name, each in PROPERTIES.items()}


class SpecimenSerializer(OwnedSerializer):
    wire_label = serializers.CharField(read_only=True)
    area = optional_number("area", PLAUSIBLE_AREA, help_text="Without it, mass and length give the area.")
    gauge_length = optional_number("length", PLAUSIBLE_GAUGE_LENGTH)
    mass = optional_number("mass", (1, 100_000))
    length = optional_number("length", (30, 20_000), help_text="Of the piece that was weighed.")
    reported = ReportedSerializer(source="*", required=False)
    properties = PropertiesSerializer(source="*", read_only=True, help_text="The curve's, else the reported ones.")
    curve = Own(
        queryset=Curve.objects.defer("points"), required=False, allow_null=True, help_text="The one that counts."
    )
    curve_status = serializers.ChoiceField(Status.values, read_only=True, allow_null=True)
    trustworthy = serializers.BooleanField(read_only=True, allow_null=True, help_text="Of its curve.")
    units = Units()

    class Meta:
        model = Specimen
        fields = ["id", "wire", "wire_label", "label", "heat", "laboratory", "tested_by", "test_date", "grip"]
        fields += ["mill_cert", "pack"]
        fields += ["fracture_location", "area", "area_basis", "area_source", "mass", "length", "gauge_length"]
        fields += ["reported", "properties", "curve", "curve_status", "trustworthy", "excluded", "exclusion_reason"]
        fields += ["synthetic", "notes", "units", *OWNED_FIELDS]

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and data.get("reported", {}) is None:
            data = {**data, "reported": dict.fromkeys(PROPERTIES)}
        return super().to_internal_value(data)
