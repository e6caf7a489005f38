"""The loss at 1000 h against a specification's limit."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fits.methods.conformance.astm import LOW_RELAXATION_PERCENT
from fits.methods.relaxation.doubts import ROUND_OFF_PERCENT
from fits.methods.relaxation.extrapolation import extrapolate
from fits.methods.relaxation.fitting import UNFITTABLE
from fits.methods.relaxation.functions import DEFAULT_METHOD, function_type
from fits.methods.relaxation.series import (
    DEFAULT_FROM_H,
    TEMPERATURE_TOLERANCE_C,
    Series,
    check_range,
    check_stress_ratio,
    check_temperature,
    hours,
    same_stress_ratio,
)
from tendonbase.notices import InputError, Notice

LIMIT_TIME_H = 1000.0
SHORTEST_TEST_H = 100.0

Basis = Literal["measured", "interpolated", "extrapolated"]
Verdict = Literal["pass", "fail", "incomplete", "not_applicable"]


@dataclass(frozen=True)
class Limit:
    """The most that may be lost in 1000 h, from one stress ratio at one temperature."""

    loss_percent: float
    initial_stress_ratio: float
    source: str
    temperature_c: float = 20.0

    def __post_init__(self) -> None:
        check_range(self.loss_percent, 0.01, 100, "loss_percent")
        check_stress_ratio(self.initial_stress_ratio)
        check_temperature(self.temperature_c)


LOW_RELAXATION_LIMIT = Limit(
    LOW_RELAXATION_PERCENT,
    0.7,
    "The usual limit for low-relaxation steel. Second-hand: not checked against the text of a standard.",
)


@dataclass(frozen=True)
class ThousandHourLoss:
    """Low and high are the neighbouring readings when interpolated, and the 95 % interval when extrapolated."""

    loss_percent: float | None
    basis: Basis | None = None
    low_percent: float | None = None
    high_percent: float | None = None
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class LimitCheck:
    verdict: Verdict
    detail: str
    limit: Limit
    loss_percent: float | None
    basis: Basis | None
    low_percent: float | None
    high_percent: float | None
    warnings: tuple[Notice, ...]


def _extrapolated(series: Series, method: str, from_h: float, to_h: float | None) -> ThousandHourLoss:
    try:
        result = extrapolate(series, method, from_h=from_h, to_h=to_h, times_h=[LIMIT_TIME_H])
    except InputError as error:
        if error.code not in UNFITTABLE:
            raise
        return ThousandHourLoss(None, warnings=(Notice("no_1000_h_value", error.detail),))
    if result.window.to_h < SHORTEST_TEST_H:
        detail = f"The readings used end at {hours(result.window.to_h)}; it takes {hours(SHORTEST_TEST_H)} or more."
        return ThousandHourLoss(None, warnings=(Notice("no_1000_h_value", detail),))
    detail = (
        f"The 1000 h value was not measured: it is extrapolated by the {function_type(method).title} from the "
        f"readings at {hours(result.window.from_h)} to {hours(result.window.to_h)}."
    )
    (loss,), (low,), (high,) = result.losses.loss_percent, result.losses.low_percent, result.losses.high_percent
    return ThousandHourLoss(loss, "extrapolated", low, high, (Notice("extrapolated_1000_h", detail), *result.warnings))


def loss_at_1000_h(
    series: Series, method: str = DEFAULT_METHOD, *, from_h: float = DEFAULT_FROM_H, to_h: float | None = None
) -> ThousandHourLoss:
    """The reading at 1000 h; else the value between the readings on either side, in log t; else an extrapolation."""
    function_type(method)
    time = series.time_h[series.time_h > 0]
    if not time.size or not time[0] <= LIMIT_TIME_H <= time[-1]:
        return _extrapolated(series, method, from_h, to_h)
    before, after = time[time <= LIMIT_TIME_H][-1], time[time >= LIMIT_TIME_H][0]
    loss, *neighbours = (float(value) for value in series.measured([LIMIT_TIME_H, before, after]))
    if min(neighbours) < 0:
        detail = "The readings around 1000 h show a gain in stress. Check the temperature record and the load cell."
        return ThousandHourLoss(None, warnings=(Notice("no_1000_h_value", detail),))
    if before == after:
        return ThousandHourLoss(loss, "measured")
    return ThousandHourLoss(loss, "interpolated", min(neighbours), max(neighbours))


def _judge(series: Series, limit: Limit, value: ThousandHourLoss) -> tuple[Verdict, str]:
    same_temperature = abs(series.temperature_c - limit.temperature_c) <= TEMPERATURE_TOLERANCE_C
    if not (same_temperature and same_stress_ratio(series.initial_stress_ratio, limit.initial_stress_ratio)):
        return "not_applicable", (
            f"The limit is for a stress ratio of {limit.initial_stress_ratio:g} at {limit.temperature_c:g} °C; "
            f"the test ran at {series.initial_stress_ratio:g} and {series.temperature_c:g} °C."
        )
    allowed = f"the limit of {limit.loss_percent:g} %"
    ceiling = limit.loss_percent + 1e-9
    last_h = float(series.time_h[-1])
    last = float(series.measured(last_h)) if 0 < last_h < LIMIT_TIME_H else 0.0
    if last > ceiling:
        return "fail", f"The {last:.4g} % measured at {hours(last_h)} is already over {allowed}."
    if value.loss_percent is None:
        return "incomplete", "The readings give no 1000 h value."
    found = f"The {value.basis} loss at 1000 h, {value.loss_percent:.4g} %,"
    if value.loss_percent > ceiling:
        return "fail", f"{found} is over {allowed}."
    high = np.inf if value.high_percent is None else value.high_percent
    if value.basis != "measured" and high > ceiling:
        return "incomplete", f"{found} is within {allowed}, but its upper bound is not. A reading at 1000 h decides."
    if last > high + ROUND_OFF_PERCENT:
        return "incomplete", f"{found} is too low: {last:.4g} % was measured at {hours(last_h)} already."
    if any(notice.code in ("falling", "levels_off") for notice in value.warnings):
        return "incomplete", f"{found} comes from a curve that falls or levels off, so it may be too low."
    return "pass", f"{found} is within {allowed}."


def check_limit(
    series: Series,
    limit: Limit = LOW_RELAXATION_LIMIT,
    method: str = DEFAULT_METHOD,
    *,
    from_h: float = DEFAULT_FROM_H,
    to_h: float | None = None,
) -> LimitCheck:
    """Judge the 1000 h loss. The method and window matter only when the readings do not reach 1000 h."""
    value = loss_at_1000_h(series, method, from_h=from_h, to_h=to_h)
    verdict, detail = _judge(series, limit, value)
    return LimitCheck(verdict, detail, limit, **vars(value))
