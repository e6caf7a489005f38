"""The common strain grid on which curves are copied, so that a population is one matrix."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tendonbase.notices import InputError

# (from, to, step) in microstrain. Whole numbers divided once give the same floats as the decimals 0.007, 0.0125, ...
_SPANS = ((0, 3_000, 250), (3_000, 6_000, 200), (6_000, 12_000, 100), (12_000, 20_000, 250))
_PLASTIC_SPANS = ((20_000, 30_000, 1_250), (30_000, 100_001, 2_500))

STRAIN_GRID: NDArray[np.float64] = np.concatenate([np.arange(*span) for span in _SPANS + _PLASTIC_SPANS]) / 1e6
STRAIN_GRID.flags.writeable = False

# A strain that misses a grid point by this share is that point: it was rounded, perhaps to single precision.
_ROUNDING = 1e-7


def on_grid(strain: ArrayLike, stress: ArrayLike) -> NDArray[np.float64]:
    """A curve's stress at each point of STRAIN_GRID, by linear interpolation. Strain must not fall.

    NaN past the last strain: a curve is never extended. Before its first point (a test that starts at a preload)
    it follows the straight line from the origin.
    """
    x, y = np.asarray(strain, dtype=float), np.asarray(stress, dtype=float)
    if x.ndim != 1 or x.shape != y.shape or x.size < 2:
        raise InputError("bad_curve", f"A curve needs two or more pairs; found {x.size} strains and {y.size} stresses.")
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        raise InputError("bad_curve", "The curve holds a value that is not a finite number. Remove that point.")
    if (falls := np.flatnonzero(np.diff(x) < 0)).size:
        raise InputError("bad_curve", f"Strain falls at point {falls[0] + 2}. Remove unloading loops first.", "strain")
    if x[0] > 0:
        x, y = np.r_[0.0, x], np.r_[0.0, y]
    return np.where(x[-1] * (1 + _ROUNDING) >= STRAIN_GRID, np.interp(STRAIN_GRID, x, y), np.nan)
