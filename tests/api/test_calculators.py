"""Published curves, reading a curve, constants from key points, and exports."""

import ast
import csv
import io

import pytest
from python_calamine import CalamineWorkbook

from tendonbase.units import KSI
from tests.accounts import client_for, make_user, refusal

STRAND = {"published": "devalapura-1992/270-strand-0.90"}
IN_KSI = {"A": 887, "B": 27613, "C": 112.4, "D": 7.36, "fpu": 270}
KEY_POINTS = {"modulus": 28000, "yield_strength": 243, "tensile_strength": 270, "ultimate_strain": 0.05, "K": 1.04}


def codes(answer):
    return {warning["code"] for warning in answer["warnings"]}


def test_published_curves_are_paged_and_filtered(api):
    page, keys = api.read("published-curves/", page_size=25), []
    while True:
        keys += [entry["key"] for entry in page["results"]]
        if not page["next"]:
            break
        page = api.get(page["next"]).json()
    assert len(keys) == len(set(keys)) == 10 + 10 + 4 + 2 * (10 + 6)
    assert page["previous"]
    (entry,) = api.read("published-curves/", publication="pci-handbook", grade=250, units="us")["results"]
    assert (entry["constants"]["b"], entry["grade"]) == (0.0064, 250)
    assert "0.064" in entry["errata"][0]
    assert refusal(api.get("published-curves/", {"kind": "rope"}))["attr"] == "kind"


def test_one_published_curve_is_read_by_its_key(api):
    assert api.read(f"published-curves/{STRAND['published']}/", units="us")["constants"]["B"] == 27613
    assert "Did you mean" in refusal(api.get("published-curves/devalapura-1992/270/"), 404)["detail"]


def test_models_and_shapes_are_listed_with_what_they_take(api):
    models = {entry["model"]: entry for entry in api.read("curve-models/")["results"]}
    assert models["power"]["forms"] == [["A", "B", "C", "D"], ["E", "K", "Q", "R", "fpy"]]
    assert (models["pci"]["methods"][-1], models["tabulated"]["methods"]) == ("three_point", [])
    shapes = {entry["shape"]: entry["dimensions"] for entry in api.read("section-shapes/")["results"]}
    assert {"name": "core_count", "dimension": None, "required": True} in shapes["hollow_core"]


@pytest.mark.parametrize(
    ("units", "curve", "unit"),
    [
        ("us", STRAND, 1),
        ("si", STRAND, KSI),
        ("us", {"model": "power", "constants": IN_KSI}, 1),
        ("si", {"model": "power", "constants": IN_KSI | {"A": "887 ksi", "B": "27613 ksi", "fpu": "270 ksi"}}, KSI),
    ],
)
def test_a_viewer_reads_devalapuras_stress_and_back(db, units, curve, unit):
    viewer = client_for(make_user("Plant", "viewer"))
    answer = viewer.made(f"calc/stress/?units={units}", {"curve": curve, "strain": [0, 0.017, -0.017, 0.04]})
    assert [stress / unit for stress in answer["stress"]] == pytest.approx([0, 260.5, -260.5, 270], abs=0.1)
    assert answer["tangent"][::3] == pytest.approx([28500 * unit, 0])
    back = viewer.made(f"calc/strain/?units={units}", {"curve": curve, "stress": answer["stress"][:3]})
    assert back["strain"] == pytest.approx([0, 0.017, -0.017], abs=1e-9)


@pytest.mark.parametrize("curve", [STRAND, {"published": "pci-handbook/270"}])
def test_reading_past_the_valid_range_warns(api, curve):
    assert codes(api.made("calc/stress/", {"curve": curve, "strain": [0.08]})) == {"beyond_valid_range"}


@pytest.mark.parametrize(
    ("model", "constants"),
    [("linear", {"E": 40_000}), ("linear", {"E": 173_000}), ("elastic_plastic", {"E": 200_000, "fy": 235})],
)
def test_glass_carbon_and_mild_steel_are_plausible(api, model, constants):
    answer = api.made("calc/stress/", {"curve": {"model": model, "constants": constants}, "strain": [0.001]})
    assert (answer["stress"], answer["warnings"]) == ([pytest.approx(constants["E"] / 1000)], [])


@pytest.mark.parametrize(
    ("curve", "field", "words"),
    [
        ({"model": "power", "constants": IN_KSI}, "curve.constants.B", "?units=us"),
        ({"model": "elastic_plastic", "constants": {"E": 200_000, "fy": 60}}, "curve.constants.fy", "ksi"),
        ({"model": "power", "constants": IN_KSI | {"A": 6116, "B": 190_385}}, "curve.constants.fpu", "other units"),
        ({"model": "linear", "constants": {"E": "NaN"}}, "curve.constants.E", "usable"),
        ({"model": "linear", "constants": {"E": 2e5, "F": 1}}, "curve.constants.F", "no such"),
        ({"model": "linear", "constants": []}, "curve.constants", "object"),
        ({"model": "linear"}, "curve.constants", "needs"),
        ({"published": "devalapura"}, "curve.published", "Did you mean"),
        ({"fit": 10**12}, "curve.fit", "There is no"),
        (STRAND | {"fit": 1}, "curve.non_field_errors", "exactly one"),
    ],
)
def test_an_unusable_curve_is_refused_with_its_field_and_cause(api, curve, field, words):
    error = refusal(api.post("calc/stress/", {"curve": curve, "strain": [0.01]}))
    assert error["attr"] == field
    assert words in error["detail"]


@pytest.mark.parametrize(
    ("route", "body", "field"),
    [
        ("stress", {"curve": STRAND, "strain": []}, "strain"),
        ("stress", {"curve": STRAND, "strain": [1.5]}, "strain"),
        ("stress", {"curve": STRAND, "strain": [0, "nan"]}, "strain.1"),
        ("strain", {"curve": STRAND, "stress": [271]}, "stress"),
        ("power-constants", KEY_POINTS | {"yield_strength": 275}, "yield_strength"),
        ("power-constants", KEY_POINTS | {"ultimate_strain": 5}, "ultimate_strain"),
        ("power-constants", KEY_POINTS | {"K": 0.99}, "K"),
        ("chen", {"grade": 270, "modulus": 29000}, "modulus"),
        ("chen", {"modulus": 29000}, "yield_strength"),
        ("export", {"curve": STRAND, "tag": 3}, "tag"),
    ],
)
def test_impossible_input_names_the_field(api, route, body, field):
    assert refusal(api.post(f"calc/{route}/?units=us", body))["attr"] == field


def test_a_handbook_curve_in_mpa_with_a_left_in_ksi_is_doubted(api):
    for a, expected in ((0.04, {"branches_apart"}), ("0.04 ksi", set())):
        constants = {"E": 196_500, "limit_strain": 0.0086, "f_star": 1860, "a": a, "b": 0.007}
        curve = {"model": "pci", "constants": constants}
        assert codes(api.made("calc/stress/", {"curve": curve, "strain": [0.01]})) == expected


def test_mattocks_constants_are_skogmans_and_serve_as_a_curve(api):
    answer = api.made("calc/power-constants/?units=us", KEY_POINTS)
    assert answer["constants"]["Q"] == pytest.approx(0.0151, abs=0.0001)
    assert answer["constants"]["R"] == pytest.approx(8.449, abs=0.002)
    curve = {"model": answer["model"], "constants": answer["constants"]}
    assert api.made("calc/stress/?units=us", {"curve": curve, "strain": [0.01]})["stress"] == pytest.approx([243])
    assert "?units=us" in refusal(api.post("calc/power-constants/", KEY_POINTS))["detail"]


def test_chens_regressions_give_his_tables(api):
    assert api.made("calc/chen/", {"grade": "250 ksi"})["constants"]["K"] == pytest.approx(1.0246, abs=0.0001)
    wire = {"modulus": 29419, "yield_strength": 269.24, "stress_at_1_5_percent": 282.23, "tensile_strength": 296.01}
    power = api.made("calc/chen/?units=us", wire | {"ultimate_strain": 0.0499})
    assert power["constants"]["R"] == pytest.approx(10.662, abs=0.002)
    pci = api.made("calc/chen/?units=us", wire | {"model": "pci"})
    assert pci["constants"]["f_star"] == pytest.approx(300.26, abs=0.03)


def exported(api, format, curve=STRAND, **body):
    response = api.post(f"calc/export/?units=us&format={format}", {"curve": curve, **body})
    assert response.status_code == 200, response.content
    return response.content


def test_tables_hold_the_stresses_and_the_warnings(api):
    rows = list(csv.reader(io.StringIO(exported(api, "csv", strain=[0.017, 0.08]).decode("utf-8-sig"))))
    book = CalamineWorkbook.from_filelike(io.BytesIO(exported(api, "xlsx", strain=[0.017, 0.08])))
    for table in (rows, book.get_sheet_by_index(0).to_python()):
        assert table[0] == ["Strain", "Stress (ksi)", "Warnings"]
        assert float(table[1][1]) == pytest.approx(260.5, abs=0.1)
        assert "may have broken" in table[1][2]


def test_steel02_says_that_it_loses_the_cap(api):
    tcl = exported(api, "opensees_tcl", tag=7).decode()
    assert "WARNING (cap_needed)" in tcl
    assert [float(word) for word in tcl.splitlines()[-1].split()[2:5]] == pytest.approx([7, 28500 / 112.4, 28500])
    assert ast.parse(exported(api, "opensees_python")).body[-1].value.args[0].value == "Steel02"


def test_another_model_reaches_steel02_as_a_stated_approximation(api):
    script = exported(api, "opensees_tcl", {"published": "pci-handbook/270"})
    assert b"WARNING (approximated_by_power_formula)" in script


@pytest.mark.parametrize("format", ["opensees_tcl", "abaqus"])
def test_a_curve_that_never_yields_has_no_plastic_export(api, format):
    curve = {"model": "linear", "constants": {"E": 173_000}}
    assert refusal(api.post(f"calc/export/?format={format}", {"curve": curve}))["attr"] == "curve"


def test_abaqus_and_concreteproperties_exports_are_in_the_requests_units(api):
    text = exported(api, "abaqus", {"published": "pci-handbook/270"}).decode()
    assert "*ELASTIC\n28500, 0.3\n*PLASTIC" in text
    assert "** WARNING (assumed_ultimate_strain)" in text
    points = api.made("calc/export/?units=us&format=concreteproperties", {"curve": STRAND})
    assert (points["stresses"][0], points["stresses"][-1], points["yield_strength"]) == (-270, 270, 243)
