import csv
import json

import pytest

from fits import relaxation_methods
from fits.methods.relaxation import FUNCTIONS
from fits.methods.tables import published_table
from tests.accounts import refusal, work
from tests.reference import reference_table
from tests.relaxation_records import RESULTS, TESTS, codes, erdelyi_tests, new_specimen, new_test

LATER = {"time_h": [900], "loss_percent": [3]}


@pytest.fixture
def erdelyi(api, wire):
    return erdelyi_tests(api, wire)


def test_all_18_values_of_table_4_for_the_7_mm_wire(api, erdelyi):
    table = published_table("erdelyi_table4_loss_percent")
    times = [float(row["time_h"]) for row in table]
    for at, method, to_h in [(20, "log_linear", 2000), (50, "log_linear", 504), (80, "log_mean", 984)]:
        body = {"tests": [erdelyi[at]], "method": method, "from_h": 24, "to_h": to_h, "times_h": times}
        result = api.analysis(RESULTS, body)["result"]
        assert result["time_h"] == times
        assert result["loss_percent"] == pytest.approx([float(row[f"7mm_{at}c"]) for row in table], abs=0.1)
        assert "choice of function" in result["interval"]["covers"]


def test_a_loss_over_100_percent_is_null_with_the_reason(api, erdelyi):
    answer = api.analysis(RESULTS, {"tests": [erdelyi[20]], "method": "log_quadratic", "times_h": [1e6]})
    assert (answer["result"]["loss_percent"], list(answer["result"]["reasons"])) == ([None], ["over_100_percent"])
    assert {"over_100_percent", "long_reach"} <= codes(answer)


def test_several_tests_are_fitted_apart_and_a_crossing_is_reported(api, erdelyi):
    answer = api.analysis(RESULTS, {"tests": [erdelyi[80], erdelyi[50]], "method": "log_linear"})
    assert [fit["temperature_c"] for fit in answer["result"]["fits"]] == [80, 50]
    assert answer["result"]["loss_percent"][1] == pytest.approx(33.9, abs=0.05)
    assert {"first_of_several", "curves_cross"} <= codes(answer)


def test_a_comparison_backtests_every_function(api, erdelyi):
    shortfalls = []
    for test in erdelyi.values():
        result = api.analysis(RESULTS, {"tests": [test], "method": "compare", "split_h": 300})["result"]
        candidates = {each["method"]: each for each in result["candidates"]}
        assert list(candidates) == list(FUNCTIONS)
        assert result["loss_percent"] == candidates[result["recommended"]]["fit"]["loss_percent"]
        fits = [each["fit"] for each in candidates.values() if each["fit"]]
        assert {code for fit in fits for code in fit["reason"] + fit["high_reason"]} <= {None, *result["reasons"]}
        shortfalls.append(-result["backtests"][0]["last_error_percent"])
    assert (round(min(shortfalls)), round(max(shortfalls))) == (8, 27)


def test_a_comparison_with_nothing_to_recommend_gives_no_loss(api, wire):
    test = new_test(api, wire, loss_percent=[0, 4, 3, 2, 1])
    answer = api.analysis(RESULTS, {"tests": [test], "method": "compare"})
    assert answer["result"]["loss_percent"] == [None] * 4
    assert {"no_recommendation", "loss_falls"} <= codes(answer)
    assert api.get(f"{RESULTS}{answer['id']}/plot/").status_code == 200


def test_several_temperatures_default_to_larson_miller_at_the_coldest(api, erdelyi):
    answer = api.analysis(RESULTS, {"tests": [erdelyi[80], erdelyi[20], erdelyi[50]], "times_h": [1e3, 1e4, 1e5, 1e6]})
    result = answer["result"]
    assert (answer["method"], answer["temperature_c"]) == ("larson_miller", 20)
    assert {"default_method", "default_temperature_c"} <= codes(answer)
    assert result["loss_percent"] == pytest.approx([7.3, 11.2, 15.4, 18.6], abs=0.05)
    assert result["rms_residual_log"] == pytest.approx(0.043, abs=0.0005)
    assert (result["vertex_parameter"], result["tested_parameter"][1]) == pytest.approx((7930, 8120), abs=5)


def test_past_the_vertex_the_straight_line_is_offered(api, erdelyi):
    body = {"tests": list(erdelyi.values()), "temperature_c": 80, "times_h": [1e6]}
    answer = api.analysis(RESULTS, body)
    assert (answer["result"]["reason"], answer["result"]["extrapolated"]) == (["past_vertex"], [True])
    assert answer["result"]["straight_line"]["loss_percent"][0] > 21.3
    assert "outside_tested_range" in codes(answer)
    fitted = api.analysis(RESULTS, body | {"fit_constant": True})["result"]
    assert fitted["constant_fitted"]
    assert fitted["rms_residual_log"] < answer["result"]["rms_residual_log"]


def test_the_7_mm_series_are_not_parallel(api, erdelyi):
    body = {"tests": list(erdelyi.values()), "method": "thermal_interpolation", "temperature_c": 50}
    answer = api.analysis(RESULTS, body | {"times_h": [504, 1e5]})
    assert (answer["result"]["parallel"], answer["result"]["loss_percent"]) == (False, [pytest.approx(15.9), None])
    assert "not_parallel" in codes(answer)


def test_parallel_curves_give_the_5_mm_wires_constants(api, wire):
    tests = [
        new_test(api, wire, temperature_c=at, time_h=[25, 100, 400], loss_percent=[gap + 0.5, gap + 1, gap + 2])
        for at, gap in ((25, 0), (40, 7.5), (80, 11.8))
    ]
    result = api.analysis(RESULTS, {"tests": tests, "method": "thermal_interpolation", "temperature_c": 40})["result"]
    assert result["parallel"]
    assert result["constants"] == pytest.approx({"A": 6.51, "c": 0.349}, rel=0.002)
    assert (result["loss_percent"][0], result["linear"]["loss_percent"][0]) == pytest.approx((9.5, 2 + 11.8 * 15 / 55))


def test_steam_curing_is_given_unclipped_beside_the_isothermal_curve(api, erdelyi):
    body = {"tests": [erdelyi[20], erdelyi[80]], "method": "steam_curing", "times_h": [2000, 438_300]}
    answer = api.analysis(RESULTS, body)
    assert answer["result"]["loss_percent"] == [pytest.approx(22.25), pytest.approx(40.0, abs=0.05)]
    assert answer["result"]["isothermal"]["loss_percent"][1] == pytest.approx(33.9, abs=0.05)
    assert "curves_cross" in codes(answer)


def test_what_cannot_work_is_refused_before_it_is_queued(api, wire, erdelyi):
    one, every = [erdelyi[20]], list(erdelyi.values())
    excluded = new_test(api, wire, new_specimen(api, wire, excluded=True, exclusion_reason="Kinked"))
    for body, field in [
        ({"tests": []}, "tests"),
        ({"tests": None}, "tests"),
        ({"tests": one * 2}, "tests"),
        ({"tests": [excluded]}, "tests"),
        ({"tests": one, "from_h": 1600}, "from_h"),
        ({"tests": one, "to_h": 10}, "to_h"),
        ({"tests": one, "times_h": [-1]}, "times_h"),
        ({"tests": one, "temperature_c": 40}, "temperature_c"),
        ({"tests": one, "yield_ratio": 0.9}, "yield_ratio"),
        ({"tests": one, "method": "larson_miller"}, "tests"),
        ({"tests": [*every, new_test(api, wire, initial_stress_ratio=0.8)], "method": "larson_miller"}, "tests"),
        ({"tests": every, "constant": 18, "fit_constant": True}, "constant"),
        ({"tests": every, "method": "compare"}, "tests"),
        ({"tests": one, "method": "compare", "split_h": 5}, "split_h"),
        ({"tests": every, "method": "steam_curing"}, "tests"),
        ({"tests": every[:2], "method": "steam_curing", "curing_h": 5000}, "curing_h"),
        ({"tests": every, "method": "thermal_interpolation"}, "temperature_c"),
        ({"tests": every, "method": "thermal_interpolation", "temperature_c": 10}, "temperature_c"),
    ]:
        assert refusal(api.post(RESULTS, body))["attr"] == field, body


def test_new_readings_mark_only_that_tests_results_stale(api, wire):
    specimen = new_specimen(api, wire)
    tests = [new_test(api, wire, specimen, temperature_c=at) for at in (20, 40)]
    changed, _ = (api.analysis(RESULTS, {"tests": [test]})["id"] for test in tests)
    api.edited(f"{TESTS}{tests[0]}/", {"label": "Renamed"})
    api.made(f"{TESTS}{tests[0]}/readings/", {"time_h": [400], "loss_percent": [2]})
    assert api.ids(RESULTS, stale=True) == []
    api.made(f"{TESTS}{tests[0]}/readings/", LATER)
    assert api.ids(RESULTS, stale=True) == api.ids(RESULTS, test=tests[0]) == [changed]
    rerun = api.made(f"{RESULTS}{changed}/rerun/", {})["id"]
    work()
    assert api.read(f"{RESULTS}{rerun}/")["result"]["window"]["to_h"] == 900


def test_readings_added_before_a_job_are_used_and_those_added_during_it_make_it_stale(api, wire, monkeypatch):
    test = new_test(api, wire)
    path = f"{RESULTS}{api.made(RESULTS, {'tests': [test]})['id']}/"
    api.made(f"{TESTS}{test}/readings/", LATER)
    work()
    assert (api.read(path)["stale"], api.read(path)["result"]["window"]["to_h"]) == (False, 900)
    extrapolate = relaxation_methods.relaxation.extrapolate_each

    def interrupted(*args, **kwargs):
        api.made(f"{TESTS}{test}/readings/", {"time_h": [1600], "loss_percent": [4]})
        return extrapolate(*args, **kwargs)

    monkeypatch.setattr(relaxation_methods.relaxation, "extrapolate_each", interrupted)
    answer = api.analysis(RESULTS, {"tests": [test]})
    assert (answer["stale"], answer["result"]["window"]["to_h"]) == (True, 900)


def test_a_test_cannot_be_deleted_while_a_result_rests_on_it(api, wire):
    test = new_test(api, wire)
    result = api.made(RESULTS, {"tests": [test]})["id"]
    assert refusal(api.delete(f"{TESTS}{test}/"), 409)["code"] == "in_use"
    assert api.delete(f"{RESULTS}{result}/").status_code == api.delete(f"{TESTS}{test}/").status_code == 204


def test_a_time_next_to_zero_can_be_plotted(api, wire):
    answer = api.analysis(RESULTS, {"tests": [new_test(api, wire)], "times_h": [0, 1e-300]})
    assert api.get(f"{RESULTS}{answer['id']}/plot/", {"scale": "loglog"}).status_code == 200


def test_mixing_wires_or_synthetic_tests_is_warned_of(api, wire):
    simulated = api.made("wires/", {"label": "S", "kind": "wire", "synthetic": True})["id"]
    answer = api.analysis(RESULTS, {"tests": [new_test(api, wire), new_test(api, simulated)]})
    assert {"mixed_wires", "mixed_synthetic"} <= codes(answer)
    assert b"synthetic data" in api.get(f"{RESULTS}{answer['id']}/plot/", {"scale": "semilog"}).content


@pytest.mark.parametrize(
    ("temperatures", "choices"),
    [
        ([20, 80], {"method": "rate"}),
        ([80], {"method": "compare"}),
        ([20, 50, 80], {"method": "larson_miller"}),
        ([20, 50, 80], {"method": "thermal_interpolation", "temperature_c": 80}),
        ([20, 80], {"method": "steam_curing"}),
    ],
)
def test_a_shared_result_shows_no_name_or_reading_of_a_private_test(api, stranger, erdelyi, temperatures, choices):
    body = {"tests": [erdelyi[at] for at in temperatures], "times_h": [5000], **choices}
    assert refusal(stranger.post(RESULTS, body))["code"] == "does_not_exist"
    own = api.analysis(RESULTS, body | {"shared": True})
    path = f"{RESULTS}{own['id']}/"
    seen = stranger.read(path)
    assert (seen["tests"], seen["result"]["loss_percent"]) == (None, own["result"]["loss_percent"])
    assert stranger.ids(RESULTS, test=erdelyi[80]) == []
    shown = json.dumps(seen) + stranger.get(f"{path}export/", {"times": "curve"}).content.decode()
    for secret in ("Secret", " 15.8,", " 21.3,", " 21.3]", ",21.3,", "21.3 %"):
        assert secret not in shown
    plot = stranger.get(f"{path}plot/", {"scale": "loglog"}).content
    assert b"Dashed: extrapolated" in plot
    assert b"Secret" not in plot


def test_code_curves_are_overlaid_on_results_tables_and_plots(api, erdelyi):
    body = {"tests": [erdelyi[50]], "times_h": [1000], "overlays": ["eurocode_2"], "rho_1000_percent": 5}
    answer = api.analysis(RESULTS, body)
    assert answer["result"]["overlays"][0]["loss_percent"] == [pytest.approx(2 * 0.96, abs=0.01)]
    assert "overlay_temperature" in codes(answer)
    path, query = f"{RESULTS}{answer['id']}/", {"overlays": "magura_stress_relieved"}
    fit, magura = csv.DictReader(api.get(f"{path}export/", query).content.decode("utf-8-sig").splitlines())
    assert float(fit["loss_percent"]) == answer["result"]["loss_percent"][0]
    assert float(magura["loss_percent"]) == pytest.approx(100 * 3 / 10 * (0.7 / 0.85 - 0.55))
    assert b"Magura" in api.get(f"{TESTS}{erdelyi[20]}/plot/", query | {"scale": "semilog"}).content


def test_the_eurocode_calculator_matches_every_reference_row(api):
    for row in reference_table("ec2_relaxation.csv"):
        body = {"relaxation_class": row["class"], "initial_stress_ratio": row["mu"], "times_h": [row["hours"]]}
        curve = api.made("calc/relaxation-eurocode/", body | {"rho_1000_percent": row["rho1000_percent"]})
        expected = float(row["loss_ratio_reference"] or row["loss_ratio_computed"])
        assert curve["loss_percent"] == [pytest.approx(100 * expected, rel=1e-6)]


def test_the_magura_calculator_converts_to_yield_and_starts_at_1_h(api):
    body = {"variant": "low_relaxation_45", "initial_stress_ratio": 0.72, "times_h": [0.5, 1e4]}
    curve = api.made("calc/relaxation-magura/", body)
    assert curve["loss_percent"] == [None, pytest.approx(100 * 4 / 45 * (0.8 - 0.55))]
    assert refusal(api.post("calc/relaxation-magura/", body | {"yield_ratio": 0.7}))["code"] == "above_yield"
