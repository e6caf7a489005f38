"""Speed for a page of specimens under a filter that few curves meet.

A property comes from one of two tables, so no index holds it, and a page that does not fill would join every specimen
to its reduction. Each table's own indexes can name the few specimens that might match.
"""

from collections.abc import Mapping
from typing import Any

from django.db.models import Exists, Q, QuerySet

from fits.models import Reduction
from fits.populations.criteria import within
from materials.properties import PROPERTIES

# Up to FEW curves are named in the query, which then reads only their specimens. Up to MANY are hashed by the database,
# which then reads specimens without joining them. Where more meet the filter, a page soon fills without help.
FEW, MANY = 500, 6000


def shortlisted(specimens: QuerySet, criteria: Mapping[str, Any]) -> QuerySet:
    """The specimens, without many that cannot meet the criteria and with all that do."""
    by_curve, by_report = Q(), Q()
    for name in PROPERTIES:
        if ends := {end: criteria[end] for end in (f"{name}_min", f"{name}_max") if end in criteria}:
            by_curve &= _in_range(name, ends)
            by_report |= _in_range(f"reported_{name}", ends)
            if name == "yield_strength":
                by_report |= _in_range("reported_stress_at_1_percent", ends)
    if by_curve:
        # A specimen within all the ranges has all those values from its curve, or at least one from its report.
        specimens = _either(specimens, by_report, by_curve)
    if "updated_since" in criteria:
        updated = Q(updated_at__gte=criteria["updated_since"])
        specimens = _either(specimens, updated, updated)
    return specimens


def _in_range(path: str, ends: Mapping[str, float]) -> Q:
    return Q(*(within(path, end, limit) for end, limit in ends.items()))


def _either(specimens: QuerySet, of_specimen: Q, of_reduction: Q) -> QuerySet:
    curves = Reduction.objects.filter(of_reduction, current_of__isnull=False).values_list("current_of", flat=True)
    if len(named := list(curves[: FEW + 1])) <= FEW:
        return specimens.filter(of_specimen | Q(curve__in=named))
    return specimens.filter(of_specimen | Q(Exists(curves[MANY:])) | Q(curve__in=curves[:MANY]))
