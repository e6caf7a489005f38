from typing import Any

from api.base.plotting import Drawing
from api.populations.analyses import PopulationAnalysisViewSet, Table, as_rows, caption
from api.populations.fields import dimension_of
from api.summaries import plots
from api.summaries.serializers import MeanCurveSerializer, PopulationComparisonSerializer, SummarySerializer
from fits.methods.bounds.estimate import plural
from fits.methods.summary import PERCENTILES
from fits.models import Analysis
from tendonbase.units import Dimension


def _statistics(variable: str) -> dict[str, Dimension | None]:
    measured = ("mean", "sd", "minimum", "maximum", *(f"p{p}" for p in PERCENTILES))
    named = dict.fromkeys(["property", "group", "count"])
    return {**named, **dict.fromkeys(measured, dimension_of(variable)), "cov_percent": None}


def _row(variable: str, group: str, summary: dict[str, Any]) -> dict[str, Any]:
    return {**summary, **(summary.get("percentiles") or {}), "property": variable, "group": group}


class SummaryViewSet(PopulationAnalysisViewSet):
    """Count, mean, scatter, range, percentiles and histogram of one property, as a whole and by a facet."""

    kind = "summary"
    serializer_class = SummarySerializer

    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        subject = f"{result['count']:,} {plural('specimen', result['count'])}"
        return plots.summary(result, caption(analysis, subject), self.units)

    def table(self, analysis: Analysis, result: dict[str, Any]) -> Table:
        name = result["property"]
        groups = [_row(name, group["label"], group) for group in result.get("groups", ())]
        return self.tabulated(_statistics(name), [_row(name, "All", result), *groups])


class ComparisonViewSet(PopulationAnalysisViewSet):
    """One property in two populations, with an interval for the difference that allows for heats."""

    kind = "comparison"
    serializer_class = PopulationComparisonSerializer

    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        return plots.comparison(result, caption(analysis, "Two populations compared"), self.units)

    def table(self, analysis: Analysis, result: dict[str, Any]) -> Table:
        name = result["property"]
        low, high = result["interval"] or (None, None)
        interval = {"interval_from": low, "interval_to": high}
        difference = {"mean": result["difference"], **interval, "p_value": result["p_value"]}
        rows = [_row(name, side, result[f"{side}_summary"]) for side in ("first", "second")]
        columns = {**_statistics(name), **dict.fromkeys(interval, dimension_of(name)), "p_value": None}
        return self.tabulated(columns, [*rows, _row(name, "first minus second", difference)])


class MeanCurveViewSet(PopulationAnalysisViewSet):
    """The mean of a population's curves, with its scatter. `fits/` fits it as `mean_curve`."""

    kind = "mean_curve"
    serializer_class = MeanCurveSerializer
    plot_size = (10.0, 5.0)

    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        return plots.mean_curve(result, caption(analysis, f"Mean of {result['n'][0]:,} curves"), self.units)

    def table(self, analysis: Analysis, result: dict[str, Any]) -> Table:
        columns: dict[str, Any] = {"strain": None, "n": None}
        columns |= dict.fromkeys(["mean", "sd", "minimum", "maximum"], "stress")
        return self.tabulated(columns, as_rows(result, list(columns)))
