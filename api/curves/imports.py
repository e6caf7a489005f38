"""The progress of a zip, and the result for each of its files."""

from typing import Any

from django.db.models import Count, Func, Q
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from api.base.downloads import file_responses
from api.base.filters import Ids, RecordFilter
from api.base.originals import original
from api.base.paging import NewestFirst
from api.base.serializers import Strict, warnings_field
from api.base.views import ReadViewSet
from api.curves.previews import FileProblemSerializer
from api.curves.serializers import SourceFileSerializer
from fits.models import Reduction, Status
from fits.models.imports import CurveImport, ImportedFile


class ImportProgressSerializer(serializers.Serializer):
    stored = serializers.IntegerField(help_text="Files.")
    already_stored = serializers.IntegerField()
    refused = serializers.IntegerField()
    curves = serializers.IntegerField()
    curves_done = serializers.IntegerField()
    curves_failed = serializers.IntegerField()


class CurveImportSerializer(serializers.ModelSerializer):
    file = SourceFileSerializer(source="source")
    progress = serializers.SerializerMethodField()
    warnings = warnings_field()

    class Meta:
        model = CurveImport
        fields = ["id", "wire", "file", "status", "error", "error_code", "warnings", "file_count", "progress"]
        fields += ["organization", "created_at", "updated_at", "finished_at"]

    @extend_schema_field(ImportProgressSerializer)
    def get_progress(self, job: CurveImport) -> dict[str, int]:
        files = job.files.aggregate(
            **{name: Count("pk", filter=Q(outcome=name)) for name in ImportedFile.Outcome.values}
        )
        reductions = Reduction.objects.filter(current_of__in=job.files.values_list(Func("curves", function="unnest")))
        return files | reductions.aggregate(
            curves=Count("pk"),
            curves_done=Count("pk", filter=Q(status=Status.DONE)),
            curves_failed=Count("pk", filter=Q(status=Status.FAILED)),
        )


class ImportedFileSerializer(serializers.ModelSerializer):
    problems = FileProblemSerializer(many=True)

    class Meta:
        model = ImportedFile
        fields = ["name", "outcome", "curves", "problems"]


class ImportedFileQuery(Strict):
    outcome = serializers.ChoiceField(ImportedFile.Outcome.values, required=False)


class CurveImportFilter(RecordFilter):
    wire = Ids()

    class Meta:
        model = CurveImport
        fields = ["status"]


class _InZipOrder(NewestFirst):
    ordering = "position"


class CurveImportViewSet(ReadViewSet):
    """Zips sent to `curves/`. One is done when every file is read; `progress` also tells how many curves are fitted."""

    queryset = CurveImport.objects.select_related("source").defer("source__content")
    serializer_class = CurveImportSerializer
    filterset_class = CurveImportFilter

    @extend_schema(responses=ImportedFileSerializer(many=True), filters=False)
    @action(detail=True, paged=True, pagination_class=_InZipOrder, query_serializer=ImportedFileQuery)
    def files(self, request: Any, pk: str) -> Response:
        page = self.paginate_queryset(self.get_object().files.filter(**self.query))
        return self.get_paginated_response(self.serialized(ImportedFileSerializer, page, many=True))

    @extend_schema(responses=file_responses("original"))
    @action(detail=True)
    def file(self, request: Any, pk: str) -> HttpResponse:
        """The zip, byte for byte."""
        return original(self.get_object().source, request.user)
