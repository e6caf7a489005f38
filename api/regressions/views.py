from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from api.base.downloads import TableQuery, file_responses
from api.base.plotting import Drawing
from api.populations.analyses import PopulationAnalysisViewSet, Table, as_rows, caption
from api.populations.fields import dimension_of
from api.regressions import plots
from api.regressions.serializers import (
    PredictorRankingResultSerializer,
    PredictorRankingSerializer,
    RegressionLineSerializer,
    RegressionSerializer,
)
from api.regressions.studies import NewWireSerializer, StudyPredictionSerializer, StudySerializer
from fits.analyses.study import predict
from fits.methods.regression.variables import VARIABLES
from fits.models import Analysis
from tendonbase.notices import ConflictError
from tendonbase.units import Dimension, UnitSystem

_LINE = ("slope", "intercept", "r_squared", "n", "leave_one_out_error")
_FULL_LINE = (*_LINE, "slope_se", "intercept_se", "residual_sd", "p_value")
_BANDS = ("fitted", "confidence_lower", "confidence_upper", "prediction_lower", "prediction_upper")
_CONSTANTS = {name: dimension_of(name) for name, each in VARIABLES.items() if each.kind == "constant"}
_CONSTANTS |= {"fpy": "stress", "fpu": "stress", "limit_strain": None, "ultimate_strain": None}


def _lines(lines: list[dict[str, Any]], names: tuple[str, ...], system: UnitSystem) -> Table:
    """Served lines, each in the units of its own two variables."""

    def unit(variable: str) -> str:
        return system.label("stress") if dimension_of(variable) else ""

    rows = [[line["y"], unit(line["y"]), line["x"], unit(line["x"]), *map(line.get, names)] for line in lines]
    return ["y", "y_unit", "x", "x_unit", *names], rows


def _require_members(result: dict[str, Any], key: str) -> Any:
    if key not in result:
        raise ConflictError("members_hidden", "This table lists members, and you may not see them all.", "table")
    return result[key]


class RegressionTableQuery(TableQuery):
    table = serializers.ChoiceField(
        ["points", "line", "bands"], required=False, help_text="The default is points if you may see them, else line."
    )


class RegressionViewSet(PopulationAnalysisViewSet):
    """A straight line of one variable against another, by specimen or by wire mean."""

    kind = "regression"
    serializer_class = RegressionSerializer

    @extend_schema(responses=file_responses("csv", "xlsx"))
    @action(detail=True, query_serializer=RegressionTableQuery)
    def export(self, request: Any, pk: str) -> Any:
        return super().export(request, pk)

    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        title = caption(analysis, f"Regression over {result['n']:,} {analysis.settings['level']}s")
        return plots.regression(result, title, self.units)

    def table(self, analysis: Analysis, result: dict[str, Any]) -> Table:
        x, y = result["x"], result["y"]
        wanted = self.query.get("table", "points" if "points" in result else "line")
        if wanted == "line":
            return _lines([self.serialized(RegressionLineSerializer, result)], _FULL_LINE, self.units)
        if wanted == "bands":
            columns = {x: dimension_of(x), **dict.fromkeys(_BANDS, dimension_of(y))}
            return self.tabulated(columns, as_rows({**result["bands"], x: result["bands"]["x"]}, list(columns)))
        columns = {**dict.fromkeys(["specimen", "wire", "label"]), x: dimension_of(x)}
        columns |= dict.fromkeys([y, "fitted", "residual"], dimension_of(y))
        points = _require_members(result, "points")
        return self.tabulated(columns, [{**p, x: p["x"], y: p["y"], "fitted": p["y"] - p["residual"]} for p in points])


class PredictorRankingViewSet(PopulationAnalysisViewSet):
    """The best single predictors of `y`, by leave-one-out error."""

    kind = "predictor_ranking"
    serializer_class = PredictorRankingSerializer

    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        subject = f"{VARIABLES[result['y']].label}: its predictors over {result['n']:,} {analysis.settings['level']}s"
        return plots.ranking(result, caption(analysis, subject), self.units)

    def table(self, analysis: Analysis, result: dict[str, Any]) -> Table:
        served = self.serialized(PredictorRankingResultSerializer, result)
        lines = [{**line, "y": result["y"]} for line in [*served["predictors"], *served["unranked"]]]
        return _lines(lines, (*_LINE, "baseline_error", "computed_from", "reason"), self.units)


class StudyTableQuery(TableQuery):
    table = serializers.ChoiceField(["regressions", "wires", "design_curves"], default="regressions")


class StudyViewSet(PopulationAnalysisViewSet):
    """Chen's study: both models for each wire, the regressions, the constants they predict, and curves by grade."""

    kind = "study"
    serializer_class = StudySerializer
    plot_size = (11.0, 9.0)

    @extend_schema(request=NewWireSerializer, responses=StudyPredictionSerializer)
    @action(detail=True, methods=["post"], stores_nothing=True)
    def predict(self, request: Any, pk: str) -> Response:
        """Constants for a new wire from its strength values. It warns outside the range of the study."""
        analysis, result = self.finished()
        prediction = asdict(predict(analysis, result, self.validated(NewWireSerializer, request.data)))
        prediction["values"] = [{**value, "y": value["name"]} for value in prediction["values"]]
        return Response(self.serialized(StudyPredictionSerializer, prediction))

    @extend_schema(responses=file_responses("csv", "xlsx"))
    @action(detail=True, query_serializer=StudyTableQuery)
    def export(self, request: Any, pk: str) -> Any:
        return super().export(request, pk)

    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        title = caption(analysis, f"Chen's study on {result['population']['wires']:,} wires")
        return plots.study(result, title, self.units)

    def table(self, analysis: Analysis, result: dict[str, Any]) -> Table:
        if self.query["table"] == "regressions":
            lines = [
                {**entry, **(self.serialized(RegressionLineSerializer, entry["line"]) if entry["line"] else {})}
                for entry in result["regressions"]
            ]
            return _lines(lines, ("equation", "name", *_FULL_LINE, "reason"), self.units)
        columns: dict[str, Dimension | None]
        if self.query["table"] == "wires":
            holders = _require_members(result, "wires")
            curves = ["power_fitted", "power_regressed", "pci_fitted", "pci_regressed"]
            columns = dict.fromkeys(["wire", "label", "curve", "max_error_percent", "key_point_error_percent"])
        else:
            holders, curves, columns = result["design_curves"], ["power", "pci"], {"grade": "stress", "curve": None}
        rows = [
            {**holder, **curve, **(curve["constants"] or {}), "curve": name}
            | {"warnings": " ".join(warning["detail"] for warning in curve["warnings"])}
            for holder in holders
            for name in curves
            if (curve := holder[name])
        ]
        return self.tabulated({**columns, **_CONSTANTS, "reason": None, "warnings": None}, rows)
