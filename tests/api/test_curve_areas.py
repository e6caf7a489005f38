"""A file's own sizes, against the wire's."""

import pytest

from tests.accounts import refusal
from tests.curve_files import AREA, MODULUS, strand_file, strand_points
from tests.materials.readers.synthetic_files import table

CIRCLE = 126.68  # Of 12.7 mm.


@pytest.fixture
def strand(api):
    return api.made("wires/", {"label": "S", "kind": "strand", "nominal_diameter": 12.7, "nominal_area": AREA})["id"]


def codes(curve):
    return {warning["code"] for warning in curve["warnings"]}


def test_a_nominal_area_in_the_file_is_stored_as_nominal(api, wire):
    curve = api.curve(b"Nominal area,98.7,mm2\n" + strand_file(), wire=wire)
    assert api.read(f"specimens/{curve['specimen']}/")["area_basis"] == "nominal"
    assert "nominal_area" in codes(curve)


@pytest.mark.parametrize("has_load", [True, False])
def test_stress_on_the_circle_around_a_strand_is_not_used(api, strand, wire, has_load):
    strain, stress = strand_points()
    columns = strain * 100, stress * AREA / CIRCLE, stress * AREA / 1000
    content = table("Diameter,12.7,mm\nStrain (%),Stress (MPa),Load (kN)", *columns).encode()
    if not has_load:
        content = table(f"Diameter,12.7,mm\nArea,{CIRCLE},mm2\nStrain (%),Stress (MPa)", *columns[:2]).encode()
    assert "solid circle" in refusal(api.upload(content, wire=wire))["detail"]
    curve = api.curve(content, wire=strand)
    assert curve["properties"]["modulus"] == pytest.approx(MODULUS, rel=0.01)
    assert {"area_not_from_diameter", "nominal_area"} <= codes(curve)


def test_the_area_of_an_equivalent_diameter_stands(api, strand):
    curve = api.curve(b"Diameter,11.3,mm\nArea,100.3,mm2\n" + strand_file(), wire=strand)
    assert api.read(f"specimens/{curve['specimen']}/")["area"] == 100.3
    assert "area_far_from_nominal" not in codes(curve)


def test_an_area_far_from_the_nominal_one_is_doubted_and_then_refused(api, strand):
    assert "area_far_from_nominal" in codes(api.curve(b"Area,110,mm2\n" + strand_file(), wire=strand))
    content = b"Area,140,mm2\n" + strand_file()
    detail = refusal(api.upload(content, wire=strand))["detail"]
    assert all(area in detail for area in ("140", "98.7"))
    assert "area_far_from_nominal" in codes(api.curve(content, wire=strand, area=140))


def test_a_refusal_names_both_gauge_lengths(api, strand):
    content = b"L0,650,mm\nGauge length,600,mm\n" + strand_file(gauge_length=600)
    detail = refusal(api.upload(content, wire=strand))["detail"]
    assert all(length in detail for length in ("600", "650"))
