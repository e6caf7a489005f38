"""The loss at later times, from one function fitted to each test."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from fits.methods.relaxation.doubts import crossing_notices, fit_notices
from fits.methods.relaxation.fitting import Fit, fit_function
from fits.methods.relaxation.functions import DEFAULT_METHOD, FUNCTIONS
from fits.methods.relaxation.losses import Losses, asked_times, curve_times, missing_value_notices, tabulate
from fits.methods.relaxation.scatter import DEFAULT_CONFIDENCE, Interval
from fits.methods.relaxation.series import DEFAULT_FROM_H, Floats, Series, Window
from tendonbase.notices import InputError, Notice


@dataclass(frozen=True)
class Extrapolation:
    """`losses` are at the asked times, and `curve` is the same function at enough times to plot."""

    method: str
    formula: str
    constants: dict[str, float]
    temperature_c: float
    initial_stress_ratio: float
    window: Window
    rms_residual_percent: float
    interval: Interval
    losses: Losses
    curve: Losses
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class Extrapolations:
    """One extrapolation for each test, in the order given, with all their warnings and any crossing."""

    tests: tuple[Extrapolation, ...]
    warnings: tuple[Notice, ...]


def report_fit(fit: Fit, times: Floats, interval: Interval) -> Extrapolation:
    losses, curve = (
        tabulate(at, fit.estimate(at, interval.confidence), fit.span_h)
        for at in (times, curve_times(fit.span_h, times))
    )
    return Extrapolation(
        method=fit.method,
        formula=FUNCTIONS[fit.method].formula,
        constants=fit.solution.constants,
        temperature_c=fit.series.temperature_c,
        initial_stress_ratio=fit.series.initial_stress_ratio,
        window=fit.window,
        rms_residual_percent=fit.rms_residual_percent,
        interval=interval,
        losses=losses,
        curve=curve,
        warnings=(*missing_value_notices(losses, fit.name), *fit_notices(fit, losses)),
    )


def extrapolate(
    series: Series,
    method: str = DEFAULT_METHOD,
    *,
    from_h: float = DEFAULT_FROM_H,
    to_h: float | None = None,
    times_h: ArrayLike | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
) -> Extrapolation:
    """Fit one of FUNCTIONS to the readings from from_h to to_h, and give the loss in percent at times_h."""
    return report_fit(fit_function(series, method, from_h, to_h), asked_times(times_h), Interval(confidence))


def extrapolate_each(
    tests: Sequence[Series],
    method: str = DEFAULT_METHOD,
    *,
    from_h: float = DEFAULT_FROM_H,
    to_h: float | None = None,
    times_h: ArrayLike | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
) -> Extrapolations:
    """Extrapolate tests of one steel separately, and warn where a hotter curve drops below a colder one."""
    if not tests:
        raise InputError("too_few_tests", "Give at least one test.", "tests")
    times = asked_times(times_h)
    fits = [fit_function(series, method, from_h, to_h) for series in tests]
    results = tuple(report_fit(fit, times, Interval(confidence)) for fit in fits)
    notices = [*crossing_notices(fits, times.max()), *(notice for result in results for notice in result.warnings)]
    return Extrapolations(results, tuple(dict.fromkeys(notices)))
