"""The worked examples of Skogman, Tadros and Grasmick (1988), in inches, ksi and kip·ft."""

import pytest

from tendonbase.units import SYSTEMS, US
from tests.accounts import refusal

LOW_RELAXATION = {"published": "skogman-1988/270-strand-0.90"}
GRADE_60 = {"model": "elastic_plastic", "constants": {"E": "29000 ksi", "fy": "60 ksi"}}
DIMENSIONS = {"area": "area", "concrete_strength": "stress", "effective_prestress": "stress"}


def layers(*rows):
    return {"layers": [dict(zip(("width", "height", "concrete_strength"), row, strict=True)) for row in rows]}


def steel(area, depth, curve=LOW_RELAXATION, prestress=None):
    return {"area": area, "depth": depth, "curve": curve} | ({"effective_prestress": prestress} if prestress else {})


def in_system(value, system, name=""):
    if isinstance(value, dict):
        return {key: in_system(entry, system, key) for key, entry in value.items()}
    if isinstance(value, list):
        return [in_system(entry, system, name) for entry in value]
    dimension = DIMENSIONS.get(name, "length")
    return value if isinstance(value, str) else value * US.factor(dimension) / system.factor(dimension)


CASE_1 = {"section": layers((56, 2.5, 4), (16, 36, 5)), "steel": [steel(3.06, 35.8, prestress=162), steel(0.612, 34.5)]}
CASE_2 = {
    "section": layers((16, 36, 5)),
    "steel": [steel(0.918, 34, {"published": "skogman-1988/270-strand-0.85"}, 150), steel(1.2, 33.5, GRADE_60)],
}
HOLLOW_CORE = {
    "section": layers((48, 8, 5)),
    "steel": [steel(0.918, 7, {"published": "devalapura-1992/270-strand-0.90"}, 162)],
}


@pytest.mark.parametrize("units", SYSTEMS)
@pytest.mark.parametrize(
    ("case", "method", "stresses", "moment"),
    [
        (CASE_1, "strain_compatibility", [253.41, 173.23], 2383),
        (CASE_2, "aci_318", [254.11, 60], 805),
        (HOLLOW_CORE, "strain_compatibility", [260.5], 127.8),
    ],
)
def test_the_worked_examples_hold_in_both_systems(api, units, case, method, stresses, moment):
    system = SYSTEMS[units]
    answer = api.made(f"calc/flexure/?units={units}", in_system(case, system) | {"method": method})
    found = [layer["stress"] * system.factor("stress") / US.factor("stress") for layer in answer["steel"]]
    assert found == pytest.approx(stresses, rel=0.001)
    assert answer["nominal_moment"] * system.factor("moment") / US.factor("moment") == pytest.approx(moment, rel=0.001)
    assert "bonded" in answer["basis"]


def test_a_polygon_or_a_shape_under_a_topping_is_the_same_section(api):
    topping = {"topping": {"width": 56, "height": 2.5, "concrete_strength": 4}, "concrete_strength": 5}
    polygon = {"polygon": [[0, 0], [16, 0], [16, 36], [0, 36]], "voids": [[[6, 10], [10, 10], [8, 14]]]}
    for section in (polygon, {"shape": "rectangle", "dimensions": {"width": 16, "height": "3 ft"}}):
        answer = api.made("calc/flexure/?units=us", CASE_1 | {"section": section | topping})
        assert answer["nominal_moment"] == pytest.approx(2383, rel=0.001)
        assert min(y for _, y in answer["section"]["outlines"][1]["points"]) == -38.5


def test_a_count_of_cores_takes_no_unit(api):
    dimensions = {"width": 48, "height": 8, "core_count": 6, "core_diameter": 5}
    section = {"shape": "hollow_core", "dimensions": dimensions, "concrete_strength": 5}
    answer = api.made("calc/flexure/?units=us", HOLLOW_CORE | {"section": section})
    assert answer["nominal_moment"] == pytest.approx(127.8, rel=0.001)
    assert len(answer["section"]["outlines"][0]["voids"]) == 6


def test_side_by_side_a_method_whose_conditions_fail_says_why(api):
    answer = api.made("calc/flexure/?units=us", CASE_1 | {"side_by_side": True})
    methods = {result["method"]: result for result in answer["methods"]}
    assert methods["one_cycle"]["nominal_moment"] == pytest.approx(2377, rel=0.001)
    assert (methods["aci_318"]["nominal_moment"], methods["aci_318"]["steel"]) == (None, [])
    assert "mild bars" in methods["aci_318"]["reason"]


def test_a_tendon_that_would_rupture_first_is_warned_of(api):
    answer = api.made("calc/flexure/?units=us", CASE_2 | {"steel": [steel(0.153, 34, prestress=162)]})
    assert [warning["code"] for warning in answer["warnings"]] == ["tendon_rupture"]


def test_a_published_curve_of_tested_wire_is_not_taken_for_a_design_curve(api):
    layers = [steel(0.5, depth, {"published": "chen-2016/WB-power"}, 162) for depth in (34, 32)]
    (warning,) = api.made("calc/flexure/?units=us", CASE_2 | {"steel": layers})["warnings"]
    assert warning["code"] == "not_a_design_curve"
    assert warning["detail"].startswith("Steel layers 1, 2: ")


def test_two_curves_are_compared_on_one_section(api):
    body = HOLLOW_CORE | {"steel": [steel(0.918, 7, prestress=162)], "curve": HOLLOW_CORE["steel"][0]["curve"]}
    answer = api.made("calc/flexure-comparison/?units=us", body)
    before, after = (answer[side]["nominal_moment"] for side in ("baseline", "alternative"))
    assert after == pytest.approx(127.8, rel=0.001)
    assert answer["gain_percent"] == pytest.approx(100 * (after / before - 1))
    assert answer["alternative"]["steel"][0]["curve_name"] == body["curve"]["published"]


BOW_TIE = {"polygon": [[0, 0], [16, 36], [16, 0], [0, 36]], "concrete_strength": 5}
YIELDS_LATE = {"model": "bilinear", "constants": {"E": 28500, "fy": 280, "Eh": 0, "fpu": 270}}


@pytest.mark.parametrize("units", SYSTEMS)
@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"steel": [steel(1, 40, prestress=150)]}, "steel.0.depth"),
        ({"steel": [steel(1, 34), steel("NaN", 34)]}, "steel.1.area"),
        ({"steel": [steel(1, 34, prestress=300)]}, "steel.0.effective_prestress"),
        ({"steel": [steel(1, 34, {"published": "x"})]}, "steel.0.curve.published"),
        ({"steel": []}, "steel"),
        ({"section": BOW_TIE}, "section.polygon"),
        ({"section": {"polygon": BOW_TIE["polygon"]}}, "section.concrete_strength"),
        ({"section": layers((-16, 36, 5))}, "section.layers.0.width"),
        ({"section": layers((16, 36, 5000))}, "section.layers.0.concrete_strength"),
        (
            {"section": {"shape": "tee", "dimensions": {"width": 9}, "concrete_strength": 5}},
            "section.dimensions.height",
        ),
        ({"method": "guess"}, "method"),
    ],
)
def test_impossible_input_names_the_field(api, units, change, field):
    body = in_system(CASE_2 | change, SYSTEMS[units])
    assert refusal(api.post(f"calc/flexure/?units={units}", body))["attr"] == field


def test_a_yield_above_strength_names_the_constant(api):
    body = CASE_2 | {"steel": [steel(1, 34, YIELDS_LATE, 150)]}
    assert refusal(api.post("calc/flexure/?units=us", body))["attr"] == "steel.0.curve.constants.fy"
