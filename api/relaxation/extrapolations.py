"""`relaxation-extrapolations/`: what is asked, and the plot and table of the answer."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action

from api.base.analyses import AnalysisFilter, AnalysisSerializer, AnalysisViewSet
from api.base.downloads import file_responses, table_download
from api.base.fields import Number, Numbers, VisibleId, in_units, optional_number
from api.base.filters import Ids
from api.base.plotting import Drawing, plot_download
from api.relaxation.lines import overlay_lines, result_lines
from api.relaxation.plots import plot_size, result_drawing
from api.relaxation.queries import OverlaySettings, ResultPlotQuery, ResultTableQuery
from api.relaxation.results import RelaxationResultSerializer
from api.relaxation.serializers import hours_field, limit_field
from api.relaxation.uploads import temperature_field
from fits.analyses.relaxation_extrapolation import overlays, usable_tests
from fits.methods.relaxation import FUNCTIONS
from fits.methods.relaxation.losses import MOST_TIMES, asked_times
from fits.methods.relaxation.master_curve import CONSTANT_RANGE
from fits.models import Analysis
from fits.relaxation import KIND, series_of
from fits.relaxation_methods import METHODS, settled
from materials.models.relaxation import RelaxationTest
from tendonbase.notices import InputError

MOST_TESTS = 20
_COLUMNS = ("time_h", "loss_percent", "low_percent", "high_percent")


def times_field() -> Numbers:
    help_text = "Default: 1000 h, 50 years, 100 years and 10⁶ h."
    return Numbers(required=False, allow_null=True, min_length=1, max_length=MOST_TIMES, help_text=help_text)


class _TestIds(serializers.ListField):
    def run_child_validation(self, data: Any) -> list[int]:
        if len(data) > MOST_TESTS:
            raise serializers.ValidationError(f"Give {MOST_TESTS} tests at most.", "max_length")
        ids = super().run_child_validation(data)
        if len(set(ids)) < len(ids):
            raise serializers.ValidationError("A test is named twice.", "repeated")
        return ids


class RelaxationExtrapolationSerializer(AnalysisSerializer, OverlaySettings):
    private_settings = ("tests",)

    tests = _TestIds(
        child=VisibleId(queryset=RelaxationTest.objects.only("pk")),
        min_length=1,
        max_length=MOST_TESTS,
        allow_null=True,
        help_text="Null in an answer to another organization.",
    )
    method = serializers.ChoiceField(
        list(METHODS),
        required=False,
        allow_null=True,
        help_text="Default: larson_miller for several temperatures at one stress ratio, else log_linear.",
    )
    from_h = hours_field(allow_null=True, help_text="The first time to fit. Default: 24.")
    to_h = hours_field(allow_null=True, help_text="The last time to fit. Default: the last reading.")
    times_h = times_field()
    confidence = optional_number(None, (0.5, 0.999), help_text="Of the interval. Default: 0.95.")
    limit_percent = limit_field(allow_null=True)
    split_h = hours_field(
        allow_null=True, help_text="compare: a backtest fits up to here. Default: a third of the test."
    )
    temperature_c = temperature_field(
        required=False, allow_null=True, help_text="larson_miller (default: the coldest test's), thermal_interpolation."
    )
    constant = optional_number(None, CONSTANT_RANGE, help_text="larson_miller: C. Default: 20.")
    fit_constant = serializers.BooleanField(required=False, allow_null=True, help_text="larson_miller: fit C instead.")
    degree = serializers.ChoiceField([1, 2], required=False, allow_null=True, help_text="larson_miller. Default: 2.")
    curing_h = Number(positive=True, required=False, allow_null=True, help_text="steam_curing. Default: 24.")
    function = serializers.ChoiceField(
        list(FUNCTIONS),
        required=False,
        allow_null=True,
        help_text="thermal_interpolation, steam_curing: what reaches past the readings. Default: log_linear.",
    )
    chosen = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="Of `method` and `temperature_c`, those left to us."
    )
    result = RelaxationResultSerializer(read_only=True, allow_null=True)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not attrs["tests"]:
            raise InputError("required", "Give at least one test.", "tests")
        tests = [series_of(test) for test in usable_tests(self.context["request"].user, attrs["tests"])]
        asked_times(attrs.get("times_h"))
        overlays(super().validate(attrs), tests[0].initial_stress_ratio, [1000])
        return settled(tests, attrs)


class RelaxationExtrapolationFilter(AnalysisFilter):
    method = filters.ChoiceFilter(field_name="settings__method", choices=[(name, name) for name in METHODS])
    test = Ids(method="resting_on", help_text="Results that rest on any of these tests.")

    def resting_on(self, results: QuerySet, name: str, ids: list[int]) -> QuerySet:
        found = results.none()
        for pk in RelaxationTest.objects.visible_to(self.request.user).filter(pk__in=ids).values_list("pk", flat=True):
            found |= results.filter(settings__tests__contains=[pk])
        return found


class RelaxationExtrapolationViewSet(AnalysisViewSet):
    """The long-term loss from relaxation tests. A worker computes it; read it back by id."""

    kind = KIND
    serializer_class = RelaxationExtrapolationSerializer
    filterset_class = RelaxationExtrapolationFilter

    def _overlaid(self, result: dict[str, Any]) -> dict[str, Any]:
        """Overlays in the query take the place of the stored ones."""
        asked = overlays(self.query, result["initial_stress_ratio"], result["time_h"])
        return result | {"overlays": asked or result["overlays"]}

    def _scales(self, result: dict[str, Any]) -> list[str]:
        scales = ["semilog", "loglog", *(["master"] if result["method"] == "larson_miller" else [])]
        if (scale := self.query.get("scale")) and scale not in scales:
            raise InputError("not_used", "Only larson_miller has a master curve.", "scale")
        return [scale] if scale else scales

    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        name = f"{analysis}{' (stale)' if analysis.stale else ''}"
        return result_drawing(name, self._overlaid(result), self._scales(result))

    def table(self, analysis: Analysis, result: dict[str, Any]) -> tuple[Sequence[str], Iterable[Sequence[Any]]]:
        rows = []
        for line in [*result_lines(result), *overlay_lines(self._overlaid(result)["overlays"])]:
            losses = line.curve if self.query["times"] == "curve" else line.losses
            for index, (outside, reason) in enumerate(zip(losses["extrapolated"], losses["reason"], strict=True)):
                numbers = [in_units(losses[column][index], None, self.units) for column in _COLUMNS]
                rows.append([line.name, line.temperature_c, *numbers, outside, reason, result["synthetic"]])
        return ["curve", "temperature_c", *_COLUMNS, "extrapolated", "reason", "synthetic"], rows

    @extend_schema(responses=file_responses("svg", "png"))
    @action(detail=True, query_serializer=ResultPlotQuery)
    def plot(self, request: Any, pk: str) -> HttpResponse:
        analysis, result = self.finished()
        size = plot_size(self._scales(result))
        return plot_download(self.drawing(analysis, result), f"{KIND}-{pk}", self.query["format"], size)

    @extend_schema(responses=file_responses("csv", "xlsx"))
    @action(detail=True, query_serializer=ResultTableQuery)
    def export(self, request: Any, pk: str) -> HttpResponse:
        """A row for each curve and time."""
        return table_download(f"{KIND}-{pk}", *self.table(*self.finished()), self.query["format"])
