import pytest
from scipy import stats

from tests.accounts import client_for, make_user, refusal
from tests.curve_files import AREA, strand_file
from tests.populations import chen_specimens, chen_wire_means, codes, left_out, specimen


def regression(api, x, y, **settings):
    return api.analysis("regressions/?units=us", {"population": {}, "x": x, "y": y, **settings})


def test_chens_equations_are_recomputed_from_stored_records(api):
    rows = chen_wire_means(api)
    f_star = regression(api, "tensile_strength", "f_star", level="wire")["result"]
    assert (f_star["n"], f_star["slope"]) == (len(rows), pytest.approx(0.9212, abs=0.002))
    assert (f_star["intercept"], f_star["r_squared"]) == (
        pytest.approx(27.55, abs=0.5),
        pytest.approx(0.9873, abs=1e-3),
    )
    ranking = api.analysis("predictor-rankings/?units=us", {"population": {}, "y": "f_star", "level": "wire"})
    best = ranking["result"]["predictors"][0]
    assert (best["x"], best["computed_from"], best["slope"]) == ("tensile_strength", True, f_star["slope"])


def test_a_slope_between_a_stress_and_a_ratio_follows_the_units(api):
    rows = chen_wire_means(api)
    expected = stats.linregress(
        [float(r["fpu_ksi"]) for r in rows], [float(r["strain_at_fpu_percent"]) / 100 for r in rows]
    )
    result = regression(api, "tensile_strength", "strain_at_max_load")["result"]
    found = [result[name] for name in ("slope", "intercept", "slope_se", "intercept_se")]
    assert found == pytest.approx([expected.slope, expected.intercept, expected.stderr, expected.intercept_stderr])
    assert result["points"][0]["x"] == float(rows[0]["fpu_ksi"])


def test_replicates_warn_by_specimen_and_are_averaged_by_wire(api):
    wires = chen_specimens(api)
    specimen(api, wires["WB"])
    by_specimen = regression(api, "stress_at_1_percent", "tensile_strength")
    assert (by_specimen["result"]["n"], left_out(by_specimen["result"]["population"])) == (22, {"no_value": 1})
    assert "points_not_independent" in codes(by_specimen)
    by_wire = regression(api, "stress_at_1_percent", "tensile_strength", level="wire")["result"]
    assert (by_wire["n"], by_wire["population"]["used"]) == (len(wires), 22)
    assert by_wire["points"][0]["y"] == pytest.approx(296.01, abs=0.005)


def test_within_one_wire_a_ranking_leaves_out_whole_heats(api, wire):
    for i, strength in enumerate((1900, 1904, 1930, 1927, 1961, 1966, 1990, 1984)):
        specimen(api, wire, strength, reported={"stress_at_1_percent": 0.9 * strength + i % 3}, heat=str(i // 2))
    ranking = api.analysis("predictor-rankings/", {"population": {}, "y": "tensile_strength"})
    assert ranking["result"]["predictors"][0]["r_squared"] > 0.99
    details = [warning["detail"] for warning in regression(api, "yield_strength", "tensile_strength")["warnings"]]
    assert "the number of heats is 4" in details[0]


def test_fitted_constants_come_from_the_chosen_fit_and_curves_give_a_study_its_power_formula(api):
    for seed, scale in enumerate((1.0, 1.02, 1.05)):
        wire = api.made("wires/", {"label": "W", "kind": "strand"})["id"]
        api.curve(strand_file(seed, scale=scale), wire=wire, area=AREA)
    for method in ("mattock", "least_squares"):
        points = regression(api, "yield_strength", "K", power_fit=method)["result"]["points"]
        fits = api.read("fits/", model="power", method=method)["results"][::-1]
        assert [point["y"] for point in points] == [fit["constants"]["K"] for fit in fits]
    study = api.analysis("studies/", {"population": {}, "grades": ["300 ksi"]})
    assert all(wire["power_fitted"]["max_error_percent"] < 2 for wire in study["result"]["wires"])
    assert study["result"]["design_curves"][0]["power"]["constants"]["fpu"] == pytest.approx(2068.43, abs=0.01)
    for table in ("wires", "design_curves"):
        assert api.get(f"studies/{study['id']}/export/?table={table}").status_code == 200


def test_a_stored_study_predicts_a_new_wire_and_warns_outside_its_range(api):
    chen_wire_means(api)
    study = api.analysis("studies/?units=us", {"population": {}})
    lines = {entry["equation"]: entry["line"] for entry in study["result"]["regressions"]}
    assert (lines["5-7"]["slope"], lines["4-2"]) == (pytest.approx(0.0182, abs=0.0005), None)
    viewer, path = client_for(make_user("Plant", "viewer")), f"studies/{study['id']}/predict/?units=us"
    inside = viewer.made(path, {"tensile_strength": 285, "stress_at_1_5_percent": 268})
    assert inside["pci"]["constants"]["f_star"] == pytest.approx(0.9212 * 285 + 27.55, abs=0.1)
    assert inside["values"][0]["value"] == pytest.approx(inside["pci"]["constants"]["f_star"])
    outside = viewer.made(path, {"tensile_strength": 330, "stress_at_1_5_percent": 313})
    assert "outside_regression_range" in codes(outside) - codes(inside)
    assert refusal(viewer.post(path, {"tensile_strength": 260, "yield_strength": 270}))["code"] == "not_rising"


def test_too_few_points_and_a_missing_modulus_say_what_to_do(api, wire):
    specimen(api, wire, 1900, reported={"stress_at_1_percent": 1700})
    assert "at least 3 points" in regression(api, "stress_at_1_percent", "tensile_strength")["error"]
    assert "assumed_modulus" in api.analysis("studies/", {"population": {}})["error"]
    assert refusal(api.post("regressions/", {"population": {}, "x": "K", "y": "K"}))["code"] == "same_variable"
