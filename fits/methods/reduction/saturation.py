"""A load that stands exactly still at its maximum: a cell at the end of its range, rounding, or a true plateau."""

from dataclasses import dataclass

import numpy as np

from fits.methods.reduction.channels import DENSE, Record, off_chord
from fits.methods.reduction.results import Floats

SHORTEST = 4  # Equal readings in a row; fewer can be chance.
CONCLUSIVE = 8
LEAD_INS = (80, 24)  # Readings before the flat that show its missing noise; the longer may reach into the knee.
SILENT = 5e-5  # Of the maximum stress: points with less scatter were computed, not measured.
COARSE = 1e-4  # Of the maximum stress: rounding that can hide the noise of a load cell.
NOTABLE = 0.002  # Of the maximum stress: the least that a doubtful flat must be able to hide.
QUARTILE = 0.6745  # Of a normal distribution, in standard deviations.


@dataclass(frozen=True)
class FlatTop:
    """`first` indexes the first reading at the maximum. Unless `saturated`, the flat may be the steel's own."""

    first: int
    saturated: bool


def find_flat_top(record: Record, broke: bool) -> FlatTop | None:
    """Steel can stop hardening, but it cannot silence the noise of a load cell: a flat that does so is saturation."""
    at_top = np.flatnonzero(record.stress == record.max_stress)
    if len(at_top) < SHORTEST or at_top[0] < DENSE // 2:
        return None
    run = max(np.split(at_top, np.flatnonzero(np.diff(at_top) > 1) + 1), key=len)
    first = int(at_top[0])
    repeated_rows = np.ptp(record.strain[run]) == 0 and np.ptp(record.strain[first - SHORTEST : first]) > 0
    if len(run) < SHORTEST or repeated_rows:
        return None
    finest = float(np.diff(np.unique(record.stress)).min())
    resolution, noisy = np.inf, False
    for length in LEAD_INS:
        strain, stress = (channel[max(0, first - length) : first] for channel in (record.strain, record.stress))
        rounding, scatter = max(finest, _step_gap(stress)), _scatter(strain, stress, record.strain_noise)
        resolution = min(resolution, rounding)
        if scatter > max(SILENT * record.max_stress, rounding if len(run) >= CONCLUSIVE else 2 * rounding):
            return FlatTop(first, saturated=len(run) >= CONCLUSIVE)
        noisy |= scatter > SILENT * record.max_stress
    # Rounding flattens a smooth maximum too, but then the load has all but stopped rising before the flat.
    approach = record.max_stress - record.stress[max(0, first - len(run) // 3)]
    cut_off = approach > max(4.5 * resolution, NOTABLE * record.max_stress / 3)
    coarse = finest > COARSE * record.max_stress and record.stress_noise > max(finest / 10, SILENT * record.max_stress)
    measured = (noisy or coarse) and (broke or record.stress_noise > resolution)
    return FlatTop(first, saturated=False) if cut_off and measured else None


def _step_gap(stress: Floats) -> float:
    """The most that the load can have been rounded to: its steps are multiples of that, so they have such gaps."""
    steps = np.sort(np.diff(stress))
    trim = len(steps) // 5
    return float(np.diff(steps[trim:-trim]).max())


def _scatter(strain: Floats, stress: Floats, strain_noise: float) -> float:
    """The least standard deviation of the load's noise. Unlike a bend, noise goes to both sides of a chord."""
    steps, stretches = np.diff(stress), np.diff(strain)
    # Most steps of a rounded ramp are equal, however large the odd ones are.
    scatter = min(_both_ways(np.diff(steps)) / 6**0.5, 2 * _both_ways(steps - np.median(steps)))
    if not stretches.min() > 0:
        return scatter
    from_strain = strain_noise * abs(float(np.median(steps / stretches)))
    return min(scatter, _both_ways(off_chord(steps, stretches)) / 1.5**0.5 - from_strain)


def _both_ways(deviations: Floats) -> float:
    """A standard deviation from the quartile that is nearer to zero; not positive if both lie on one side."""
    low, high = np.quantile(deviations, [0.25, 0.75])
    return float(min(-low, high)) / QUARTILE
