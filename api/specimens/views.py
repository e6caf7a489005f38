from typing import Any

from django.db.models import F, QuerySet

from api.base.views import RecordViewSet
from api.specimens.criteria import CriteriaSerializer
from api.specimens.serializers import SpecimenSerializer
from fits.populations.criteria import matching, with_properties
from materials.models import Specimen


class SpecimenViewSet(RecordViewSet):
    """Pieces of steel and the circumstances of their tests. The list's filters also define a population."""

    queryset = with_properties(Specimen.objects.select_related("wire")).annotate(
        curve_status=F("curve__reduction__status"), trustworthy=F("curve__reduction__trustworthy")
    )
    serializer_class = SpecimenSerializer

    def query_serializers(self) -> list[Any]:
        return [*super().query_serializers(), *([CriteriaSerializer] if self.is_list or self.filtered else [])]

    def filter_queryset(self, queryset: QuerySet) -> QuerySet:
        return matching(queryset, self.parse_query(CriteriaSerializer)) if self.is_list or self.filtered else queryset
