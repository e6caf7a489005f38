import numpy as np
import pytest

from fits.methods.synthetic import synthetic_test


def simulated(**options):
    return synthetic_test(
        lambda strain: 200_000 * strain, ultimate_strain=0.01, rng=np.random.default_rng(0), **options
    )


def test_noise_is_a_share_of_the_maximum_stress():
    strain, stress = simulated(points=20_000, noise=0.002, strain_noise=0, fracture_tail=False)
    assert np.std(stress - 200_000 * strain) == pytest.approx(4, rel=0.03)


def test_a_preloaded_record_starts_with_the_gauge_at_zero():
    strain, stress = simulated(noise=0, preload=0.1, fracture_tail=False)
    assert (strain[0], stress[0], strain[-1]) == pytest.approx((0, 200, 0.009))


def test_a_toe_adds_its_slack_to_the_strain():
    strain, _ = simulated(noise=0, toe=0.0005, fracture_tail=False)
    assert (strain[0], strain[-1]) == pytest.approx((0, 0.0105))


def test_the_tail_falls_to_no_load_within_the_points_asked_for():
    strain, stress = simulated(noise=0, points=1000)
    assert len(strain) == len(stress) == 1000
    assert (stress.max(), stress[-1]) == pytest.approx((2000, 0), abs=0.01)
