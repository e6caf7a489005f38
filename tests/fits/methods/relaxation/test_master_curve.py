import math

import pytest

from fits.methods.relaxation import larson_miller
from tendonbase.notices import InputError


def on_master_line(temperature_c):
    return lambda t: 10 ** (-2 + 4e-4 * (temperature_c + 273.15) * (16 + math.log10(t)))


def test_the_7_mm_wire_gives_the_reference_master_curve(wire):
    result = larson_miller(list(wire.values()), times_h=[1e3, 1e4, 1e5, 1e6])
    assert result.rms_residual_log == pytest.approx(0.043, abs=0.0005)
    assert result.losses.loss_percent == pytest.approx((7.3, 11.2, 15.4, 18.6), abs=0.05)
    assert (result.vertex_parameter, result.tested_parameter[1]) == pytest.approx((7930, 8120), abs=0.5)
    assert not any(result.losses.extrapolated)


def test_past_the_vertex_there_is_a_reason_and_the_straight_line(wire, codes):
    result = larson_miller(list(wire.values()), temperature_c=80, times_h=[24, 984, 1e5])
    assert result.losses.reason == (None, "past_vertex", "past_vertex")
    assert result.losses.extrapolated == (False, False, True)
    assert None not in result.straight_line.losses.loss_percent
    assert {"past_vertex", "outside_tested_range", "vertex_in_tested_range", "long_reach"} <= codes(result)
    plotted = [loss for _, loss in result.curve.known()]
    assert plotted == sorted(plotted)


@pytest.mark.parametrize("degree", [1, 2])
def test_a_fitted_constant_recovers_the_true_one(synthetic, codes, degree):
    tests = [synthetic(on_master_line(temperature), temperature) for temperature in (20, 40, 80)]
    result = larson_miller(tests, constant=None, degree=degree, temperature_c=90, times_h=[1e4])
    assert result.constants["C"] == pytest.approx(16, abs=1e-3)
    assert result.losses.loss_percent[0] == pytest.approx(on_master_line(90)(1e4), rel=1e-4)
    assert "outside_tested_temperatures" in codes(result)


def test_a_wrong_constant_shows_in_the_scatter(wire, codes):
    assert "poor_master_curve" in codes(larson_miller(list(wire.values()), constant=2))


@pytest.mark.parametrize(
    ("conditions", "options", "code"),
    [
        ([(20, 0.7, 1), (80, 0.8, 2)], {}, "mixed_stress_ratios"),
        ([(20, 0.7, 1), (21, 0.7, 2)], {}, "too_few_temperatures"),
        ([(20, 0.7, 5), (80, 0.7, 1)], {}, "no_master_curve"),
        ([(20, 0.7, 1), (80, 0.7, 1)], {"constant": None}, "constant_not_found"),
        ([(20, 0.7, 1), (80, 0.7, 2)], {"from_h": 800}, "too_few_readings"),
        ([(20, 0.7, 1), (80, 0.7, 2)], {"degree": 3}, "out_of_range"),
    ],
)
def test_tests_that_make_no_master_curve_are_refused(synthetic, conditions, options, code):
    tests = [synthetic(lambda t, k=k: k * t**0.1, temperature, ratio) for temperature, ratio, k in conditions]
    with pytest.raises(InputError) as error:
        larson_miller(tests, **options)
    assert error.value.code == code
