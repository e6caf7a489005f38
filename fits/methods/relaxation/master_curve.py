"""The Larson-Miller master curve: log R against P = T (C + log t), T in kelvin (Erdélyi 1973, Eq. 8)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike
from scipy.constants import zero_Celsius
from scipy.optimize import minimize_scalar

from fits.methods.relaxation.doubts import (
    below_reading_notices,
    implausible_notices,
    long_reach_notices,
    outside_temperature_notices,
    short_test_notices,
)
from fits.methods.relaxation.losses import (
    CURVE_POINTS,
    Estimate,
    Losses,
    asked_times,
    curve_times,
    listed,
    missing_value_notices,
    tabulate,
)
from fits.methods.relaxation.scatter import (
    DEFAULT_CONFIDENCE,
    Interval,
    Scatter,
    fit_polynomial,
    named_constants,
    powers,
)
from fits.methods.relaxation.series import (
    DEFAULT_FROM_H,
    Floats,
    Series,
    by_temperature,
    check_range,
    check_temperature,
    common_stress_ratio,
    evenly_in_log_time,
    hours,
    select,
)
from tendonbase.notices import InputError, Notice

DEFAULT_CONSTANT = 20.0
CONSTANT_RANGE = (1.0, 100.0)
POOR_RMS_LOG = 0.1


@dataclass(frozen=True)
class MasterPoints:
    """One test on the master plot, thinned if long, and its mean residual in log R: above zero, it lies higher."""

    temperature_c: float
    parameter: tuple[float, ...]
    loss_percent: tuple[float, ...]
    mean_residual_log: float


@dataclass(frozen=True)
class LarsonMiller:
    """`parameter` goes with `losses`, `curve_parameter` with `curve`. `extrapolated` means outside the tested P."""

    formula: str
    constants: dict[str, float]
    constant_fitted: bool
    degree: int
    temperature_c: float
    initial_stress_ratio: float
    readings: int
    rms_residual_log: float
    tested_parameter: tuple[float, float]
    vertex_parameter: float | None
    interval: Interval
    parameter: tuple[float | None, ...]
    losses: Losses
    curve_parameter: tuple[float, ...]
    curve: Losses
    points: tuple[MasterPoints, ...]
    straight_line: "LarsonMiller | None"
    warnings: tuple[Notice, ...]


def larson_miller_parameter(temperature_c: Floats | float, time_h: Floats, constant: float) -> Floats:
    """P = T (C + log t), with t in hours."""
    return (temperature_c + zero_Celsius) * (constant + np.log10(time_h))


def _best_constant(temperature_c: Floats, time: Floats, log_loss: Floats, degree: int) -> float:
    def misfit(constant: float) -> float:
        parameter = larson_miller_parameter(temperature_c, time, constant)
        return float(np.sum((log_loss - fit_polynomial(parameter, log_loss, degree)(parameter)) ** 2))

    grid = np.geomspace(*CONSTANT_RANGE, 60)
    best = int(np.argmin([misfit(constant) for constant in grid]))
    if best in (0, grid.size - 1):
        detail = f"No C from {grid[0]:g} to {grid[-1]:g} brings these tests onto one curve. Give C; 20 is usual."
        raise InputError("constant_not_found", detail, "constant")
    return float(minimize_scalar(misfit, bounds=(grid[best - 1], grid[best + 1]), method="bounded").x)


@dataclass(frozen=True, eq=False)
class _Master:
    polynomial: Polynomial
    constant: float
    constant_fitted: bool

    def gradient(self, temperature_c: Floats | float, time: Floats) -> Floats:
        """d log R by each fitted constant. For C it is T × the slope."""
        parameter = larson_miller_parameter(temperature_c, time, self.constant)
        by_constant = [(temperature_c + zero_Celsius) * self.polynomial.deriv()(parameter)]
        return np.column_stack([powers(self.polynomial, parameter), *(by_constant if self.constant_fitted else [])])

    def losses(self, temperature_c: float, times: Floats, scatter: Scatter, confidence: float) -> Losses:
        with np.errstate(all="ignore"):
            parameter = larson_miller_parameter(temperature_c, times, self.constant)
            value = self.polynomial(parameter)
            half = scatter.half_width(self.gradient(temperature_c, times), confidence)
            estimate = Estimate(10**value, 10 ** (value - half), 10 ** (value + half))
            falling = self.polynomial.deriv()(parameter) < 0
        return tabulate(times, estimate, self.tested_span_h(temperature_c), {"past_vertex": falling})

    def tested_span_h(self, temperature_c: float) -> tuple[float, float]:
        """The times at this temperature that have the least and the greatest tested P, widened by round-off."""
        low, high = self.polynomial.domain / (temperature_c + zero_Celsius) - self.constant + (-1e-9, 1e-9)
        return float(10 ** np.clip(low, -12, 15)), float(10 ** np.clip(high, -12, 15))

    def points(self, series: Series, time: Floats, loss: Floats) -> MasterPoints:
        parameter = larson_miller_parameter(series.temperature_c, time, self.constant)
        residual = float(np.mean(np.log10(loss) - self.polynomial(parameter)))
        shown = evenly_in_log_time(time, CURVE_POINTS)
        return MasterPoints(
            series.temperature_c, tuple(parameter[shown].tolist()), tuple(loss[shown].tolist()), residual
        )


def _curve_notices(losses: Losses, tested: tuple[float, float], vertex: float | None, rms: float) -> list[Notice]:
    notices = []
    span = f"the tested range of the parameter, {tested[0]:,.0f} to {tested[1]:,.0f}"
    if outside := [time for time, flag in zip(losses.time_h, losses.extrapolated, strict=True) if flag]:
        notices.append(Notice("outside_tested_range", f"At {listed(outside)} the answer lies outside {span}."))
    if vertex is not None and tested[0] < vertex < tested[1]:
        detail = (
            f"The parabola turns at {vertex:,.0f}, inside {span}. Near there it is too flat: see the straight line."
        )
        notices.append(Notice("vertex_in_tested_range", detail))
    if rms > POOR_RMS_LOG:
        detail = f"The tests do not form one curve: the rms residual of log R is {rms:.2f}. Fit C, or check the tests."
        notices.append(Notice("poor_master_curve", detail))
    return notices


def larson_miller(
    tests: Sequence[Series],
    *,
    temperature_c: float | None = None,
    constant: float | None = DEFAULT_CONSTANT,
    degree: int = 2,
    from_h: float = DEFAULT_FROM_H,
    to_h: float | None = None,
    times_h: ArrayLike | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
) -> LarsonMiller:
    """Fit one curve to all the tests, and read it at a temperature (default: the coldest test's).

    `constant` is C; None fits it. A parabola (degree 2) comes with the straight line for the same C.
    """
    ratio, groups = common_stress_ratio(tests), by_temperature(tests, at_least=2)
    target_c = groups[0][0].temperature_c if temperature_c is None else float(temperature_c)
    check_temperature(target_c)
    if degree not in (1, 2):
        raise InputError("out_of_range", f"degree is {degree}; give 1 for a line or 2 for a parabola.", "degree")
    if constant is not None:
        check_range(constant, *CONSTANT_RANGE, "constant")
    times, interval = asked_times(times_h), Interval(confidence)

    used, notices = [], []
    for series in tests:
        time, loss, left_out = select(series, from_h, to_h, logarithmic=True)
        if np.unique(time).size < 3:
            detail = f"Each test needs a loss above zero at 3 times from {hours(from_h)}, and {series.name} has fewer."
            raise InputError("too_few_readings", f"{detail} Widen the window or leave that test out.", "from_h")
        used.append((series, time, loss))
        notices += [*left_out, *short_test_notices(time[-1], series.name)]
    temperature = np.concatenate([np.full(time.size, series.temperature_c) for series, time, _ in used])
    time = np.concatenate([time for _, time, _ in used])
    log_loss = np.log10(np.concatenate([loss for _, _, loss in used]))

    c = _best_constant(temperature, time, log_loss, degree) if constant is None else float(constant)
    parameter = larson_miller_parameter(temperature, time, c)
    if fit_polynomial(parameter, log_loss, 1).coef[1] <= 1e-9:
        detail = "The loss does not rise with time and temperature, so there is no master curve. Check the tests."
        raise InputError("no_master_curve", detail, "tests")
    master = _Master(fit_polynomial(parameter, log_loss, degree), c, constant is None)
    residuals = log_loss - master.polynomial(parameter)
    scatter, rms = Scatter.of(master.gradient(temperature, time), residuals), float(np.sqrt(np.mean(residuals**2)))
    tested = float(parameter.min()), float(parameter.max())
    curved = degree == 2 and abs(master.polynomial.coef[2]) > 1e-9
    vertex = float(master.polynomial.deriv().roots()[0]) if curved else None

    span = master.tested_span_h(target_c)
    dense = curve_times(span, times)
    losses, curve = (master.losses(target_c, at, scatter, confidence) for at in (times, dense))
    subject = f"the master curve at {target_c:g} °C"
    notices += [
        *missing_value_notices(losses, subject),
        *_curve_notices(losses, tested, vertex, rms),
        *long_reach_notices(span[1], times.max(), f"the tests, converted to {target_c:g} °C"),
        *outside_temperature_notices(tests, target_c),
        *implausible_notices(losses, target_c, subject),
    ]
    for series in tests:
        if series.temperature_c <= target_c:
            notices += below_reading_notices(losses, series, subject)
    line = None
    if degree == 2:
        line = larson_miller(
            tests,
            temperature_c=target_c,
            constant=c,
            degree=1,
            from_h=from_h,
            to_h=to_h,
            times_h=times,
            confidence=confidence,
        )
    # Time zero has no logarithm, and so no parameter.
    asked = [float(larson_miller_parameter(target_c, at, c)) if at > 0 else None for at in times]
    return LarsonMiller(
        formula=f"log R = a + b P{' + c P²' if degree == 2 else ''}; P = T (C + log t)",
        constants=named_constants(master.polynomial) | {"C": c},
        constant_fitted=constant is None,
        degree=degree,
        temperature_c=target_c,
        initial_stress_ratio=ratio,
        readings=time.size,
        rms_residual_log=rms,
        tested_parameter=tested,
        vertex_parameter=vertex,
        interval=interval,
        parameter=tuple(asked),
        losses=losses,
        curve_parameter=tuple(larson_miller_parameter(target_c, dense, c).tolist()),
        curve=curve,
        points=tuple(master.points(*readings) for readings in used),
        straight_line=line,
        warnings=tuple(dict.fromkeys(notices)),
    )
