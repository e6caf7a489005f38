"""What the analyses of populations add to a stored analysis: their members, and cautions on their plots and tables."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models.expressions import RawSQL
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.response import Response

from api.base.access import is_owner
from api.base.analyses import AnalysisViewSet
from api.base.downloads import TableQuery, file_responses, table_download
from api.base.fields import in_units
from api.base.plotting import axis_label, short
from api.base.views import require_done
from api.populations.serializers import AnalysisMemberSerializer, MembersQuery
from fits.models import Analysis
from materials.models import Specimen
from tendonbase.units import Dimension

Table = tuple[list[str], list[list[Any]]]
# A plot or a table travels without the result's warnings, so it carries the gravest in a few words.
_CAUTIONS = {
    "synthetic_data": "synthetic data",
    "too_few_batches": "too few batches to design with",
    "batches_ignored": "batches ignored, so the confidence is overstated",
    "chosen_by_result": "specimens chosen by their results",
    "points_not_independent": "points not independent, so the bands are too narrow",
}


class PopulationAnalysisViewSet(AnalysisViewSet):
    @extend_schema(responses=AnalysisMemberSerializer(many=True), filters=False)
    @action(detail=True, paged=True, query_serializer=MembersQuery)
    def members(self, request: Any, pk: str) -> Response:
        """The specimens that were used, and those left out with the reason. Only those that you may see.

        Another organization's result lists none, unless you may see every member.
        """
        analysis = require_done(self.get_object())
        roster = analysis.roster
        sides = {side: set(ids) for side, ids in roster["used"].items()}
        used = set().union(*sides.values())
        reasons = {each: reason for reason, ids in roster["left_out"].items() for each in ids if each not in used}
        wanted = {True: [*used], False: [*reasons], None: [*used, *reasons]}[self.query.get("used")]
        if not (is_owner(request.user, analysis) or analysis.discloses_members_to(request.user)):
            # Whoever knows the other members can take them from the mean, which leaves the private ones.
            wanted = []
        ids_as_one_parameter = RawSQL("SELECT unnest(%s::bigint[])", [wanted])
        listed = Specimen.objects.visible_to(request.user).filter(pk__in=ids_as_one_parameter)
        page: list[Any] = list(self.paginate_queryset(listed.select_related("wire")) or [])
        for specimen in page:
            specimen.used_in = [side for side, ids in sides.items() if specimen.pk in ids]
            specimen.left_out = reasons.get(specimen.pk)
        return self.get_paginated_response(self.serialized(AnalysisMemberSerializer, page, many=True))

    @extend_schema(responses=file_responses("csv", "xlsx"))
    @action(detail=True, query_serializer=TableQuery)
    def export(self, request: Any, pk: str) -> HttpResponse:
        analysis, result = self.finished()
        (headings, rows), marks = self.table(analysis, result), _cautions(analysis)
        marked = ([*row, marks] for row in rows)
        return table_download(f"{self.kind}-{pk}", [*headings, "cautions"], marked, self.query["format"])

    def tabulated(self, dimensions: Mapping[str, Dimension | None], rows: Sequence[Mapping[str, Any]]) -> Table:
        """The named fields of each row, in the request's units."""

        def cell(value: Any, dimension: Dimension | None) -> Any:
            return in_units(value, dimension, self.units) if isinstance(value, float) else value

        headings = [axis_label(name, dimension, self.units) for name, dimension in dimensions.items()]
        return headings, [[cell(row.get(name), dimension) for name, dimension in dimensions.items()] for row in rows]


def as_rows(columns: Mapping[str, Any], names: Sequence[str]) -> list[dict[str, Any]]:
    """Parallel lists as rows. A list that is absent gives empty cells."""
    present = [name for name in names if columns.get(name)]
    return [dict(zip(present, row, strict=True)) for row in zip(*(columns[name] for name in present), strict=True)]


def caption(analysis: Analysis, subject: str) -> str:
    """A plot's title."""
    marks = _cautions(analysis)
    return "\n".join(filter(None, [short(analysis.name, 70), subject, marks and f"Caution: {marks}"]))


def _cautions(analysis: Analysis) -> str:
    codes = {warning["code"] for warning in analysis.warnings}
    return "; ".join(["stale"] * analysis.stale + [words for code, words in _CAUTIONS.items() if code in codes])
