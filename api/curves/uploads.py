"""What `POST curves/` takes: a file, or points."""

from dataclasses import fields
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.base.fields import IsoDate, Number, Numbers, Own, Visible
from api.base.serializers import Strict
from api.specimens.serializers import PLAUSIBLE_GAUGE_LENGTH
from materials.models import Curve, Specimen, Wire
from materials.models.mappings import Mapping
from materials.models.specimens import PLAUSIBLE_AREA
from materials.planning import Upload
from materials.properties import STRENGTHS
from materials.readers.curves import CurveOptions
from materials.readers.limits import MAX_ROWS
from tendonbase.notices import InputError
from tendonbase.units import in_both_systems

MIN_POINTS = 3
_COLUMN = "A heading, or a number from 1."
_ALTERNATIVES = ({"load_column", "stress_column"}, {"strain_column", "extension_column"})
_NEW_SPECIMEN = ("label", "heat", "laboratory", "tested_by", "test_date", "grip", "fracture_location", "synthetic")


def _text(help_text: str | None = None, max_length: int = 200, **kwargs: Any) -> serializers.CharField:
    return serializers.CharField(required=False, max_length=max_length, help_text=help_text, **kwargs)


class _OptionalFlag(serializers.BooleanField):
    default_empty_html = serializers.empty


def optional_flag(help_text: str | None = None) -> serializers.BooleanField:
    """In a form, a plain BooleanField would read as false when left out."""
    return _OptionalFlag(required=False, help_text=help_text)


@extend_schema_field(OpenApiTypes.BINARY)
class FileContent(serializers.FileField):
    """An uploaded file. Whether it is empty is for the reader to say."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(allow_empty_file=True, **kwargs)


class UploadForm(Strict):
    """A multipart form, in which a field given twice would silently lose one of its values."""

    def to_internal_value(self, data: Any) -> Any:
        for name in data if hasattr(data, "getlist") else ():
            if len(data.getlist(name)) > 1:
                raise InputError("repeated", "Give this once. Send several files one by one, or as a zip.", name)
        return super().to_internal_value(data)


class ReadOptionsSerializer(Strict):
    """Each overrides what the reader would find by itself."""

    load_column = _text(_COLUMN)
    stress_column = _text(_COLUMN)
    strain_column = _text(_COLUMN)
    extension_column = _text(f"{_COLUMN} Two, with a comma between, are averaged.")
    load_unit = _text()
    stress_unit = _text()
    strain_unit = _text()
    extension_unit = _text()
    strain_source = serializers.ChoiceField(Curve.StrainSource.values, required=False)
    decimal_mark = serializers.ChoiceField([".", ","], required=False)
    separator = _text(trim_whitespace=False)
    encoding = _text()
    sheet = _text("A name, or a number from 1.")
    header_row = serializers.IntegerField(required=False, min_value=1, max_value=MAX_ROWS)
    day_first = optional_flag("Whether 01/02/2024 is in February.")


class FileUploadSerializer(UploadForm, ReadOptionsSerializer):
    file = FileContent()
    specimen = Own(queryset=Specimen.objects.select_related("wire"), required=False, allow_null=True)
    wire = Own(queryset=Wire.objects.all(), required=False, allow_null=True, help_text="Makes specimens from the file.")
    mapping = Visible(queryset=Mapping.objects.all(), required=False, allow_null=True, help_text="Saved options.")
    area = Number("area", PLAUSIBLE_AREA, required=False)
    area_basis = serializers.ChoiceField(Specimen.AreaBasis.values, required=False)
    gauge_length = Number("length", PLAUSIBLE_GAUGE_LENGTH, required=False)
    modulus_method = serializers.ChoiceField(Curve.ModulusMethod.values, required=False)

    label = _text("This and the following describe the specimens that are made with `wire`.")  # type: ignore[assignment]
    heat = _text(max_length=100)
    laboratory = _text()
    tested_by = serializers.ChoiceField(Specimen.TestedBy.values, required=False)
    test_date = IsoDate(required=False)
    grip = _text(max_length=100)
    fracture_location = serializers.ChoiceField(Specimen.Fracture.values, required=False)
    synthetic = optional_flag()

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        specimen, wire = attrs.get("specimen"), attrs.get("wire")
        if specimen and wire and specimen.wire != wire:
            raise InputError("mismatch", f"Specimen {specimen.pk} is of wire {specimen.wire_id}.", "wire")
        if specimen and (name := next((name for name in _NEW_SPECIMEN if name in attrs), None)):
            raise InputError("not_used", "This describes a new specimen. Edit the existing one instead.", name)
        if "area_basis" in attrs and "area" not in attrs:
            raise InputError("not_used", "This describes `area`, which was not given.", "area_basis")
        upload = Upload(
            wire=wire or (specimen.wire if specimen else self.stand_in_wire()),
            specimen=specimen,
            area=attrs.get("area"),
            gauge_length=attrs.get("gauge_length"),
            options=_options(attrs),
            specimen_fields=_picked(attrs, [*_NEW_SPECIMEN, "area_basis"]),
            curve_fields=_picked(attrs, ["modulus_method"]),
        )
        return {"upload": upload, "name": attrs["file"].name, "content": attrs["file"].read()}

    def stand_in_wire(self) -> Wire:
        raise InputError("required", "Give `specimen`, or `wire` to have specimens made from the file.", "wire")


class FilePreviewSerializer(FileUploadSerializer):
    def stand_in_wire(self) -> Wire:
        return Wire(kind=Wire.Kind.WIRE, organization_id=self.context["request"].user.organization_id)


def _options(attrs: dict[str, Any]) -> CurveOptions:
    """The mapping's options, then the request's. A column named in the request also displaces its alternative."""
    given = _picked(attrs, [option.name for option in fields(CurveOptions)])
    saved = attrs["mapping"].options if attrs.get("mapping") else {}
    displaced = {name for pair in _ALTERNATIVES if given.keys() & pair for name in pair}
    return CurveOptions(**{name: value for name, value in saved.items() if name not in displaced} | given)


def _picked(attrs: dict[str, Any], names: list[str]) -> dict[str, Any]:
    return {name: attrs[name] for name in names if name in attrs}


class PointsUploadSerializer(Strict):
    specimen = Own(queryset=Specimen.objects.select_related("wire"))
    strain = Numbers(gaps=True, min_length=MIN_POINTS, max_length=MAX_ROWS, help_text="Ratios; null where unread.")
    stress = Numbers("stress", min_length=MIN_POINTS, max_length=MAX_ROWS)
    strain_source = serializers.ChoiceField(Curve.StrainSource.values, required=False)
    modulus_method = serializers.ChoiceField(Curve.ModulusMethod.values, required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        strain, stress = attrs["strain"], attrs["stress"]
        if len(strain) != len(stress):
            raise InputError("lengths_differ", f"There are {len(strain)} strains and {len(stress)} stresses.", "stress")
        read = [value for value in strain if value is not None]
        if len(set(read)) < MIN_POINTS:
            raise InputError("no_strain", f"A curve needs at least {MIN_POINTS} different strains.", "strain")
        if (span := max(read) - min(read)) > 1:
            raise InputError("implausible", f"The strains span {span:g}. Are they in percent? Send ratios.", "strain")
        if len(set(stress)) < MIN_POINTS:
            raise InputError("no_stress", f"A curve needs at least {MIN_POINTS} different stresses.", "stress")
        if (highest := max(map(abs, stress))) > STRENGTHS[1]:
            detail = f"No steel reaches {in_both_systems(highest, 'stress')}. Stress is in MPa, or ksi with ?units=us."
            raise InputError("implausible", detail, "stress")
        curve_fields = _picked(attrs, ["strain_source", "modulus_method"])
        return {"specimen": attrs["specimen"], "strain": strain, "stress": stress, "curve_fields": curve_fields}
