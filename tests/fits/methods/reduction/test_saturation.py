import numpy as np
import pytest

from fits.methods.reduction import reduce_test
from tests.curve_files import KSI, strand_stress
from tests.fits.methods.reduction.wire_records import codes, record, wire

FPU = 270 * KSI
CEILING = float(wire(0.034))
DOUBTS = {"load_saturated", "flat_maximum"}


def capped(strain):
    return np.minimum(strand_stress(strain), FPU)


def dome(strain):
    return wire(strain) - 60_000 * strain**2


def rounded(stress, step):
    return (step * (stress / step).round()).round(1) if step else stress


@pytest.mark.parametrize("points", [450, 1200, 20_000])
@pytest.mark.parametrize("step", [0, 0.1])
@pytest.mark.parametrize("fracture_tail", [True, False])
def test_a_saturated_cell_gives_no_strength_and_no_stress_beyond_its_range(points, step, fracture_tail):
    strain, stress = record(points=points, fracture_tail=fracture_tail)
    result = reduce_test(strain, rounded(np.minimum(stress, CEILING), step))
    found = result.properties
    assert (found.tensile_strength, found.strain_at_max_load, found.elongation, found.stress_at_4_percent) == (
        None,
    ) * 4
    assert found.stress_at_1_percent == pytest.approx(wire(0.01), rel=0.003)
    assert result.strain[-1] == pytest.approx(0.034, abs=0.001)
    assert codes(result) == {"load_saturated"}


def test_saturation_is_seen_after_the_extensometer_is_removed():
    strain, stress = record()
    strain[500:] = np.nan
    result = reduce_test(strain, np.minimum(stress, CEILING))
    assert result.properties.tensile_strength is None
    assert codes(result) == {"load_saturated", "extensometer_removed"}


def test_a_flat_that_rounding_leaves_open_keeps_its_strength_with_a_warning():
    strain, stress = record(noise=0.0001)
    result = reduce_test(strain, rounded(np.minimum(stress, CEILING), 2))
    assert result.properties.tensile_strength == pytest.approx(CEILING, abs=1)
    assert codes(result) == {"flat_maximum"}


@pytest.mark.parametrize("points", [60, 300, 1200])
@pytest.mark.parametrize("noise", [0, 0.0005])
@pytest.mark.parametrize("fracture_tail", [True, False])
def test_a_true_plateau_keeps_its_strength(points, noise, fracture_tail):
    result = reduce_test(*record(capped, points=points, noise=noise, fracture_tail=fracture_tail))
    assert result.properties.tensile_strength == pytest.approx(FPU, rel=0.002)
    assert not codes(result) & DOUBTS


@pytest.mark.parametrize("step", [0, 0.1, 1])
def test_a_plateau_of_unevenly_spaced_computed_points_keeps_its_strength(step):
    for seed in range(10):
        strain = np.sort(np.random.default_rng(seed).uniform(0, 0.05, 200))
        result = reduce_test(strain, rounded(capped(strain), step))
        assert result.properties.tensile_strength == pytest.approx(FPU, rel=0.001)
        assert not codes(result) & DOUBTS


@pytest.mark.parametrize("step", [0.1, 1, 4.94])
@pytest.mark.parametrize("noise", [0, 0.0001, 0.0005])
def test_rounded_loads_at_a_smooth_maximum_are_not_doubted(step, noise):
    strain, stress = record(dome, noise=noise, points=4000)
    result = reduce_test(strain, rounded(stress, step))
    assert result.properties.tensile_strength == pytest.approx(dome(strain).max(), rel=0.003)
    assert not codes(result) & DOUBTS


def test_a_last_row_written_many_times_is_not_saturation():
    strain, stress = record(fracture_tail=False)
    stress[-1] = stress.max() + 1
    assert not codes(reduce_test(np.pad(strain, (0, 20), "edge"), np.pad(stress, (0, 20), "edge"))) & DOUBTS


def test_a_finely_rounded_formula_that_ends_in_a_break_is_not_doubted():
    strain, stress = record(capped, points=600, noise=0)
    assert codes(reduce_test(strain, stress.round(1))) == set()
