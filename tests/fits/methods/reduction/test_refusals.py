import numpy as np
import pytest

from fits.methods.reduction import ReductionSettings, reduce_test
from tendonbase.notices import InputError
from tests.fits.methods.reduction.wire_records import record

RAMP = np.linspace(0, 0.05, 200)
NOISE = np.random.default_rng(0).random(200)


@pytest.mark.parametrize(
    ("strain", "stress", "code"),
    [
        ([], [], "too_few_points"),
        ([0, 0.01], [0, 1600], "too_few_points"),
        (RAMP * np.nan, RAMP, "too_few_points"),
        (RAMP, RAMP[1:], "length_mismatch"),
        (["a", "b", "c"], [1, 2, 3], "not_numbers"),
        ([RAMP, RAMP], RAMP, "not_numbers"),
        (RAMP, np.full(200, 5.0), "constant_stress"),
        (np.zeros(200), RAMP, "constant_strain"),
        (RAMP, NOISE * 1800, "no_elastic_part"),
        (NOISE / 20, RAMP * 36_000, "no_elastic_part"),
        (RAMP, RAMP[::-1] * 36_000, "no_elastic_part"),
    ],
)
def test_points_that_are_no_curve_are_refused(strain, stress, code):
    with pytest.raises(InputError) as refusal:
        reduce_test(strain, stress)
    assert refusal.value.code == code


@pytest.mark.parametrize(
    "setting",
    [{"modulus_method": "eye"}, {"modulus_window": (20, 70)}, {"yield_strain": 1}, {"reported_elongation": np.nan}],
)
def test_a_bad_setting_is_refused_by_name(setting):
    with pytest.raises(InputError) as refusal:
        ReductionSettings(**setting)
    assert refusal.value.field in setting


def test_the_callers_arrays_are_left_alone():
    strain, stress = record()
    stress[600] = 9999
    reduce_test(strain, stress)
    assert stress[600] == 9999


@pytest.mark.filterwarnings("error")
def test_a_mangled_record_is_refused_or_gives_finite_numbers():
    reduced = 0
    for seed in range(400):
        rng = np.random.default_rng(seed)
        channels = record(seed=seed, points=rng.choice([5, 12, 31, 300]), noise=rng.choice([0, 0.001, 0.02]))
        for _ in range(rng.integers(1, 4)):
            channel = channels[rng.integers(2)]
            start, stop = np.sort(rng.integers(0, len(channel) + 1, 2))
            part = channel[start:stop]
            part[:] = [np.nan, np.inf, 0, channel[start - 1], -part, part * 100, part[::-1].copy()][rng.integers(7)]
        try:
            result = reduce_test(*channels)
        except InputError:
            continue
        reduced += 1
        assert all(value is None or 0 < value < np.inf for value in vars(result.properties).values())
        assert np.isfinite(result.stress).all()
        assert np.diff(result.strain).min() > 0
    assert reduced > 100
