"""The two recorded channels: checked, turned the right way up, freed of spikes, and with their noise measured."""

import statistics
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import median_filter

from fits.methods.reduction.results import Floats
from tendonbase.notices import InputError, Notice

MIN_POINTS = 3
DENSE = 30  # With fewer points, a spike or a jump cannot be told from the curve itself.
OUT_OF_RANGE = 1e12  # Loggers write numbers such as 9.9e37 for "no reading".
SPIKE = 0.003  # The least that counts, as a share of the range of the channel.
NOTABLE_SPIKE = 0.01  # Smaller blips are common in sound records, and are not worth a warning.
MAD_TO_SD = 1.4826


@dataclass(frozen=True, eq=False)
class Record:
    """Points in recorded order; strain may be NaN.

    The noises are standard deviations. `elastic_strain` is roughly the strain at which the elastic line would reach
    `max_stress`. Strain tolerances are fractions of it, so they hold even when the strain's unit is wrong.
    """

    strain: Floats
    stress: Floats
    max_stress: float
    strain_noise: float
    stress_noise: float
    elastic_strain: float

    @property
    def stride(self) -> int:
        """Samples in which a sudden event happens: a fast logger spreads one over many."""
        return max(1, len(self.stress) // 2000)


def read_channels(strain: ArrayLike, stress: ArrayLike, notices: list[Notice]) -> Record:
    x, y = _numbers(strain, "strain"), _numbers(stress, "stress")
    if len(x) != len(y):
        raise InputError("length_mismatch", f"There are {len(x)} strains but {len(y)} stresses. Give pairs.", "stress")
    x, y = x[np.isfinite(y)], y[np.isfinite(y)]
    known = np.isfinite(x)
    if known.sum() < MIN_POINTS:
        detail = f"Only {known.sum()} points have both strain and stress. Give at least {MIN_POINTS}."
        raise InputError("too_few_points", detail, "strain")
    for name, values in (("stress", y), ("strain", x[known])):
        if np.ptp(values) < 1e-9:
            raise InputError(f"constant_{name}", f"The {name} never changes. Check which column was read.", name)

    y, load_spikes = _without_spikes(y)
    x[known], strain_spikes = _without_spikes(x[known])
    for edge, inward in ((0, 1), (-1, -1)):
        if _ends_in_spike(x[::inward], y[::inward]):
            y[edge], load_spikes = y[edge + inward], load_spikes + 1
    if load_spikes or strain_spikes:
        detail = f"Isolated spikes were left out: {load_spikes} load readings and {strain_spikes} strain readings."
        notices.append(Notice("spikes_removed", detail))
    if -y.min() > y.max():
        y = -y
        notices.append(Notice("sign_reversed", "The load was recorded as negative and is read as tension."))

    highest = np.maximum.accumulate(y)
    elastic_strain = _elastic_strain(x[known], highest[known])
    if elastic_strain < 0:
        x, elastic_strain = -x, -elastic_strain
        notices.append(Notice("sign_reversed", "The strain falls as the load rises and is read with the other sign."))
    top = float(highest[-1])
    start, knee, end = np.searchsorted(highest, [0.1 * top, 0.7 * top, top])
    stress_noise = _noise(y[start : end + 1], x[start : end + 1])
    elastic = slice(start, knee if knee - start >= DENSE else end + 1)
    strain_noise = _noise(x[elastic], y[elastic])
    if top <= 0 or elastic_strain == 0 or _zigzags(y):
        raise not_a_tensile_test()
    return Record(x, y, top, strain_noise, stress_noise, elastic_strain)


def not_a_tensile_test() -> InputError:
    return InputError(
        "no_elastic_part",
        "The stress does not rise steadily with the strain anywhere, so this is not a tensile curve. "
        "Check which columns were read, and that the points are in recorded order.",
        "strain",
    )


def _zigzags(stress: Floats) -> bool:
    """Whether the load leaps up and down from one reading to the next."""
    if len(stress) >= DENSE:
        return bool(_roughness(stress) > 0.1 * stress.max())
    rim = np.minimum(np.maximum.accumulate(stress), np.maximum.accumulate(stress[::-1])[::-1])
    return bool((rim - stress).max() > 0.2 * stress.max())


def _numbers(values: ArrayLike, name: str) -> Floats:
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        array = np.array(np.nan)
    if array.ndim != 1:
        raise InputError("not_numbers", f"The {name} must be a flat list of numbers.", name)
    array[np.abs(array) > OUT_OF_RANGE] = np.nan
    return array


def _roughness(values: Floats) -> float:
    """Standard deviation of white noise, from third differences (variance 20 σ²), which a smooth signal lacks."""
    if len(values) < DENSE:
        return 0.0
    return MAD_TO_SD * _median(np.abs(np.diff(values, 3))) / 20**0.5


def _median(values: Floats) -> float:
    """The upper median, at a fraction of np.median's cost on short arrays."""
    return float(np.partition(values, len(values) // 2)[len(values) // 2])


def off_chord(step: Floats, other_step: Floats) -> Floats:
    """How far each point lies from the chord between its neighbours, given the steps in both channels."""
    return step[:-1] - (step[:-1] + step[1:]) * other_step[:-1] / (other_step[:-1] + other_step[1:])


def _noise(values: Floats, other: Floats) -> float:
    """Noise of one channel, including the rounding of a coarse gauge."""
    known = np.isfinite(values) & np.isfinite(other)
    values, other = values[known], other[known]
    if len(values) < DENSE:
        return 0.0
    noise, step, other_step = _roughness(values), np.diff(values), np.diff(other)
    if other_step.min() > 0:
        # Uneven sampling looks like noise in time, but leaves each point on the chord between its neighbours.
        noise = min(noise, MAD_TO_SD * _median(np.abs(off_chord(step, other_step))) / 1.5**0.5)
    moved = np.abs(step[step != 0])
    if 3 < len(moved) < 0.8 * len(step):
        noise = max(noise, float(moved.min()) / 12**0.5)
    return noise


def _without_spikes(values: Floats) -> tuple[Floats, int]:
    """Replace runs of up to three readings that leave the curve and return; count the notable ones."""
    if len(values) < DENSE:
        return values, 0
    middle = median_filter(values, size=7, mode="nearest")
    excess = np.abs(values - middle)
    suspects = np.flatnonzero(excess > max(SPIKE * np.ptp(middle), 7 * _roughness(values)))
    if not len(suspects):
        return values, 0
    # The tip of a sharp peak also stands above the median, but only by a few of the steps that led to it.
    around = middle[np.clip(suspects[:, None] + np.array([-7, -4, 4, 7]), 0, len(values) - 1)]
    pace = np.maximum(np.abs(around[:, 1] - around[:, 0]), np.abs(around[:, 3] - around[:, 2])) / 3
    spikes = suspects[excess[suspects] > 6 * pace]
    sound = np.delete(np.arange(len(values)), spikes)
    cleaned = values.copy()
    bridged = np.interp(spikes, sound, values[sound])
    # Beside a fracture, a bridge would invent a point halfway down the drop.
    cleaned[spikes] = np.where(np.abs(bridged - middle[spikes]) <= 3 * pace.max(), bridged, middle[spikes])
    return cleaned, int((excess[spikes] > NOTABLE_SPIKE * np.ptp(middle)).sum())


def _ends_in_spike(strain: Floats, stress: Floats) -> bool:
    """Whether the first load tops all others by a leap that no leap in strain explains, as a mill's end point has."""
    if len(stress) < DENSE or abs(stress[0]) <= (1 + SPIKE) * np.abs(stress[1:]).max():
        return False
    load, stretch = np.abs(np.diff(stress[:9])), np.abs(np.diff(strain[:9]))
    return bool(load[0] > 10 * load[1:].max() and not stretch[0] > 3 * stretch[1:].max())


def _elastic_strain(strain: Floats, highest: Floats) -> float:
    """Median of several early chords, extended to the maximum stress. Negative if strain runs backwards."""
    levels = highest[0] + (highest[-1] - highest[0]) * np.array([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7])
    edges = np.minimum(np.searchsorted(highest, levels), len(highest) - 1)
    low, high = edges[:-2], edges[2:]
    if len(np.unique(edges)) < 4:
        low, high = np.array([0]), edges[-2:-1]
    rise, stretch = highest[high] - highest[low], strain[high] - strain[low]
    usable = (rise > 0) & (stretch != 0)
    return float(statistics.median(stretch[usable] / rise[usable]) * highest[-1]) if usable.any() else 0.0
