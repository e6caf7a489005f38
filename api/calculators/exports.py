"""Any curve as a file for another program. The file carries the curve's warnings."""

from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from api.base.downloads import download, file_responses, table_download
from api.base.fields import Number, Numbers
from api.base.serializers import Strict
from api.base.views import Route
from api.calculators.base import Answer, Question
from api.calculators.readings import Strains
from api.fitting.references import UsableCurve
from fits.methods import exports
from fits.references import ResolvedCurve
from tendonbase.notices import InputError, Notice
from tendonbase.units import SI

TABLES = ("csv", "xlsx")
OPENSEES = {"opensees_tcl": (exports.opensees_tcl, "tcl"), "opensees_python": (exports.opensees_python, "py")}
TEXT = "text/plain; charset=utf-8"


def headings_and_rows(table: exports.Table, doubts: Iterable[Notice]) -> tuple[list[str], Iterable[Any]]:
    """Warnings go in the first row of a column of their own, so that the first two stay plain numbers."""
    headings = ["Strain", f"Stress ({table.stress_unit})"]
    if warnings := " ".join(notice.detail for notice in (*table.warnings, *doubts)):
        return [*headings, "Warnings"], zip_longest(table.strain, table.stress, [warnings])
    return headings, zip(table.strain, table.stress, strict=True)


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
            table = exports.curve_table(source.curve, self.units, asked.get("strain"))
            return table_download("curve", *headings_and_rows(table, source.warnings), format)
        if format == "concreteproperties":
            points = exports.strand_profile(source.curve, SI)
            profile = vars(points) | {"name": source.name, "warnings": [*points.warnings, *source.warnings]}
            return Response(self.serialized(StrandProfileSerializer, profile))
        if format == "abaqus":
            script, extension = exports.abaqus_plastic(source.curve, source.name, self.units, source.warnings), "inp"
        else:
            write, extension = OPENSEES[format]
            script = write(source.curve, source.name, self.units, asked.get("tag", 1), source.warnings)
        return download(script.text.encode(), f"curve.{extension}", TEXT)
