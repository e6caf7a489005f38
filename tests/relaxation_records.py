"""Relaxation tests for the API's tests."""

from pathlib import Path

from fits.methods.relaxation import erdelyi_series

EXAMPLE = Path(__file__).parents[1] / "examples" / "synthetic-relaxation.csv"
TESTS, RESULTS = "relaxation-tests/", "relaxation-extrapolations/"
CONDITIONS = {"temperature_c": 20, "initial_stress_ratio": 0.7}
# Synthetic: R = 0.1 √t.
READINGS = {"time_h": [0, 25, 100, 225, 400], "loss_percent": [0, 0.5, 1, 1.5, 2]}


def new_specimen(api, wire, **fields):
    return api.made("specimens/", {"wire": wire, "label": "Secret specimen", **fields})["id"]


def new_test(api, wire, specimen=None, **fields):
    return api.made(TESTS, {"specimen": specimen or new_specimen(api, wire), **CONDITIONS, **READINGS, **fields})["id"]


def erdelyi_tests(api, wire):
    """Ids by temperature."""
    specimen, ids = new_specimen(api, wire), {}
    for at, test in erdelyi_series().items():
        readings = {"time_h": test.time_h.tolist(), "loss_percent": test.loss_percent.tolist()}
        ids[at] = new_test(api, wire, specimen, temperature_c=at, **readings)
    return ids


def codes(record):
    return {warning["code"] for warning in record["warnings"]}
