import numpy as np
import pytest

from fits.methods.grid import STRAIN_GRID
from tendonbase.units import KSI


@pytest.fixture
def strands():
    """Synthetic grade 270 strand: (stress matrix in MPa, heat of each row, mean modulus)."""

    def make(heats=14, each=4, seed=0, knee=266.0, between=3.0):
        rng, heat = np.random.default_rng(seed), np.repeat(np.arange(heats), each)

        def scatter(mean, between, within):
            return (rng.normal(mean, between, heats)[heat] + rng.normal(0, within, heat.size))[:, None]

        modulus, knees = scatter(28_600, 250, 150) * KSI, scatter(knee, between, 1) * KSI
        Q, R, end = scatter(0.016, 0.001, 0.0004), scatter(11, 0.7, 0.3), scatter(0.056, 0.004, 0.002)
        elastic = modulus * STRAIN_GRID
        stress = elastic * (Q + (1 - Q) / (1 + (elastic / knees) ** R) ** (1 / R))
        return np.where(end >= STRAIN_GRID, stress, np.nan), heat.tolist(), float(modulus.mean())

    return make
