"""Ordinary least squares of one variable on another."""

from dataclasses import dataclass, replace
from math import ceil, floor, log10, sqrt

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fits.methods.curves.interface import Floats
from fits.methods.samples import Integers, Labels, batch_codes, batch_count, check_probability, finite_values
from tendonbase.notices import InputError, Notice

POINTS_NEEDED = 3
_FEW_POINTS = 6
_BAND_POINTS = 41


@dataclass(frozen=True)
class Line:
    """y = slope·x + intercept, with all that its intervals need. `Line(**asdict(line))` survives JSON."""

    slope: float
    intercept: float
    n: int
    residual_sd: float
    x_mean: float
    x_sum_of_squares: float
    x_min: float
    x_max: float

    def at(self, x: float) -> float:
        return self.slope * x + self.intercept

    def rounded_inward(self) -> "Line":
        """With the ends of its range moved in to round figures, so that they are no point's own x."""
        step = 10.0 ** floor(log10((self.x_max - self.x_min) / 4))
        return replace(self, x_min=(floor(self.x_min / step) + 1) * step, x_max=(ceil(self.x_max / step) - 1) * step)

    def interval(self, x: float, confidence: float = 0.95, *, new_point: bool) -> tuple[float, float]:
        """ŷ ± t s √(1/n + (x − x̄)²/Sxx) for the line itself; 1 is added under the root for a new point."""
        t = float(special.stdtrit(self.n - 2, (1 + confidence) / 2))
        half = t * self.residual_sd * sqrt(new_point + 1 / self.n + (x - self.x_mean) ** 2 / self.x_sum_of_squares)
        return self.at(x) - half, self.at(x) + half


@dataclass(frozen=True)
class Bands:
    """Pointwise intervals across the fitted range. All but `x` are in the unit of y."""

    x: tuple[float, ...]
    fitted: tuple[float, ...]
    confidence_lower: tuple[float, ...]
    confidence_upper: tuple[float, ...]
    prediction_lower: tuple[float, ...]
    prediction_upper: tuple[float, ...]


@dataclass(frozen=True)
class Regression:
    line: Line
    slope_se: float
    intercept_se: float
    r_squared: float | None  # None when y does not vary.
    p_value: float | None  # Of a zero slope.
    leave_one_out_error: float | None  # Root mean square, in the unit of y.
    confidence: float
    bands: Bands
    x: tuple[float, ...]
    y: tuple[float, ...]
    residuals: tuple[float, ...]  # y − ŷ
    warnings: tuple[Notice, ...]


def regress(
    x: ArrayLike, y: ArrayLike, groups: Labels | None = None, *, confidence: float = 0.95, group_name: str = "wire"
) -> Regression:
    """Fit y on x. With `groups` (each specimen's wire), the leave-one-out error leaves out a whole group at a time."""
    check_probability(confidence, "confidence")
    xs, ys = finite_values(x, "x"), finite_values(y, "y")
    line = fit_line(xs, ys)
    codes = batch_codes(groups, line.n, "groups")
    residuals = ys - (line.slope * xs + line.intercept)
    slope_se = line.residual_sd / sqrt(line.x_sum_of_squares)
    error = leave_one_out_error(xs, ys, codes)

    warnings, r_squared, p = [], None, None
    if varies(ys):
        r_squared = max(1 - float(residuals @ residuals / np.sum((ys - ys.mean()) ** 2)), 0.0)
        p = float(special.betainc((line.n - 2) / 2, 0.5, 1 - r_squared))
    else:
        warnings.append(Notice("constant_y", "y is the same at every point, so there is nothing to explain."))
    if line.n < _FEW_POINTS:
        warnings.append(Notice("few_points", f"A line through {line.n} points can have a high R² by chance."))
    if error is None:
        detail = f"There is no leave-one-out error: the slope rests on one point or one {group_name}. Test more."
        warnings.append(Notice("no_leave_one_out", detail))
    if codes is not None and (count := batch_count(codes)) < line.n:
        detail = (
            f"The {line.n} points are not independent: the number of {group_name}s is {count}. The standard errors, "
            f"p-value and bands are therefore too small. The leave-one-out error leaves out whole {group_name}s."
        )
        warnings.append(Notice("points_not_independent", detail))
    return Regression(
        line=line,
        slope_se=slope_se,
        intercept_se=line.residual_sd * sqrt(1 / line.n + line.x_mean**2 / line.x_sum_of_squares),
        r_squared=r_squared,
        p_value=p,
        leave_one_out_error=error,
        confidence=confidence,
        bands=bands(line, confidence),
        x=tuple(xs.tolist()),
        y=tuple(ys.tolist()),
        residuals=tuple(residuals.tolist()),
        warnings=tuple(warnings),
    )


def varies(values: Floats) -> bool:
    """By more than rounding: a modulus held fixed in a fit comes back as A + B."""
    return bool(np.ptp(values) > 1e-10 * max(np.abs(values).max(), 1e-30))


def fit_line(x: Floats, y: Floats) -> Line:
    if x.size != y.size:
        raise InputError("length_mismatch", f"Found {x.size} values of x and {y.size} of y. Give them in pairs.", "y")
    if x.size < POINTS_NEEDED:
        detail = f"A regression needs at least {POINTS_NEEDED} points with both values; found {x.size}."
        raise InputError("too_few_points", detail, "population")
    if not varies(x):
        raise InputError("constant_x", "x is the same at every point, so no slope can be found.", "x")
    dx, dy = x - x.mean(), y - y.mean()
    slope = float(dx @ dy / (dx @ dx))
    return Line(
        slope=slope,
        intercept=float(y.mean() - slope * x.mean()),
        n=x.size,
        residual_sd=sqrt(np.sum((dy - slope * dx) ** 2) / (x.size - 2)),
        x_mean=float(x.mean()),
        x_sum_of_squares=float(dx @ dx),
        x_min=float(x.min()),
        x_max=float(x.max()),
    )


def leave_one_out_error(x: Floats | None, y: Floats, codes: Integers | None = None) -> float | None:
    """The rms error of predicting each point (or group) from the line through the others; without x, from their mean.

    Each refit subtracts the group's sums from the totals. None if some refit has no slope.
    """
    group = np.arange(y.size) if codes is None else codes

    def others(values: Floats) -> Floats:
        return (values.sum() - np.bincount(group, values))[group]

    n, dy = others(np.ones(y.size)), y - y.mean()
    if n.min() < 1:
        return None
    errors = dy - others(dy) / n
    if x is not None:
        dx = x - x.mean()
        sxx = others(dx * dx) - others(dx) ** 2 / n
        if sxx.min() <= 1e-10 * (dx @ dx):
            return None
        errors -= (others(dx * dy) - others(dx) * others(dy) / n) / sxx * (dx - others(dx) / n)
    return sqrt(np.mean(errors**2))


def bands(line: Line, confidence: float) -> Bands:
    rows = [
        (x, line.at(x), *line.interval(x, confidence, new_point=False), *line.interval(x, confidence, new_point=True))
        for x in np.linspace(line.x_min, line.x_max, _BAND_POINTS).tolist()
    ]
    return Bands(*zip(*rows, strict=True))
