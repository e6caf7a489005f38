import math

import pytest

from fits.methods.relaxation import Limit, Series, check_limit


def test_a_reading_at_1000_h_wins_over_the_fit(strand):
    check = check_limit(strand)
    assert (check.verdict, check.basis, check.loss_percent) == ("pass", "measured", 1.19)
    assert "Second-hand" in check.limit.source


def test_readings_on_either_side_are_interpolated(wire):
    check = check_limit(wire[20])
    assert (check.verdict, check.basis) == ("fail", "interpolated")
    assert check.loss_percent == pytest.approx(6.1 + 0.42 * math.log(1000 / 720) / math.log(1056 / 720))


@pytest.mark.parametrize(("at_1000_h", "verdict"), [(2.4, "pass"), (2.6, "fail")])
def test_a_short_test_is_marked_as_extrapolated(synthetic, codes, at_1000_h, verdict):
    check = check_limit(synthetic(lambda t: at_1000_h * (t / 1000) ** 0.2, times=(24, 48, 96, 120)))
    assert (check.verdict, check.basis, check.loss_percent) == (verdict, "extrapolated", pytest.approx(at_1000_h))
    assert {"extrapolated_1000_h", "short_test"} <= codes(check)


@pytest.mark.parametrize(
    ("time", "loss", "verdict"),
    [
        ([1000], [2.5], "pass"),
        ([24, 48, 96, 120], [1.2, 1.5, 1.5, 1.6], "incomplete"),
        ([24, 48, 96, 120], [1.3, 1.2, 1.1, 1.07], "incomplete"),
        ([24, 36, 48], [0.5, 0.55, 0.58], "incomplete"),
        ([500, 2000], [2.2, 2.6], "incomplete"),
        ([0], [0], "incomplete"),
        ([1, 10], [2, 3], "fail"),
    ],
)
def test_a_pass_needs_evidence(time, loss, verdict):
    assert check_limit(Series(time, loss, 20, 0.7)).verdict == verdict


def test_a_fit_that_a_later_reading_refutes_does_not_pass():
    series = Series([24, 48, 96, 120, 900], [1.0, 1.1, 1.21, 1.25, 2.49], 20, 0.7)
    check = check_limit(series, to_h=120)
    assert (check.verdict, check.high_percent < 2.49) == ("incomplete", True)
    assert "2.49 % was measured at 900 h" in check.detail


@pytest.mark.parametrize(("temperature", "ratio"), [(40, 0.7), (20, 0.6), (20, 0.8)])
def test_a_limit_applies_only_at_its_own_conditions(temperature, ratio):
    series = Series([1000], [3], temperature, ratio)
    assert (check_limit(series).verdict, check_limit(series).loss_percent) == ("not_applicable", 3)
    assert check_limit(series, Limit(3.5, ratio, "A purchaser's own limit", temperature)).verdict == "pass"
