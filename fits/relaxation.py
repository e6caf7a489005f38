"""Relaxation tests as the inputs of results: changing them, deleting them, and judging their 1000 h loss."""

from dataclasses import asdict, replace
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Now

from fits.methods.conformance import SPECIFICATIONS, built_in_limits, limits_from_json
from fits.methods.relaxation import LOW_RELAXATION_LIMIT, Limit, Series, check_limit, loss_at_1000_h
from fits.models import Analysis, Status
from fits.records import save_record
from materials import relaxation_readings, relaxation_uploads
from materials.models import Wire
from materials.models.certificates import Specification
from materials.models.relaxation import RelaxationTest
from tendonbase.notices import ConflictError

KIND = "relaxation_extrapolation"


def series_of(test: RelaxationTest) -> Series:
    return Series(test.time_h, test.loss_percent, test.temperature_c, test.initial_stress_ratio)


def results_on(test: RelaxationTest) -> QuerySet:
    """Finished or not."""
    return Analysis.objects.filter(kind=KIND, settings__tests__contains=[test.pk]).exclude(status=Status.FAILED)


def after_test(test: RelaxationTest, changed: set[str]) -> None:
    """A job that is running has read the test as it was. One that is queued will wait for this edit."""
    results_on(test).filter(stale=False).exclude(status=Status.QUEUED).update(stale=True, updated_at=Now())


@transaction.atomic
def append_lists(*, test: RelaxationTest, lists: dict[str, Any]) -> None:
    """The caller holds the test's row, here and in append_file."""
    relaxation_readings.add_readings(test, relaxation_readings.read_lists(test, lists))
    save_record(test)


@transaction.atomic
def append_file(*, test: RelaxationTest, name: str, content: bytes, options: dict[str, Any]) -> None:
    relaxation_uploads.add_file(test=test, name=name, content=content, options=options)
    save_record(test)


def before_deleting_test(test: RelaxationTest) -> None:
    RelaxationTest.objects.select_for_update().filter(pk=test.pk).exists()
    if results_on(test).exists():
        raise ConflictError("in_use", "A stored result rests on this test. Exclude it with a reason instead.")


def limit_of(wire: Wire) -> Limit | None:
    """That of the wire's specification or, if it has none, the usual one for its class."""
    if not wire.specification:
        return LOW_RELAXATION_LIMIT if wire.relaxation_class == Wire.RelaxationClass.LOW else None
    own = Specification.objects.filter(organization=wire.organization_id, name__iexact=wire.specification).first()
    low_relaxation = wire.relaxation_class != Wire.RelaxationClass.STRESS_RELIEVED
    built_in = built_in_limits(wire.specification, system="si", low_relaxation=low_relaxation)
    for limit in (limits_from_json(own.limits, own.name) if own else built_in).limits:
        if limit.property == "relaxation_1000h_percent" and 0.01 <= (limit.maximum or 0) <= 100:
            source = limit.source if own else f"{SPECIFICATIONS[wire.specification]}: {limit.source}"
            return replace(LOW_RELAXATION_LIMIT, loss_percent=limit.maximum or 0, source=source)
    return None


def conformance(test: RelaxationTest, limit_percent: float | None = None, **fit: Any) -> dict[str, Any]:
    """A limit that is given is taken to be for the test's own conditions. `fit` is a method and a window."""
    series, limit = series_of(test), limit_of(test.specimen.wire)
    if limit_percent is not None:
        limit = Limit(limit_percent, test.initial_stress_ratio, "Given in the request.", test.temperature_c)
    if limit is None:
        detail = "No relaxation limit is known for this wire. Set its specification, or give a limit of your own."
        return {"verdict": "no_limit", "detail": detail, "limit": None, **asdict(loss_at_1000_h(series, **fit))}
    check = asdict(check_limit(series, limit, **fit))
    if test.excluded or test.specimen.excluded:
        return check | {"verdict": "not_applicable", "detail": "The test or its specimen is excluded."}
    if check["verdict"] == "pass" and test.doubts:
        return check | {"verdict": "incomplete", "detail": f"{check['detail']} However: {test.doubts[0]['detail']}"}
    return check
