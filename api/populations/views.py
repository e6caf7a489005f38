from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.response import Response

from api.base.filters import Ids, RecordFilter, search_filter
from api.base.views import RecordViewSet, Route
from api.populations.fields import PopulationChoiceSerializer
from api.populations.serializers import (
    PopulationPreviewSerializer,
    PopulationSerializer,
    PreviewedPopulationSerializer,
    VocabularySerializer,
)
from fits.methods.regression.variables import VARIABLES
from fits.models.populations import Population
from fits.populations.grouping import GROUPINGS
from fits.populations.preview import preview


class PopulationFilter(RecordFilter):
    searched = ("name", "notes")
    search = search_filter()
    organization = Ids()

    class Meta:
        model = Population
        fields = ["name", "shared"]


class PopulationViewSet(RecordViewSet):
    """Specimen filters under a name. An analysis takes one as `{"saved": ID}`."""

    queryset = Population.objects.all()
    serializer_class = PopulationSerializer
    filterset_class = PopulationFilter

    @extend_schema(request=PopulationPreviewSerializer, responses=PreviewedPopulationSerializer)
    @action(detail=False, methods=["post"], stores_nothing=True)
    def preview(self, request: Any) -> Response:
        """Counts, what is left out and why, warnings, and curves to overlay. It stores nothing."""
        asked = self.validated(PopulationPreviewSerializer, request.data)
        found = preview(asked["population"], request.user, asked.get("needs"), asked["max_curves"])
        return Response(self.serialized(PreviewedPopulationSerializer, found))


class VocabularyView(Route):
    """What can be summarised, bounded or regressed, what it can be grouped by, and what it can be filtered by."""

    serializer_class = VocabularySerializer

    def get(self, request: Any) -> Response:
        variables = [
            {**vars(each), "name": name, "unit": self.units.label("stress") if each.is_stress else None}
            for name, each in VARIABLES.items()
        ]
        facets = [{"name": name, "label": each.label} for name, each in GROUPINGS.items()]
        vocabulary = {"variables": variables, "facets": facets, "filters": list(PopulationChoiceSerializer().fields)}
        return Response(self.serialized(VocabularySerializer, vocabulary))
