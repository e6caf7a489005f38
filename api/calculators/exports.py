"""Any curve as a file for another program. The file carries the curve's warnings."""

from itertools import zip_longest
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from api.base.downloads import download, file_responses, table_download
from api.base.fields import Number, Numbers
from api.base.plotting import axis_label
from api.base.serializers import Strict
from api.base.views import Route
from api.calculators.base import Answer, Question
from api.calculators.readings import Strains
from api.fitting.references import UsableCurve
from fits.methods import exports
from fits.references import ResolvedCurve
from tendonbase.notices import InputError
from tendonbase.units import SI

TABLES = ("csv", "xlsx")
OPENSEES = {"opensees_tcl": (exports.opensees_tcl, "tcl"), "opensees_python": (exports.opensees_python, "py")}
TEXT = "text/plain; charset=utf-8"


class CurveExportQuery(Strict):
    format = serializers.ChoiceField([*TABLES, *OPENSEES, "abaqus", "concreteproperties"], default="csv")


class ExportQuestionSerializer(Question):
    curve = UsableCurve()
    strain = Strains(required=False)
    tag = serializers.IntegerField(min_value=1, max_value=2**31 - 1, required=False, help_text="For OpenSees; 1.")


class StrandProfileSerializer(Answer):
    """The arguments of concreteproperties' StrandProfile."""

    name = serializers.CharField()
    strains = Numbers(read_only=True)
    stresses = Numbers("stress", read_only=True)
    yield_strength = Number("stress")


class ExportView(Route):
    """A curve as a table, as OpenSees or Abaqus text, or as points for concreteproperties (JSON)."""

    stores_nothing = True
    serializer_class = ExportQuestionSerializer
    query_serializer = CurveExportQuery

    @extend_schema(
        responses={
            **file_responses(*TABLES),
            (200, "text/plain"): OpenApiTypes.STR,
            (200, "application/json"): StrandProfileSerializer,
        }
    )
    def post(self, request: Any) -> HttpResponse:
        format, asked = self.query["format"], self.validated(self.serializer_class, request.data)
        for name, formats in (("strain", TABLES), ("tag", tuple(OPENSEES))):
            if name in asked and format not in formats:
                raise InputError("not_for_format", f"{name} applies only to {' and '.join(formats)}.", name)
        source: ResolvedCurve = asked["curve"]
        if format in TABLES:
            return self._table(source, asked.get("strain"), format)
        if format == "concreteproperties":
            points = exports.strand_profile(source.curve, SI)
            profile = vars(points) | {"name": source.name, "warnings": [*points.warnings, *source.warnings]}
            return Response(self.serialized(StrandProfileSerializer, profile))
        if format == "abaqus":
            script, extension = exports.abaqus_plastic(source.curve, source.name, self.units, source.warnings), "inp"
        else:
            write, extension = OPENSEES[format]
            curve, doubts = exports.as_power_curve(source.curve)
            script = write(curve, source.name, self.units, asked.get("tag", 1), (*doubts, *source.warnings))
        return download(script.text.encode(), f"curve.{extension}", TEXT)

    def _table(self, source: ResolvedCurve, strain: list[float] | None, format: str) -> HttpResponse:
        table = exports.curve_table(source.curve, self.units, strain)
        headings, columns = ["Strain", axis_label("Stress", "stress", self.units)], [table.strain, table.stress]
        # In the first row of a column of their own, so that the first two stay plain numbers.
        if warnings := " ".join(notice.detail for notice in (*table.warnings, *source.warnings)):
            return table_download("curve", [*headings, "Warnings"], zip_longest(*columns, [warnings]), format)
        return table_download("curve", headings, zip(*columns, strict=True), format)
