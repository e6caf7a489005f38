"""What all analyses share: requesting one, running it, and marking it stale.

Each kind is a module here, whose `run(analysis)` returns an Outcome or raises InputError.
"""

from dataclasses import dataclass, field
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.utils.module_loading import import_string

from fits.jobs import enqueue
from fits.models import Analysis, Fit
from materials.editing import store
from materials.models import User
from tendonbase.notices import Notice


@dataclass(frozen=True)
class Outcome:
    """Plain JSON values in stored units. Only `member_details` may name a member or give its own numbers."""

    result: dict[str, Any]
    specimen_ids: list[int]
    method_version: str
    warnings: list[Notice] = field(default_factory=list)
    member_details: dict[str, Any] | None = None
    basis: dict[str, Any] | None = None
    roster: dict[str, Any] | None = None
    gives_members_away: bool = False


@transaction.atomic
def request_analysis(*, user: User, kind: str, settings: dict[str, Any], **fields: Any) -> Analysis:
    analysis = Analysis(organization_id=user.organization_id, requested_by=user, kind=kind, settings=settings, **fields)
    store(analysis)
    enqueue([analysis])
    return analysis


def run_analysis(analysis: Analysis) -> None:
    outcome: Outcome = import_string(f"{__name__}.{analysis.kind}.run")(analysis)
    analysis.result, analysis.member_details = outcome.result, outcome.member_details
    analysis.specimen_ids, analysis.basis = outcome.specimen_ids, outcome.basis
    analysis.roster, analysis.gives_members_away = outcome.roster, outcome.gives_members_away
    analysis.method_version = outcome.method_version
    analysis.warn(outcome.warnings)


def mark_stale(specimen_ids: list[int]) -> None:
    outdate(Analysis.objects.filter(specimen_ids__overlap=specimen_ids))


def outdate(analyses: QuerySet) -> None:
    """Mark results stale. The fits of a mean curve turn stale with it, which `updated_since` must show."""
    if ids := list(analyses.filter(stale=False).values_list("pk", flat=True)):
        Analysis.objects.filter(pk__in=ids).update(stale=True, updated_at=Now())
        Fit.objects.filter(mean_curve__in=ids).update(updated_at=Now())
