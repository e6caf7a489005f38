"""Whatever the readings, a method refuses them or answers with possible losses that JSON can carry."""

import json
from contextlib import suppress
from dataclasses import asdict

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fits.methods import relaxation
from tendonbase.notices import InputError

TIMES = st.sampled_from([0, 1, 24, 48, 100, 500, 1000]) | st.floats(0, 1e6)
LOSSES = st.sampled_from([0, 1, 2]) | st.floats(-1, 100)


@st.composite
def series(draw, temperature_c):
    times = [*draw(st.sampled_from([[0], [2, 24, 100, 300, 1000]])), *draw(st.lists(TIMES, max_size=6))]
    losses = draw(st.lists(LOSSES, min_size=len(times), max_size=len(times)))
    arrange = draw(st.sampled_from([sorted, list]))
    return relaxation.Series(sorted(times), arrange(losses), temperature_c, 0.7)


def check_losses(node):
    if "reason" in node:
        for loss, reason in zip(node["loss_percent"], node["reason"], strict=True):
            assert reason in relaxation.REASONS if loss is None else 0 <= loss <= 100
        assert all(end is None or 0 <= end <= 100 for end in node["low_percent"] + node["high_percent"])
    return node


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(derandomize=True, deadline=None, max_examples=40)
@given(series(20), series(50), series(80), st.sampled_from([0, 24]), TIMES, st.sampled_from(list(relaxation.FUNCTIONS)))
def test_no_method_crashes_or_gives_an_impossible_loss(cold, warm, hot, from_h, time, method):
    tests, window = [cold, warm, hot], {"from_h": from_h, "times_h": [time, 1e9]}
    for call in (
        lambda: relaxation.compare(cold, **window),
        lambda: relaxation.extrapolate_each(tests, method, **window),
        lambda: relaxation.check_limit(warm, method=method, from_h=from_h),
        lambda: relaxation.larson_miller(tests, **window),
        lambda: relaxation.larson_miller(tests, constant=None, temperature_c=-40, **window),
        lambda: relaxation.interpolate_temperature(tests, 35, method, **window),
        lambda: relaxation.steam_curing(hot, cold, method, **window),
    ):
        with suppress(InputError):
            json.loads(json.dumps(asdict(call()), allow_nan=False), object_hook=check_losses)
