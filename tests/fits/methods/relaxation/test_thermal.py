import numpy as np
import pytest

from fits.methods.relaxation import interpolate_temperature
from fits.methods.relaxation.thermal import ExcessLaw, check_parallel, fit_excess_law, linear_excess
from fits.methods.tables import published_table
from tendonbase.notices import InputError

ROWS = published_table("erdelyi_5mm_excess_over_25c_percent")
EXCESS = {column: np.array([float(row[column]) for row in ROWS]) for column in ROWS[0]}


@pytest.fixture
def parallel(synthetic):
    """Synthetic curves set apart by the excesses of the paper's Eqs. 2 and 3."""
    return [synthetic(lambda t, gap=gap: gap + t**0.2, at) for at, gap in ((25, 0), (40, 7.5), (80, 11.8))]


def test_the_exact_constants_are_close_to_those_read_from_the_papers_graph():
    law = fit_excess_law(np.array([15, 55]), np.array([7.5, 11.8]))
    assert (round(law.A, 2), round(law.c, 3)) == (6.51, 0.349)
    assert [ExcessLaw(6.3, 0.362).excess(rise) for rise in (15, 55)] == pytest.approx([7.5, 11.8], rel=0.03)


def test_linear_interpolation_matches_table_3_and_is_up_to_59_percent_low():
    linear = linear_excess(15, 55, EXCESS["at_80c"])
    assert linear == pytest.approx(EXCESS["at_40c_linear_interpolation"], abs=0.005)
    assert round(100 * max(1 - linear / EXCESS["at_40c"])) == 59


@pytest.mark.parametrize("temperature", [40, 80])
def test_the_5_mm_wire_is_parallel_from_100_to_1000_h(temperature):
    assert check_parallel(temperature, *EXCESS[f"at_{temperature}c"][-2:]).parallel


def test_the_7_mm_wire_is_not_parallel_and_gets_no_long_term_value(wire, codes):
    result = interpolate_temperature(list(wire.values()), 50, times_h=[504, 1000, 1e5])
    assert not result.parallel
    assert "not_parallel" in codes(result)
    assert [excess.latest_percent for excess in result.excesses] == pytest.approx([12.0, 14.8], abs=0.1)
    assert result.losses.loss_percent[0] == pytest.approx(15.9)
    assert result.losses.reason == result.linear.reason == (None, None, "not_parallel")


def test_parallel_curves_carry_their_excess_past_the_readings(parallel, codes):
    result = interpolate_temperature([*parallel, parallel[0]], 60, times_h=[1e5])
    assert result.parallel
    assert result.losses.loss_percent[0] == pytest.approx(10 + 6.51 * 3.5**0.349, abs=0.01)
    assert result.linear.loss_percent[0] == pytest.approx(10 + 11.8 * 35 / 55)
    assert {"excess_held", "long_reach", "linear_for_comparison"} <= codes(result)


def test_an_excess_that_shrinks_with_heat_has_no_power_law(synthetic):
    tests = [synthetic(lambda t, gap=gap: gap + t**0.2, at) for at, gap in ((25, 0), (40, 7), (80, 3))]
    result = interpolate_temperature(tests, 60, times_h=[1000])
    assert (result.constants, result.losses.reason) == (None, ("excess_not_rising",))


def test_it_is_undefined_below_the_coldest_test(parallel):
    with pytest.raises(InputError, match="undefined below"):
        interpolate_temperature(parallel, 20)


def test_it_needs_three_temperatures_over_a_shared_decade(parallel, synthetic):
    with pytest.raises(InputError, match="3 or more temperatures"):
        interpolate_temperature(parallel[:2], 30)
    with pytest.raises(InputError, match="tenfold"):
        interpolate_temperature([*parallel, synthetic(lambda t: 9, 60, times=(24, 48))], 30)
