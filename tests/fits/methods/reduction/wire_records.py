"""Synthetic wire records whose true properties are known from the formula that made them."""

import numpy as np

from fits.methods.synthetic import synthetic_test

MODULUS = 197_000.0
ULTIMATE = 0.05


def wire(strain, sharpness=7.4):
    """The power formula with Q = 0.02 and a knee at 1,720 MPa."""
    elastic = MODULUS * np.asarray(strain)
    return elastic * (0.02 + 0.98 / (1 + (np.abs(elastic) / 1720) ** sharpness) ** (1 / sharpness))


def record(curve=wire, *, seed=0, ultimate_strain=ULTIMATE, **options):
    return synthetic_test(curve, ultimate_strain=ultimate_strain, rng=np.random.default_rng(seed), **options)


def codes(reduction):
    return {notice.code for notice in reduction.warnings}
