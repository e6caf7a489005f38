import numpy as np
import pytest

from fits.methods.reduction import reduce_test
from tests.fits.methods.reduction.wire_records import MODULUS, ULTIMATE, codes, record, wire


@pytest.mark.parametrize("slip", [-0.0006, -0.0003, 0.0003, 0.0006])
@pytest.mark.parametrize("at", [0.0045, 0.0075, 0.009])
@pytest.mark.parametrize(("points", "readings"), [(600, 1), (1200, 3), (20_000, 10)])
def test_a_small_slip_either_way_ends_the_curve_but_not_the_loads(slip, at, points, readings):
    strain, stress = record(points=points)
    strain += slip * np.clip((np.arange(points) - np.argmax(strain > at)) / readings, 0, 1)
    result = reduce_test(strain, stress)
    assert "extensometer_removed" in codes(result)
    assert result.strain[-1] == pytest.approx(at, abs=0.0003)
    assert (result.properties.stress_at_1_percent, result.properties.elongation) == (None, None)
    assert result.properties.modulus == pytest.approx(MODULUS, rel=0.01)
    assert result.properties.tensile_strength == pytest.approx(wire(ULTIMATE), rel=0.003)


def blip(strain, stress):
    strain[180:182] -= 0.0003
    return strain, stress


def missing_rows(strain, stress):
    return np.delete(strain, slice(180, 205)), np.delete(stress, slice(180, 205))


def strain_in_stairs(strain, stress):
    return strain[np.arange(len(strain)) // 6 * 6], stress


def faster_after_the_knee(strain, stress):
    return strain, stress + 15 * (strain > 0.011)


def coarse_load(strain, stress):
    return strain, 5 * (stress / 5).round()


@pytest.mark.parametrize("change", [blip, missing_rows, strain_in_stairs, faster_after_the_knee, coarse_load])
def test_what_only_looks_like_a_slip_keeps_the_curve(change):
    for seed in range(10):
        assert reduce_test(*change(*record(seed=seed))).strain[-1] > 0.045
