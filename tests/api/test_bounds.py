import numpy as np
import pytest

from benchmarks.stored_curves import store_curves
from fits.methods.tables import published_table
from fits.models import Reduction
from tests.accounts import refusal
from tests.curve_files import AREA, strand_file
from tests.populations import SYNTHETIC, chen_specimens, codes, specimen


@pytest.fixture
def strand(api):
    """Ten heats of three."""
    return store_curves(30, organization_id=api.user.organization_id, per_heat=3)


def bound(api, population=SYNTHETIC, **settings):
    return api.analysis("lower-bounds/?units=us", {"population": population, **settings})


def test_chens_specimens_give_both_bounds_stored_and_inline(api):
    chen_specimens(api)
    rows = published_table("chen_specimens")
    inline = {"values": [float(row["f_1pct_ksi"]) for row in rows], "batches": [row["wire"] for row in rows]}
    for method, expected in {"normal": 231.69, "anova": 219.50, "auto": 219.50}.items():
        stored = bound(api, {}, property="stress_at_1_percent", batch_by="wire", method=method)
        assert stored["result"]["bound"] == pytest.approx(expected, abs=0.005)
        answer = api.made("calc/tolerance-bound/", {**inline, "method": method})
        assert answer["bound"] == pytest.approx(expected, abs=0.005)
    by_heat = bound(api, {}, property="stress_at_1_percent")
    assert by_heat["result"]["bound"] == pytest.approx(219.50, abs=0.005)
    assert "heat_unknown" in codes(by_heat)
    screened = bound(api, {"tensile_strength_min": 275}, property="stress_at_1_percent")
    assert "chosen_by_result" in codes(screened) - codes(by_heat)


def test_a_design_curve_is_held_to_the_grade_and_compared_with_the_published_curve(api, strand):
    answer = bound(api)
    design = answer["result"]["design_curve"]
    assert (design["id"], design["published_name"]) == (answer["id"], "devalapura-1992/270-strand-0.90")
    row = next(row for row in design["table"] if row["strain"] == 0.01)
    assert (row["displayed_stress"], row["published"]) == (243.0, pytest.approx(243.04, abs=0.01))
    assert design["constants"]["fpu"] == 270
    table = api.get(f"lower-bounds/{answer['id']}/export/?table=design&units=us").content.decode()
    assert "\n0.01,243.0," in table
    for part in ("plot/", "export/"):
        assert api.get(f"lower-bounds/{answer['id']}/{part}").status_code == 200
    other = bound(api, specified_yield_strength=230, compare_with={"design_curve": answer["id"]})
    row = next(row for row in other["result"]["design_curve"]["table"] if row["strain"] == 0.01)
    assert row["gain"] == pytest.approx(-13)


def test_mixed_or_unknown_grades_give_the_bound_and_the_reason_for_no_design_curve(api, strand):
    other = store_curves(3, organization_id=api.user.organization_id)
    api.edited(f"wires/{other}/", {"grade": None})
    mixed, unknown = bound(api), bound(api, {**SYNTHETIC, "wire": other}, method="normal")
    for answer, code in ((mixed, "mixed_grades"), (unknown, "no_grade")):
        result = answer["result"]
        assert (result["design_curve"], result["why_no_design_curve"]["code"]) == (None, code)
        assert result["bound"][-1] > 200
    assert refusal(api.get(f"lower-bounds/{mixed['id']}/export/?table=design"), 409)["code"] == "no_design_curve"
    assert bound(api, specified_tensile_strength=250)["result"]["design_curve"]["specified_yield_strength"] == 225


def test_stress_relieved_strand_is_held_to_85_percent(api, strand):
    api.edited(f"wires/{strand}/", {"relaxation_class": "stress_relieved"})
    design = bound(api)["result"]["design_curve"]
    assert (design["specified_yield_strength"], design["published_name"][-4:]) == (229.5, "0.85")


def test_too_few_heats_or_curves_get_the_number_needed(api, strand):
    few = bound(api, {**SYNTHETIC, "heat": ["SYN-1", "SYN-2", "SYN-3"]})
    assert "Test 2 more heats" in few["result"]["why_no_design_curve"]["detail"]
    for part in ("plot/", "export/"):
        assert b"synthetic data; too few batches to design with" in api.get(f"lower-bounds/{few['id']}/{part}").content
    specimen(api, strand, 1900, heat="SYN-1")
    failed = bound(api, {**SYNTHETIC, "label": ["Synthetic 1", "S"]})
    assert "Add 2 more. Left out: 1 without a curve" in failed["error"]


def test_an_inferred_span_stays_out_of_the_bound(api, strand):
    Reduction.objects.update(inferred_from=0.015)
    assert bound(api)["result"]["end"]["strain"] == 0.015


def test_an_outlier_is_named_only_to_those_who_may_see_it(api, stranger, wire):
    *_, odd = (specimen(api, wire, strength) for strength in (1900, 1902, 1899, 1901, 1903, 1898, 1700))
    answer = bound(api, {}, property="tensile_strength", shared=True)
    assert {found["specimen"] for found in answer["result"]["outliers"]} == {odd}
    assert stranger.read(f"lower-bounds/{answer['id']}/")["result"]["outliers"] is None


def test_a_curve_scaled_from_the_only_test_deviates_by_that_scale(api):
    store_curves(1, organization_id=api.user.organization_id)
    tested = api.made("populations/preview/", {"population": SYNTHETIC})
    points = {"strain": tested["strain"], "stress": (0.95 * np.array(tested["curves"][0]["stress"])).tolist()}
    curve = {"model": "tabulated", "constants": points}
    result = api.analysis("deviations/", {"population": SYNTHETIC, "curve": curve})["result"]
    for span in ("all_strains", "from_yield"):
        assert result[span]["largest"]["percent"] == pytest.approx(-5, abs=0.01)
    assert result["from_yield"]["largest"]["specimen"] == tested["curves"][0]["specimen"]


def test_a_shared_deviation_does_not_say_where_one_test_lies(api, stranger, strand):
    body = {"population": SYNTHETIC, "curve": {"published": "pci-handbook/270"}, "shared": True}
    own = api.analysis("deviations/", body)
    path, largest = f"deviations/{own['id']}/", own["result"]["from_yield"]["largest"]
    assert largest["strain"] >= 0.01
    assert stranger.read(path)["result"]["from_yield"]["largest"] == dict.fromkeys(largest) | {
        "percent": largest["percent"]
    }
    assert stranger.get(f"{path}plot/").status_code == 200


def test_another_organizations_design_curve_cannot_be_a_reference(api, stranger, strand):
    curve = {"design_curve": bound(api)["id"]}
    assert refusal(stranger.post("deviations/", {"population": {}, "curve": curve}))["code"] == "does_not_exist"


@pytest.mark.parametrize(
    ("route", "body", "field"),
    [
        ("lower-bounds/", {"population": {}, "content": 95}, "content"),
        ("lower-bounds/", {"population": {}, "property": "colour"}, "property"),
        ("lower-bounds/", {"population": {}, "specified_tensile_strength": 270}, "specified_tensile_strength"),
        ("lower-bounds/", {}, "population"),
        ("deviations/", {"population": {}, "curve": None}, "curve"),
        ("calc/tolerance-bound/", {"values": []}, "values"),
        ("calc/tolerance-bound/", {"values": [1, "NaN"]}, "values.1"),
        ("calc/tolerance-bound/", {"values": [1, 2], "batches": [1]}, "batches"),
        ("calc/tolerance-bound/", {"values": [1, 2], "method": "anova"}, "method"),
    ],
)
def test_bad_settings_are_refused_at_once(api, route, body, field):
    assert refusal(api.post(route, body))["attr"] == field


def test_a_bound_on_tests_without_heats_asks_for_the_heats(api, wire):
    api.edited(f"wires/{wire}/", {"grade": "270 ksi"})
    for seed in range(6):
        api.curve(strand_file(seed, scale=1 + seed / 300), wire=wire, area=AREA)
    result = api.analysis("lower-bounds/", {"population": {"wire": wire}})["result"]
    assert "record each one's heat" in result["why_no_design_curve"]["detail"]
