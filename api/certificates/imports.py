"""What `mill-certs/import/` takes and gives, and the drafts that PDFs become."""

from dataclasses import fields
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.base.fields import Own, Units, in_units, unit_system
from api.base.serializers import warnings_field
from api.certificates.serializers import CertSerializer, Name, PackSerializer, PackValuesSerializer, ranged
from api.curves.serializers import SourceFileSerializer
from api.curves.uploads import FileContent, UploadForm, optional_flag
from materials.models import Manufacturer, Wire
from materials.models.certificates import CertDraft
from materials.readers.certs import CertOptions
from materials.readers.certs.ranges import RANGES
from tendonbase.units import SYSTEMS

_FOR_EVERY_CERT = ("wire", "manufacturer", "date", "specification", "synthetic")


@extend_schema_field({"type": "string", "description": "A JSON object whose values are text."})
class TextMap(serializers.JSONField):
    def to_internal_value(self, data: Any) -> Any:
        given = super().to_internal_value(data)
        texts = [*given, *given.values()] if isinstance(given, dict) and len(given) <= 200 else [None]
        if not all(isinstance(text, str) and len(text) <= 200 and text.isprintable() for text in texts):
            raise serializers.ValidationError('Give an object of headings and text, such as {"BS": "…"}.', "invalid")
        return given


class CertImportSerializer(UploadForm):
    file = FileContent(help_text="CSV, XLSX, XLS, EN 10168 JSON or PDF.")
    wire = Own(
        queryset=Wire.objects.select_related("manufacturer"),
        required=False,
        allow_null=True,
        help_text="Without it, the wire is found or made from what the file says.",
    )
    dry_run = optional_flag("Answer as the import would, and store nothing.")
    number = serializers.CharField(required=False, max_length=100, help_text="For a file that gives none.")
    date = serializers.DateField(required=False, help_text="For a cert that gives none.")
    manufacturer = Own(queryset=Manufacturer.objects.all(), required=False, help_text="In place of the file's.")
    specification = serializers.CharField(required=False, max_length=100, help_text="In place of the file's.")
    synthetic = optional_flag()
    unit_system = serializers.ChoiceField(list(SYSTEMS), required=False, help_text="For columns with no unit.")
    columns = TextMap(required=False, help_text='A heading\'s field, or ignore: {"BS": "breaking_load"}.')
    column_units = TextMap(required=False, help_text='A heading\'s or a field\'s unit: {"BS": "lbf"}.')
    day_first = optional_flag("Whether 01/02/2024 is in February.")
    decimal_mark = serializers.ChoiceField([".", ","], required=False)
    separator = serializers.CharField(required=False, max_length=10, trim_whitespace=False)
    encoding = serializers.CharField(required=False, max_length=50)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return {
            "organization_id": (attrs.get("wire") or self.context["request"].user).organization_id,
            "name": attrs["file"].name,
            "content": attrs["file"].read(),
            "options": CertOptions(
                **{each.name: attrs[each.name] for each in fields(CertOptions) if each.name in attrs}
            ),
            "given": {name: attrs[name] for name in _FOR_EVERY_CERT if attrs.get(name)},
            "dry_run": attrs.get("dry_run", False),
        }


class ConfirmedCertSerializer(CertSerializer):
    """A draft's cert, as corrected. Without `wire`, the wire is found or made from the other fields."""

    wire = Own(queryset=Wire.objects.select_related("manufacturer"), required=False, allow_null=True)
    product = Name(200, help_text="The cert's description of the product.")
    manufacturer_name = Name(200, help_text="Used when there is no `manufacturer`.")
    specification_name = Name(1000, help_text="As printed. Used when there is no `specification`.")

    class Meta(CertSerializer.Meta):
        fields = [*CertSerializer.Meta.fields, "product", "specification_name"]


class DraftCertSerializer(serializers.Serializer):
    """Correct it, and send it to `confirm/`."""

    number = serializers.CharField(allow_null=True)
    date = serializers.DateField(allow_null=True)
    wire = serializers.IntegerField(allow_null=True)
    product = serializers.CharField()
    manufacturer = serializers.IntegerField(allow_null=True)
    manufacturer_name = serializers.CharField()
    specification = serializers.CharField(default="")
    specification_name = serializers.CharField()
    grade = ranged("grade")
    nominal_diameter = ranged("nominal_diameter")
    nominal_area = ranged("nominal_area")
    relaxation_class = serializers.CharField()
    synthetic = serializers.BooleanField(default=False)
    packs = PackValuesSerializer(many=True)
    units = Units()


def value_in_units(field: str, value: Any, context: Any) -> Any:
    """A value of a cert or a pack, whichever field it is of."""
    system = unit_system(context)
    if field == "load" and value:
        return [in_units(load, "force", system) for load in value]
    return in_units(value, RANGES[field].dimension, system) if field in RANGES else value


class DraftValueSerializer(serializers.Serializer):
    cert = serializers.IntegerField(help_text="A position in `certs`, from 0.")
    pack = serializers.IntegerField(allow_null=True, help_text="A position in its packs; null for the cert's own.")
    field = serializers.CharField()
    value = serializers.JSONField()
    page = serializers.IntegerField(allow_null=True)
    heading = serializers.CharField()
    text = serializers.CharField(help_text="The value as printed.")
    line = serializers.CharField()

    def to_representation(self, instance: Any) -> dict[str, Any]:
        return {**instance, "value": value_in_units(instance["field"], instance["value"], self.context)}


class DraftSerializer(serializers.ModelSerializer):
    file = SourceFileSerializer(source="source", read_only=True)
    pages = serializers.ListField(child=serializers.CharField(), help_text="Each page's text.")
    certs = DraftCertSerializer(many=True)
    values = DraftValueSerializer(many=True)
    warnings = warnings_field()
    units = Units()

    class Meta:
        model = CertDraft
        fields = ["id", "file", "is_scan", "warnings", "certs", "values", "pages", "confirmed_at", "mill_certs"]
        fields += ["units", "organization", "created_at", "updated_at"]


def _id_unless_dry(**kwargs: Any) -> serializers.IntegerField:
    return serializers.IntegerField(read_only=True, allow_null=True, help_text="Null if a dry run made it.", **kwargs)


class ImportedPackSerializer(PackSerializer):
    id = _id_unless_dry()  # type: ignore[assignment]
    specimen = _id_unless_dry(source="specimen.pk")


class ImportedCertSerializer(CertSerializer):
    id = _id_unless_dry()
    wire = _id_unless_dry(source="wire_id")  # type: ignore[assignment]
    packs = ImportedPackSerializer(many=True)


class ImportedDraftSerializer(DraftSerializer):
    id = _id_unless_dry()


class ColumnReadingSerializer(serializers.Serializer):
    heading = serializers.CharField()
    field = serializers.CharField(allow_null=True, help_text="Null for a column that was not used.")
    unit = serializers.CharField(allow_null=True)


class CertImportResultSerializer(serializers.Serializer):
    created = ImportedCertSerializer(many=True)
    updated = ImportedCertSerializer(many=True, help_text="Stored certs that gained packs.")
    unchanged = ImportedCertSerializer(many=True)
    draft = ImportedDraftSerializer(allow_null=True, help_text="For a PDF.")
    columns = ColumnReadingSerializer(many=True, help_text="How the file's headings were understood.")
    warnings = warnings_field()
    dry_run = serializers.BooleanField()
