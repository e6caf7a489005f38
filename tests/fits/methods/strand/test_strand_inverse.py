from dataclasses import replace

import numpy as np
import pytest

from fits.methods.curves import build_curve
from fits.methods.strand import Geometry, Strand, fit_wire, load_strain
from tendonbase.notices import InputError

STEEL = build_curve("power", {"A": 5000, "B": 195000, "C": 109, "D": 10.8})
CFRP = build_curve("linear", {"E": 173000})
SHAPE = Geometry(core_radius=2.6, helical_radius=2.51, pitch=225)


def synthetic(end=0.035, noise=0.0, seed=0, core=STEEL):
    strain = np.linspace(0, end, 400)
    force = load_strain(Strand(SHAPE, core, STEEL), strain).force
    return strain, force + np.random.default_rng(seed).normal(0, noise, strain.size)


def test_a_clean_curve_gives_back_the_papers_constants():
    fit = fit_wire(SHAPE, *synthetic())
    assert [fit.curve.constants[name] for name in "EQCR"] == pytest.approx([200000, 0.025, 109, 10.8], rel=1e-5)
    assert fit.curve.ultimate_strain == 0.035
    assert not fit.warnings


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("core", [None, CFRP])
def test_a_noisy_curve_gives_the_wires_stress_within_half_a_percent(core, seed):
    fit = fit_wire(SHAPE, *synthetic(noise=1.4, seed=seed, core=core or STEEL), core_curve=core)
    strain = np.linspace(0.001, 0.033, 100)
    assert fit.curve.stress(strain) == pytest.approx(STEEL.stress(strain), rel=0.005)


def test_standard_errors_match_the_scatter_of_repeated_tests():
    fits = [fit_wire(SHAPE, *synthetic(noise=1.0, seed=seed)) for seed in range(40)]
    for name in "EQR":
        scatter = np.std([fit.curve.constants[name] for fit in fits], ddof=1)
        assert np.mean([fit.standard_errors[name] for fit in fits]) == pytest.approx(scatter, rel=0.3)


def test_standard_errors_allow_for_smoothed_noise():
    strain, force = synthetic()
    noises = np.random.default_rng(0).normal(0, 2, (30, strain.size))
    fits = [fit_wire(SHAPE, strain, force + np.convolve(noise, np.ones(9) / 9, "same")) for noise in noises]
    for name in "EQR":
        scatter = np.std([fit.curve.constants[name] for fit in fits], ddof=1)
        assert 0.8 < np.mean([fit.standard_errors[name] for fit in fits]) / scatter < 2


def test_the_fall_after_fracture_is_left_out():
    strain, force = synthetic()
    fit = fit_wire(SHAPE, [*strain, 0.036, 0.037], [*force, 150, 3])
    assert fit.curve.constants["Q"] == pytest.approx(0.025, rel=1e-5)


def test_a_short_test_and_diameters_for_radii_are_flagged():
    assert [notice.code for notice in fit_wire(SHAPE, *synthetic(end=0.012)).warnings] == ["short_curve"]
    doubled = replace(SHAPE, core_radius=5.2, helical_radius=5.02)
    assert "unusual_modulus" in [notice.code for notice in fit_wire(doubled, *synthetic()).warnings]


@pytest.mark.parametrize(
    ("strain", "force", "code"),
    [
        (*synthetic(end=0.005), "no_yield"),
        (*synthetic(end=0.005, noise=0.5), "no_yield"),
        (synthetic()[0], synthetic()[1] * 1000, "implausible_stress"),
        (synthetic()[0] * 100, synthetic()[1], "invalid_strain"),
        (synthetic()[0][150:], synthetic()[1][150:], "no_elastic_part"),
        ([0.001, 0.002], [27, 54], "too_few_points"),
        ([], [], "too_few_points"),
        ([0.001, 0.002], [27], "unequal_lengths"),
        ([0.001, 0.002], [27, np.nan], "not_finite"),
    ],
)
def test_a_curve_that_cannot_fix_the_constants_is_refused(strain, force, code):
    with pytest.raises(InputError) as error:
        fit_wire(SHAPE, strain, force)
    assert error.value.code == code


def test_a_plateau_is_kept_when_noise_puts_the_largest_force_early():
    flat = build_curve("power", {"A": 0, "B": 200000, "C": 109, "D": 20})
    strain = np.linspace(0, 0.035, 200)
    force = load_strain(Strand(SHAPE, flat, flat), strain).force
    force[70] += 1
    assert fit_wire(SHAPE, strain, force).curve.ultimate_strain == 0.035


def test_few_points_before_the_knee_are_flagged():
    strain, force = synthetic()
    assert [notice.code for notice in fit_wire(SHAPE, strain[::25], force[::25]).warnings] == ["sparse_curve"]
