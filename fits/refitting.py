"""Computing curves again after a method has changed. The old results stay, marked stale."""

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from fits.analyses import mark_stale
from fits.methods import fitting, reduction
from fits.models import Fit, Status
from fits.reducing import queue_reductions
from materials.models import Curve
from tendonbase.celery import LONG

# Curves a transaction: each is locked against edits until its batch commits.
BATCH = 500


def outdated_curves() -> QuerySet:
    """Those with a result of another method version, or with none because the work crashed."""
    other_version = ~Q(method_version__in=[fitting.VERSION, ""])
    crashed = Q(automatic=True, error_code="internal_error")
    old_fits = Fit.objects.filter(other_version | crashed, reduction=OuterRef("reduction"))
    finished = Curve.objects.filter(reduction__status__in=[Status.DONE, Status.FAILED])
    return finished.filter(~Q(reduction__method_version=reduction.VERSION) | Exists(old_fits))


def refit(curves: QuerySet) -> int:
    """Queue the curves behind single uploads, and return how many there were."""
    count, last = 0, 0
    while batch := dict(curves.filter(pk__gt=last).order_by("pk").values_list("pk", "specimen")[:BATCH]):
        with transaction.atomic():
            count += len(queue_reductions(Curve.objects.filter(pk__in=batch), LONG, force=True))
            mark_stale(list(batch.values()))
        last = max(batch)
    return count
