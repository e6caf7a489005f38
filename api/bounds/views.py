from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from api.base.downloads import TableQuery, file_responses
from api.base.plotting import Drawing, axis_label
from api.base.views import Route
from api.bounds import plots
from api.bounds.serializers import (
    DesignTableRowSerializer,
    DeviationSerializer,
    InlineBoundSerializer,
    LowerBoundSerializer,
    ToleranceBoundSerializer,
)
from api.populations.analyses import PopulationAnalysisViewSet, Table, as_rows, caption
from api.populations.fields import dimension_of
from fits.methods.bounds.estimate import plural
from fits.methods.bounds.sample_bound import tolerance_bound
from fits.methods.samples import percent
from fits.models import Analysis
from tendonbase.notices import ConflictError
from tendonbase.units import Dimension


class BoundTableQuery(TableQuery):
    table = serializers.ChoiceField(["bound", "design"], default="bound", help_text="design: the short design table.")


class LowerBoundViewSet(PopulationAnalysisViewSet):
    """The lower tolerance bound of a population's curves, with a design curve, or of one `property`."""

    kind = "lower_bound"
    serializer_class = LowerBoundSerializer
    plot_size = (10.0, 6.5)

    @extend_schema(responses=file_responses("csv", "xlsx"))
    @action(detail=True, query_serializer=BoundTableQuery)
    def export(self, request: Any, pk: str) -> Any:
        return super().export(request, pk)

    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        level = f"{percent(result['content'])} content at {percent(result['confidence'])} confidence"
        batches = f"{result['batches']:,} {plural(analysis.settings['batch_by'], result['batches'])}"
        tests = f"{result['population']['used']:,} tests from {batches}"
        title = caption(analysis, f"Lower bound by {result['method']}, {level}; {tests}")
        return (plots.property_bound if result["property"] else plots.curve_bound)(result, title, self.units)

    def table(self, analysis: Analysis, result: dict[str, Any]) -> Table:
        if self.query["table"] == "design":
            return self._design_table(result)
        level: dict[str, Dimension | None] = dict.fromkeys(["content", "confidence", "method"])
        if name := result["property"]:
            measured = dict.fromkeys(["mean", "sd", "bound"], dimension_of(name))
            return self.tabulated({**dict.fromkeys(["property", "n", "batches"]), **measured, **level}, [result])
        design = result["design_curve"] or {}
        stresses = dict.fromkeys(["mean", "sd", "bound", "design_curve", "published", "gain"], "stress")
        columns: dict[str, Any] = {"strain": None, "n": None, **stresses}
        rows = as_rows({**result, **design, "design_curve": design.get("stress")}, list(columns))
        return self.tabulated(columns | level, [{**row, **{name: result[name] for name in level}} for row in rows])

    def _design_table(self, result: dict[str, Any]) -> Table:
        if not result["design_curve"]:
            raise ConflictError("no_design_curve", result["why_no_design_curve"]["detail"])
        rows = self.serialized(DesignTableRowSerializer, result["design_curve"]["table"], many=True)
        others = ("bound", "published", "gain")
        headings = [axis_label(name, "stress", self.units) for name in ("stress", *others)]
        cells = ("strain", "displayed_stress", *others, "gain_percent")
        return ["strain", *headings, "gain_percent"], [[row[name] for name in cells] for row in rows]


class DeviationViewSet(PopulationAnalysisViewSet):
    """How far a reference curve lies from a population's curves, as in Skogman's Table 3."""

    kind = "deviation"
    serializer_class = DeviationSerializer

    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        title = caption(analysis, f"{result['reference_name']} against {result['n']:,} tests")
        return plots.deviation(result, title, self.units)

    def table(self, analysis: Analysis, result: dict[str, Any]) -> Table:
        columns: dict[str, Dimension | None] = {"strain": None, "reference": "stress", "mean": "stress"}
        columns |= dict.fromkeys(["from_mean_percent", "lowest_percent", "highest_percent"])
        return self.tabulated(columns, as_rows(result, list(columns)))


class ToleranceBoundView(Route):
    """The lower tolerance bound of numbers sent inline."""

    stores_nothing = True

    @extend_schema(request=ToleranceBoundSerializer, responses=InlineBoundSerializer)
    def post(self, request: Any) -> Response:
        bound = tolerance_bound(**self.validated(ToleranceBoundSerializer, request.data))
        return Response(self.serialized(InlineBoundSerializer, asdict(bound)))
