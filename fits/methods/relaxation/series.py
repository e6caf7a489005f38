"""The readings of one relaxation test, and the part of them that a fit uses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tendonbase.notices import InputError, Notice

Floats = NDArray[np.float64]

DEFAULT_FROM_H = 24.0
LONGEST_TEST_H = 1e6
# A room that cools makes the first readings slightly negative. Anything lower is a wrong sign.
LOWEST_READING_PERCENT = -1.0
TEMPERATURE_RANGE_C = (-200.0, 600.0)
STRESS_RATIO_TOLERANCE = 0.005
TEMPERATURE_TOLERANCE_C = 2.0


def hours(time_h: float) -> str:
    """'438,300 h', for messages."""
    return f"{time_h:,.0f} h" if time_h >= 1000 else f"{time_h:.4g} h"


def check_range(value: float, low: float, high: float, field: str, advice: str = "") -> None:
    if not low <= value <= high:
        detail = f"{field} is {value:g}; it must be from {low:g} to {high:g}. {advice}"
        raise InputError("out_of_range", detail.strip(), field)


def check_stress_ratio(ratio: float, field: str = "initial_stress_ratio") -> None:
    check_range(ratio, 0.01, 1, field, "It is a share of the tensile strength: give 70 % as 0.7.")


def check_temperature(temperature_c: float) -> None:
    check_range(temperature_c, *TEMPERATURE_RANGE_C, "temperature_c")


def checked_numbers(values: ArrayLike, low: float, high: float, field: str, advice: str = "") -> Floats:
    """A flat array of one or more numbers, each from low to high."""
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError("not_numbers", f"{field} must be a list of numbers.", field) from error
    if array.ndim != 1 or not array.size:
        raise InputError("not_numbers", f"{field} must be a list of at least one number.", field)
    bad = np.flatnonzero(~((array >= low) & (array <= high)))
    if bad.size:
        detail = f"Value {bad[0] + 1} of {field} is {array[bad[0]]:g}; it must be from {low:g} to {high:g}. {advice}"
        raise InputError("out_of_range", detail.strip(), field)
    return array


@dataclass(frozen=True, eq=False, init=False)
class Series:
    """One isothermal test, sorted by time. The loss is in percent of the initial stress."""

    time_h: Floats
    loss_percent: Floats
    temperature_c: float
    initial_stress_ratio: float

    def __init__(
        self, time_h: ArrayLike, loss_percent: ArrayLike, temperature_c: float, initial_stress_ratio: float
    ) -> None:
        time = checked_numbers(time_h, 0, LONGEST_TEST_H, "time_h", "Give hours since loading.")
        loss = checked_numbers(
            loss_percent, LOWEST_READING_PERCENT, 100, "loss_percent", "Give the stress lost, as a positive percentage."
        )
        if time.size != loss.size:
            detail = f"There are {time.size} times and {loss.size} losses. Give one loss for each time."
            raise InputError("unequal_lengths", detail, "loss_percent")
        check_temperature(temperature_c)
        check_stress_ratio(initial_stress_ratio)
        order = np.argsort(time, kind="stable")
        for name, array in (("time_h", time[order]), ("loss_percent", loss[order])):
            array.flags.writeable = False
            object.__setattr__(self, name, array)
        object.__setattr__(self, "temperature_c", float(temperature_c))
        object.__setattr__(self, "initial_stress_ratio", float(initial_stress_ratio))

    @property
    def name(self) -> str:
        return f"the {self.temperature_c:g} °C test"

    def span_h(self) -> tuple[float, float]:
        """The times of the first and last readings after loading."""
        time = self.time_h[self.time_h > 0]
        if not time.size:
            raise InputError("too_few_readings", f"There is no reading after time zero in {self.name}.", "tests")
        return float(time[0]), float(time[-1])

    def measured(self, time_h: ArrayLike) -> Floats:
        """The readings joined by straight lines in log t; NaN outside them. Readings at one time are averaged."""
        self.span_h()
        started = self.time_h > 0
        time, group = np.unique(self.time_h[started], return_inverse=True)
        loss = np.bincount(group, self.loss_percent[started]) / np.bincount(group)
        with np.errstate(divide="ignore"):
            log_time = np.log10(np.asarray(time_h, dtype=float))
        return np.asarray(np.interp(log_time, np.log10(time), loss, left=np.nan, right=np.nan))


@dataclass(frozen=True)
class Window:
    """The readings that a fit used: the first and last of their times, and their number."""

    from_h: float
    to_h: float
    readings: int


def select(
    series: Series, from_h: float, to_h: float | None, *, logarithmic: bool
) -> tuple[Floats, Floats, list[Notice]]:
    """Times and losses from from_h to to_h inclusive, without time zero and, for a fit to log R, without R ≤ 0."""
    check_range(from_h, 0, LONGEST_TEST_H, "from_h")
    if to_h is not None and not to_h > from_h:
        raise InputError("empty_window", f"to_h is {to_h:g}; it must be later than from_h, {from_h:g}.", "to_h")
    time, loss = series.time_h, series.loss_percent
    inside = (time > 0) & (time >= from_h) & (time <= (np.inf if to_h is None else to_h))
    used = inside & (loss > 0) if logarithmic else inside
    notices = []
    if left_out := int(inside.sum() - used.sum()):
        detail = f"A loss of zero or less has no logarithm: the fit leaves out {left_out} reading(s) of {series.name}."
        notices.append(Notice("zero_loss_left_out", detail))
    return time[used], loss[used], notices


def evenly_in_log_time(time_h: Floats, most: int) -> NDArray[np.intp]:
    """Indices of enough readings to plot: all of a short test, else no more than `most`, with the last among them."""
    if time_h.size <= most:
        return np.arange(time_h.size)
    marks = np.geomspace(time_h[time_h > 0][0], time_h[-1], most)
    return np.unique(np.searchsorted(time_h, marks).clip(0, time_h.size - 1))


def same_stress_ratio(first: float, second: float) -> bool:
    return abs(first - second) <= STRESS_RATIO_TOLERANCE + 1e-12


def common_stress_ratio(tests: Sequence[Series]) -> float:
    """Methods that combine temperatures hold at one initial stress only."""
    if not tests:
        raise InputError("too_few_tests", "Give at least one test.", "tests")
    ratios = [series.initial_stress_ratio for series in tests]
    if not same_stress_ratio(min(ratios), max(ratios)):
        detail = (
            f"The tests start from {min(ratios):g} to {max(ratios):g} of the tensile strength. "
            "Temperatures can be combined at one stress ratio only: choose tests that share it."
        )
        raise InputError("mixed_stress_ratios", detail, "tests")
    return float(np.median(ratios))


def by_temperature(tests: Sequence[Series], at_least: int) -> list[list[Series]]:
    """Tests grouped by temperature, coldest first. Those within a test room's tolerance are replicates."""
    groups: list[list[Series]] = []
    for series in sorted(tests, key=lambda series: series.temperature_c):
        if not groups or series.temperature_c - groups[-1][0].temperature_c > TEMPERATURE_TOLERANCE_C:
            groups.append([])
        groups[-1].append(series)
    if len(groups) < at_least:
        detail = (
            f"This method needs tests at {at_least} or more temperatures, over {TEMPERATURE_TOLERANCE_C:g} °C apart; "
            f"these cover {len(groups)}."
        )
        raise InputError("too_few_temperatures", detail, "tests")
    return groups
