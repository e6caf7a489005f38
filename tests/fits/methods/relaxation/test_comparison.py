import math

import pytest

from fits.methods.relaxation import FUNCTIONS, Series, backtest, compare
from tendonbase.notices import InputError


def test_power_laws_fitted_to_300_h_fall_8_to_27_percent_short(wire):
    errors = [backtest(series, "log_linear", 300).last_error_percent for series in wire.values()]
    assert (round(max(errors)), round(min(errors))) == (-8, -27)


def test_the_comparison_shows_how_fragile_the_20_degree_series_is(wire, codes):
    result = compare(wire[20])
    assert [candidate.method for candidate in result.candidates] == list(FUNCTIONS)
    assert result.recommended == "log_linear"
    assert result.spread[0].ratio < 1.1 < 5 < result.spread[-1].ratio
    assert "log_quadratic" in result.spread[-1].without_value
    assert {"wide_spread", "poor_backtest", "implausible", "long_reach"} <= codes(result)


def test_the_power_law_is_kept_when_it_backtests_well(strand):
    assert compare(strand).recommended == "log_linear"


def test_a_clearly_better_backtest_wins(synthetic):
    result = compare(synthetic(lambda t: -1 + math.log10(t) + 0.02 * math.log10(t) ** 2, times=range(24, 1000, 24)))
    assert result.recommended == "semilog"


def test_a_saturating_function_is_not_recommended_even_when_exact(synthetic):
    result = compare(synthetic(lambda t: 5 * (1 - math.exp(-t / 200))), times_h=[2000])
    saturating = next(candidate for candidate in result.candidates if candidate.method == "saturating")
    assert saturating.backtest.rms_error_percent < 0.01
    assert result.recommended not in ("saturating", "saturating_offset")


def test_three_readings_give_a_power_law_and_reasons_for_the_rest(synthetic, codes):
    result = compare(synthetic(lambda t: t**0.1, times=(24, 48, 120)))
    assert result.recommended == "log_linear"
    assert {"no_backtest", "short_test"} <= codes(result)
    assert "4 different times" in result.candidates[1].extrapolation_reason


def test_falling_readings_get_no_recommendation(synthetic, codes):
    result = compare(synthetic(lambda t: 9 * t**-0.1))
    assert result.recommended is None
    assert "no_recommendation" in codes(result)


def test_too_few_readings_for_any_type_are_refused():
    with pytest.raises(InputError, match="3 different times"):
        compare(Series([24, 100], [1, 2], 20, 0.7))


def test_a_split_outside_the_window_is_refused(wire):
    with pytest.raises(InputError, match="split_h"):
        compare(wire[20], split_h=2000)
