"""The routes of relaxation tests."""

from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.db.models import Case, Prefetch, QuerySet, When
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from api.base.downloads import TableQuery, file_responses, table_download
from api.base.filters import Flag, Ids, RecordFilter, search_filter
from api.base.originals import original
from api.base.parsers import JsonParser
from api.base.plotting import plot_download
from api.base.views import TrackedViewSet
from api.relaxation import queries, serializers, uploads
from api.relaxation.plots import plot_size, readings_drawing
from fits import relaxation
from fits.analyses.relaxation_extrapolation import member, overlays
from materials.models.relaxation import RelaxationFile, RelaxationTest, reading_doubts
from materials.readers.relaxation import RelaxationOptions, read_relaxation
from materials.relaxation_uploads import store_file, store_lists

_FILES = Prefetch("files", RelaxationFile.objects.select_related("source").defer("source__content"))


def _either(form: Any, json: Any) -> dict[str, Any]:
    return {"multipart/form-data": form, "application/json": json}


def _is_form(request: Any) -> bool:
    return request.content_type.startswith("multipart/")


class RelaxationTestFilter(RecordFilter):
    stamps = ("updated_at", "specimen__updated_at")
    searched = ("label", "specimen__label")
    search = search_filter()
    specimen = Ids()
    wire = Ids(field_name="specimen__wire")
    synthetic = Flag(field_name="specimen__synthetic")

    class Meta:
        model = RelaxationTest
        fields = {
            "excluded": ["exact"],
            "temperature_c": ["exact", "gte", "lte"],
            "initial_stress_ratio": ["exact", "gte", "lte"],
            "duration_h": ["gte", "lte"],
        }


class RelaxationTestViewSet(TrackedViewSet):
    """The loss of stress over time in a specimen held at constant length. Who may see it follows the specimen."""

    queryset = RelaxationTest.objects.select_related("specimen__wire").prefetch_related(_FILES).defer("corrections")
    serializer_class = serializers.RelaxationTestSerializer
    filterset_class = RelaxationTestFilter

    def get_queryset(self) -> QuerySet:
        tests, lists = super().get_queryset(), ("time_h", "loss_percent")
        if not self.is_list:
            return tests.defer(None)
        short = {"reading_count__lte": serializers.LISTED_READINGS}
        return tests.defer(*lists).annotate(**{f"listed_{name}": Case(When(then=name, **short)) for name in lists})

    def get_serializer_class(self) -> Any:
        return serializers.ListedRelaxationTestSerializer if self.is_list else self.serializer_class

    def get_parsers(self) -> list[Any]:
        return super().get_parsers() if self.detail else [JsonParser(), MultiPartParser()]

    @extend_schema(
        request=_either(uploads.NewRelaxationFileSerializer, uploads.NewRelaxationListsSerializer),
        responses=dict.fromkeys([200, 201], serializers.RelaxationTestSerializer),
    )
    def create(self, request: Any) -> Response:
        """Send a file or lists. What the organization has sent before is returned with a 200, and not stored twice."""
        if _is_form(request):
            test, created = store_file(**self.validated(uploads.NewRelaxationFileSerializer, request.data))
        else:
            test, created = store_lists(**self.validated(uploads.NewRelaxationListsSerializer, request.data))
        return self.answer(self.reloaded(test), 201 if created else 200)

    @extend_schema(
        request={"multipart/form-data": uploads.RelaxationFileSerializer},
        responses=serializers.RelaxationPreviewSerializer,
    )
    @action(detail=False, methods=["post"], stores_nothing=True)
    def preview(self, request: Any) -> Response:
        """How a file would be read. Nothing is stored."""
        file = self.validated(uploads.RelaxationFileSerializer, request.data)
        reading = read_relaxation(file["content"], file["name"], RelaxationOptions(**file["options"]))
        codes = {notice.code for notice in reading.warnings}
        doubts = [doubt for doubt in reading_doubts(reading.time_h, reading.loss_percent) if doubt.code not in codes]
        preview = asdict(reading) | {"warnings": [*reading.warnings, *doubts]}
        return Response(self.serialized(serializers.RelaxationPreviewSerializer, preview))

    @extend_schema(
        request=_either(uploads.RelaxationFileSerializer, uploads.RelaxationListsSerializer),
        responses=serializers.RelaxationTestSerializer,
    )
    @action(detail=True, methods=["post"], parser_classes=[JsonParser, MultiPartParser])
    def readings(self, request: Any, pk: str) -> Response:
        """Add readings, which marks this test's results stale. Those it has already are passed over."""
        with transaction.atomic():
            test = self.locked_object()
            if _is_form(request):
                relaxation.append_file(test=test, **self.validated(uploads.RelaxationFileSerializer, request.data))
            else:
                lists = self.validated(uploads.RelaxationListsSerializer, request.data)
                relaxation.append_lists(test=test, lists=lists)
        return self.answer(self.reloaded(test))

    @extend_schema(responses=serializers.RelaxationConformanceSerializer)
    @action(detail=True, query_serializer=serializers.ConformanceQuery)
    def conformance(self, request: Any, pk: str) -> Response:
        """The loss at 1000 h against the limit of the wire's specification, or one given."""
        check = relaxation.conformance(self.get_object(), **self.query)
        return Response(self.serialized(serializers.RelaxationConformanceSerializer, check))

    @extend_schema(responses=file_responses("original"))
    @action(detail=True, query_serializer=queries.RelaxationFileQuery)
    def file(self, request: Any, pk: str) -> HttpResponse:
        """An upload, byte for byte."""
        test, wanted = self.get_object(), self.query.get("sha256")
        source = next((file.source for file in test.files.all() if wanted in (None, file.source.sha256)), None)
        if source is None:
            raise NotFound("The test has no such file. `export/` gives its readings.")
        return original(source, request.user)

    @extend_schema(responses=file_responses("svg", "png"))
    @action(detail=True, query_serializer=queries.RelaxationPlotQuery)
    def plot(self, request: Any, pk: str) -> HttpResponse:
        test, scale = self.get_object(), self.query.get("scale")
        scales = [scale] if scale else ["semilog", "loglog"]
        curves = overlays(self.query, test.initial_stress_ratio, [test.duration_h])
        drawing = readings_drawing(member(test, relaxation.series_of(test)), curves, test.specimen.synthetic, scales)
        return plot_download(drawing, f"relaxation-test-{pk}", self.query["format"], plot_size(scales))

    @extend_schema(responses=file_responses("csv", "xlsx"))
    @action(detail=True, query_serializer=TableQuery)
    def export(self, request: Any, pk: str) -> HttpResponse:
        """Every reading, in a table that can be uploaded again."""
        test = self.get_object()
        rows = zip(test.time_h, test.loss_percent, strict=True)
        name = f"{'synthetic-' if test.specimen.synthetic else ''}relaxation-test-{pk}"
        return table_download(name, ["time_h", "loss_percent"], rows, self.query["format"])
