"""Simulated machine records, for tests, benchmarks and the demo. Whatever is made here must be labelled synthetic."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

TOE_DECAY = 0.03  # Slack is taken up over about this share of the maximum stress.
GAUGE_NOISE = 0.01  # Strain noise per unit of `noise`: 0.0005 gives 5 microstrain.


def synthetic_test(
    stress_of: Callable[[Floats], ArrayLike],
    *,
    ultimate_strain: float,
    rng: np.random.Generator,
    points: int = 1200,
    noise: float = 0.0005,
    toe: float = 0.0,
    preload: float = 0.0,
    fracture_tail: bool = True,
    strain_noise: float | None = None,
) -> tuple[Floats, Floats]:
    """Strain and stress, `points` of each, as a machine at constant strain rate would record the curve `stress_of`.

    `noise` is the standard deviation of stress as a share of its maximum; `strain_noise` is that of strain, by default
    a hundredth of `noise`. `toe` is the strain lost to slack at the start, such as 0.0005. `preload` is the share of
    the maximum stress at which the record starts with the gauge at zero: 0.1 for strand. With `fracture_tail`, the
    last 1 % of the points follow a break at `ultimate_strain`.
    """
    tail = max(2, points // 100) if fracture_tail else 0
    grid = np.linspace(0, ultimate_strain, 2001)
    highest = np.maximum.accumulate(np.asarray(stress_of(grid), dtype=float))
    top = highest[-1]
    start = float(np.interp(preload * top, highest, grid)) if preload else 0.0

    strain = np.linspace(start, ultimate_strain, points - tail)
    stress = np.asarray(stress_of(strain), dtype=float)
    strain = strain - start + toe * (1 - np.exp(-(stress - stress[0]) / (TOE_DECAY * top)))

    after = np.arange(1, tail + 1)
    strain = np.append(strain, strain[-1] + 0.002 * (1 - 0.5**after))
    stress = np.append(stress, 0.3 * top * 0.2 ** (after - 1.0))
    gauge = noise * GAUGE_NOISE if strain_noise is None else strain_noise
    return strain + rng.normal(0, gauge, points), stress + rng.normal(0, noise * top, points)
