"""What machines do to a record: each fault is put into a wire whose true curve is known."""

import numpy as np
import pytest

from fits.methods.reduction import reduce_test
from tests.fits.methods.reduction.wire_records import MODULUS, ULTIMATE, codes, record, wire

RECORDINGS = pytest.mark.parametrize(("points", "noise"), [(1200, 0), (1200, 0.0005), (30_000, 0.0005)])


def reduced(fault, points, noise):
    strain, stress = fault(*record(points=points, noise=0))
    rng = np.random.default_rng(1)
    return reduce_test(strain + rng.normal(0, noise / 100, len(strain)), rng.normal(stress, noise * 1860))


def inserted(strain, stress, at, new_strain, new_stress):
    return np.insert(strain, at, new_strain), np.insert(stress, at, new_stress)


def idle_start(strain, stress):
    return inserted(strain, stress, 0, np.zeros(2 * len(strain)), np.zeros(2 * len(strain)))


def long_tail(strain, stress):
    return inserted(strain, stress, len(strain), np.linspace(0.052, 0.2, len(strain)), np.zeros(len(strain)))


def gauge_reset_at_preload(strain, stress):
    at = np.argmax(stress > 186)
    strain[at:] -= strain[at]
    return strain, stress


def gauge_mounted_under_load(strain, stress):
    return np.maximum(strain - 370 / MODULUS, 0), stress


def offset(strain, stress):
    return strain + 0.3, stress


def coarse_gauges(strain, stress):
    return strain.round(4), stress.round()


def slow_gauge(strain, stress):
    return np.where(np.arange(len(strain)) % 5, np.nan, strain), stress


def negative(strain, stress):
    return -strain, -stress


def spikes(strain, stress):
    stress[len(stress) // 2] *= 1.3
    stress[stress.argmax() + 50] = -9999
    stress[len(stress) // 12] = 0
    strain[len(strain) // 4] = 0.5
    return strain, stress


def loop(strain, stress):
    at, phase = np.argmax(strain > 0.0098), np.linspace(-1, 1, len(strain) // 10)
    released = 0.8 * stress[at] * (1 - np.abs(phase))
    back = released / MODULUS + 1e-4 * np.sin(np.pi * phase)
    return inserted(strain, stress, at, strain[at] - back, stress[at] - released)


def pause_at_yield(strain, stress):
    at, time = np.argmax(strain >= 0.01), np.linspace(0, 5, len(strain) // 10)
    return inserted(strain, stress, at, np.full(len(time), strain[at]), stress[at] * (0.97 + 0.03 * np.exp(-time)))


def first_wire_breaks(strain, stress):
    at, count = stress.argmax() + 1, len(strain) // 20
    return inserted(strain, stress, at, np.linspace(0.0501, 0.0505, count), np.full(count, stress.max() * 6 / 7))


@RECORDINGS
@pytest.mark.parametrize(
    ("fault", "warnings"),
    [
        (idle_start, set()),
        (long_tail, set()),
        (gauge_reset_at_preload, set()),
        (gauge_mounted_under_load, set()),
        (offset, set()),
        (coarse_gauges, set()),
        (slow_gauge, set()),
        (pause_at_yield, set()),
        (first_wire_breaks, set()),
        (negative, {"sign_reversed"}),
        (spikes, {"spikes_removed"}),
        (loop, {"unloading_loops"}),
    ],
)
def test_a_harmless_fault_changes_no_property(fault, warnings, points, noise):
    result = reduced(fault, points, noise)
    found = result.properties
    assert found.modulus == pytest.approx(MODULUS, rel=0.01)
    assert found.stress_at_1_percent == pytest.approx(wire(0.01), rel=0.003)
    assert found.tensile_strength == pytest.approx(wire(ULTIMATE), rel=0.003)
    assert (found.strain_at_max_load, found.elongation) == pytest.approx((ULTIMATE, ULTIMATE), abs=0.0005)
    assert codes(result) == warnings
    assert np.diff(result.strain).min() > 0
    assert len(result.strain) <= 5000


AFTER_REMOVAL = {
    "blank": lambda later: np.nan,
    "frozen": lambda later: later[0],
    "zero": lambda later: 0,
    "jumps on": lambda later: later + 0.01,
    "jumps back": lambda later: later - 0.003,
    "runs to its stop": lambda later: np.minimum(later[0] + 200 * (later - later[0]), 0.12),
    "wild": lambda later: np.random.default_rng(0).uniform(-0.1, 0.1, len(later)),
}


@RECORDINGS
@pytest.mark.parametrize("reading", AFTER_REMOVAL)
def test_a_removed_extensometer_ends_the_curve_but_not_the_loads(reading, points, noise):
    def remove(strain, stress):
        at = np.argmax(strain > 0.02)
        strain[at:] = AFTER_REMOVAL[reading](strain[at:])
        return strain, stress

    result = reduced(remove, points, noise)
    found = result.properties
    assert result.strain[-1] == pytest.approx(0.02, abs=0.0003)
    assert found.stress_at_1_5_percent == pytest.approx(wire(0.015), rel=0.003)
    assert found.tensile_strength == pytest.approx(wire(ULTIMATE), rel=0.003)
    assert (found.stress_at_4_percent, found.strain_at_max_load, found.elongation) == (None, None, None)
    assert "extensometer_removed" in codes(result)


def test_a_faster_test_speed_is_not_a_jump():
    strain = np.append(np.linspace(0, 0.012, 900), np.linspace(0.013, ULTIMATE, 30))
    assert reduce_test(strain, wire(strain)).strain[-1] == pytest.approx(ULTIMATE, abs=1e-5)


def test_no_stress_is_invented_across_a_gap_at_the_knee():
    strain, stress = record()
    strain[(strain > 0.008) & (strain < 0.03)] = np.nan
    result = reduce_test(strain, stress)
    assert result.properties.stress_at_1_percent is None
    assert "sparse_points" in codes(result)


def test_an_upper_yield_point_and_plateau_are_kept():
    def bar(strain):
        return np.interp(strain, [0, 1100 / MODULUS, 0.0058, 0.02, 0.05], [0, 1100, 1020, 1020, 1200])

    result = reduce_test(*record(bar))
    assert result.properties.proof_stress_0_2 == pytest.approx(1020, rel=0.002)
    assert result.stress[result.strain < 0.01].max() == pytest.approx(1100, rel=0.01)
    assert result.warnings == ()


def test_a_million_points_reduce_to_a_few_thousand():
    result = reduce_test(*record(points=1_000_000, toe=0.0005))
    assert len(result.strain) <= 5000
    assert result.stress == pytest.approx(wire(result.strain), abs=2)
