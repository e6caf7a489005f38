"""A section's strength, as it is served."""

from rest_framework import serializers

from api.base.fields import Number, Numbers, Units
from api.base.serializers import warnings_field


class OutlineSerializer(serializers.Serializer):
    """Corners are [x, y], with y upward from the top fibre: y = −depth."""

    points = serializers.ListField(child=Numbers("length"))
    voids = serializers.ListField(child=serializers.ListField(child=Numbers("length")))
    concrete_strength = Number("stress")


class DrawnSectionSerializer(serializers.Serializer):
    outlines = OutlineSerializer(many=True)
    height = Number("length")
    area = Number("area")
    centroid_depth = Number("length")


class SteelResultSerializer(serializers.Serializer):
    """Tension is positive."""

    curve_name = serializers.CharField()
    area = Number("area")
    depth = Number("length")
    decompression_strain = Number()
    strain = Number(help_text="It includes the decompression strain.")
    stress = Number("stress")
    force = Number("force")


class StrengthSerializer(serializers.Serializer):
    """If the method's conditions fail, `reason` says why, `steel` is empty and every number is null."""

    method = serializers.CharField()
    applicable = serializers.BooleanField()
    reason = serializers.CharField(allow_null=True)
    nominal_moment = Number("moment", allow_null=True)
    neutral_axis_depth = Number("length", allow_null=True)
    block_depth = Number("length", allow_null=True)
    beta1 = Number(allow_null=True)
    concrete_force = Number("force", allow_null=True)
    net_tensile_strain = Number(allow_null=True)
    difference_percent = Number(allow_null=True, help_text="Of the moment, over that by strain compatibility.")
    steel = SteelResultSerializer(many=True)
    basis = serializers.CharField()
    warnings = warnings_field()


class FlexureSerializer(StrengthSerializer):
    methods = StrengthSerializer(many=True, allow_null=True, help_text="With side_by_side.")
    section = DrawnSectionSerializer()
    units = Units()


class FlexureComparisonSerializer(serializers.Serializer):
    gain_percent = Number(allow_null=True, help_text="Of the alternative's moment, over the baseline's.")
    baseline = StrengthSerializer()
    alternative = StrengthSerializer()
    section = DrawnSectionSerializer()
    units = Units()
