"""What `POST curves/preview/` answers."""

from rest_framework import serializers

from api.base.fields import Number, Numbers, Units
from api.base.serializers import NoticeSerializer
from api.curves.serializers import ColumnSerializer
from api.specimens.serializers import PropertiesSerializer


def _rows() -> serializers.ListField:
    return serializers.ListField(child=serializers.ListField(child=serializers.CharField(allow_blank=True)))


class FileProblemSerializer(NoticeSerializer):
    """As in an error: `attr` names the field that would settle it."""

    attr = serializers.CharField(source="field", allow_null=True)


class PreviewSheetSerializer(serializers.Serializer):
    name = serializers.CharField(allow_null=True)
    separator = serializers.CharField(allow_null=True)
    encoding = serializers.CharField(allow_null=True)
    rows = _rows()


class PreviewZipSerializer(serializers.Serializer):
    file_count = serializers.IntegerField()
    files = serializers.ListField(child=serializers.CharField(), help_text="The first hundred.")


class PreviewCurveSerializer(serializers.Serializer):
    label = serializers.CharField(allow_null=True)  # type: ignore[assignment]
    heat = serializers.CharField(allow_null=True, allow_blank=True)
    test_date = serializers.DateField(allow_null=True)
    sheet = serializers.CharField(allow_null=True)
    columns = ColumnSerializer(many=True)
    first_rows = _rows()
    point_count = serializers.IntegerField()
    load_kind = serializers.CharField()
    deformation_kind = serializers.CharField()
    strain_source = serializers.CharField()
    area = Number("area", allow_null=True)
    gauge_length = Number("length", allow_null=True)
    max_load = Number("force", allow_null=True)
    reported = PropertiesSerializer(help_text="The results in the file's header.")
    properties = PropertiesSerializer(allow_null=True, help_text="Null until the geometry is known.")
    trustworthy = serializers.BooleanField(allow_null=True)
    strain = Numbers(read_only=True, allow_null=True)
    stress = Numbers("stress", read_only=True, allow_null=True)
    warnings = NoticeSerializer(many=True)


class PreviewSerializer(serializers.Serializer):
    name = serializers.CharField()
    ready = serializers.BooleanField(help_text="Whether the file can be read with these fields.")
    problems = FileProblemSerializer(many=True)
    curves = PreviewCurveSerializer(many=True)
    sheets = PreviewSheetSerializer(many=True, help_text="The first rows, as written.")
    zip = PreviewZipSerializer(allow_null=True)
    units = Units()
