from rest_framework import serializers

from api.base.fields import Units, optional_number
from api.base.serializers import OWNED_FIELDS, OwnedSerializer
from materials.models import Manufacturer, Wire
from materials.models.specimens import PLAUSIBLE_AREA
from materials.properties import STRENGTHS

PLAUSIBLE_DIAMETER = (1.5, 110.0)


class ManufacturerSerializer(OwnedSerializer):
    class Meta:
        model = Manufacturer
        fields = ["id", "name", "notes", *OWNED_FIELDS]


class WireSerializer(OwnedSerializer):
    manufacturer_name = serializers.CharField(source="manufacturer.name", read_only=True, allow_null=True)
    grade = optional_number("stress", STRENGTHS, help_text="Specified tensile strength.")
    nominal_diameter = optional_number("length", PLAUSIBLE_DIAMETER)
    nominal_area = optional_number("area", PLAUSIBLE_AREA)
    indentation_depth = optional_number("length", (0.01, 5))
    indentation_length = optional_number("length", (0.5, 100))
    indentation_pitch = optional_number("length", (0.5, 100))
    lay_length = optional_number("length", (25, 1000), help_text="Pitch of a strand's outer wires.")
    units = Units()

    class Meta:
        model = Wire
        fields = ["id", "label", "kind", "manufacturer", "manufacturer_name", "grade", "specification"]
        fields += ["relaxation_class", "nominal_diameter", "nominal_area", "indentation_type", "indentation_depth"]
        fields += ["indentation_length", "indentation_pitch", "lay_length", "lay_direction", "synthetic", "notes"]
        fields += ["units", *OWNED_FIELDS]
