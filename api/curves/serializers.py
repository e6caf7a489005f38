from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.base.fields import Number, Numbers, Units
from api.base.serializers import NoticeSerializer, RecordSerializer, Strict
from api.curves.uploads import ReadOptionsSerializer
from api.specimens.serializers import PropertiesSerializer
from fits.comparing import differences_from_reported, specimen_doubts
from fits.models import Status
from materials.models import Curve, SourceFile
from materials.planning import read_again
from materials.readers.curves import CurveOptions
from tendonbase.notices import notice_dicts


def _measured(source: str, *args: Any, **kwargs: Any) -> Number:
    return Number(*args, source=source, read_only=True, allow_null=True, **kwargs)


class SourceFileSerializer(serializers.ModelSerializer):
    class Meta:
        model = SourceFile
        fields = ["name", "size", "sha256"]


class ColumnSerializer(serializers.Serializer):
    heading = serializers.CharField()
    unit = serializers.CharField(allow_null=True)
    role = serializers.CharField(allow_null=True)
    used = serializers.BooleanField()


class ModulusWindowSerializer(serializers.Serializer):
    strain_from = Number()
    strain_to = Number()
    stress_from = Number("stress")
    stress_to = Number("stress")
    points = serializers.IntegerField()
    r_squared = Number(allow_null=True)
    standard_error_percent = Number(allow_null=True)


class CurveSerializer(RecordSerializer):
    wire = serializers.IntegerField(source="specimen.wire_id", read_only=True)
    synthetic = serializers.BooleanField(source="specimen.synthetic", read_only=True)
    status = serializers.ChoiceField(Status.values, source="reduction.status", read_only=True)
    error = serializers.CharField(source="reduction.error", read_only=True)
    error_code = serializers.CharField(source="reduction.error_code", read_only=True)
    method_version = serializers.CharField(source="reduction.method_version", read_only=True)
    warnings = serializers.SerializerMethodField()
    properties = PropertiesSerializer(source="reduction", read_only=True)
    difference_from_reported_percent = serializers.SerializerMethodField()
    trustworthy = serializers.BooleanField(
        source="reduction.trustworthy", read_only=True, allow_null=True, help_text="False keeps it out of populations."
    )
    max_stress = _measured("reduction.max_stress", "stress", help_text="Even where it is no valid tensile strength.")
    max_load = Number("force", read_only=True, allow_null=True)
    toe_shift = _measured("reduction.toe_shift", help_text="Subtracted from the recorded strain.")
    inferred_from = _measured("reduction.inferred_from", help_text="Nothing was measured beyond this strain.")
    modulus_window = ModulusWindowSerializer(source="reduction.modulus_window", read_only=True, allow_null=True)
    area = _measured("specimen.area", "area")
    area_basis = serializers.CharField(source="specimen.area_basis", read_only=True)
    gauge_length = _measured("specimen.gauge_length", "length")
    file = SourceFileSerializer(source="source", read_only=True)
    columns = ColumnSerializer(many=True, read_only=True)
    read_options = ReadOptionsSerializer(required=False, help_text="Changing them reads the stored file again.")
    units = Units()

    class Meta:
        model = Curve
        fields = ["id", "specimen", "wire", "synthetic", "status", "error", "error_code", "warnings", "properties"]
        fields += ["difference_from_reported_percent", "trustworthy", "max_stress", "max_load", "toe_shift"]
        fields += ["inferred_from", "modulus_window", "modulus_method", "modulus_window_from", "modulus_window_to"]
        fields += ["area", "area_basis", "gauge_length", "strain_source", "load_kind", "deformation_kind"]
        fields += ["point_count", "file", "columns", "read_options", "method_version", "units"]
        fields += ["created_at", "updated_at"]

    @extend_schema_field(NoticeSerializer(many=True))
    def get_warnings(self, curve: Any) -> list[dict[str, str]]:
        doubts = notice_dicts(specimen_doubts(curve.reduction, curve.specimen))
        return [*curve.read_warnings, *curve.reduction.warnings, *doubts]

    def get_difference_from_reported_percent(self, curve: Any) -> dict[str, float]:
        differences = differences_from_reported(curve.reduction, curve.specimen)
        return {name: round(percent, 4) for name, percent in differences.items()}

    def update(self, instance: Curve, validated_data: dict[str, Any]) -> Curve:
        options = validated_data.pop("read_options", instance.read_options)
        if validated_data.get("strain_source") == instance.strain_source:
            del validated_data["strain_source"]
        if options != instance.read_options:
            read_again(instance, CurveOptions(**options))
        return super().update(instance, validated_data)


class StoredCurveSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    specimen = serializers.IntegerField(source="specimen_id")
    status = serializers.ChoiceField(Status.values, source="reduction.status")
    warnings = NoticeSerializer(source="read_warnings", many=True, help_text="From reading the file.")


class StartedImportSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    status = serializers.ChoiceField(Status.values)
    file_count = serializers.IntegerField()


class UploadResultSerializer(serializers.Serializer):
    curves = StoredCurveSerializer(many=True)
    curve_import = StartedImportSerializer(required=False, help_text="For a zip. Follow it at curve-imports/ID/.")


class PointsQuery(Strict):
    max_points = serializers.IntegerField(
        required=False, min_value=2, help_text="Thin to this many, keeping the shape."
    )
    stage = serializers.ChoiceField(
        ["corrected", "recorded"],
        default="corrected",
        help_text="corrected: from the origin to maximum load, as fitted. recorded: every point of the file.",
    )


class PointsSerializer(serializers.Serializer):
    stage = serializers.CharField()
    strain = Numbers(gaps=True, read_only=True)
    stress = Numbers("stress", read_only=True)
    units = Units()
