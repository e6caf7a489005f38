"""Which of the specimens that match a population's filters count, and why the others do not."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import BigIntegerField, Case, CharField, Func, Q, QuerySet, Sum, Value, When
from django.db.models.lookups import IsNull

from fits.models import Status
from fits.models.populations import Population
from fits.populations.criteria import FACETS, NOMINAL_FACETS, matching, property_value
from materials.models import Specimen, User
from materials.properties import PROPERTIES
from tendonbase.notices import InputError

SWITCHES = ("include_excluded", "include_invalid", "include_synthetic")
# What an analysis needs of a specimen is this, or a property's name, or None for whatever it has.
CURVE = "curve"


@dataclass(frozen=True)
class Reason:
    detail: str
    switch: str | None = None


# A specimen is counted under the first that applies.
REASONS = {
    "excluded": Reason("excluded by their owner", "include_excluded"),
    "synthetic": Reason("synthetic", "include_synthetic"),
    "curve_pending": Reason("with a curve that is still being processed"),
    "untrustworthy": Reason("with a doubtful curve (crosshead strain or an implausible modulus)", "include_invalid"),
    "invalid_fracture": Reason("without a valid fracture", "include_invalid"),
    "curve_failed": Reason("with a curve that could not be reduced"),
    "no_curve": Reason("without a curve"),
    "no_value": Reason("without the values needed"),
}
# Everything of a specimen that a result can depend on. A reduction never changes, so its id stands for its values.
_SIGNED = (
    *(path for name, path in (FACETS | NOMINAL_FACETS).items() if name != "label"),
    *(f"reported_{name}" for name in PROPERTIES),
    "wire__manufacturer__name",
    "test_date",
    "synthetic",
    "curve__reduction__pk",
    "curve__reduction__status",
)


def resolved(population: Mapping[str, Any], user: User) -> dict[str, Any]:
    """The filters and switches, with a saved population's put in its place."""
    given = dict(population)
    if (pk := given.pop("saved", None)) is None:
        return given
    saved = Population.objects.visible_to(user).filter(pk=pk).first()
    if saved is None:
        raise InputError("does_not_exist", f"There is no population {pk} that you can use.", "population.saved")
    return {**saved.filters, **given}


def candidates(filters: Mapping[str, Any], user: User, need: str | None) -> QuerySet:
    """The matching specimens that the user may see. Each has `left_out` (a reason, or null) and a `signature`."""
    criteria = {name: value for name, value in filters.items() if name not in SWITCHES}
    reasons = [When(condition, then=Value(code)) for code, condition in _conditions(filters, need).items()]
    return matching(Specimen.objects.visible_to(user), criteria).annotate(
        left_out=Case(*reasons, output_field=CharField()),
        signature=Func(
            *_SIGNED, template="hash_record_extended(ROW(%(expressions)s), 0)", output_field=BigIntegerField()
        ),
    )


def _conditions(filters: Mapping[str, Any], need: str | None) -> dict[str, Q]:
    invalid_too = bool(filters.get("include_invalid"))
    conditions = {}
    if not (filters.get("include_excluded") or filters.get("excluded")):
        conditions["excluded"] = Q(excluded=True)
    if not (filters.get("include_synthetic") or filters.get("synthetic")):
        conditions["synthetic"] = Q(synthetic=True)
    conditions["curve_pending"] = Q(curve__reduction__status__in=[Status.QUEUED, Status.RUNNING])
    if not invalid_too:
        conditions["untrustworthy"] = Q(curve__reduction__trustworthy=False)
    failed = Q(curve__reduction__status=Status.FAILED)
    if need == CURVE:
        conditions |= {"curve_failed": failed, "no_curve": Q(curve__reduction__grid__isnull=True)}
    elif need:
        if PROPERTIES[need].needs_valid_fracture and not invalid_too:
            conditions["invalid_fracture"] = Q(fracture_location__in=Specimen.INVALID_FRACTURES)
        missing = Q(IsNull(property_value(need, any_fracture=True), True))
        conditions |= {"curve_failed": failed & missing, "no_value": missing}
    return conditions


def fingerprint(population: Mapping[str, Any], user: User, need: str | None) -> str:
    """The sum of the members' signatures: it changes when one joins, leaves or is corrected."""
    members = candidates(resolved(population, user), user, need).filter(left_out__isnull=True)
    return str(members.aggregate(total=Sum("signature"))["total"] or 0)
