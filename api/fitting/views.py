from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action

from api.base.downloads import PlotQuery, file_responses
from api.base.filters import Flag, Ids, RecordFilter
from api.base.plotting import plot_download
from api.base.views import ReadViewSet, require_done
from api.curves.plots import curve_drawing
from api.fitting.serializers import FitSerializer
from fits.methods.curves import MODELS
from fits.methods.fitting import METHODS
from fits.models import Fit
from materials.models import Curve


class FitFilter(RecordFilter):
    curve = Ids()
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
        path = "specimen__in" if name == "specimen" else "specimen__wire__in"
        return fits.filter(curve__in=Curve.objects.visible_to(self.request.user).filter(**{path: ids}))


class FitViewSet(ReadViewSet):
    """Models fitted to curves. A worker gives every curve three."""

    queryset = Fit.objects.select_related("reduction").defer("reduction__points", "reduction__grid")
    serializer_class = FitSerializer
    filterset_class = FitFilter

    @extend_schema(responses=file_responses("svg", "png"))
    @action(detail=True, query_serializer=PlotQuery)
    def plot(self, request: Any, pk: str) -> HttpResponse:
        """The curve, this fit and its residual."""
        fit = require_done(self.get_object())
        drawing = curve_drawing(fit.reduction, [fit], self.units)
        return plot_download(drawing, f"fit-{pk}", self.query["format"], (9, 6))
