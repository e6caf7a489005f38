"""The mean curve of a population, with its scatter."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.bounds.population import Ending, curve_matrix, supported_columns
from fits.methods.samples import standard_deviation
from tendonbase.notices import InputError


@dataclass(frozen=True)
class MeanCurve:
    """One item for each strain; stresses are in the unit of the curves."""

    strain: tuple[float, ...]
    n: tuple[int, ...]
    mean: tuple[float, ...]
    sd: tuple[float | None, ...]  # None for a single curve.
    minimum: tuple[float, ...]
    maximum: tuple[float, ...]
    end: Ending


def mean_curve(stress: ArrayLike, *, strain: ArrayLike | None = None) -> MeanCurve:
    """Average a matrix of specimens by strains (STRAIN_GRID unless given), with NaN past each curve's end."""
    curves = curve_matrix(stress, strain)
    if not curves.lengths.size:
        raise InputError("too_few_specimens", "A mean curve needs at least 1 curve; found 0.", "population")
    means, end = supported_columns(
        curves, lambda rows, column: float(curves.values(rows, column).mean()), lambda rows: True, "mean curve"
    )
    columns = (curves.values(curves.rows_at(column), column) for column in range(len(means)))
    n, sd, minimum, maximum = zip(
        *((v.size, standard_deviation(v) if v.size > 1 else None, float(v.min()), float(v.max())) for v in columns),
        strict=True,
    )
    return MeanCurve(
        tuple(curves.strain[: len(means)].tolist()), n, tuple(np.array(means).tolist()), sd, minimum, maximum, end
    )
