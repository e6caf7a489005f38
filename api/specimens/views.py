from typing import Any

from django.db.models import F, QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action

from api.base.downloads import TableQuery, file_responses, table_download
from api.base.views import RecordViewSet
from api.specimens.criteria import CriteriaSerializer
from api.specimens.exporting import specimen_table
from api.specimens.serializers import SpecimenSerializer
from fits.populations.criteria import matching, with_properties
from fits.populations.shortlist import shortlisted
from materials.models import Specimen


class SpecimenViewSet(RecordViewSet):
    """Pieces of steel and the circumstances of their tests. The list's filters also define a population."""

    queryset = with_properties(Specimen.objects.all()).annotate(
        wire_label=F("wire__label"),
        curve_status=F("curve__reduction__status"),
        trustworthy=F("curve__reduction__trustworthy"),
    )
    serializer_class = SpecimenSerializer

    def query_serializers(self) -> list[Any]:
        return [*super().query_serializers(), *([CriteriaSerializer] if self.is_list or self.filtered else [])]

    def filter_queryset(self, queryset: QuerySet) -> QuerySet:
        if not (self.is_list or self.filtered):
            return queryset
        criteria = self.parse_query(CriteriaSerializer)
        return matching(shortlisted(queryset, criteria), criteria)

    @extend_schema(responses=file_responses("csv", "xlsx"))
    @action(detail=False, filtered=True, query_serializer=TableQuery)
    def export(self, request: Any) -> HttpResponse:
        """The list as one table, with the same filters."""
        format = self.query["format"]
        table = specimen_table(self.filter_queryset(self.get_queryset()), self.units, format)
        return table_download("specimens", *table, format)
