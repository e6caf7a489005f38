"""The measured points that a fit uses, their weights, and the measure of its error."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.curves import Curve
from fits.methods.curves.base import Shape, finite_array
from fits.methods.curves.constants import HUGE, STRAIN, STRESS, check_number
from fits.methods.curves.interface import Floats
from fits.methods.fitting.records import FitOptions, KeyPoints
from tendonbase.notices import InputError

# The error counts from 0.7 % strain (Chen 2016), or from 70 % of strength if that comes first, so the knee counts.
ERROR_FROM_STRAIN = 0.007
ERROR_FROM_STRENGTH = 0.7
# Chen resamples every 0.1 %, which can step over a sharp knee.
ERROR_STEP = 0.0002
# A point stands for the strain around it, but for no more than this: a gap in the record is not data.
WIDEST_SHARE = 0.001


@dataclass(frozen=True)
class Window:
    strain: Floats
    stress: Floats
    weight: Floats  # sums to one
    error_strain: Floats
    error_stress: Floats
    modulus: float  # measured, else estimated from the whole curve

    @cached_property
    def root_weight(self) -> Floats:
        return np.sqrt(self.weight)

    @cached_property
    def percent_of_top(self) -> float:
        """Turns a stress into percent of the highest, so that a solver's tolerances suit any unit."""
        return float(100 / self.stress.max())

    @property
    def ends_in_a_gap(self) -> bool:
        """As in a mill's record: points to about 1.5 % strain, then only the breaking point."""
        first, second, last = self.strain[-3:].tolist()
        return bool(last - second > max(0.005, 3 * (second - first)) and self.stress[-2] < 0.998 * self.stress[-1])

    def relative_errors(self, curve: Curve) -> Floats:
        return curve.stress(self.error_strain) / self.error_stress - 1

    def residuals(self, curve: Curve) -> Floats:
        """Weighted so that their norm is the rms error."""
        return (curve.stress(self.strain) - self.stress) * self.root_weight

    def line_from(self, start: float) -> tuple[float, float]:
        """Slope and intercept of the closest straight line from this strain on (at least the last two points)."""
        first = min(int(np.searchsorted(self.strain, start * (1 - 1e-9))), self.strain.size - 2)
        x, y, w = self.strain[first:], self.stress[first:], self.weight[first:] / self.weight[first:].sum()
        centred = x - w @ x
        slope = float((w * centred) @ y / ((w * centred) @ centred))
        return slope, float(w @ y - slope * (w @ x))

    def shape(self) -> Shape:
        top = float(self.stress.max())
        slope, intercept = self.line_from(min(1.6 * top / self.modulus, 0.85 * self.strain[-1]))
        slope = min(max(slope, 1e-3 * self.modulus), 0.2 * self.modulus)
        knee = intercept / (1 - slope / self.modulus)
        return Shape(self.modulus, min(max(knee, 0.6 * top), 0.995 * top), slope)


def fit_window(strain: ArrayLike, stress: ArrayLike, key_points: KeyPoints, options: FitOptions) -> Window:
    """The points inside the requested strains, up to maximum load."""
    strain, stress = _checked_points(strain, stress)
    for name, value in vars(key_points).items():
        if value is not None:
            check_number(value, STRAIN if "strain" in name else STRESS, name)

    start, end = options.strain_from or 0.0, min(options.strain_to or 1.0, key_points.strain_at_max_load or 1.0)
    inside = (strain > 0) & (strain >= start * (1 - 1e-9)) & (strain <= end * (1 + 1e-9))
    x, y = strain[inside], stress[inside]
    if x.size < 3 or y.max() <= 0:
        raise InputError(
            "too_few_points",
            f"{np.sum(y > 0)} loaded points lie between strains {start:.4g} and {min(end, strain[-1]):.4g}; a fit "
            f"needs at least 3. The curve runs to {min(strain[-1], key_points.strain_at_max_load or 1.0):.4g}.",
            "strain_from" if options.strain_from else "strain_to" if options.strain_to else "strain",
        )
    gaps = np.minimum(x[1:] - x[:-1], WIDEST_SHARE)
    weight = np.concatenate([gaps, gaps[-1:]]) + np.concatenate([gaps[:1], gaps])
    scored = _scored_points(x, y, key_points.tensile_strength or float(stress.max()))
    return Window(x, y, weight / weight.sum(), x[scored], y[scored], key_points.modulus or _secant(strain, stress))


def _checked_points(strain: ArrayLike, stress: ArrayLike) -> tuple[Floats, Floats]:
    strain, stress = finite_array(strain, "strain"), finite_array(stress, "stress")
    if strain.ndim != 1 or strain.shape != stress.shape or not strain.size:
        raise InputError("invalid_points", "Give two lists of the same length, strain and stress.", "stress")
    if (strain[1:] <= strain[:-1]).any():
        raise InputError("invalid_points", "The strain must rise from each point to the next.", "strain")
    if np.abs(stress).max() > HUGE:
        raise InputError("invalid_points", f"A stress is over {HUGE:g}. Check its unit.", "stress")
    return strain, stress


def _secant(strain: Floats, stress: Floats) -> float:
    """To the first point past 40 % of the highest stress: only a starting value for E."""
    first = np.argmax((strain > 0) & (stress >= 0.4 * stress[strain > 0].max()))
    return float(stress[first] / strain[first])


def _scored_points(strain: Floats, stress: Floats, strength: float) -> np.ndarray:
    """Resampled by picking measured points, since a chord between sparse points would count as error in the fit."""
    loaded = stress >= 0.1 * stress.max()
    counts = np.maximum.accumulate(
        (strain >= ERROR_FROM_STRAIN * (1 - 1e-9)) | (stress >= ERROR_FROM_STRENGTH * strength)
    )
    places = np.flatnonzero(loaded & counts if (loaded & counts).sum() > 1 else loaded)
    cell = np.floor(strain[places] / ERROR_STEP + 1e-6)
    keep = np.concatenate([[True], cell[1:] > cell[:-1]])
    keep[-1] = True
    return places[keep]
