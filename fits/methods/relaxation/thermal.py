"""The loss between tested temperatures: the coldest test plus a thermal excess (Erdélyi 1973, Eqs. 1 and 4)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.relaxation.doubts import TIMING_SLACK, implausible_notices, outside_temperature_notices
from fits.methods.relaxation.functions import DEFAULT_METHOD
from fits.methods.relaxation.history import History
from fits.methods.relaxation.losses import (
    DEFAULT_TIMES_H,
    Estimate,
    Losses,
    asked_times,
    curve_times,
    missing_value_notices,
    tabulate,
)
from fits.methods.relaxation.scatter import DEFAULT_CONFIDENCE
from fits.methods.relaxation.series import (
    DEFAULT_FROM_H,
    Floats,
    Series,
    by_temperature,
    check_temperature,
    common_stress_ratio,
    hours,
)
from tendonbase.notices import InputError, Notice

# Erdélyi's Table 3 from 100 to 1000 h: +3 and −12 % for the wire called parallel, +47 and +16 % for the other.
PARALLEL_CHANGE_PERCENT = 15.0


@dataclass(frozen=True)
class ExcessLaw:
    """Excess loss in percent = A (ΔT / 10)^c."""

    A: float
    c: float

    def excess(self, rise_c: float) -> float:
        with np.errstate(over="ignore"):
            return float(self.A * np.power(rise_c / 10, self.c))


@dataclass(frozen=True)
class Excess:
    """One temperature's loss over the coldest test's, at both ends of the last decade that all the tests share."""

    temperature_c: float
    earlier_percent: float
    latest_percent: float
    change_percent: float | None
    parallel: bool


@dataclass(frozen=True)
class ThermalInterpolation:
    """`losses` and `curve` are exponential; `linear` is for comparison only. `constants` hold at `latest_h`."""

    method: str
    temperature_c: float
    base_temperature_c: float
    initial_stress_ratio: float
    constants: ExcessLaw | None
    parallel: bool
    earlier_h: float
    latest_h: float
    excesses: tuple[Excess, ...]
    losses: Losses
    curve: Losses
    linear: Losses
    linear_curve: Losses
    warnings: tuple[Notice, ...]


def fit_excess_law(rise_c: Floats, excess_percent: Floats) -> ExcessLaw | None:
    """log ΔR = log A + c log(ΔT / 10) (Eq. 5), for two or more ΔT > 0. None unless ΔR is positive and rises."""
    if not np.all(excess_percent > 1e-9):
        return None
    c, log_a = np.polyfit(np.log10(rise_c / 10), np.log10(excess_percent), 1)
    return ExcessLaw(float(10**log_a), float(c)) if c > 1e-9 and abs(log_a) < 100 else None


def linear_excess(rise_c: float, hottest_rise_c: float, hottest_excess_percent: Floats) -> Floats:
    """Eq. 1: the excess in proportion to ΔT, through the hottest test as in Table 3."""
    return hottest_excess_percent * rise_c / hottest_rise_c


def check_parallel(temperature_c: float, earlier_percent: float, latest_percent: float) -> Excess:
    """Two curves are parallel once the gap between them holds steady over a decade of time."""
    change = 100 * (latest_percent / earlier_percent - 1) if earlier_percent > 1e-9 else None
    parallel = change is not None and abs(change) <= PARALLEL_CHANGE_PERCENT
    return Excess(temperature_c, earlier_percent, latest_percent, change, parallel)


def _shared_span_h(tests: Sequence[Series]) -> tuple[float, float]:
    first, last = max(series.span_h()[0] for series in tests), min(series.span_h()[1] for series in tests)
    if last / 10 < first:
        detail = (
            f"One test starts at {hours(first)} and one ends at {hours(last)}. To see whether the curves are parallel, "
            "all the tests must share a tenfold span of time, such as 100 to 1,000 h."
        )
        raise InputError("no_shared_span", detail, "tests")
    return first, last


def _parallel_notices(excesses: Sequence[Excess], last_h: float) -> list[Notice]:
    drifts = [
        f"at {excess.temperature_c:g} °C from {excess.earlier_percent:.3g} to {excess.latest_percent:.3g} %"
        for excess in excesses
        if not excess.parallel
    ]
    if not drifts:
        return []
    detail = (
        f"The curves are not parallel: between {hours(last_h / 10)} and {hours(last_h)} the excess goes "
        f"{' and '.join(drifts)}. A and c hold at {hours(last_h)} only; use Larson-Miller for later times."
    )
    return [Notice("not_parallel", detail)]


def interpolate_temperature(
    tests: Sequence[Series],
    temperature_c: float,
    method: str = DEFAULT_METHOD,
    *,
    from_h: float = DEFAULT_FROM_H,
    to_h: float | None = None,
    times_h: ArrayLike | None = None,
) -> ThermalInterpolation:
    """R(T) = R(T₀) + A (ΔT / 10)^c, from tests at three or more temperatures. Replicates are averaged.

    While all the tests have readings, A and c come from the excesses at each time. Later the last excess is added to
    the coldest curve, extrapolated by the method, and only if the curves have become parallel.
    """
    ratio, groups = common_stress_ratio(tests), by_temperature(tests, at_least=3)
    check_temperature(temperature_c)
    base_c, *hotter_c = (float(np.mean([series.temperature_c for series in group])) for group in groups)
    rise, rises = temperature_c - base_c, np.array(hotter_c) - base_c
    if rise < 0:
        detail = f"The excess is undefined below the coldest test, {base_c:g} °C; {temperature_c:g} °C was asked."
        raise InputError("below_base_temperature", f"{detail} Use Larson-Miller.", "temperature_c")
    span = _shared_span_h(tests)
    last_h = span[1]
    times = asked_times(sorted({last_h, *DEFAULT_TIMES_H}) if times_h is None else times_h)
    base = [History.of(series, method, from_h, to_h) for series in groups[0]]

    def measured_excess(at: Floats) -> Floats:
        """A row for each time, a column for each hotter temperature."""
        coldest, *hotter = (np.mean([series.measured(at) for series in group], axis=0) for group in groups)
        return np.column_stack([loss - coldest for loss in hotter])

    earlier, latest = measured_excess(np.array([last_h / 10, last_h]))
    excesses = tuple(map(check_parallel, hotter_c, earlier.tolist(), latest.tolist()))
    parallel = all(excess.parallel for excess in excesses)

    def both(at: Floats) -> tuple[Losses, Losses]:
        base_loss = np.mean([history.estimate(at, DEFAULT_CONFIDENCE).loss for history in base], axis=0)
        excess = measured_excess(np.minimum(at, last_h))
        laws = [fit_excess_law(rises, row) for row in excess]
        exponential = base_loss + np.array([law.excess(rise) if law else np.nan for law in laws])
        linear = base_loss + linear_excess(rise, rises[-1], excess[:, -1])
        withheld = {"not_parallel": (at > TIMING_SLACK * last_h) & (not parallel), "no_readings": np.isnan(linear)}
        lawless = {"excess_not_rising": np.array([law is None for law in laws])}
        return (
            tabulate(at, Estimate.without_interval(exponential), span, withheld | lawless),
            tabulate(at, Estimate.without_interval(linear), span, withheld),
        )

    (losses, linear), (curve, linear_curve) = both(times), both(curve_times(span, times))
    subject = f"interpolation at {temperature_c:g} °C"
    notices = [
        *_parallel_notices(excesses, last_h),
        *missing_value_notices(losses, subject),
        *outside_temperature_notices(tests, temperature_c),
        *implausible_notices(losses, temperature_c, subject),
        Notice(
            "linear_for_comparison", "Do not design with the linear values: Erdélyi found that excess up to 59 % low."
        ),
    ]
    if parallel and times.max() > last_h:
        notices += [notice for history in base for notice in history.notices(times)]
        notices.append(Notice("excess_held", f"The excess at {hours(last_h)} is assumed to hold at all later times."))
    return ThermalInterpolation(
        method=method,
        temperature_c=float(temperature_c),
        base_temperature_c=base_c,
        initial_stress_ratio=ratio,
        constants=fit_excess_law(rises, latest),
        parallel=parallel,
        earlier_h=last_h / 10,
        latest_h=last_h,
        excesses=excesses,
        losses=losses,
        curve=curve,
        linear=linear,
        linear_curve=linear_curve,
        warnings=tuple(dict.fromkeys(notices)),
    )
