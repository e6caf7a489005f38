"""How far a reference curve lies from a population's curves (Skogman, Tadros and Grasmick 1988, Table 3)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.bounds.population import curve_matrix
from fits.methods.curves.interface import StressStrainCurve
from fits.methods.samples import percent
from tendonbase.notices import InputError, Notice


@dataclass(frozen=True)
class DeviationPoint:
    """100 (reference − measured) / measured: negative where the reference is below the test."""

    percent: float
    strain: float
    row: int


@dataclass(frozen=True)
class DeviationRange:
    largest: DeviationPoint  # In size, with its sign: the paper's figure.
    lowest: DeviationPoint
    highest: DeviationPoint  # If positive, the reference overstates that test.


@dataclass(frozen=True)
class Deviation:
    n: int
    all_strains: DeviationRange
    from_yield: DeviationRange | None  # None if no curve reaches the yield strain.
    yield_strain: float
    last_strain: float
    warnings: tuple[Notice, ...]


def deviation(
    reference: StressStrainCurve, stress: ArrayLike, *, strain: ArrayLike | None = None, yield_strain: float = 0.01
) -> Deviation:
    """Compare with every curve of a matrix in MPa, each to its own end, and no further than the reference holds."""
    curves = curve_matrix(stress, strain)
    reached = curves.strain[: curves.lengths.max(initial=0)]
    limit = reference.ultimate_strain or np.inf
    points: list[DeviationPoint] = []
    skipped = 0
    for column in np.flatnonzero((reached > 0) & (reached <= limit)).tolist():
        rows, at = curves.rows_at(column), float(reached[column])
        measured = curves.values(rows, column)
        loaded = measured > 1e-12
        skipped += int(np.count_nonzero(~loaded))
        if loaded.any():
            gaps = 100 * (float(reference.stress([at])[0]) / measured[loaded] - 1)
            points += [DeviationPoint(float(gaps[i]), at, int(rows[loaded][i])) for i in (gaps.argmin(), gaps.argmax())]
    if not points:
        detail = "A deviation needs at least 1 curve with a stress above zero; found none."
        raise InputError("too_few_specimens", detail, "population")

    warnings = []
    if reached[-1] > limit:
        detail = f"The reference curve ends at {percent(limit)} strain, so the tests are compared only that far."
        warnings.append(Notice("reference_ends", detail))
    if skipped:
        warnings.append(Notice("points_skipped", f"Points left out because they carry no stress: {skipped}."))
    if not (yielded := [point for point in points if point.strain >= yield_strain]):
        warnings.append(Notice("ends_before_yield", f"The comparison ends before {percent(yield_strain)} strain."))
    from_yield = _extremes(yielded) if yielded else None
    return Deviation(
        curves.lengths.size, _extremes(points), from_yield, yield_strain, points[-1].strain, tuple(warnings)
    )


def _extremes(points: list[DeviationPoint]) -> DeviationRange:
    lowest, highest = min(points, key=lambda p: p.percent), max(points, key=lambda p: p.percent)
    return DeviationRange(max(lowest, highest, key=lambda p: abs(p.percent)), lowest, highest)
