"""Curves on a common grid, and how far along it they still stand for their population."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fits.methods.curves.interface import Floats
from fits.methods.grid import STRAIN_GRID
from fits.methods.samples import LARGEST_VALUE, Integers, finite_values, percent
from tendonbase.notices import InputError

# The share of curves that may end before a result does. One curve always may.
MOST_ENDED = 0.10
# How far the ending of curves may move a result, in all. A fall is safe, so it may be larger.
MOST_RISE, MOST_FALL = 0.005, 0.01


@dataclass(frozen=True)
class CurveMatrix:
    """Specimens by strains. Curve i has a stress in its first lengths[i] columns."""

    strain: Floats
    stress: NDArray[np.floating]
    lengths: Integers

    def rows_at(self, column: int) -> Integers:
        return np.flatnonzero(self.lengths > column)

    def values(self, rows: Integers, column: int) -> Floats:
        return self.stress[:, column][rows].astype(float)


def curve_matrix(stress: ArrayLike, strain: ArrayLike | None = None) -> CurveMatrix:
    """Check a matrix with NaN past each curve's end. An array of floats is not copied."""
    grid = STRAIN_GRID if strain is None else finite_values(strain, "strain")
    if grid.size < 2 or grid[0] < 0 or (np.diff(grid) <= 0).any():
        raise InputError("bad_strain", "Give two or more strains that rise from zero or above.", "strain")
    shape_error = InputError("bad_curve", f"Each curve needs one stress for each of the {grid.size} strains.")
    try:
        matrix = np.asarray(stress)
        matrix = matrix if matrix.dtype.kind == "f" else matrix.astype(float)
    except (TypeError, ValueError) as error:
        raise shape_error from error
    if matrix.size == 0:
        matrix = matrix.reshape(0, grid.size)
    if matrix.ndim != 2 or matrix.shape[1] != grid.size:
        raise shape_error
    known = ~np.isnan(matrix)
    broken = (known[:, 1:] > known[:, :-1]).any(axis=1) | ~known[:, 0]
    broken |= ((matrix > LARGEST_VALUE) | (matrix < -LARGEST_VALUE)).any(axis=1)
    if broken.any():
        detail = f"Curve {broken.argmax() + 1} is empty, or has a gap or an infinite stress. Exclude it."
        raise InputError("bad_curve", detail, "population")
    return CurveMatrix(grid, matrix, known.sum(axis=1))


@dataclass(frozen=True)
class Ending:
    """The last strain of a result, and why it goes no further."""

    strain: float
    code: str
    detail: str


Statistic = Callable[[Integers, int], float | None]


def supported_columns(
    curves: CurveMatrix, statistic: Statistic, enough: Callable[[Integers], bool], name: str
) -> tuple[list[float | None], Ending]:
    """A statistic of (rows, column) at each strain, until the curves that remain would misrepresent the rest.

    Where curves end, the statistic at the strain before is taken again without them. The change is the survivors'
    bias, measured and not assumed, and it adds up along the curve.
    """
    total = curves.lengths.size
    results: list[float | None] = []
    drift, remaining = 0.0, total

    def ending(code: str, reason: str) -> tuple[list[float | None], Ending]:
        last = float(curves.strain[len(results) - 1])
        return results, Ending(last, code, f"The {name} ends at {percent(last)} strain: {reason}.")

    for column in range(curves.strain.size):
        rows = curves.rows_at(column)
        if rows.size < remaining:
            remaining, ended = rows.size, f"{total - rows.size} of the {total} curves go no further"
            if not remaining:
                return ending("curves_end", "no curve goes further")
            if total - remaining > max(1, MOST_ENDED * total):
                return ending("curves_end", f"{ended}, and the rest may not stand for them")
            if not enough(rows):
                return ending("too_few_left", f"{ended}, which leaves too few specimens or batches")
            if before := results[-1]:
                drift += (statistic(rows, column - 1) or 0) / before - 1
            if not -MOST_FALL <= drift <= MOST_RISE:
                moved = f"{'raise' if drift > 0 else 'lower'} it by {100 * abs(drift):.1f} %"
                return ending("survivor_bias", f"{ended}, and their absence would {moved}")
        results.append(statistic(rows, column))
    return ending("grid_end", "curves are compared no further")
