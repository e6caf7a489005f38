import math

import numpy as np
import pytest
from scipy import optimize, stats

from fits.methods.relaxation import Series, extrapolate
from fits.methods.relaxation.fitting import fit_function
from tendonbase.notices import InputError

log = math.log10


@pytest.mark.parametrize(
    ("method", "formula", "constants"),
    [
        ("log_linear", lambda t: 10 ** (-0.3 + 0.2 * log(t)), {"a": -0.3, "b": 0.2}),
        ("log_quadratic", lambda t: 10 ** (0.1 + 0.2 * log(t) - 0.01 * log(t) ** 2), {"a": 0.1, "b": 0.2, "c": -0.01}),
        ("log_mean", lambda t: t**0.2, {"a1": 0, "b1": 0.2, "a2": 0, "b2": 0.2, "c2": 0}),
        ("semilog_linear", lambda t: 1 + 2 * log(t), {"a": 1, "b": 2}),
        ("semilog", lambda t: 1 + 2 * log(t) + 0.3 * log(t) ** 2, {"a": 1, "b": 2, "c": 0.3}),
        ("semilog_cubic", lambda t: 1 + 0.1 * log(t) ** 3, {"a": 1, "b": 0, "c": 0, "d": 0.1}),
        ("rate", lambda t: 2 + math.log(t), {"a": 0, "b": -1, "R1": 2}),
        ("saturating", lambda t: 8 * (1 - math.exp(-0.004 * t)), {"A": 8, "B": 0.004}),
        ("saturating_offset", lambda t: 8 * (1 - math.exp(-0.004 * t - 0.3)), {"A": 8, "B": 0.004, "c": 0.3}),
    ],
)
def test_each_type_recovers_its_own_formula(synthetic, method, formula, constants):
    result = extrapolate(synthetic(formula), method, times_h=[1e5])
    assert result.constants == pytest.approx(constants, abs=1e-5)
    assert result.losses.loss_percent[0] == pytest.approx(formula(1e5), abs=1e-4)


def test_rate_follows_a_power_law_with_an_offset(synthetic):
    result = extrapolate(synthetic(lambda t: 1 + 0.5 * t**0.2), "rate", times_h=[1e6])
    assert result.losses.loss_percent[0] == pytest.approx(1 + 0.5 * 1e6**0.2, rel=0.01)


def test_rate_is_not_inflated_by_the_plateaus_of_a_coarse_logger(synthetic):
    series = synthetic(lambda t: round(0.5 * t**0.2, 1), times=range(1, 2001))
    assert extrapolate(series, "rate", times_h=[1e5]).losses.loss_percent[0] == pytest.approx(5, rel=0.1)


def test_power_law_interval_is_the_textbook_prediction_interval(wire):
    x, y = np.log10(wire[20].time_h[7:]), np.log10(wire[20].loss_percent[7:])
    line = stats.linregress(x, y)
    s = line.stderr * math.sqrt(x.size * x.var())
    half = stats.t.ppf(0.95, x.size - 2) * s * math.sqrt(1 + 1 / x.size + (5 - x.mean()) ** 2 / (x.size * x.var()))
    centre = line.intercept + 5 * line.slope
    losses = extrapolate(wire[20], times_h=[1e5], confidence=0.9).losses
    assert (*losses.low_percent, *losses.high_percent) == pytest.approx((10 ** (centre - half), 10 ** (centre + half)))


def test_saturating_fit_and_interval_agree_with_a_general_optimizer(wire):
    time, loss = wire[50].time_h[7:], wire[50].loss_percent[7:]

    def formula(t, a, b, c):
        return a * (1 - np.exp(-b * t - c))

    best, covariance = optimize.curve_fit(formula, time, loss, (20, 0.002, 1))
    variance = np.sum((loss - formula(time, *best)) ** 2) / (time.size - 3)
    high = best[0] + stats.t.ppf(0.975, time.size - 3) * math.sqrt(variance + covariance[0, 0])
    result = extrapolate(wire[50], "saturating_offset", times_h=[1e6])
    assert list(result.constants.values()) == pytest.approx(best, rel=1e-4)
    assert result.losses.high_percent[0] == pytest.approx(high, rel=1e-4)


def test_rate_interval_covers_a_later_reading():
    random, time = np.random.default_rng(1), np.geomspace(24, 1000, 9)
    covered = 0
    for _ in range(200):
        series = Series(time, time**0.2 + random.normal(0, 0.03, time.size), 20, 0.7)
        estimate = fit_function(series, "rate").estimate([1e4])
        covered += estimate.low[0] <= 1e4**0.2 + random.normal(0, 0.03) <= estimate.high[0]
    assert covered >= 190


def test_a_final_loss_over_100_percent_is_flagged_and_never_an_answer(synthetic, codes):
    result = extrapolate(synthetic(lambda t: 150 * (1 - math.exp(-5e-5 * t))), "saturating", times_h=[1e6])
    assert result.constants["A"] == pytest.approx(150, rel=1e-3)
    assert result.losses.loss_percent == (None,)
    assert "final_loss_over_100_percent" in codes(result)


@pytest.mark.parametrize("formula", [lambda t: t / 100, lambda t: (t / 500) ** 2, lambda t: 2, lambda t: 0])
@pytest.mark.parametrize("method", ["saturating", "saturating_offset"])
def test_readings_that_never_bend_over_fix_no_final_loss(synthetic, formula, method):
    with pytest.raises(InputError, match="no final loss"):
        extrapolate(synthetic(formula), method)
