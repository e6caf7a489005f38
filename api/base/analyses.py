"""The routes that every stored analysis has. A kind adds its settings, its result, a drawing and a table."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from api.base.access import is_owner, require_owner
from api.base.downloads import PlotQuery, TableQuery, file_responses, table_download
from api.base.fields import Units
from api.base.filters import Ids, RecordFilter, search_filter
from api.base.plotting import Drawing, plot_download
from api.base.schema import RouteSchema
from api.base.serializers import JOB_FIELDS, OWNED_FIELDS, OwnedSerializer, warnings_field
from api.base.views import EditViewSet, require_done
from fits.analyses import request_analysis
from fits.models import Analysis
from fits.populations.staleness import check_stale

_COMMON = ["id", "name", *JOB_FIELDS, "stale", "rerun_of", "members_visible", "units", *OWNED_FIELDS, "finished_at"]
_WRITABLE = ("name", "shared", "shared_with")


class AnalysisSerializer(OwnedSerializer):
    """A subclass declares `result`, read-only, and one field for each setting. Settings must validate to plain JSON.

    They are stored in Analysis.settings and served back beside the common fields.
    """

    # Settings that may name private records, such as a population's filters. Other organizations do not get them.
    private_settings: tuple[str, ...] = ()

    organization = serializers.IntegerField(source="organization_id", read_only=True)  # type: ignore[assignment]
    members_visible = serializers.BooleanField(
        read_only=True,
        help_text="False if you may not see every member; the parts that list members are then left out.",
    )
    warnings = warnings_field()
    units = Units()

    class Meta:
        model = Analysis
        read_only_fields = [name for name in _COMMON if name not in _WRITABLE]

    def get_field_names(self, declared_fields: Any, info: Any) -> list[str]:
        return list(dict.fromkeys([*_COMMON, *declared_fields]))

    def get_fields(self) -> dict[str, serializers.Field]:
        fields = super().get_fields()
        if getattr(self.context.get("view"), "action", None) == "list":
            del fields["result"], fields["members_visible"]
        return fields

    def to_representation(self, instance: Any) -> dict[str, Any]:
        user = self.context["request"].user
        hidden = () if is_owner(user, instance) else self.private_settings
        view = _Flattened(instance, {name: value for name, value in instance.settings.items() if name not in hidden})
        if "result" in self.fields:
            view.members_visible = instance.discloses_members_to(user)
            view.result = visible_result(instance, view.members_visible)
        for name in hidden:
            setattr(view, name, None)
        return super().to_representation(view)

    def create(self, validated_data: dict[str, Any]) -> Analysis:
        fields = {name: validated_data.pop(name) for name in _WRITABLE if name in validated_data}
        user, kind = self.context["request"].user, self.context["view"].kind
        return request_analysis(user=user, kind=kind, settings=validated_data, **fields)


class _Flattened:
    """An analysis with its settings as attributes."""

    members_visible: bool
    result: Any

    def __init__(self, analysis: Analysis, settings: dict[str, Any]) -> None:
        self.__dict__.update(settings, _analysis=analysis)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._analysis, name)


def visible_result(analysis: Analysis, members_visible: bool) -> dict[str, Any] | None:
    if analysis.result is None:
        return None
    return {**analysis.result, **((analysis.member_details or {}) if members_visible else {})}


class AnalysisEditSerializer(OwnedSerializer):
    """A result is immutable. Its name and sharing are not."""

    organization = None  # type: ignore[assignment]

    class Meta:
        model = Analysis
        fields = _WRITABLE


class AnalysisFilter(RecordFilter):
    searched = ("name",)
    search = search_filter()
    organization = Ids()

    class Meta:
        model = Analysis
        fields = ["status", "stale", "name"]


class _AnalysisSchema(RouteSchema):
    def get_serializer_name(self, serializer: Any, direction: Any) -> str:
        name = super().get_serializer_name(serializer, direction)
        return f"{name}Listed" if isinstance(serializer, AnalysisSerializer) and self.view.is_list else name

    def get_response_serializers(self) -> Any:
        return {202: self.view.serializer_class} if self.method == "POST" else super().get_response_serializers()


class AnalysisViewSet(EditViewSet, ABC):
    """A worker computes it; read it back by id. A list leaves the results out."""

    kind: str
    plot_size = (8.0, 5.5)
    schema = _AnalysisSchema()
    queryset = Analysis.objects.defer("specimen_ids", "member_details", "result", "basis", "roster")
    edit_serializer = AnalysisEditSerializer
    filterset_class = AnalysisFilter

    def get_queryset(self) -> QuerySet:
        return super().get_queryset().filter(kind=self.kind)

    def get_object(self) -> Analysis:
        analysis = super().get_object()
        if self.action in ("retrieve", "plot", "export", "predict"):
            check_stale(analysis)
        return analysis

    @abstractmethod
    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        """`result` is in stored units, and holds only what the caller may see."""

    @abstractmethod
    def table(self, analysis: Analysis, result: dict[str, Any]) -> tuple[Sequence[str], Iterable[Sequence[Any]]]:
        """Headings and rows, in the request's units."""

    def finished(self) -> tuple[Analysis, dict[str, Any]]:
        analysis = require_done(self.get_object())
        return analysis, visible_result(analysis, analysis.discloses_members_to(self.request.user)) or {}

    def create(self, request: Any) -> Response:
        serializer = self.get_serializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        return self.answer(serializer.save(), 202)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def rerun(self, request: Any, pk: str) -> Response:
        """A new result with the same settings, from the records as they now are. This one stays."""
        old = self.get_object()
        require_owner(request.user, old, "run it again")
        new = request_analysis(user=request.user, kind=self.kind, settings=old.settings, name=old.name, rerun_of=old)
        return self.answer(new, 202)

    @extend_schema(responses=file_responses("svg", "png"))
    @action(detail=True, query_serializer=PlotQuery)
    def plot(self, request: Any, pk: str) -> HttpResponse:
        return plot_download(self.drawing(*self.finished()), f"{self.kind}-{pk}", self.query["format"], self.plot_size)

    @extend_schema(responses=file_responses("csv", "xlsx"))
    @action(detail=True, query_serializer=TableQuery)
    def export(self, request: Any, pk: str) -> HttpResponse:
        return table_download(f"{self.kind}-{pk}", *self.table(*self.finished()), self.query["format"])
