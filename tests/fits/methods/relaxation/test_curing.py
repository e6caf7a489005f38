import pytest

from fits.methods.relaxation import Series, steam_curing
from tendonbase.notices import InputError


def test_readings_are_superposed_while_they_last(wire):
    result = steam_curing(wire[80], wire[20], times_h=[7, 24, 2000])
    assert result.losses.loss_percent == pytest.approx((13.4, 15.8, 22.25))
    assert not any(result.losses.extrapolated)


def test_at_50_years_the_curves_have_crossed_and_neither_is_clipped(wire, codes):
    result = steam_curing(wire[80], wire[20], times_h=[438_300])
    assert (*result.losses.loss_percent, *result.isothermal.loss_percent) == pytest.approx((40.0, 33.9), abs=0.05)
    assert "curves_cross" in codes(result)
    at_crossing = steam_curing(wire[80], wire[20], times_h=[result.crossing_h])
    assert result.crossing_h > 2000
    assert at_crossing.losses.loss_percent == pytest.approx(at_crossing.isothermal.loss_percent, abs=0.01)


def test_an_early_swap_that_has_passed_is_no_crossing(wire, codes):
    assert "curves_cross" not in codes(steam_curing(wire[80], wire[20], times_h=[720]))


def test_a_hot_test_as_short_as_the_curing_is_enough(wire, codes):
    result = steam_curing(Series([1, 24], [8.5, 15.8], 80, 0.7), wire[20], times_h=[2000])
    assert result.losses.loss_percent == pytest.approx((22.25,))
    assert result.isothermal.reason == ("no_readings",)
    assert "not_fitted" in codes(result)


def test_a_sum_over_100_percent_is_withheld(wire, codes):
    result = steam_curing(wire[80], wire[20], "log_quadratic", times_h=[438_300])
    assert result.losses.reason == ("over_100_percent",)
    assert "curves_cross" in codes(result)


def test_unsuitable_tests_are_refused(wire):
    with pytest.raises(InputError, match="must be hotter"):
        steam_curing(wire[20], wire[80])
    with pytest.raises(InputError, match="cover the end of curing"):
        steam_curing(wire[80], wire[20], curing_h=1500)
    with pytest.raises(InputError, match="one stress ratio"):
        steam_curing(Series([24], [15], 80, 0.8), wire[20])
