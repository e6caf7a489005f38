"""A result is stale once its filters give other members than it was computed from."""

import time
from datetime import timedelta
from typing import Any

from django.db.models import F, Max, Q, QuerySet
from django.db.models.functions import Now

from fits.analyses import outdate
from fits.models import Analysis, Fit, Reduction, Status
from fits.models.populations import Population
from fits.populations.selection import fingerprint
from materials.models import Specimen, Wire
from tendonbase.notices import InputError

# A row is stamped before its transaction commits, so results are checked again for this long after the last stamp.
SETTLING = timedelta(minutes=2)
RECHECK_AFTER = timedelta(seconds=3)
ROUND_S = 0.1
# The watcher rests this many times as long as it has worked.
REST = 9


def check_stale(analysis: Analysis) -> bool:
    """Mark the result if its members or its reference curve have changed. True if this call marked it."""
    if analysis.stale or analysis.status != Status.DONE:
        return False
    try:
        changed = _reference_is_stale(analysis) or any(
            fingerprint(state["population"], analysis.requested_by, state["need"]) != state["fingerprint"]
            for state in (analysis.basis or {}).get("populations", ())
        )
    except InputError:
        changed = True  # Its saved population is out of the requester's sight.
    if changed:
        outdate(Analysis.objects.filter(pk=analysis.pk))
        analysis.refresh_from_db(fields=["stale", "updated_at"])
    return changed


def _reference_is_stale(analysis: Analysis) -> bool:
    """Whether the stored curve that the result was computed with has itself gone out of date."""
    settings = analysis.settings
    reference = settings.get("compare_with") or settings.get("core", settings).get("curve")
    if not isinstance(reference, dict):
        return False
    if "fit" in reference:
        return Fit.objects.filter(Fit.STALE, pk=reference["fit"]).exists()
    ids = [reference[key] for key in ("design_curve", "strand_fit") if key in reference]
    source = Analysis.objects.filter(pk__in=ids).first()
    return source is not None and (source.stale or check_stale(source))


def _due() -> QuerySet:
    """Results never checked, or not since the records settled. While nothing is written there are none."""
    models: tuple[Any, ...] = (Specimen, Wire, Reduction, Population)
    stamps = [stamp for model in models if (stamp := model.objects.aggregate(last=Max("updated_at"))["last"])]
    due = Q(checked_at=None)
    if stamps:
        due |= Q(checked_at__lt=max(stamps) + SETTLING) & Q(checked_at__lt=Now() - RECHECK_AFTER)
    current = Analysis.objects.filter(due, status=Status.DONE, stale=False)
    return current.only("status", "stale", "settings", "basis", "requested_by").order_by(
        F("checked_at").asc(nulls_first=True)
    )


class Watcher:
    """Checks results in turn for the sweeper, in a tenth of its time at most, however many and large they are."""

    def __init__(self) -> None:
        self.rests_until = 0.0

    def look(self) -> None:
        if (start := time.monotonic()) < self.rests_until:
            return
        for analysis in _due()[:50]:
            # Stamped first, so that a result whose check fails does not hold up the others.
            Analysis.objects.filter(pk=analysis.pk).update(checked_at=Now())
            check_stale(analysis)
            if time.monotonic() - start > ROUND_S:
                break
        self.rests_until = time.monotonic() + REST * (time.monotonic() - start)
