"""One function fitted to one test on a window."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.relaxation.functions import DEFAULT_METHOD, Solution, function_type
from fits.methods.relaxation.losses import Estimate
from fits.methods.relaxation.scatter import DEFAULT_CONFIDENCE
from fits.methods.relaxation.series import DEFAULT_FROM_H, Floats, Series, Window, hours, select
from tendonbase.notices import InputError, Notice

NARROWEST_WINDOW = 1.2
# Error codes that blame the readings, not the request.
UNFITTABLE = ("too_few_readings", "no_final_loss", "fit_failed")


@dataclass(frozen=True)
class Fit:
    """A working object, not a result: its estimates are raw, and may lie outside 0 to 100 %."""

    series: Series
    method: str
    window: Window
    solution: Solution
    rms_residual_percent: float
    notices: tuple[Notice, ...]

    @property
    def name(self) -> str:
        return f"the {function_type(self.method).title} on {self.series.name}"

    @property
    def span_h(self) -> tuple[float, float]:
        return self.window.from_h, self.window.to_h

    def estimate(self, times_h: ArrayLike, confidence: float = DEFAULT_CONFIDENCE) -> Estimate:
        with np.errstate(all="ignore"):
            return self.solution.estimate(np.asarray(times_h, dtype=float), confidence)


def readings_to_fit(
    series: Series, method: str, from_h: float, to_h: float | None
) -> tuple[Floats, Floats, list[Notice]]:
    """The window's times and losses. It takes one time more than there are constants, so that scatter can be seen."""
    function = function_type(method)
    time, loss, notices = select(series, from_h, to_h, logarithmic=function.logarithmic)
    found, needed = np.unique(time).size, function.constant_count + 1
    if found < needed:
        detail = (
            f"The fit needs readings{' above zero' if notices else ''} at {needed} different times; {series.name} has "
            f"{found} from {hours(from_h)}{'' if to_h is None else f' to {hours(to_h)}'}. "
            "Widen the window or add readings."
        )
        raise InputError("too_few_readings", detail, "from_h")
    if time[-1] < NARROWEST_WINDOW * time[0]:
        detail = f"Readings from {hours(time[0])} to {hours(time[-1])} are too close to show a trend. Widen the window."
        raise InputError("too_few_readings", detail, "from_h")
    return time, loss, notices


def fit_function(
    series: Series, method: str = DEFAULT_METHOD, from_h: float = DEFAULT_FROM_H, to_h: float | None = None
) -> Fit:
    """Least squares on the window."""
    time, loss, notices = readings_to_fit(series, method, from_h, to_h)
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            solution = function_type(method).fit(time, loss)
            rms = float(np.sqrt(np.mean((loss - solution.estimate(time, DEFAULT_CONFIDENCE).loss) ** 2)))
    except (FloatingPointError, np.linalg.LinAlgError):
        rms = np.nan
    if not rms <= 100:
        detail = f"This function cannot follow the readings of {series.name}. Check them, or choose another."
        raise InputError("fit_failed", detail, "method")
    window = Window(float(time[0]), float(time[-1]), time.size)
    return Fit(series, method, window, solution, rms, (*notices, *solution.notices))
