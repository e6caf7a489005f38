import math

import pytest

from fits.methods.relaxation import Series
from tendonbase.notices import InputError


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        (([], [], 20, 0.7), "time_h"),
        (([1, None], [1, 2], 20, 0.7), "time_h"),
        (([1, "soon"], [1, 2], 20, 0.7), "time_h"),
        (([-1, 2], [1, 2], 20, 0.7), "time_h"),
        (([1, 3.6e6], [1, 2], 20, 0.7), "time_h"),
        (([1, 2], [1], 20, 0.7), "loss_percent"),
        (([1, 2], [1, math.inf], 20, 0.7), "loss_percent"),
        (([1, 2], [-1.5, -2], 20, 0.7), "loss_percent"),
        (([1, 2], [1, 2], math.nan, 0.7), "temperature_c"),
        (([1, 2], [1, 2], 20, 70), "initial_stress_ratio"),
    ],
)
def test_impossible_readings_are_refused_by_field(arguments, field):
    with pytest.raises(InputError) as error:
        Series(*arguments)
    assert error.value.field == field


def test_readings_are_sorted_averaged_at_ties_and_joined_in_log_time():
    series = Series([100, 0, 1, 100], [3.5, 0, 1, 2.5], 20, 0.7)
    assert series.span_h() == (1, 100)
    assert series.measured([1, 10, 100, 101]) == pytest.approx([1, 2, 3, math.nan], nan_ok=True)
