"""A single-valued curve from noisy points, and the stresses read from it."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import isotonic_regression

from fits.methods.reduction.results import Floats

WORKING_POINTS = 20_000
HALF_WIDTHS = (2, 5, 11, 23)
COARSE = 0.001  # A strain step across which a straight line would cut the corner of a knee.
OVERRUN = 0.0002  # A toe shift can leave a mill's last point just short of 1.5 %; reach this far beyond it.


def averaged(values: Floats, size: int) -> Floats:
    """Means of blocks of `size` readings."""
    starts = np.arange(0, len(values), size)
    return values if size == 1 else np.add.reduceat(values, starts) / np.diff(starts, append=len(values))


def smoothed(
    strain: Floats, stress: Floats, strain_noise: float, stress_noise: float, modulus: float
) -> tuple[Floats, Floats]:
    """Savitzky-Golay smoothing in recorded order, widened at each point only while it changes nothing but noise.

    Corners, and records with no noise, are therefore left as they are.
    """
    raw = np.array([strain, stress])
    # A channel with no noise of its own must not forbid smoothing the other.
    noise = np.array([[max(strain_noise, stress_noise / modulus)], [max(stress_noise, strain_noise * modulus / 50)]])
    best, widening, spread = raw, np.ones(len(strain), dtype=bool), 1.0
    for half in HALF_WIDTHS:
        if len(strain) < 20 * half:
            break
        weights = _savitzky_golay(half)
        wider = best.copy()
        wider[:, half:-half] = [np.convolve(channel, weights, mode="valid") for channel in raw]
        widening &= (np.abs(wider - best) <= 4 * spread * noise).all(axis=0)
        best, spread = np.where(widening, wider, best), float(weights[half]) ** 0.5
    return best[0], best[1]


@cache
def _savitzky_golay(half: int) -> Floats:
    """Weights that give the middle value of a parabola fitted to 2·half + 1 readings."""
    return np.linalg.pinv(np.vander(np.arange(-half, half + 1.0), 3))[-1]


def single_valued(strain: Floats, stress: Floats) -> tuple[Floats, Floats]:
    """From (0, 0) with strictly rising strain: readings that fail to advance are averaged with their neighbours."""
    starts = isotonic_regression(strain).blocks[:-1]
    count = np.diff(starts, append=len(strain))
    x, y = np.add.reduceat(strain, starts) / count, np.add.reduceat(stress, starts) / count
    keep = (x > 1e-9 * x[-1]) & (y > 0) & (np.diff(x, prepend=-np.inf) > 1e-12 * x[-1])
    return np.append(0.0, x[keep]), np.append(0.0, y[keep])


@dataclass(frozen=True, eq=False)
class CleanCurve:
    strain: Floats
    stress: Floats

    def stress_at(self, strain: float) -> tuple[float, float] | None:
        """The point at a total strain, if the curve gets there."""
        x, y = self.strain, self.stress
        if strain > x[-1] + OVERRUN:
            return None
        if strain >= x[-1]:
            back = min(int(np.searchsorted(x, 0.9 * x[-1])), len(x) - 2)
            return strain, float(y[-1] + (strain - x[-1]) * (y[-1] - y[back]) / (x[-1] - x[back]))
        return strain, float(np.interp(strain, *self._span(int(np.searchsorted(x, strain)))))

    def proof_stress(self, modulus: float, offset: float) -> tuple[float, float] | None:
        """The point where the curve crosses the line σ = E (ε − offset), if it does."""
        beyond = np.flatnonzero(self.strain - self.stress / modulus >= offset)
        if not len(beyond):
            return None
        x, y = self._span(int(beyond[0]))
        plastic = np.maximum.accumulate(x - y / modulus)
        return float(np.interp(offset, plastic, x)), float(np.interp(offset, plastic, y))

    def doubt(self, strain: float) -> float:
        """The room that a gap in the points leaves for the stress at a strain, as a share of the highest stress.

        A curve that bends one way lies between the chord across the gap and the lines that lead into it.
        """
        x, y = self.strain, self.stress
        after = min(int(np.searchsorted(x, strain)), len(x) - 1)
        start, end = x[after - 1], x[after]
        if end - start < 2 * COARSE:
            return 0.0
        left, right = np.interp([start - COARSE, end + COARSE], x, y)
        from_right = y[after] - (end - strain) * (right - y[after]) / COARSE
        from_left = y[after - 1] + (strain - start) * (y[after - 1] - left) / COARSE
        return float(abs(min(from_left, from_right) - np.interp(strain, x, y)) / y.max()) if after > 1 else 0.0

    def _span(self, after: int) -> tuple[Floats, Floats]:
        """The curve between a point and the one before it: a line, or a monotone cubic if they are far apart."""
        x, y = self.strain[after - 1 : after + 1], self.stress[after - 1 : after + 1]
        if x[1] - x[0] < COARSE / 2:
            return x, y
        near = slice(max(0, after - 2), after + 2)
        fine = np.linspace(x[0], x[1], 65)
        return fine, PchipInterpolator(self.strain[near], self.stress[near])(fine)
