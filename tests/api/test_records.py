import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from fits.methods.tables import published_table
from tests.accounts import refusal
from tests.curve_files import AREA, strand_file


def specimen(api, wire, **fields):
    return api.made("specimens/", {"wire": wire, "label": "S", **fields})


def test_units_convert_both_ways(api):
    body = {"label": "W", "kind": "strand", "grade": 270, "nominal_area": 0.153, "nominal_diameter": "12.7 mm"}
    wire = api.made("wires/?units=us", body)
    assert (wire["grade"], wire["nominal_diameter"], wire["units"]["stress"]) == (270, 0.5, "ksi")
    si = api.read(f"wires/{wire['id']}/")
    assert (si["grade"], si["nominal_area"]) == pytest.approx((1861.584, 98.70948))


@pytest.mark.parametrize(
    ("query", "grade", "hint"), [("", 270, "ksi"), ("?units=us", 1860, "MPa"), ("?units=us", 270_000, "psi")]
)
def test_an_implausible_value_is_refused_with_its_likely_unit(api, query, grade, hint):
    error = refusal(api.post(f"wires/{query}", {"label": "W", "kind": "strand", "grade": grade}))
    assert error["attr"] == "grade"
    assert f"Is it in {hint}?" in error["detail"]


def test_a_body_read_in_other_units_is_not_taken_at_face_value(api, wire):
    assert refusal(api.put(f"wires/{wire}/", api.read(f"wires/{wire}/", units="us")))["attr"] == "units"


@pytest.mark.parametrize(
    ("fields", "attr"),
    [
        ({"haet": "1"}, "haet"),
        ({"reported": {"modulos": 2e5}}, "reported.modulos"),
        ({"reported": {"elongation": 5.4}}, "reported.elongation"),
        ({"reported": {"stress_at_1_percent": 1900, "tensile_strength": 1800}}, "reported.stress_at_1_percent"),
        ({"area": "3 kN"}, "area"),
        ({"area": True}, "area"),
        ({"area": 10**400}, "area"),
        ({"label": "a\0b"}, "label"),
        ({"excluded": True}, "exclusion_reason"),
        ({"wire": 2**70}, "wire"),
        ({"shared_with": [999_999]}, "shared_with"),
    ],
)
def test_bad_input_is_refused_by_field(api, wire, fields, attr):
    assert refusal(api.post("specimens/", {"wire": wire, "label": "S", **fields}))["attr"] == attr


@pytest.mark.parametrize("body", ["{", "[]", "null", '{"\\ud800": 1}', "[" * 100_000])
def test_a_body_that_is_no_json_object_is_refused(api, body):
    assert refusal(api.post("wires/", body, content_type="application/json"))["detail"]


def test_weighing_gives_chens_areas(api, wire):
    for row in published_table("chen_wire_geometry"):
        body = {"wire": wire, "label": row["wire"], "mass": row["weight_lb"], "length": row["length_in"]}
        assert api.made("specimens/?units=us", body)["area"] == pytest.approx(float(row["area_in2"]), abs=1e-4)


def test_a_weighed_area_follows_the_mass_until_an_area_is_given(api, wire):
    weighed = specimen(api, wire, mass=78.5, length=500)
    path = f"specimens/{weighed['id']}/"
    assert api.edited(path, {"mass": 157})["area"] == pytest.approx(2 * weighed["area"])
    api.edited(path, {"area": 30})
    assert api.edited(path, {"mass": 78.5})["area"] == 30


def test_history_tells_who_changed_what_in_the_requests_units(api, wire):
    api.edited(f"wires/{wire}/?units=us", {"grade": 250})
    api.edited(f"wires/{wire}/?units=us", {"grade": 270})
    newest, _, first = api.read(f"wires/{wire}/history/", units="us")["results"]
    assert (newest["user"], first["action"]) == ("plant-admin", "created")
    assert newest["changes"] == [{"field": "grade", "before": 250, "after": 270}]
    assert api.read(f"wires/{wire}/history/", units="us", page_size=1)["results"] == [newest]


def test_an_edit_of_a_record_that_has_changed_since_is_refused(api, wire):
    tag = api.get(f"wires/{wire}/?units=us")["ETag"]
    assert api.patch(f"wires/{wire}/", {"label": "First"}, HTTP_IF_MATCH=tag).status_code == 200
    assert api.patch(f"wires/{wire}/", {"label": "Second"}, HTTP_IF_MATCH=tag).status_code == 412
    assert api.read(f"wires/{wire}/")["label"] == "First"


@pytest.mark.parametrize("path", ["wires/", "wires/{}/"])
def test_an_unchanged_answer_is_a_304(api, wire, path):
    path = path.format(wire)
    tag = api.get(path)["ETag"]
    assert api.get(path, HTTP_IF_NONE_MATCH=tag).status_code == 304
    api.edited(f"wires/{wire}/", {"label": "New"})
    assert api.get(path, HTTP_IF_NONE_MATCH=tag).status_code == 200


def test_updated_since_gives_only_later_changes(api, wire):
    api.made("wires/", {"label": "Untouched", "kind": "bar"})
    since = timezone.now().isoformat()
    api.edited(f"wires/{wire}/", {"label": "New"})
    assert api.ids("wires/", updated_since=since) == [wire]


def test_cursors_walk_every_record_once(api, wire):
    made = [specimen(api, wire)["id"] for _ in range(5)]
    seen, link = [], "specimens/?page_size=2"
    while link:
        page = api.read(link)
        seen, link = seen + [record["id"] for record in page["results"]], page["next"]
    assert seen == made[::-1]


@pytest.mark.parametrize(
    "path",
    [
        "wires/?page_size=1001",
        "wires/?cursor=cD14",
        "wires/?shared=perhaps",
        "wires/?kind=rope",
        "wires/?units=metric",
        "wires/?label=%00",
        "curves/?wire=x",
        "specimens/?modulus_min=nan",
        "specimens/?grade=270",
    ],
)
def test_a_filter_that_cannot_be_understood_is_refused(api, path):
    assert refusal(api.get(path))["attr"].split(".")[0] == path.split("?")[1].split("=")[0]


def test_specimens_filter_by_facet_and_by_property(api, wire):
    api.edited(f"wires/{wire}/", {"grade": 1860})
    weak = specimen(api, wire, heat="007", reported={"tensile_strength": "265 ksi"}, test_date="2025-01-31")["id"]
    strong = specimen(api, wire, heat="7", reported={"tensile_strength": "290 ksi"}, tested_by="mill")["id"]
    tested = api.curve(strand_file(), wire=wire, area=AREA)["specimen"]
    assert api.ids("specimens/", heat="007") == api.ids("specimens/", test_date_max="2025-01-31") == [weak]
    assert api.ids("specimens/", tested_by="mill,other") == [strong]
    assert api.ids("specimens/", units="us", grade=270, tensile_strength_min=290) == [strong, tested]
    assert api.ids("specimens/", has_curve="true") == [tested]


@pytest.mark.parametrize("route", ["specimens/", "curves/", "fits/", "wires/"])
def test_a_page_takes_two_queries_whatever_its_length(api, wire, route):
    for seed in range(3):
        api.curve(strand_file(seed), wire=wire, area=AREA)
    with CaptureQueriesContext(connection) as queries:
        api.read(route)
    assert len(queries) == 2


def test_a_name_is_used_once_in_an_organization(api, stranger):
    api.made("manufacturers/", {"name": "Äbc"})
    assert "name" in refusal(api.post("manufacturers/", {"name": "äBC"}), 409)["detail"]
    assert stranger.made("manufacturers/", {"name": "Äbc"})["name"] == "Äbc"
