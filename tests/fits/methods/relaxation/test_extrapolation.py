import math

import numpy as np
import pytest

from fits.methods.relaxation import FUNCTIONS, Series, extrapolate, extrapolate_each
from fits.methods.relaxation.doubts import plausible_ceiling
from fits.methods.relaxation.fitting import fit_function
from fits.methods.tables import published_table
from tendonbase.notices import InputError

TABLE_4 = published_table("erdelyi_table4_loss_percent")


@pytest.mark.parametrize(
    ("temperature", "method", "to_h"), [(20, "log_linear", 2000), (50, "log_linear", 504), (80, "log_mean", 984)]
)
def test_table_4_is_reproduced_within_a_tenth(wire, temperature, method, to_h):
    result = extrapolate(wire[temperature], method, to_h=to_h, times_h=[float(row["time_h"]) for row in TABLE_4])
    assert len(TABLE_4) == 6
    assert result.losses.loss_percent == pytest.approx([float(row[f"7mm_{temperature}c"]) for row in TABLE_4], abs=0.1)


def test_implausible_means_the_eight_values_that_the_paper_marks():
    flagged = {
        float(loss)
        for row in TABLE_4
        for column, loss in row.items()
        if column != "time_h" and float(loss) > plausible_ceiling(float(column[4:-1]))
    }
    assert flagged == {26.6, 36.6, 51.5, 32.5, 36.1, 42.1, 47.6, 61}


def test_the_strand_report_gives_its_listed_values(strand):
    assert extrapolate(strand, times_h=[1000, 1e6]).losses.loss_percent == pytest.approx((1.21, 2.52), abs=0.005)


def test_a_parabola_that_reaches_156_percent_gives_a_reason_instead(wire, codes):
    expected = 10 ** np.polyval(np.polyfit(np.log10(wire[20].time_h[7:]), np.log10(wire[20].loss_percent[7:]), 2), 6)
    assert int(expected) == 156
    assert fit_function(wire[20], "log_quadratic").estimate([1e6]).loss[0] == pytest.approx(expected)
    result = extrapolate(wire[20], "log_quadratic")
    assert result.losses.time_h == (1000, 438_300, 876_600, 1e6)
    assert result.losses.loss_percent[-1] is result.curve.loss_percent[-1] is result.losses.high_percent[1] is None
    assert result.losses.reason[-1] == result.losses.high_reason[1] == "over_100_percent"
    assert {"over_100_percent", "interval_out_of_range", "implausible"} <= codes(result)


def test_a_curve_that_turns_down_is_flagged_and_stops_at_zero(synthetic, codes):
    series = synthetic(lambda t: 7 * math.log10(t) - math.log10(t) ** 2)
    assert "falling" not in codes(extrapolate(series, "semilog", times_h=[3000]))
    result = extrapolate(series, "semilog", times_h=[1e6, 1e8])
    assert result.losses.loss_percent == (pytest.approx(6), None)
    assert {"falling", "below_zero", "below_last_reading"} <= codes(result)


@pytest.mark.parametrize(
    ("exponent", "options", "expected"),
    [
        (0.2, {"times_h": [5000]}, set()),
        (0.2, {"times_h": [1e6]}, {"long_reach"}),
        (0.2, {"times_h": [1000], "to_h": 200}, {"short_test"}),
        (0.2, {"times_h": [2]}, {"before_window"}),
        (0.45, {"times_h": [1e5]}, {"long_reach", "implausible"}),
    ],
)
def test_warnings_appear_only_with_their_cause(synthetic, codes, exponent, options, expected):
    assert codes(extrapolate(synthetic(lambda t: 0.1 * t**exponent), **options)) == expected


def test_the_curve_marks_the_span_that_was_fitted(wire):
    curve = extrapolate(wire[50], from_h=20, to_h=600).curve
    inside = [time for time, outside in zip(curve.time_h, curve.extrapolated, strict=True) if not outside]
    assert (inside[0], inside[-1], curve.time_h[-1]) == (24, 504, 1e6)


def test_time_zero_zero_loss_and_ties_are_ordinary(codes):
    series = Series([0, 0.5, 1, 10, 10, 100], [0, 0, 1, 2, 2, 4], 20, 0.7)
    result = extrapolate(series, from_h=0, times_h=[0, 1000])
    assert result.losses.loss_percent == pytest.approx((0, 8))
    assert "zero_loss_left_out" in codes(result)


@pytest.mark.parametrize("method", FUNCTIONS)
def test_every_type_fits_the_whole_of_a_real_test_with_plateaus(wire, method):
    assert extrapolate(wire[20], method, from_h=0, times_h=[1000]).losses.loss_percent[0] == pytest.approx(6.4, rel=0.4)


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"method": "spline"}, "method"),
        ({"from_h": 1500}, "from_h"),
        ({"from_h": math.nan}, "from_h"),
        ({"to_h": 10}, "to_h"),
        ({"times_h": []}, "times_h"),
        ({"times_h": [-1]}, "times_h"),
        ({"times_h": [1e300]}, "times_h"),
        ({"times_h": range(2000)}, "times_h"),
        ({"confidence": 95}, "confidence"),
    ],
)
def test_unusable_settings_are_refused_by_field(wire, options, field):
    with pytest.raises(InputError) as error:
        extrapolate(wire[20], **options)
    assert error.value.field == field


def test_power_laws_for_80_and_50_degrees_cross_as_the_paper_says(wire, codes):
    (notice,) = [n for n in extrapolate_each(list(wire.values())).warnings if n.code == "curves_cross"]
    assert "80 °C test passes below that of the 50 °C" in notice.detail
    assert "curves_cross" not in codes(extrapolate_each(list(wire.values()), times_h=[2000]))


def test_crossing_is_judged_at_one_stress_ratio_only(synthetic, codes):
    tests = [synthetic(lambda t: t**0.2, 20, 0.8), synthetic(lambda t: t**0.1, 40, 0.6)]
    assert "curves_cross" not in codes(extrapolate_each(tests))
