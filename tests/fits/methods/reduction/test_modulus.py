from functools import partial

import numpy as np
import pytest
from scipy.optimize import brentq

from fits.methods.reduction import ReductionSettings, reduce_test
from tendonbase.notices import InputError
from tendonbase.units import KSI
from tests.fits.methods.reduction.wire_records import MODULUS, codes, record, wire


@pytest.mark.parametrize("sharpness", [4, 7.4, 12, 100])
@pytest.mark.parametrize("start", [{}, {"toe": 0.0005}, {"preload": 0.1}])
def test_noisy_wire_gives_back_its_modulus_and_yield(sharpness, start):
    curve = partial(wire, sharpness=sharpness)
    for seed in range(25):
        result = reduce_test(*record(curve, seed=seed, **start))
        assert result.properties.modulus == pytest.approx(MODULUS, rel=0.01)
        assert result.properties.stress_at_1_percent == pytest.approx(curve(0.01), rel=0.003)
        assert result.warnings == ()


@pytest.mark.parametrize("noise", [{"noise": 0.002}, {"noise": 0.003, "strain_noise": 0}, {"strain_noise": 3e-5}])
def test_heavy_noise_in_either_channel_is_averaged_out(noise):
    for seed in range(25):
        found = reduce_test(*record(seed=seed, toe=0.0005, **noise)).properties
        assert found.modulus == pytest.approx(MODULUS, rel=0.01)
        assert found.stress_at_1_percent == pytest.approx(wire(0.01), rel=0.003)


@pytest.mark.parametrize("points", [50, 100, 200, 1200])
@pytest.mark.parametrize("sharpness", [4, 7.4, 100])
def test_clean_points_give_the_formulas_values(points, sharpness):
    curve = partial(wire, sharpness=sharpness)
    found = reduce_test(*record(curve, points=points, noise=0, fracture_tail=False)).properties
    proof = curve(brentq(lambda strain: strain - curve(strain) / MODULUS - 0.002, 0.005, 0.02))
    assert found.modulus == pytest.approx(MODULUS, rel=0.002)
    assert found.proof_stress_0_2 == pytest.approx(proof, rel=0.001)
    assert (found.stress_at_1_5_percent, found.stress_at_4_percent) == pytest.approx(curve([0.015, 0.04]), rel=0.001)


def test_the_toe_shift_is_the_slack_and_the_window_is_clear_of_it():
    result = reduce_test(*record(toe=0.0008))
    assert result.toe_shift == pytest.approx(0.0008, abs=2e-5)
    assert 50 < result.modulus_window.stress_from < result.modulus_window.stress_to < wire(0.01)
    assert (result.strain[0], result.stress[0]) == (0, 0)
    assert result.stress == pytest.approx(wire(result.strain), abs=5)


def test_a_fixed_window_is_plain_least_squares():
    strain, stress = record(noise=0, fracture_tail=False)
    inside = (stress >= 0.3 * stress.max()) & (stress <= 0.8 * stress.max())
    result = reduce_test(strain, stress, ReductionSettings("fixed_window", (0.3, 0.8)))
    assert result.properties.modulus == pytest.approx(1 / np.polyfit(stress[inside], strain[inside], 1)[0])
    assert result.modulus_window.points == inside.sum()


def test_the_secant_is_taken_at_0_7_percent_after_toe_correction():
    result = reduce_test(*record(preload=0.1), ReductionSettings("secant"))
    assert result.properties.modulus == pytest.approx(wire(0.007) / 0.007, rel=0.002)


def test_bars_yield_at_their_own_strain():
    found = reduce_test(*record(), ReductionSettings(yield_strain=0.007)).properties
    assert found.yield_strength == pytest.approx(wire(0.007), rel=0.002)


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        (ReductionSettings("secant"), "curve_too_short"),
        (ReductionSettings("fixed_window", (0.5, 0.51)), "empty_modulus_window"),
    ],
)
def test_a_method_that_the_points_cannot_serve_is_refused(settings, code):
    with pytest.raises(InputError) as refusal:
        reduce_test([0, 0.002, 0.004], [0, 400, 800], settings)
    assert refusal.value.code == code


@pytest.mark.parametrize(
    ("strain_factor", "stress_factor", "cause"),
    [
        (100, 1, "strain in percent"),
        (0.01, 1, "read as percent"),
        (1, 1 / KSI, "ksi was read as MPa"),
        (1, KSI, "MPa was read as ksi"),
        (1, 0.001, "kN was read as N"),
        (1, 1000, "N was read as kN"),
        (1, 1.6, "area is too small"),
        (2.5, 1, "crosshead"),
    ],
)
def test_a_wrong_unit_is_named(strain_factor, stress_factor, cause):
    strain, stress = record()
    result = reduce_test(strain * strain_factor, stress * stress_factor)
    assert not result.trustworthy
    assert cause in next(notice.detail for notice in result.warnings if notice.code == "modulus_implausible")


def test_a_slightly_odd_modulus_is_warned_of_but_kept():
    strain, stress = record()
    result = reduce_test(strain * 1.2, stress)
    assert result.trustworthy
    assert codes(result) == {"modulus_unusual"}


def test_crosshead_strain_is_never_trusted():
    result = reduce_test(*record(), ReductionSettings(crosshead=True))
    assert not result.trustworthy
    assert codes(result) == {"crosshead_strain"}


@pytest.mark.parametrize("slip", [0.0004, -0.0004])
def test_a_slow_slip_in_the_elastic_part_is_warned_of(slip):
    strain, stress = record()
    strain += slip * np.clip((np.maximum.accumulate(stress) - 850) / 100, 0, 1)
    assert "elastic_kink" in codes(reduce_test(strain, stress))


@pytest.mark.parametrize("noise", [0, 0.0005])
def test_a_toe_long_enough_to_lower_the_modulus_is_warned_of(noise):
    strain, stress = record(noise=noise)
    strain += 0.001 * (1 - np.exp(-np.maximum.accumulate(stress) / 190))
    assert codes(reduce_test(strain, stress)) == {"long_toe"}


def test_two_points_left_from_a_wild_gauge_are_not_trusted():
    strain = np.array([0, 0.003, *np.linspace(0.001, -0.01, 18)])
    assert not reduce_test(strain, np.array([0, 600, *np.linspace(700, 1800, 18)])).trustworthy
