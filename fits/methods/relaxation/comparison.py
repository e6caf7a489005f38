"""Every function type on one test: backtests, the spread between the types, and a recommendation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.relaxation.extrapolation import Extrapolation, report_fit
from fits.methods.relaxation.fitting import fit_function
from fits.methods.relaxation.functions import DEFAULT_METHOD, FUNCTIONS
from fits.methods.relaxation.losses import asked_times
from fits.methods.relaxation.scatter import DEFAULT_CONFIDENCE, Interval
from fits.methods.relaxation.series import DEFAULT_FROM_H, Floats, Series, Window, hours, select
from tendonbase.notices import InputError, Notice

EARLY_SHARE = 1 / 3
EARLY_TIMES = 4
GOOD_BACKTEST_PERCENT = 5.0
CLEARLY_BETTER = 0.5
POOR_BACKTEST_PERCENT = 10.0
WIDE_SPREAD = 1.5


@dataclass(frozen=True)
class Backtest:
    """A fit to the early readings against the later ones. Errors are in percent of the reading; negative is unsafe."""

    window: Window
    later_readings: int
    rms_error_percent: float
    last_time_h: float
    last_measured_percent: float
    last_predicted_percent: float
    last_error_percent: float


@dataclass(frozen=True)
class Candidate:
    """One type. Each `_reason` says why the part before it is None; `excluded` says why it cannot be recommended."""

    method: str
    letter: str
    extrapolation: Extrapolation | None
    extrapolation_reason: str | None
    backtest: Backtest | None
    backtest_reason: str | None
    excluded: str | None


@dataclass(frozen=True)
class Spread:
    """The range over all types at one time. It leaves out the types in `without_value`, so the true one is wider."""

    time_h: float
    lowest_percent: float | None
    highest_percent: float | None
    ratio: float | None
    without_value: tuple[str, ...]


@dataclass(frozen=True)
class Comparison:
    candidates: tuple[Candidate, ...]
    spread: tuple[Spread, ...]
    recommended: str | None
    recommendation_reason: str
    warnings: tuple[Notice, ...]


def default_split_h(time: Floats) -> float:
    """A third of the last time, moved later if need be to fit four times, but always leaving one to predict."""
    distinct = np.unique(time)
    return float(max(distinct[-1] * EARLY_SHARE, distinct[:-1][:EARLY_TIMES][-1]))


def check_split(time: Floats, split_h: float | None) -> None:
    if split_h is not None and time.size and not time[0] < split_h < time[-1]:
        detail = f"split_h is {split_h:g}; it must lie between {hours(time[0])} and {hours(time[-1])}."
        raise InputError("out_of_range", detail, "split_h")


def backtest(
    series: Series, method: str, split_h: float, *, from_h: float = DEFAULT_FROM_H, to_h: float | None = None
) -> Backtest:
    """Fit the readings up to split_h and predict the rest of the window."""
    fit = fit_function(series, method, from_h, split_h)
    time, loss, _ = select(series, from_h, to_h, logarithmic=True)
    time, loss = time[time > split_h], loss[time > split_h]
    if not time.size:
        detail = f"There is no loss above zero after {hours(split_h)} to predict. Split the test earlier."
        raise InputError("too_few_readings", detail, "split_h")
    predicted = fit.estimate(time).loss
    if not np.all((predicted >= 0) & (predicted <= 100) & (predicted < 1e6 * loss)):
        detail = f"Fitted up to {hours(split_h)}, the function gives impossible losses before the test ends."
        raise InputError("fit_failed", detail, "method")
    errors = 100 * (predicted / loss - 1)
    return Backtest(
        window=fit.window,
        later_readings=time.size,
        rms_error_percent=float(np.sqrt(np.mean(errors**2))),
        last_time_h=float(time[-1]),
        last_measured_percent=float(loss[-1]),
        last_predicted_percent=float(predicted[-1]),
        last_error_percent=float(errors[-1]),
    )


def _warns(result: Extrapolation | None, code: str) -> bool:
    return result is not None and any(notice.code == code for notice in result.warnings)


def _exclusion(method: str, result: Extrapolation | None, tested: Backtest | None) -> str | None:
    if result is None:
        return "it cannot be fitted"
    if drawback := FUNCTIONS[method].drawback:
        return drawback
    if None in result.losses.loss_percent:
        return "it leaves 0 to 100 % at an asked time"
    if _warns(result, "falling"):
        return "it falls with time"
    # The customary function stays in when doubtful: it is the fallback, and brings its warnings along.
    if method != DEFAULT_METHOD and _warns(result, "implausible"):
        return "it is implausibly high"
    if method != DEFAULT_METHOD and tested is None:
        return "it has no backtest"
    return None


def recommend(candidates: Sequence[Candidate]) -> tuple[str | None, str]:
    """The power law that FIP and CUR advise (Erdélyi 1973, type C), unless the backtests clearly favour another."""
    admitted = {candidate.method: candidate.backtest for candidate in candidates if not candidate.excluded}
    errors = {method: tested.rms_error_percent for method, tested in admitted.items() if tested}
    if not admitted:
        return None, "No function gives possible, rising losses at all the asked times."
    default = f"The {FUNCTIONS[DEFAULT_METHOD].title}"
    if DEFAULT_METHOD in admitted and DEFAULT_METHOD not in errors:
        return DEFAULT_METHOD, f"{default} is the customary one; these readings give it no backtest."
    best = min(errors, key=errors.__getitem__)
    other = f"the {FUNCTIONS[best].title}"
    if DEFAULT_METHOD not in admitted:
        return best, f"{default} is excluded, and {other} has the least backtest error, {errors[best]:.1f} %."
    customary = f"{default} is the customary one, and its backtest error is {errors[DEFAULT_METHOD]:.1f} %"
    if errors[DEFAULT_METHOD] <= GOOD_BACKTEST_PERCENT:
        return DEFAULT_METHOD, f"{customary}."
    if errors[best] > CLEARLY_BETTER * errors[DEFAULT_METHOD]:
        return DEFAULT_METHOD, f"{customary}; no admitted function halves that."
    return best, f"{customary}; {other} at least halves that, with {errors[best]:.1f} %."


def _spread(results: Sequence[Extrapolation], index: int) -> Spread:
    losses = {result.method: result.losses.loss_percent[index] for result in results}
    known = [loss for loss in losses.values() if loss is not None]
    lowest, highest = (min(known), max(known)) if known else (None, None)
    ratio = max(known) / min(known) if known and min(known) > 1e-6 else None
    missing = tuple(method for method, loss in losses.items() if loss is None)
    return Spread(results[0].losses.time_h[index], lowest, highest, ratio, missing)


def _notices(chosen: Candidate | None, spread: Sequence[Spread], reason: str) -> list[Notice]:
    if chosen is None or chosen.extrapolation is None:
        notices = [Notice("no_recommendation", reason)]
    else:
        notices, title = list(chosen.extrapolation.warnings), FUNCTIONS[chosen.method].title
        if chosen.backtest is None:
            notices.append(Notice("no_backtest", f"The {title} has no backtest. {chosen.backtest_reason}"))
        elif abs(error := chosen.backtest.last_error_percent) > POOR_BACKTEST_PERCENT:
            detail = (
                f"Fitted up to {hours(chosen.backtest.window.to_h)}, the {title} is {abs(error):.0f} % too "
                f"{'low' if error < 0 else 'high'} at {hours(chosen.backtest.last_time_h)}. Expect worse further out."
            )
            notices.append(Notice("poor_backtest", detail))
    if wide := [row for row in spread if row.ratio and row.ratio > WIDE_SPREAD]:
        row = max(wide, key=lambda row: row.time_h)
        detail = (
            f"At {hours(row.time_h)} the functions give {row.lowest_percent:.3g} to {row.highest_percent:.3g} %. "
            "No interval covers this spread."
        )
        notices.append(Notice("wide_spread", detail))
    return notices


def compare(
    series: Series,
    *,
    from_h: float = DEFAULT_FROM_H,
    to_h: float | None = None,
    times_h: ArrayLike | None = None,
    split_h: float | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
) -> Comparison:
    """Fit and backtest all of FUNCTIONS on one window. A type that cannot be fitted is listed with the reason."""
    times, interval = asked_times(times_h), Interval(confidence)
    time, _, _ = select(series, from_h, to_h, logarithmic=False)
    check_split(time, split_h)

    candidates, refusals = [], []
    for method, function in FUNCTIONS.items():
        result = tested = failure = None
        try:
            result = report_fit(fit_function(series, method, from_h, to_h), times, interval)
            tested = backtest(series, method, split_h or default_split_h(time), from_h=from_h, to_h=to_h)
        except InputError as error:
            failure = error.detail
            refusals.append(error)
        excluded = _exclusion(method, result, tested)
        unfitted = None if result else failure
        candidates.append(Candidate(method, function.letter, result, unfitted, tested, failure, excluded))

    results = [candidate.extrapolation for candidate in candidates if candidate.extrapolation]
    if not results:
        raise refusals[0]
    spread = tuple(_spread(results, index) for index in range(times.size))
    recommended, reason = recommend(candidates)
    chosen = next((candidate for candidate in candidates if candidate.method == recommended), None)
    return Comparison(tuple(candidates), spread, recommended, reason, tuple(_notices(chosen, spread, reason)))
