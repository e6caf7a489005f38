"""The loss after steam curing, by superposition of two isothermal tests (Erdélyi 1973, section 5)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.relaxation.doubts import ROUND_OFF_PERCENT, about, crossing_h, implausible_notices
from fits.methods.relaxation.functions import DEFAULT_METHOD
from fits.methods.relaxation.history import History
from fits.methods.relaxation.losses import Losses, asked_times, curve_times, missing_value_notices, tabulate
from fits.methods.relaxation.scatter import DEFAULT_CONFIDENCE, Interval
from fits.methods.relaxation.series import (
    DEFAULT_FROM_H,
    TEMPERATURE_TOLERANCE_C,
    Floats,
    Series,
    common_stress_ratio,
    hours,
)
from tendonbase.notices import InputError, Notice

DEFAULT_CURING_H = 24.0


@dataclass(frozen=True)
class SteamCuring:
    """`losses` and `curve` are the superposition; `isothermal` is the steel kept at the curing temperature."""

    method: str
    curing_h: float
    curing_temperature_c: float
    storage_temperature_c: float
    initial_stress_ratio: float
    cured_loss_percent: float
    uncured_loss_percent: float
    crossing_h: float | None
    interval: Interval
    losses: Losses
    curve: Losses
    isothermal: Losses
    isothermal_curve: Losses
    warnings: tuple[Notice, ...]


def loss_at_end_of_curing(series: Series, curing_h: float) -> float:
    first, last = series.span_h()
    if not first <= curing_h <= last:
        detail = f"curing_h is {curing_h:g}, but {series.name} has readings from {hours(first)} to {hours(last)} only."
        raise InputError("curing_time_not_measured", f"{detail} Both tests must cover the end of curing.", "curing_h")
    return float(series.measured(curing_h))


def _crossing_h(losses: Losses, isothermal: Losses, curve: Losses, isothermal_curve: Losses) -> float | None:
    """Since when the superposition has been the higher, at the latest asked time at which it is."""

    def values(column: Losses) -> Floats:
        """A loss withheld for being over 100 % is still higher than any other."""
        return np.where(np.array(column.reason) == "over_100_percent", np.inf, np.array(column.loss_percent, float))

    crossed = np.array(losses.time_h)[values(losses) > values(isothermal) + ROUND_OFF_PERCENT]
    times = np.array(curve.time_h)
    until = times <= crossed.max(initial=0)
    return crossing_h(times[until], values(isothermal_curve)[until], values(curve)[until])


def steam_curing(
    curing: Series,
    storage: Series,
    method: str = DEFAULT_METHOD,
    *,
    curing_h: float = DEFAULT_CURING_H,
    from_h: float = DEFAULT_FROM_H,
    to_h: float | None = None,
    times_h: ArrayLike | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
) -> SteamCuring:
    """R(t) = R(h, T₁) + R(t, T₂) − R(h, T₂) after h hours at T₁, and R(t, T₁) until then.

    Each R comes from the readings while they last, then from the method. Neither curve is clipped to the other.
    """
    ratio = common_stress_ratio([curing, storage])
    if curing.temperature_c - storage.temperature_c <= TEMPERATURE_TOLERANCE_C:
        detail = f"Curing at {curing.temperature_c:g} °C must be hotter than storage at {storage.temperature_c:g} °C."
        raise InputError("curing_not_hotter", f"{detail} Check which test is which.", "tests")
    cured, uncured = loss_at_end_of_curing(curing, curing_h), loss_at_end_of_curing(storage, curing_h)
    times, interval = asked_times(times_h), Interval(confidence)
    hot, cold = History.of(curing, method, from_h, to_h), History.of(storage, method, from_h, to_h)
    hot_span, span = curing.span_h(), (curing.span_h()[0], storage.span_h()[1])

    def both(at: Floats) -> tuple[Losses, Losses]:
        isothermal = hot.estimate(at, confidence)
        superposed = isothermal.where(at <= curing_h, cold.estimate(at, confidence).plus(cured - uncured))
        return (
            tabulate(at, superposed, span, {"no_readings": np.isnan(superposed.loss)}),
            tabulate(at, isothermal, hot_span, {"no_readings": np.isnan(isothermal.loss)}),
        )

    dense = curve_times(span, times, (curing_h, hot_span[1]))
    (losses, isothermal), (curve, isothermal_curve) = both(times), both(dense)
    crossing = _crossing_h(losses, isothermal, curve, isothermal_curve)
    notices = [
        *missing_value_notices(losses, "steam curing"),
        *missing_value_notices(isothermal, "the isothermal curve"),
        *implausible_notices(losses, curing.temperature_c, "steam curing"),
        *cold.notices(times),
        *hot.notices(times),
    ]
    if cured < uncured:
        detail = f"At {hours(curing_h)} {curing.name} has lost less than {storage.name}. Check the tests."
        notices.append(Notice("curves_cross", detail))
    if crossing is not None:
        detail = (
            f"At {about(crossing)} the loss after curing passes above the isothermal curve at "
            f"{curing.temperature_c:g} °C, which should be its upper limit. At least one of them is wrong there; "
            "both are given unclipped."
        )
        notices.append(Notice("curves_cross", detail))
    return SteamCuring(
        method=method,
        curing_h=float(curing_h),
        curing_temperature_c=curing.temperature_c,
        storage_temperature_c=storage.temperature_c,
        initial_stress_ratio=ratio,
        cured_loss_percent=cured,
        uncured_loss_percent=uncured,
        crossing_h=crossing,
        interval=interval,
        losses=losses,
        curve=curve,
        isothermal=isothermal,
        isothermal_curve=isothermal_curve,
        warnings=tuple(dict.fromkeys(notices)),
    )
