"""The elastic line: strain = origin + stress / modulus.

Strain is regressed on stress, because the strain gauge is by far the noisier of the two channels.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from fits.methods.reduction.channels import not_a_tensile_test
from fits.methods.reduction.results import Floats, ModulusWindow
from tendonbase.notices import InputError

LEVELS = 40  # Candidate windows start and end at this many stress levels.
SHORTEST = 0.15  # Of the stress range.
STRAIGHT_ENOUGH = 3e-4  # Scatter over strain span, below which a longer window is worth more than a straighter one.
EXACT = 2e-5  # Scatter over strain span, below which nothing is hidden in a window.
UNCHECKED = 2e-3  # The scatter charged to a two-point window, whose straightness cannot be seen.
INTO_KNEE = 0.03  # The fit may run on until strain is this share above the elastic line.
ENOUGH_FOR_BENDS = 7
TOE_DECAYS = np.array([0.015, 0.03, 0.06])
KNEE_POWERS = np.array([5, 5.7, 6.5, 7.5, 8.7, 10, 12, 16, 24, 50])
# Columns of the design matrix in each candidate model: the line, then at most one toe term and one knee term.
_TOES, _KNEES = range(2, 2 + len(TOE_DECAYS)), range(2 + len(TOE_DECAYS), 2 + len(TOE_DECAYS) + len(KNEE_POWERS))
_COLUMNS = np.array([(0, 1, *pair) for pair in product([-1, *_TOES], [-1, *_KNEES])])  # −1 leaves the term out.


@dataclass(frozen=True)
class ElasticLine:
    """`first` indexes the first point that is clear of the toe."""

    modulus: float
    origin: float
    first: int
    window: ModulusWindow


def straightest_line(strain: Floats, stress: Floats) -> ElasticLine:
    """Search for the straightest steep window (the idea of ASTM E3076), then allow for bends hidden in its scatter."""
    first, last = _straightest_window(strain, stress)
    line, scatter = _line(strain[first : last + 1], stress[first : last + 1], first, bends=True)

    # The start of the knee shows its shape, and so how much of it is hidden in the window.
    off_line = (strain[last:] - line.origin) * line.modulus / np.maximum(stress[last:], 1e-9) - 1
    beyond = np.flatnonzero(off_line > INTO_KNEE + 3 * scatter * line.modulus / max(stress[last], 1e-9))
    stop = last + (int(beyond[0]) if len(beyond) else len(off_line))
    if stop <= last + 1 or scatter < EXACT * (strain[last] - strain[first]):
        return line
    longer, longer_scatter = _line(strain[first:stop], stress[first:stop], first, bends=True)
    fits_as_well = longer_scatter < 1.25 * scatter + STRAIGHT_ENOUGH * (strain[last] - strain[first])
    return longer if fits_as_well and stop - first >= ENOUGH_FOR_BENDS else line


def fixed_window_line(strain: Floats, stress: Floats, low: float, high: float) -> ElasticLine:
    """Plain least squares on the first loading between two stresses, MPa."""
    highest = np.maximum.accumulate(stress)
    first, stop = int(np.searchsorted(highest, low)), int(np.searchsorted(highest, high, side="right"))
    if stop - first < 2 or np.ptp(stress[first:stop]) == 0:
        detail = "Fewer than two points lie in the modulus window. Widen it, or use the method auto."
        raise InputError("empty_modulus_window", detail, "modulus_window")
    return _line(strain[first:stop], stress[first:stop], first, bends=False)[0]


def _straightest_window(strain: Floats, stress: Floats) -> tuple[int, int]:
    highest = np.maximum.accumulate(stress)
    full = highest[-1] - highest[0]
    if full <= 0:
        raise not_a_tensile_test()
    edges = np.unique(np.searchsorted(highest, np.linspace(highest[0], highest[-1], LEVELS + 1)))
    first, last = (edges[i] for i in np.nonzero(edges[:, None] < edges))
    span = (highest[last] - highest[first]) / full
    first, last, span = (values[span >= SHORTEST] for values in (first, last, span))

    # Running sums give every window's regression at once.
    e, s = strain - strain[0], (stress - stress[0]) / full
    sums = np.zeros((5, len(e) + 1))
    np.cumsum([e, s, e * e, s * s, e * s], axis=1, out=sums[:, 1:])
    count = last - first + 1
    se, ss, see, sss, ses = sums[:, last + 1] - sums[:, first]
    see, sss, ses = see - se * se / count, sss - ss * ss / count, ses - se * ss / count
    compliance = ses / sss
    rising = (compliance > 0) & (compliance * ses > 0.9 * see) & (strain[last] > strain[first])
    if not rising.any():
        raise not_a_tensile_test()
    long = rising & (span >= min(0.3, span[rising].max()))
    steep = rising & (compliance < 1.25 * compliance[long].min())
    most = count[steep].max()
    usable = np.flatnonzero(steep & (count >= (2 if most < 8 else min(12, max(3, most // 3)))))

    scatter = np.sqrt(np.maximum(see - compliance * ses, 0) / np.maximum(count - 2, 1))[usable]
    compliance, span, count = compliance[usable], span[usable], count[usable]
    # Few points can line up by luck, so their scatter is marked up.
    crooked = np.where(count > 2, scatter / (compliance * span) * (1 + 4 / np.maximum(count - 2, 1)), UNCHECKED)
    best = usable[np.argmin((crooked + STRAIGHT_ENOUGH / span) * compliance)]
    return int(first[best]), int(last[best])


def _line(strain: Floats, stress: Floats, first: int, *, bends: bool) -> tuple[ElasticLine, float]:
    """Least squares of ε = ε₀ + σ/E − a exp(−σ/σₜ) + b σⁿ: a line, a toe and a Ramberg-Osgood knee.

    In a noisy record the straightest window reaches into the toe and the knee, and both flatten a plain line.
    The Bayesian information criterion decides whether either term is needed. Also gives the scatter of strain.
    """
    count, low, high = len(strain), float(stress.min()), float(stress.max())
    columns = _COLUMNS if bends and count >= ENOUGH_FOR_BENDS else _COLUMNS[:1]
    models = columns >= 0
    share, stretch = (stress - low) / (high - low), strain - strain.mean()
    toes = -np.exp(-share / TOE_DECAYS[:, None])
    knees = (np.maximum(stress, 0) / max(high, high - low)) ** KNEE_POWERS[:, None]
    design = np.vstack([np.ones(count), share, toes, knees])
    # An unused column gets a unit diagonal and no load, so all models solve as one stack.
    unused = np.eye(4) * np.where(models, 1e-12, 1)[:, None, :]
    normal = (design @ design.T)[columns[:, :, None], columns[:, None, :]]
    inverse = np.linalg.inv(normal * (models[:, :, None] & models[:, None, :]) + unused)
    moments = (design @ stretch)[columns] * models
    terms = np.einsum("mij,mj->mi", inverse, moments)
    total = float(stretch @ stretch)
    residual = np.maximum(total - (terms * moments).sum(axis=1), 1e-12 * total)
    if total == 0 or terms[0, 1] <= 0:
        raise not_a_tensile_test()
    criterion = count * np.log(residual) + models.sum(axis=1) * np.log(count)
    physical = (terms[:, 2:] >= 0).all(axis=1) & (terms[:, 1] > 0.8 * terms[0, 1])
    best = int(np.where(physical, criterion, np.inf).argmin())

    slope, freedom = terms[best, 1], count - int(models[best].sum())
    modulus = float((high - low) / slope)
    origin = float(strain.mean() + terms[best, 0] - low / modulus)
    error = float(100 * np.sqrt(residual[best] / freedom * inverse[best, 1, 1]) / slope) if freedom else None
    window = ModulusWindow(
        strain_from=float(strain[0] - origin),
        strain_to=float(strain[-1] - origin),
        stress_from=float(stress[0]),
        stress_to=float(stress[-1]),
        points=count,
        r_squared=float(1 - residual[0] / total),
        standard_error_percent=error,
    )
    in_toe = np.flatnonzero(-terms[best, 2] * design[columns[best, 2]] > 1e-3 * slope)
    clear = first + (int(in_toe[-1]) + 1 if len(in_toe) else 0)
    return ElasticLine(modulus, origin, clear, window), float(np.sqrt(residual[best] / max(freedom, 1)))
