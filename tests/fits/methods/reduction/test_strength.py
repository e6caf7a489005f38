import numpy as np
import pytest

from fits.methods.reduction import ReductionSettings, reduce_test
from tests.fits.methods.reduction.wire_records import MODULUS, ULTIMATE, codes, record, wire

MILL = np.array([0, 0.002, 0.004, 0.006, 0.008, 0.01, 0.0125, 0.015])
REPORTED = ReductionSettings(reported_tensile_strength=1900, reported_elongation=0.055)


def unloaded(strain, stress):
    released = np.linspace(0, stress[-1], 100)
    return np.append(strain, strain[-1] - released / MODULUS), np.append(stress, stress[-1] - released)


def test_necking_counts_in_elongation_but_not_in_the_curve():
    strain, stress = record(noise=0, fracture_tail=False)
    neck = np.linspace(0.01, 1, 100)
    result = reduce_test([*strain, *(ULTIMATE + 0.008 * neck), 0.07], [*stress, *(stress[-1] * (1 - 0.08 * neck)), 0])
    assert (result.properties.strain_at_max_load, result.strain[-1]) == pytest.approx((ULTIMATE, ULTIMATE), abs=1e-5)
    assert result.properties.elongation == pytest.approx(0.058, abs=1e-5)


def test_a_record_that_ends_at_its_highest_load_has_strength_but_no_elongation():
    result = reduce_test(*record(fracture_tail=False), REPORTED)
    assert result.properties.tensile_strength == pytest.approx(wire(ULTIMATE), rel=0.002)
    assert (result.properties.elongation, result.inferred_from) == (None, None)
    assert codes(result) == {"no_fracture"}


def test_a_spike_in_the_last_reading_is_not_the_strength():
    strain, stress = record(fracture_tail=False)
    stress[-1] *= 1.3
    assert reduce_test(strain, stress).properties.tensile_strength == pytest.approx(wire(ULTIMATE), rel=0.002)


def test_an_unloaded_specimen_has_no_strength():
    result = reduce_test(*unloaded(*record(fracture_tail=False)))
    assert (result.properties.tensile_strength, result.properties.elongation) == (None, None)
    assert codes(result) == {"unloaded"}


def test_unloading_that_no_gauge_saw_is_doubted():
    strain, stress = unloaded(*record(fracture_tail=False))
    strain[500:] = np.nan
    assert "fracture_unclear" in codes(reduce_test(strain, stress))


def test_a_break_in_the_grip_keeps_the_curve_but_not_the_strength():
    result = reduce_test(*record(ultimate_strain=0.03), ReductionSettings(strength_valid=False))
    found = result.properties
    assert (found.tensile_strength, found.strain_at_max_load, found.elongation) == (None, None, None)
    assert (result.strain[-1], result.max_stress) == pytest.approx((0.03, wire(0.03)), rel=0.01)
    assert result.trustworthy
    assert codes(result) == {"strength_not_valid"}


def test_an_early_break_is_doubted():
    assert codes(reduce_test(*record(ultimate_strain=0.015))) == {"early_fracture"}


def test_elastic_points_give_only_a_modulus():
    result = reduce_test(*record(ultimate_strain=0.005, fracture_tail=False))
    given = {name: value for name, value in vars(result.properties).items() if value is not None}
    assert given == {"modulus": pytest.approx(MODULUS, rel=0.005)}
    assert "elastic_only" in codes(result)


def test_a_mills_points_alone_give_no_strength():
    result = reduce_test(MILL, wire(MILL).round())
    assert result.properties.modulus == pytest.approx(MODULUS, rel=0.003)
    assert result.properties.stress_at_1_5_percent == pytest.approx(wire(0.015), rel=0.001)
    assert result.properties.tensile_strength is None
    assert "stops_early" in codes(result)


@pytest.mark.parametrize("end_point", ["reported", "among the points"])
def test_the_span_to_a_mills_end_point_is_inferred(end_point):
    if end_point == "reported":
        result = reduce_test(MILL, wire(MILL), REPORTED)
    else:
        result = reduce_test([*MILL, 0.055], [*wire(MILL), 1900])
    end = pytest.approx((0.055, 1900), rel=0.001)
    assert (result.strain[-1], result.stress[-1]) == end
    assert (result.properties.elongation, result.properties.tensile_strength) == end
    assert result.inferred_from == pytest.approx(0.015, rel=0.001)
    assert result.properties.stress_at_4_percent is None
    assert "inferred_span" in codes(result)


@pytest.mark.parametrize(("strength", "elongation"), [(270, 0.055), (1900, 5.5), (1900, 0.01)])
def test_a_reported_end_that_contradicts_the_points_is_not_joined_to_them(strength, elongation):
    settings = ReductionSettings(reported_tensile_strength=strength, reported_elongation=elongation)
    result = reduce_test(MILL, wire(MILL), settings)
    assert result.inferred_from is None
    assert "reported_end_ignored" in codes(result)


def test_a_reported_strength_alone_does_not_extend_the_curve():
    result = reduce_test(MILL, wire(MILL), ReductionSettings(reported_tensile_strength=1900))
    assert (result.properties.tensile_strength, result.inferred_from) == (1900, None)
    assert "strength_reported" in codes(result)


def test_points_that_start_high_are_joined_to_the_origin():
    strain = np.array([0.005, 0.007, 0.009, 0.01, 0.015])
    result = reduce_test(strain, wire(strain))
    assert result.properties.modulus == pytest.approx(MODULUS, rel=0.005)
    assert {"origin_assumed", "few_elastic_points"} <= codes(result)
