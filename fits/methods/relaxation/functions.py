"""The function types A to E of Erdélyi (1973, section 3). R is the loss in percent, t is in hours, logs are base 10.

To add a type, write its fit and list it in FUNCTIONS.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.optimize import isotonic_regression, minimize_scalar
from scipy.special import exprel

from fits.methods.relaxation.losses import Estimate
from fits.methods.relaxation.scatter import Scatter, fit_polynomial, named_constants, powers
from fits.methods.relaxation.series import Floats
from tendonbase.notices import InputError, Notice

RATE_BINS_PER_DECADE = 20


@dataclass(frozen=True)
class Solution:
    """Fitted constants, and the function of (times, confidence) that they give."""

    constants: dict[str, float]
    estimate: Callable[[Floats, float], Estimate]
    notices: tuple[Notice, ...] = ()


def fit_semilog(time: Floats, loss: Floats, degree: int) -> Solution:
    """Type B: R = a + b log t + c log² t + …"""
    log_time = np.log10(time)
    polynomial = fit_polynomial(log_time, loss, degree)
    scatter = Scatter.of(powers(polynomial, log_time), loss - polynomial(log_time))

    def estimate(times: Floats, confidence: float) -> Estimate:
        value = polynomial(np.log10(times))
        half = scatter.half_width(powers(polynomial, np.log10(times)), confidence)
        return Estimate(value, value - half, value + half)

    return Solution(named_constants(polynomial), estimate)


def fit_log_log(time: Floats, loss: Floats, degree: int) -> Solution:
    """Type C: log R = a + b log t + c log² t. Its first degree is type A, R = 10^a t^b."""
    in_logs = fit_semilog(time, np.log10(loss), degree)

    def estimate(times: Floats, confidence: float) -> Estimate:
        logs = in_logs.estimate(times, confidence)
        return Estimate(10**logs.loss, 10**logs.low, 10**logs.high)

    return Solution(in_logs.constants, estimate)


def fit_log_mean(time: Floats, loss: Floats) -> Solution:
    """The mean of the first- and second-degree type C losses (Table 4). The interval's ends are means too."""
    line, parabola = fit_log_log(time, loss, 1), fit_log_log(time, loss, 2)

    def estimate(times: Floats, confidence: float) -> Estimate:
        one, two = line.estimate(times, confidence), parabola.estimate(times, confidence)
        return Estimate((one.loss + two.loss) / 2, (one.low + two.low) / 2, (one.high + two.high) / 2)

    parts = enumerate((line, parabola), start=1)
    return Solution({f"{name}{n}": value for n, part in parts for name, value in part.constants.items()}, estimate)


def rising_steps(time: Floats, loss: Floats) -> tuple[Floats, Floats]:
    """(ln t, R) with every plateau or dip pooled into one point at its centre, so that each rate is positive.

    Dropping the zero rates instead would keep only the jumps, and overstate the rate. A logger's readings are first
    averaged in narrow bins, because the difference of two neighbours is only noise.
    """
    _, bins = np.unique(np.round(np.log10(time) * RATE_BINS_PER_DECADE), return_inverse=True)
    counts = np.bincount(bins)
    rising = isotonic_regression(np.bincount(bins, loss) / counts, weights=counts).x
    levels, step = np.unique(rising.round(10)[bins], return_inverse=True)
    return np.bincount(step, np.log(time)) / np.bincount(step), levels


def fit_rate(time: Floats, loss: Floats) -> Solution:
    """Type D: log(dR/dt) = a + b log t, integrated: R = R1 + 10^a (t^(b+1) − 1) / (b + 1), with R1 by least squares."""
    ln_time, level = rising_steps(time, loss)
    if level.size < 4:
        detail = f"The loss rises {level.size - 1} time(s) in the window; fitting its rate takes 3. Widen the window."
        raise InputError("too_few_readings", detail, "from_h")
    middle = np.exp((ln_time[1:] + ln_time[:-1]) / 2)
    log_time, log_rate = np.log10(middle), np.log10(np.diff(level) / np.diff(ln_time) / middle)
    a, b = named_constants(fit_polynomial(log_time, log_rate, 1)).values()
    rate_scatter = Scatter.of(np.column_stack([np.ones_like(log_time), log_time]), log_rate - a - b * log_time)

    def integral(times: Floats, a: float, b: float) -> Floats:
        # exprel keeps this exact at b = −1, where the integral is a logarithm.
        return np.power(10.0, a) * np.log(times) * exprel((b + 1) * np.log(times))

    def gradient(times: Floats, step: float = 1e-6) -> Floats:
        by_b = (integral(times, a, b + step) - integral(times, a, b - step)) / (2 * step)
        return np.column_stack([np.log(10) * integral(times, a, b), by_b])

    at_1_h = float(np.mean(loss - integral(time, a, b)))
    residuals = loss - at_1_h - integral(time, a, b)
    level_scatter = Scatter.of(np.ones((time.size, 1)), residuals)
    centre = gradient(time).mean(axis=0)

    def estimate(times: Floats, confidence: float) -> Estimate:
        value = at_1_h + integral(times, a, b)
        half = np.hypot(
            rate_scatter.half_width(gradient(times) - centre, confidence, of_reading=False),
            level_scatter.half_width(np.ones((times.size, 1)), confidence),
        )
        return Estimate(value, value - half, value + half)

    return Solution({"a": a, "b": b, "R1": at_1_h}, estimate)


def fit_saturating(time: Floats, loss: Floats, *, offset: bool) -> Solution:
    """Type E: R = A (1 − exp(−B t)), or A (1 − exp(−B t − c)). Given B both are linear, so only B is searched."""

    def basis(times: Floats, rate: float) -> Floats:
        # With c, R = A (1 − e) + R₀ e, where e = exp(−B t) and R₀ = A (1 − exp(−c)) is the loss at time zero.
        return np.column_stack([-np.expm1(-rate * times), np.exp(-rate * times)][: 1 + offset])

    def solve(ln_rate: float) -> tuple[Floats, Floats]:
        columns = basis(time, np.exp(ln_rate))
        weights = np.asarray(np.linalg.lstsq(columns, loss)[0], dtype=float)
        return weights, loss - columns @ weights

    def misfit(ln_rate: float) -> float:
        return float(np.sum(solve(ln_rate)[1] ** 2))

    # From a straight line over the whole test to a curve that is level at the first reading.
    grid = np.linspace(np.log(1e-4 / time[-1]), np.log(10 / time[0]), 60)
    best = int(np.argmin([misfit(ln_rate) for ln_rate in grid]))
    bracket = grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)]
    ln_rate = minimize_scalar(misfit, bounds=bracket, method="bounded", options={"xatol": 1e-9}).x
    rate, (weights, residuals) = float(np.exp(ln_rate)), solve(ln_rate)
    final, initial = float(weights[0]), float(weights[1]) if offset else 0.0
    if best == 0 or final <= max(initial, 0) or np.ptp(loss) == 0:
        detail = "The readings do not rise and then level off, so they fix no final loss. Choose another function."
        raise InputError("no_final_loss", detail, "method")

    def gradient(times: Floats) -> Floats:
        return np.column_stack([basis(times, rate), (final - initial) * rate * times * np.exp(-rate * times)])

    scatter = Scatter.of(gradient(time), residuals)

    def estimate(times: Floats, confidence: float) -> Estimate:
        value, half = basis(times, rate) @ weights, scatter.half_width(gradient(times), confidence)
        return Estimate(value, value - half, value + half)

    constants = {"A": final, "B": rate} | ({"c": float(-np.log1p(-initial / final))} if offset else {})
    if final > 100:
        notice = Notice("final_loss_over_100_percent", "The constant A is over 100 %, so it is not a final loss.")
    else:
        notice = Notice("levels_off", "This function assumes that relaxation stops; at long times it is usually low.")
    return Solution(constants, estimate, (notice,))


@dataclass(frozen=True)
class FunctionType:
    """`title` follows "the" in messages, and `letter` is Erdélyi's.

    A `logarithmic` type fits log R. A type with a `drawback` is never recommended.
    """

    title: str
    letter: str
    formula: str
    constant_count: int
    fit: Callable[[Floats, Floats], Solution]
    logarithmic: bool = False
    drawback: str | None = None


_STOPS = "it assumes that relaxation stops, which a test cannot show"

FUNCTIONS = {
    "log_linear": FunctionType(
        "log-linear function", "A, C", "log R = a + b log t", 2, partial(fit_log_log, degree=1), logarithmic=True
    ),
    "log_quadratic": FunctionType(
        "log-quadratic function",
        "C",
        "log R = a + b log t + c log² t",
        3,
        partial(fit_log_log, degree=2),
        logarithmic=True,
    ),
    "log_mean": FunctionType(
        "mean of the log fits",
        "C",
        "R = (10^(a1 + b1 log t) + 10^(a2 + b2 log t + c2 log² t)) / 2",
        3,
        fit_log_mean,
        logarithmic=True,
    ),
    "semilog_linear": FunctionType(
        "semi-log line",
        "B",
        "R = a + b log t",
        2,
        partial(fit_semilog, degree=1),
        drawback="it is unsafe as a rule at long times",
    ),
    "semilog": FunctionType("semi-log parabola", "B", "R = a + b log t + c log² t", 3, partial(fit_semilog, degree=2)),
    "semilog_cubic": FunctionType(
        "semi-log cubic",
        "B",
        "R = a + b log t + c log² t + d log³ t",
        4,
        partial(fit_semilog, degree=3),
        drawback="its cubic term follows the scatter",
    ),
    "rate": FunctionType(
        "rate function", "D", "log(dR/dt) = a + b log t; R = R1 + 10^a (t^(b+1) − 1) / (b + 1)", 3, fit_rate
    ),
    "saturating": FunctionType(
        "saturating function", "E", "R = A (1 − exp(−B t))", 2, partial(fit_saturating, offset=False), drawback=_STOPS
    ),
    "saturating_offset": FunctionType(
        "saturating function with offset",
        "E",
        "R = A (1 − exp(−B t − c))",
        3,
        partial(fit_saturating, offset=True),
        drawback=_STOPS,
    ),
}
DEFAULT_METHOD = "log_linear"


def function_type(method: str) -> FunctionType:
    if method not in FUNCTIONS:
        raise InputError("unknown_method", f'"{method}" is not one of {", ".join(FUNCTIONS)}.', "method")
    return FUNCTIONS[method]
