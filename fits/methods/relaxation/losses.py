"""Losses over time as every result reports them: a number from 0 to 100 %, or None with the reason."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fits.methods.relaxation.series import Floats, checked_numbers, hours
from tendonbase.notices import InputError, Notice

HOURS_PER_YEAR = 8766.0
DEFAULT_TIMES_H = (1000.0, 50 * HOURS_PER_YEAR, 100 * HOURS_PER_YEAR, 1e6)
LATEST_TIME_H = 1e9
MOST_TIMES = 1000
CURVE_POINTS = 120

REASONS = {
    "over_100_percent": "the function passes 100 % of the initial stress, which no steel can lose",
    "below_zero": "the function is below zero",
    "not_computable": "the function has no finite value",
    "no_readings": "the readings do not cover that time, and no function could be fitted to reach it",
    "past_vertex": "the parameter lies past the parabola's vertex, where the loss would fall; use the straight line",
    "not_parallel": "the curves have not become parallel, so the excess cannot be carried past the readings",
    "excess_not_rising": "the loss does not rise with temperature there, so the excess follows no power law",
    "before_1_h": "the formula does not apply before 1 h",
    "below_stress_threshold": "the formula does not apply below 0.55 of the yield strength",
}


@dataclass(frozen=True)
class Estimate:
    """Raw values of a function and of its interval, in percent. They may be impossible: report through `tabulate`."""

    loss: Floats
    low: Floats
    high: Floats

    @classmethod
    def without_interval(cls, loss: Floats) -> "Estimate":
        return cls(loss, np.full_like(loss, np.nan), np.full_like(loss, np.nan))

    def plus(self, loss: Floats | float) -> "Estimate":
        return Estimate(self.loss + loss, self.low + loss, self.high + loss)

    def where(self, keep: NDArray[np.bool_], other: "Estimate") -> "Estimate":
        pairs = ((self.loss, other.loss), (self.low, other.low), (self.high, other.high))
        return Estimate(*(np.where(keep, mine, theirs) for mine, theirs in pairs))


@dataclass(frozen=True)
class Losses:
    """Columns of equal length. Reasons are keys of REASONS; `extrapolated` is true outside the measured span."""

    time_h: tuple[float, ...]
    loss_percent: tuple[float | None, ...]
    low_percent: tuple[float | None, ...]
    high_percent: tuple[float | None, ...]
    reason: tuple[str | None, ...]
    low_reason: tuple[str | None, ...]
    high_reason: tuple[str | None, ...]
    extrapolated: tuple[bool, ...]

    def known(self) -> list[tuple[float, float]]:
        """(time, loss) wherever there is a loss."""
        return [(time, loss) for time, loss in zip(self.time_h, self.loss_percent, strict=True) if loss is not None]


def asked_times(times_h: ArrayLike | None) -> Floats:
    """The times a caller asks for, in the caller's order."""
    times = checked_numbers(DEFAULT_TIMES_H if times_h is None else times_h, 0, LATEST_TIME_H, "times_h", "Give hours.")
    if times.size > MOST_TIMES:
        raise InputError("too_many_times", f"times_h has {times.size} values; give {MOST_TIMES} at most.", "times_h")
    return times


def curve_times(span_h: tuple[float, float], times: Floats, corners: Iterable[float] = ()) -> Floats:
    """Times for a plot, even in log t, over the span and the asked times. The span's ends and corners are exact."""
    fixed = np.array([*span_h, *corners, *times[times > 0]])
    return np.union1d(np.geomspace(fixed.min(), fixed.max(), CURVE_POINTS), fixed)


def _reported(value: float, missing: str | None) -> tuple[float | None, str | None]:
    if np.isnan(value):
        return None, missing
    if value > 100:
        return None, "over_100_percent"
    # Round-off can leave a true zero just below it.
    return (None, "below_zero") if value < -1e-12 else (max(float(value), 0.0), None)


def tabulate(
    times: Floats,
    estimate: Estimate,
    span_h: tuple[float, float] | None,
    withheld: Mapping[str, NDArray[np.bool_]] | None = None,
) -> Losses:
    """The one gate between a function and a result. `withheld` maps a reason to the times it rules out.

    At time zero the loss is zero by definition. A value that is not reported has no interval.
    """
    rows = []
    for index, time in enumerate(times):
        ruled_out = next((reason for reason, mask in (withheld or {}).items() if mask[index]), None)
        loss, reason = (None, ruled_out) if ruled_out else _reported(estimate.loss[index], "not_computable")
        (low, low_reason), (high, high_reason) = (
            (None, reason) if reason else _reported(bound[index], None) for bound in (estimate.low, estimate.high)
        )
        outside = span_h is not None and not span_h[0] <= time <= span_h[1]
        row = (float(time), loss, low, high, reason, low_reason, high_reason, outside)
        rows.append(row if time > 0 else (0.0, 0.0, None, None, None, None, None, False))
    return Losses(*zip(*rows, strict=True))


def listed(times_h: Sequence[float]) -> str:
    """A few times in full; many as a range."""
    if len(times_h) > 4:
        return f"{len(times_h)} times from {hours(min(times_h))} to {hours(max(times_h))}"
    return ", ".join(hours(time) for time in times_h)


def missing_value_notices(losses: Losses, subject: str) -> list[Notice]:
    """One notice for each reason that a loss, or an end of its interval, is None."""
    notices = []
    for code, text in REASONS.items():
        if times := [time for time, reason in zip(losses.time_h, losses.reason, strict=True) if reason == code]:
            notices.append(Notice(code, f"No loss is given for {subject} at {listed(times)}: {text}."))
    ends = zip(losses.time_h, losses.reason, losses.low_reason, losses.high_reason, strict=True)
    if times := [time for time, reason, low, high in ends if not reason and (low or high)]:
        detail = f"The interval for {subject} runs outside 0 to 100 % at {listed(times)}; that end is not given."
        notices.append(Notice("interval_out_of_range", detail))
    return notices
