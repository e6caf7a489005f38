"""Relaxation readings that are sent as lists, and how they join those already stored."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from materials.models.relaxation import RelaxationTest
from materials.readers.relaxation.elapsed import MAX_HOURS
from materials.readers.relaxation.losses import LOSS_RANGE
from materials.readers.relaxation.reading import MAX_READINGS
from tendonbase.notices import ConflictError, InputError, Notice, notice_dicts

HOURS_IN = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0, "d": 24.0}
TIME_LISTS = ("time_h", "time", "timestamps")
VALUE_LISTS = ("loss_percent", "load", "stress")
# What later readings are measured from.
ORIGINS = ("start", "initial_load", "initial_stress")
_NO_LOSS_PERCENT = 0.02


@dataclass(frozen=True)
class Readings:
    """Loss in percent by time in hours."""

    losses: dict[float, float]
    warnings: Sequence[Notice] = ()


def read_lists(test: RelaxationTest, given: dict[str, Any]) -> Readings:
    """One of TIME_LISTS and one of VALUE_LISTS, in stored units. ORIGINS that are new are set on the test."""
    time_name, value_name = _one_of(TIME_LISTS, given), _one_of(VALUE_LISTS, given)
    times, values = given[time_name], given[value_name]
    if len(times) != len(values):
        detail = f"There are {len(times)} times and {len(values)} readings. Give one reading for each time."
        raise InputError("lengths_differ", detail, value_name)
    if ("time_unit" in given) != (time_name == "time"):
        raise InputError("required", "`time` and `time_unit` go together.", "time_unit")
    _settle_origins(test, given)
    warnings = [*_left_out("missing_time", times, "time"), *_left_out("missing_reading", values, "value")]
    rows = [(number, *row) for number, row in enumerate(zip(times, values, strict=True), 1) if None not in row]
    if not rows:
        raise InputError("no_readings", "No reading has both a time and a value.", time_name)
    if time_name == "timestamps" and test.start is None:
        _, first, value = min(rows, key=lambda row: row[1])
        if test.pk or abs(_loss(test, value, value_name)) > _NO_LOSS_PERCENT:
            raise InputError("missing_start", "Give the time at which the load was applied.", "start")
        test.start = first
        warnings.append(Notice("start_assumed", "Time is counted from the first timestamp, which shows no loss."))

    losses: dict[float, float] = {}
    for number, time, value in rows:
        hour, loss = _hours(test, time, given.get("time_unit", "h")), _loss(test, value, value_name)
        if not 0 <= hour <= MAX_HOURS:
            detail = f"Reading {number} is at {hour:g} h. Times run from 0, at loading, to {MAX_HOURS:,.0f} h."
            raise InputError("implausible", detail, time_name)
        if not LOSS_RANGE[0] <= loss <= LOSS_RANGE[1]:
            advice = "Give what was lost, as a positive percentage."
            if value_name != "loss_percent":
                advice = f"Give the {value_name} that remains, and check initial_{value_name} and the units."
            detail = f"Reading {number}: a loss of {loss:.4g} % is not plausible. {advice}"
            raise InputError("implausible", detail, value_name)
        if losses.setdefault(hour, loss) != loss:
            detail = f"Reading {number} repeats the time {hour:g} h with another loss. Keep one of them."
            raise InputError("repeated_time", detail, time_name)
    return Readings(losses, warnings)


def _one_of(names: Sequence[str], given: dict[str, Any]) -> str:
    found = [name for name in names if name in given]
    if len(found) != 1:
        detail = f"Give exactly one of {', '.join(names)}."
        raise InputError("ambiguous" if found else "required", detail, found[-1] if found else names[0])
    return found[0]


def _settle_origins(test: RelaxationTest, given: dict[str, Any]) -> None:
    for name in ORIGINS:
        held, new = getattr(test, name), given.get(name)
        if held is None:
            setattr(test, name, new)
        elif new is not None and not (held == new if name == "start" else math.isclose(held, new, rel_tol=1e-5)):
            raise ConflictError("origin_differs", f"The stored readings count from another `{name}`.", name)


def _left_out(code: str, values: list[Any], name: str) -> list[Notice]:
    numbers = [str(number) for number, value in enumerate(values, 1) if value is None]
    listed = ", ".join(numbers[:20]) + (f" and {len(numbers) - 20:,} more" if numbers[20:] else "")
    return [Notice(code, f"Reading {listed}: left out, as the {name} is blank.")] if numbers else []


def _hours(test: RelaxationTest, time: float | datetime, unit: str) -> float:
    if isinstance(time, datetime):
        assert test.start
        return rounded((time - test.start).total_seconds() / 3600)
    return rounded(time * HOURS_IN[unit])


def _loss(test: RelaxationTest, value: float, name: str) -> float:
    if name == "loss_percent":
        return rounded(value)
    if (initial := getattr(test, f"initial_{name}")) is None:
        raise InputError("missing_initial_value", f"Give the {name} at time zero.", f"initial_{name}")
    return rounded(100 * (initial - value) / initial)


def rounded(value: float) -> float:
    """Without the noise of conversion, so that 90 min and 1.5 h are one time."""
    return float(f"{round(value, 10):.12g}") + 0.0


def add_readings(test: RelaxationTest, readings: Readings) -> None:
    """Readings that the test has already are passed over, so a request is safe to repeat. Not saved."""
    losses = dict(zip(test.time_h, test.loss_percent, strict=True))
    for hour, loss in readings.losses.items():
        if not math.isclose(held := losses.setdefault(hour, loss), loss, abs_tol=1e-6):
            detail = f"The test has {held:g} % at {hour:g} h, not {loss:g} %. To correct a reading, edit the test."
            raise ConflictError("reading_differs", detail)
    if len(losses) > len(test.time_h):
        _set(test, losses, readings.warnings)


def correct_readings(test: RelaxationTest, readings: Readings) -> None:
    """Replace all the readings, and note each that differs. Not saved."""
    before, after = dict(zip(test.time_h, test.loss_percent, strict=True)), readings.losses
    edited = [hour for hour in sorted({*before, *after}) if before.get(hour) != after.get(hour)]
    notes = [{"time_h": hour, "before": before.get(hour), "after": after.get(hour)} for hour in edited]
    test.corrections = [*test.corrections, *notes]
    _set(test, after, readings.warnings)


def _set(test: RelaxationTest, losses: dict[float, float], warnings: Sequence[Notice]) -> None:
    if len(losses) > MAX_READINGS:
        raise InputError("too_many_readings", f"A test holds {MAX_READINGS:,} readings at most.")
    test.time_h = sorted(losses)
    test.loss_percent = [losses[hour] for hour in test.time_h]
    new = notice_dicts(warnings)
    test.read_warnings = [*test.read_warnings, *(notice for notice in new if notice not in test.read_warnings)]
