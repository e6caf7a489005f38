"""The long-term loss, from one or more relaxation tests."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction

from fits.analyses import Outcome
from fits.methods.relaxation import FUNCTIONS, REASONS, VERSION, Series
from fits.methods.relaxation.code_curves import CODE_TEMPERATURE_C, code_curve
from fits.methods.relaxation.series import TEMPERATURE_TOLERANCE_C, evenly_in_log_time
from fits.models import Analysis
from fits.relaxation import conformance, series_of
from fits.relaxation_methods import METHODS, Settings, flattened
from materials.models import User
from materials.models.relaxation import RelaxationTest
from tendonbase.notices import InputError, Notice

PLOTTED_READINGS = 300
# A test's warnings that bear on a result and quote none of its losses.
_CARRIED = ("missing_time", "missing_reading", "start_assumed", "unit_inferred", "loss_falls", "loss_very_small")
_REASONS = REASONS | {"no_recommendation": "no function gives possible, rising losses at all the asked times"}


def usable_tests(user: User, ids: list[int], *, lock: bool = False) -> list[RelaxationTest]:
    """In the order given."""
    tests = RelaxationTest.objects.visible_to(user).filter(pk__in=ids).select_related("specimen__wire").order_by("pk")
    found = {test.pk: test for test in (tests.select_for_update(no_key=True, of=["self"]) if lock else tests)}
    for place, pk in enumerate(ids, 1):
        if pk not in found:
            raise InputError(
                "does_not_exist", f"Test {place} of those given is no longer one that you can use.", "tests"
            )
        if found[pk].excluded or found[pk].specimen.excluded:
            raise InputError("excluded", f"Test {place} of those given is excluded, or its specimen is.", "tests")
    return [found[pk] for pk in ids]


def run(analysis: Analysis) -> Outcome:
    settings = analysis.settings
    # An edit either ends before this reading of the tests, or follows it and finds a result to mark stale.
    with transaction.atomic():
        tests = usable_tests(analysis.requested_by, settings["tests"], lock=True)
        specimen_ids = sorted({test.specimen_id for test in tests})
        Analysis.objects.filter(pk=analysis.pk).update(specimen_ids=specimen_ids, stale=False)
    series = [series_of(test) for test in tests]
    answer = METHODS[settings["method"]].run(series, settings)
    result = {name: value for name, value in answer.result.items() if name != "warnings"}
    result |= {
        "method": settings["method"],
        "synthetic": any(test.specimen.synthetic for test in tests),
        "overlays": overlays(settings, result["initial_stress_ratio"], result["time_h"]),
    }
    result["reasons"] = {code: _REASONS[code] for code in _reason_codes([result, answer.private])}
    members = [member(test, each) | _judged(test, settings) for test, each in zip(tests, series, strict=True)]
    warnings = [
        *_choice_notices(settings),
        *_member_notices(tests, series),
        *answer.warnings,
        *_overlay_notices(result, series),
    ]
    basis = {"tests": {str(test.pk): test.updated_at.isoformat() for test in tests}}
    return Outcome(result, specimen_ids, VERSION, warnings, answer.private | {"members": members}, basis)


def overlays(settings: Settings, initial_stress_ratio: float, times_h: list[float]) -> list[dict[str, Any]]:
    options = {name: settings.get(name) for name in ("rho_1000_percent", "yield_ratio")}
    keys = dict.fromkeys(settings.get("overlays") or ())
    return [flattened(code_curve(key, initial_stress_ratio, times_h=times_h, **options)) for key in keys]


def member(test: RelaxationTest, series: Series) -> dict[str, Any]:
    shown = evenly_in_log_time(series.time_h, PLOTTED_READINGS)
    return {
        "id": test.pk,
        "label": test.label or test.specimen.label,
        "specimen": test.specimen_id,
        "wire": test.specimen.wire_id,
        "temperature_c": test.temperature_c,
        "initial_stress_ratio": test.initial_stress_ratio,
        "reading_count": test.reading_count,
        "time_h": series.time_h[shown].tolist(),
        "loss_percent": series.loss_percent[shown].tolist(),
        "warnings": test.warnings,
    }


def _judged(test: RelaxationTest, settings: Settings) -> dict[str, Any]:
    fit = {"from_h": settings["from_h"], "to_h": settings.get("to_h")}
    if settings["method"] in FUNCTIONS:
        fit["method"] = settings["method"]
    return {"conformance": conformance(test, settings.get("limit_percent"), **fit)}


def _reason_codes(part: Any) -> Iterator[str]:
    """Those of every table of losses within a result, and of the ends of its intervals."""
    if isinstance(part, dict) and "reason" in part:
        yield from filter(None, (*part["reason"], *part["low_reason"], *part["high_reason"]))
    for inner in part.values() if isinstance(part, dict) else part:
        if isinstance(inner, dict | list | tuple):
            yield from _reason_codes(inner)


def _choice_notices(settings: Settings) -> Iterator[Notice]:
    if "method" in settings["chosen"]:
        used = FUNCTIONS[settings["method"]].title if settings["method"] in FUNCTIONS else "Larson-Miller master curve"
        detail = f"No method was given, so the {used} was used. Compare the functions on a test to see how they differ."
        yield Notice("default_method", detail)
    if "temperature_c" in settings["chosen"]:
        detail = f"No temperature was given, so the losses are for the coldest test's {settings['temperature_c']:g} °C."
        yield Notice("default_temperature_c", detail)


def _member_notices(tests: list[RelaxationTest], series: list[Series]) -> Iterator[Notice]:
    if len({test.specimen.wire_id for test in tests}) > 1:
        yield Notice("mixed_wires", "The tests are of different wires. Combine them only if they are one steel.")
    elif len({test.specimen.heat for test in tests} - {""}) > 1:
        yield Notice("mixed_heats", "The tests are of different heats, which may relax differently.")
    if synthetic := sum(test.specimen.synthetic for test in tests):
        if synthetic < len(tests):
            yield Notice("mixed_synthetic", "Synthetic and measured tests are combined. Do not design with this.")
        yield Notice("synthetic", "This rests on synthetic readings, and describes no real steel.")
    for test, each in zip(tests, series, strict=True):
        for warning in test.warnings:
            if warning["code"] in _CARRIED:
                yield Notice(warning["code"], f"In {each.name}: {warning['detail']}")


def _overlay_notices(result: dict[str, Any], series: list[Series]) -> Iterator[Notice]:
    temperatures = [result["temperature_c"], *(each.temperature_c for each in series)]
    if result["overlays"] and max(abs(at - CODE_TEMPERATURE_C) for at in temperatures) > TEMPERATURE_TOLERANCE_C:
        yield Notice("overlay_temperature", f"The code curves are for {CODE_TEMPERATURE_C:g} °C only.")
