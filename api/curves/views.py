from typing import Any

from django.db.models import F
from django.http import HttpResponse
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from api.base.downloads import PlotQuery, file_responses
from api.base.filters import Flag, Ids, RecordFilter
from api.base.originals import original
from api.base.parsers import JsonParser
from api.base.plotting import plot_download
from api.base.views import TrackedViewSet, require_done
from api.curves import serializers
from api.curves.plots import curve_drawing
from api.curves.previews import PreviewSerializer
from api.curves.uploads import FilePreviewSerializer, FileUploadSerializer, PointsUploadSerializer
from fits.importing import request_import
from fits.methods.reduction import thin
from fits.models import Status
from fits.previewing import preview
from fits.records import upload_file, upload_points
from materials.models import Curve
from materials.packing import unpack
from materials.readers.archives import is_archive


class CurveFilter(RecordFilter):
    stamps = ("updated_at", "reduction__updated_at", "specimen__updated_at")
    specimen = Ids()
    wire = Ids(field_name="specimen__wire")
    status = filters.MultipleChoiceFilter(field_name="reduction__status", choices=Status.choices, distinct=False)
    trustworthy = Flag(field_name="reduction__trustworthy")
    sha256 = filters.CharFilter(field_name="source__sha256")

    class Meta:
        model = Curve
        fields = ["strain_source"]


class CurveViewSet(TrackedViewSet):
    """Tensile tests. An upload is stored at once; a worker then finds its properties and three fits."""

    queryset = (
        Curve.objects.select_related("specimen__wire", "source", "reduction")
        .defer("points", "source__content", "reduction__points", "reduction__grid")
        .annotate(max_load=F("reduction__max_stress") * F("specimen__area") / 1000)
    )
    serializer_class = serializers.CurveSerializer
    filterset_class = CurveFilter

    def get_parsers(self) -> list[Any]:
        return [JsonParser()] if self.detail else [JsonParser(), MultiPartParser()]

    @extend_schema(
        request={"multipart/form-data": FileUploadSerializer, "application/json": PointsUploadSerializer},
        responses=dict.fromkeys([200, 201, 202], serializers.UploadResultSerializer),
    )
    def create(self, request: Any) -> Response:
        """Send a file or points. What the organization has sent before is returned with a 200, and not stored twice.

        A zip gets a 202 with no curves yet, and a `curve_import` to follow.
        """
        if not request.content_type.startswith("multipart/"):
            return self.stored(*upload_points(**self.validated(PointsUploadSerializer, request.data)))
        sent = self.validated(FileUploadSerializer, request.data)
        if not is_archive(sent["content"]):
            return self.stored(*upload_file(**sent))
        job, created = request_import(user=request.user, **sent)
        result = self.serialized(serializers.UploadResultSerializer, {"curves": [], "curve_import": job})
        return Response(result, 202 if created else 200)

    def stored(self, curves: list[Curve], created: bool) -> Response:
        found = self.get_queryset().filter(pk__in=[curve.pk for curve in curves]).order_by("pk")
        return Response(self.serialized(serializers.UploadResultSerializer, {"curves": found}), 201 if created else 200)

    @extend_schema(request={"multipart/form-data": FilePreviewSerializer}, responses=PreviewSerializer)
    @action(detail=False, methods=["post"], stores_nothing=True)
    def preview(self, request: Any) -> Response:
        """What an upload with these fields would become. Nothing is stored. Of a zip, the first file is shown."""
        return Response(
            self.serialized(PreviewSerializer, preview(**self.validated(FilePreviewSerializer, request.data)))
        )

    @extend_schema(responses=file_responses("original"))
    @action(detail=True)
    def file(self, request: Any, pk: str) -> HttpResponse:
        """The upload, byte for byte."""
        return original(self.get_object().source, request.user)

    @extend_schema(responses=serializers.PointsSerializer)
    @action(detail=True, query_serializer=serializers.PointsQuery)
    def points(self, request: Any, pk: str) -> Response:
        curve, stage = self.get_object(), self.query["stage"]
        if stage == "recorded":
            strain, stress = curve.strain_and_stress(curve.specimen.area, curve.specimen.gauge_length)
        else:
            strain, stress = unpack(require_done(curve.reduction).points, 2)
        kept = thin(strain, stress, self.query.get("max_points", max(len(strain), 2)))
        points = {"stage": stage, "strain": strain[kept], "stress": stress[kept]}
        return Response(self.serialized(serializers.PointsSerializer, points))

    @extend_schema(responses=file_responses("svg", "png"))
    @action(detail=True, query_serializer=PlotQuery)
    def plot(self, request: Any, pk: str) -> HttpResponse:
        """The curve, its three fits and their residuals."""
        reduction = require_done(self.get_object().reduction)
        drawing = curve_drawing(reduction, list(reduction.fits.filter(automatic=True).order_by("pk")), self.units)
        return plot_download(drawing, f"curve-{pk}", self.query["format"], (9, 6))
