from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpResponse
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.response import Response

from api.base.analyses import AnalysisViewSet
from api.base.downloads import PlotQuery, file_responses
from api.base.fields import in_units
from api.base.filters import Flag, Ids, RecordFilter
from api.base.plotting import Drawing, axis_label, plot_download
from api.base.views import EditViewSet, require_done
from api.curves.plots import Trace, curve_drawing, fits_drawing, marked, traces, traces_drawing
from api.fitting.constants import constants_in_units
from api.fitting.serializers import FitEditSerializer, FitSerializer, ModelRankingSerializer
from fits.fitting import Subject, require_requested, subject_of
from fits.methods.curves import MODELS, model_title
from fits.methods.fitting import METHODS, KeyPoints
from fits.models import Analysis, Fit
from fits.references import is_synthetic
from materials.models import Curve

DRAWN_MODELS = 5


class FitFilter(RecordFilter):
    curve = Ids(method="of_curves")
    mean_curve = Ids(method="of_mean_curves")
    specimen = Ids(method="of_curves")
    wire = Ids(method="of_curves")
    model = filters.ChoiceFilter(choices=[(name, name) for name in MODELS])
    method = filters.ChoiceFilter(choices=[(name, name) for name in METHODS])
    stale = Flag(method="is_stale", help_text="By default false, except with updated_since, which reports both.")

    class Meta:
        model = Fit
        fields = ["status", "automatic"]

    def filter_queryset(self, queryset: QuerySet) -> QuerySet:
        asked = self.form.cleaned_data
        if asked["stale"] is None and not asked["updated_since"]:
            asked["stale"] = False
        return super().filter_queryset(queryset)

    def is_stale(self, fits: QuerySet, name: str, value: bool) -> QuerySet:
        return fits.filter(Fit.STALE) if value else fits.exclude(Fit.STALE)

    def of_curves(self, fits: QuerySet, name: str, ids: list[int]) -> QuerySet:
        path = {"curve": "pk__in", "specimen": "specimen__in", "wire": "specimen__wire__in"}[name]
        return fits.filter(curve__in=Curve.objects.visible_to(self.request.user).filter(**{path: ids}))

    def of_mean_curves(self, fits: QuerySet, name: str, ids: list[int]) -> QuerySet:
        return fits.filter(mean_curve__in=Analysis.objects.visible_to(self.request.user).filter(pk__in=ids))


class FitViewSet(EditViewSet):
    """Models fitted to curves. A worker gives every curve three, and fits others on request."""

    queryset = Fit.objects.select_related("reduction", "mean_curve").defer(
        "reduction__points", "reduction__grid", *(f"mean_curve__{name}" for name in Analysis.result_fields)
    )
    serializer_class = FitSerializer
    edit_serializer = FitEditSerializer
    filterset_class = FitFilter

    def get_queryset(self) -> QuerySet:
        if getattr(self, "swagger_fake_view", False):
            return super().get_queryset()
        curve = Curve.objects.visible_to(self.request.user).filter(pk=OuterRef("curve"))
        mean_curve = Analysis.objects.visible_to(self.request.user).filter(pk=OuterRef("mean_curve"))
        return super().get_queryset().annotate(source_visible=Exists(curve) | Exists(mean_curve))

    @extend_schema(responses={202: FitSerializer})
    def create(self, request: Any) -> Response:
        serializer = self.get_serializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        return self.answer(self.reloaded(serializer.save()), 202)

    def perform_destroy(self, record: Any) -> None:
        require_requested(record)
        super().perform_destroy(record)

    @extend_schema(responses=file_responses("svg", "png"))
    @action(detail=True, query_serializer=PlotQuery)
    def plot(self, request: Any, pk: str) -> HttpResponse:
        """The curve, this fit and its residual. The fit alone, if you may not see the curve."""
        return plot_download(self._drawing(require_done(self.get_object())), f"fit-{pk}", self.query["format"], (9, 6))

    def _drawing(self, fit: Any) -> Drawing:
        if not fit.source_visible:
            return traces_drawing(marked(f"Fit {fit.pk}", is_synthetic(fit.source)), traces([fit]), self.units)
        if fit.reduction:
            return curve_drawing(fit.reduction, [fit], self.units)
        title = marked(f"Mean curve {fit.mean_curve_id}", is_synthetic(fit.source))
        return fits_drawing(title, subject_of(fit.source), traces([fit]), self.units, "Mean")


class ModelRankingViewSet(AnalysisViewSet):
    """Every model fitted to one curve or mean curve, best first."""

    kind = "model_ranking"
    serializer_class = ModelRankingSerializer
    plot_size = (9.0, 6.0)

    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        best = [
            Trace.of(
                model_title(row["model"]), row["model"], row["constants"], row["max_error_percent"], row["quality"]
            )
            for row in result["ranking"][:DRAWN_MODELS]
            if row["constants"]
        ]
        title = marked(f"The {len(best)} closest models", result["synthetic"])
        if not (points := result.get("points")):
            return traces_drawing(title, best, self.units)
        key_points = KeyPoints(modulus=best[0].curve.modulus, yield_strength=best[0].curve.yield_strength)
        subject = Subject(
            np.array(points["strain"]), np.array(points["stress"]), key_points, (), points["inferred_from"]
        )
        return fits_drawing(title, subject, best, self.units, "Test" if analysis.settings.get("curve") else "Mean")

    def table(self, analysis: Analysis, result: dict[str, Any]) -> tuple[Sequence[str], Iterable[Sequence[Any]]]:
        headings = ["Model", "Largest error (%)", axis_label("RMS error", "stress", self.units)]
        headings += [f"Constants (stresses in {self.units.label('stress')})", "Warnings", "Synthetic"]
        rows = []
        for row in result["ranking"]:
            constants = constants_in_units(row["model"], row["constants"] or {}, self.units)
            listed = "; ".join(f"{name} = {value:.7g}" for name, value in constants.items())
            notes = row["error"] or " ".join(warning["detail"] for warning in [*row["warnings"], *analysis.warnings])
            rms = in_units(row["quality"].get("rms_error"), "stress", self.units)
            rows.append([row["model"], row["max_error_percent"], rms, listed, notes, result["synthetic"]])
        return headings, rows
