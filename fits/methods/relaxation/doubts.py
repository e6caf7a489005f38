"""Reasons to distrust a predicted loss."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from fits.methods.relaxation.fitting import Fit
from fits.methods.relaxation.losses import CURVE_POINTS, Losses, listed
from fits.methods.relaxation.series import TEMPERATURE_TOLERANCE_C, Floats, Series, hours, same_stress_ratio
from tendonbase.notices import Notice

FULL_TEST_H = 1000.0
# Readings are taken in working hours, so a 1000 h test may end at 984 h.
TIMING_SLACK = 1.05
LONG_REACH = 10.0
# The exponent 0.75 (1 − μ) of EN 1992-1-1 at μ = 0.5, below any stress used in prestressing.
STEEPEST_GROWTH = 0.375
ROUND_OFF_PERCENT = 1e-6


def plausible_ceiling(temperature_c: float) -> float:
    """The loss in percent that parts the values Erdélyi's Table 4 marks "improbably high" from the others."""
    return float(np.interp(temperature_c, (25, 40, 80), (25, 34, 40)))


def short_test_notices(last_h: float, subject: str) -> list[Notice]:
    if last_h * TIMING_SLACK >= FULL_TEST_H:
        return []
    detail = (
        f"The readings used from {subject} end at {hours(last_h)}, short of the usual {hours(FULL_TEST_H)}. "
        "Predictions from short tests are often too low."
    )
    return [Notice("short_test", detail)]


def long_reach_notices(last_h: float, latest_asked_h: float, subject: str) -> list[Notice]:
    if latest_asked_h <= LONG_REACH * last_h:
        return []
    detail = (
        f"{hours(latest_asked_h)} is {latest_asked_h / last_h:,.0f} times the last reading used from {subject}. "
        "That far out the choice of function decides the answer: compare several. "
        "Erdélyi (1973) asks for 5,000 to 10,000 h of readings."
    )
    return [Notice("long_reach", detail)]


def implausible_notices(losses: Losses, temperature_c: float, subject: str) -> list[Notice]:
    ceiling = plausible_ceiling(temperature_c)
    if not (times := [time for time, loss in losses.known() if loss > ceiling]):
        return []
    detail = (
        f"The loss for {subject} is over {ceiling:.3g} % at {listed(times)}, "
        f"which is improbably high at {temperature_c:g} °C."
    )
    return [Notice("implausible", detail)]


def below_reading_notices(losses: Losses, series: Series, subject: str) -> list[Notice]:
    """Relaxation does not reverse, so no later loss can be less than the last reading."""
    last_h = series.span_h()[1]
    last = float(series.measured(last_h))
    if not (times := [time for time, loss in losses.known() if time > last_h and loss < last - ROUND_OFF_PERCENT]):
        return []
    detail = (
        f"The loss for {subject} at {listed(times)} is below that already measured at {hours(last_h)}, "
        "so it is too low."
    )
    return [Notice("below_last_reading", detail)]


def _runaway_notices(fit: Fit, losses: Losses) -> list[Notice]:
    last_h = fit.window.to_h
    last = fit.estimate([last_h]).loss[0]
    far = [(time, loss) for time, loss in losses.known() if time > LONG_REACH * last_h]
    if not (times := [time for time, loss in far if loss > last * (time / last_h) ** STEEPEST_GROWTH]):
        return []
    detail = (
        f"The loss for {fit.name} at {listed(times)} has grown faster than t^{STEEPEST_GROWTH} since the last reading, "
        "which is steeper than the Eurocode's curve at any practical stress."
    )
    return [Notice("implausible", detail)]


def _falling_notices(fit: Fit, latest_h: float) -> list[Notice]:
    start = max(fit.window.from_h, min(fit.window.to_h, latest_h / 2))
    if latest_h <= start:
        return []
    times = np.geomspace(start, latest_h, CURVE_POINTS)
    loss = fit.estimate(times).loss
    falling = np.flatnonzero(loss[1:] < loss[:-1] - ROUND_OFF_PERCENT)
    if not falling.size:
        return []
    detail = (
        f"The curve of {fit.name} is falling by {hours(times[falling[0]])}. "
        "Relaxation does not reverse: do not use its later values."
    )
    return [Notice("falling", detail)]


def fit_notices(fit: Fit, losses: Losses) -> list[Notice]:
    """Every doubt about taking these losses from this fit."""
    latest_h = max(losses.time_h)
    notices = [
        *fit.notices,
        *short_test_notices(fit.window.to_h, fit.series.name),
        *long_reach_notices(fit.window.to_h, latest_h, fit.series.name),
        *(implausible_notices(losses, fit.series.temperature_c, fit.name) or _runaway_notices(fit, losses)),
        *_falling_notices(fit, latest_h),
        *below_reading_notices(losses, fit.series, fit.name),
    ]
    if early := [time for time in losses.time_h if 0 < time < fit.window.from_h]:
        detail = f"The fit to {fit.series.name} starts at {hours(fit.window.from_h)}, later than {listed(early)}."
        notices.append(Notice("before_window", detail))
    return notices


def outside_temperature_notices(tests: Sequence[Series], temperature_c: float) -> list[Notice]:
    tested = [series.temperature_c for series in tests]
    if min(tested) <= temperature_c <= max(tested):
        return []
    detail = f"{temperature_c:g} °C is outside the tested {min(tested):g} to {max(tested):g} °C."
    return [Notice("outside_tested_temperatures", detail)]


def crossing_h(times: Floats, upper: Floats, lower: Floats) -> float | None:
    """When the curve that should be the upper one last drops below the other, interpolated in log t.

    The last, because scatter can make two close curves swap places for a while early on.
    """
    with np.errstate(invalid="ignore"):
        gap = upper - lower
    drops = np.flatnonzero(np.diff((gap < -ROUND_OFF_PERCENT).astype(int), prepend=0) == 1)
    if not drops.size:
        return None
    index = drops[-1]
    if index == 0 or not np.isfinite(gap[index - 1 : index + 1]).all():
        return float(times[index])
    return float(np.exp(np.interp(0, gap[[index, index - 1]], np.log(times[[index, index - 1]]))))


def about(time_h: float) -> str:
    return f"about {hours(float(f'{time_h:.2g}'))}"


def crossing_notices(fits: Sequence[Fit], latest_h: float) -> list[Notice]:
    """A hotter test must lose more than a colder one from the same stress ratio."""
    notices = []
    for hot, cold in permutations(fits, 2):
        start = max(hot.window.from_h, cold.window.from_h)
        hotter = hot.series.temperature_c - cold.series.temperature_c > TEMPERATURE_TOLERANCE_C
        alike = same_stress_ratio(hot.series.initial_stress_ratio, cold.series.initial_stress_ratio)
        if not (hotter and alike and latest_h >= start):
            continue
        times = np.geomspace(start, latest_h, CURVE_POINTS)
        if crossing := crossing_h(times, hot.estimate(times).loss, cold.estimate(times).loss):
            detail = (
                f"At {about(crossing)} the curve of {hot.series.name} passes below that of "
                f"{cold.series.name}. Hotter steel relaxes more, so at least one of them is wrong there."
            )
            notices.append(Notice("curves_cross", detail))
    return notices
