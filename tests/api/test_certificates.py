import json

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from fits.models import Analysis
from tests.accounts import refusal, work
from tests.cert_files import STRAND, cert_body, make_cert

US = "?units=us"
POINTS = {"strain": [0, 0.002, 0.004, 0.006, 0.008, 0.01, 0.015], "load": [0, 8.6, 17.2, 25.8, 34, 39.2, 41]}


@pytest.fixture
def strand(api):
    return api.made(f"wires/{US}", STRAND)["id"]


def verdict(api, cert):
    """As the cert shows it, which must be as the filter has it."""
    shown = api.read(f"mill-certs/{cert['id']}/")["conformance"]["verdict"]
    assert cert["id"] in api.ids("mill-certs/", verdict=shown)
    return shown


def specimen_path(cert, pack=0):
    return f"specimens/{cert['packs'][pack]['specimen']}/"


@pytest.mark.parametrize(
    ("units", "load", "expected"),
    [
        ("us", 41.3, "pass"),
        ("us", 41.299, "fail"),
        ("si", 183.7, "pass"),
        ("si", 183.69, "fail"),
        ("si", "41300 lbf", "pass"),
        ("si", "41298 lbf", "fail"),
        ("us", "183.7 kN", "pass"),
        ("si", None, "incomplete"),
    ],
)
def test_the_units_a_cert_is_written_in_pick_the_limit(api, strand, units, load, expected):
    pack = {"pack": "1", "breaking_load": load, "load_at_1_percent": "170 kN", "elongation_percent": 3.5}
    cert = api.made(f"mill-certs/?units={units}", {"number": "C", "wire": strand, "packs": [pack]})
    assert verdict(api, cert) == cert["packs"][0]["conformance"]["verdict"] == expected


def test_a_certs_checks_name_the_worst_pack(api, strand):
    cert = make_cert(api, strand, packs=[{}, {"breaking_load": 41.0}])
    check = cert["conformance"]["checks"][0]
    assert (check["pack"], check["limit"], check["value"], check["margin"]) == ("2", 41.3, 41.0, pytest.approx(-0.3))
    assert "A416" in check["source"]


def test_a_pack_of_another_size_does_not_pass(api, strand):
    cert = make_cert(api, strand, packs=[{"area": 0.217, "breaking_load": 56, "load_at_1_percent": 50}])
    assert cert["conformance"]["verdict"] == "incomplete"
    assert "right wire" in cert["conformance"]["reasons"][0]


def test_a_list_is_all_or_nothing_and_names_every_fault(api, strand):
    bad = [cert_body(strand, "B", [{"load_at_1_percent": 44}]), cert_body(strand, "C", specification="nope")]
    response = api.post(f"mill-certs/{US}", [cert_body(strand, "A"), *bad])
    assert [error["attr"] for error in response.json()["errors"]] == ["1.packs.0.load_at_1_percent", "2.specification"]
    assert refusal(api.post("mill-certs/", [{"wire": strand}, {"wire": strand}]))["attr"] == "0.number"
    assert api.ids("mill-certs/") == api.ids("specimens/") == []
    assert len(api.made(f"mill-certs/{US}", [cert_body(strand, "A"), cert_body(strand, "B")])) == 2


@pytest.mark.parametrize(
    "packs",
    [[], None, [{}], [None], ["x"], [{"area": float("nan")}], [{"chemistry": {"\0": 1}}], [{"strain": [0.01]}], {}],
)
def test_malformed_packs_are_refused(api, strand, packs):
    body = json.dumps({"number": "C", "wire": strand, "packs": packs})
    assert api.post("mill-certs/", body, content_type="application/json").status_code == 400


def test_a_repeat_changes_nothing_new_packs_join_and_other_values_conflict(api, strand):
    cert = make_cert(api, strand)
    again = api.post("mill-certs/", api.read(f"mill-certs/{cert['id']}/"))
    assert (again.status_code, again.json()["id"]) == (200, cert["id"])
    assert len(make_cert(api, strand, "c-1", [{}, {}])["packs"]) == 2
    error = refusal(api.post(f"mill-certs/{US}", cert_body(strand, packs=[{"breaking_load": 43.2}])), 409)
    assert "43.1 kip" in error["detail"]
    assert "43.2 kip" in error["detail"]
    other = api.made(f"wires/{US}", STRAND)["id"]
    assert refusal(api.post(f"mill-certs/{US}", cert_body(other)), 409)["attr"] == "wire"
    assert (len(api.ids("mill-certs/")), len(api.ids("specimens/"))) == (1, 2)


def test_two_mills_may_use_one_number(api, strand):
    makers = [api.made("manufacturers/", {"name": f"Synthetic {name}"})["id"] for name in "AB"]
    certs = [make_cert(api, strand, manufacturer=maker)["id"] for maker in makers]
    assert [api.ids("mill-certs/", manufacturer=maker) for maker in makers] == [certs[:1], certs[1:]]


def test_packs_without_names_are_not_stored_twice(api, strand):
    packs = [{"pack": ""}, {"pack": "", "breaking_load": 43.5}]
    make_cert(api, strand, packs=packs)
    assert len(make_cert(api, strand, packs=packs[::-1])["packs"]) == 2


def test_filters(api, strand):
    first = make_cert(api, strand, "A", date="2025-01-31")["id"]
    second = make_cert(api, strand, "B", [{"heat": "12E3"}, {"heat": "12E3"}], date="2025-02-01")["id"]
    for query in ({"heat": "12e3"}, {"number": "b"}, {"date_min": "2025-02-01"}, {"search": "2e3"}, {"pack": "2"}):
        assert api.ids("mill-certs/", **query) == [second], query
    assert api.ids("mill-certs/", wire=strand, date_max="2025-01-31", specification="astm-a416") == [first]


def test_lists_take_a_fixed_number_of_queries(api, strand):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            api.read("mill-certs/"), api.read("mill-cert-packs/")
        return len(captured)

    make_cert(api, strand)
    few = queries()
    wires = [api.made(f"wires/{US}", STRAND)["id"] for _ in range(3)]
    api.made(f"mill-certs/{US}", [cert_body(wire, f"N{wire}", [{}, {}]) for wire in wires])
    assert queries() == few


def test_verdicts_follow_the_specification_and_the_wire(api, strand):
    limits = [{"property": "breaking_load", "minimum": "43500 lbf"}]
    own = f"specifications/{api.made('specifications/', {'name': 'Plant', 'limits': limits})['id']}/"
    cert = make_cert(api, strand)
    api.edited(f"wires/{strand}/{US}", {"nominal_diameter": 0.6})
    assert verdict(api, cert) == "fail"
    api.edited(f"wires/{strand}/{US}", {"nominal_diameter": 0.5, "specification": "plant"})
    assert verdict(api, cert) == "fail"
    api.edited(f"{own}{US}", {"name": "Ours", "limits": [{"property": "breaking_load", "minimum": 43.1}]})
    assert (verdict(api, cert), api.read(f"wires/{strand}/")["specification"]) == ("pass", "Ours")
    assert api.read(f"{own}history/", units="us")["results"][0]["changes"][-1]["after"][0]["minimum"] == 43.1
    assert refusal(api.delete(own), 409)["code"] == "in_use"
    api.edited(f"mill-certs/{cert['id']}/", {"specification": "ASTM A881"})
    assert verdict(api, cert) == "incomplete"
    assert [each["name"] for each in api.read("specifications/")["built_in"]] == ["astm-a416", "astm-a881"]


@pytest.mark.parametrize(
    "limit", [{"property": "breaking_load", "minimum": 41300}, {"property": "colour", "minimum": 1}, {"minimum": 1}, {}]
)
def test_unusable_limits_are_refused(api, limit):
    own = api.made("specifications/", {"name": "S", "limits": [{"property": "chemistry.P", "maximum": 0.02}]})
    assert refusal(api.patch(f"specifications/{own['id']}/", {"limits": [limit]}))["attr"].startswith("limits.0")


def test_an_unknown_or_foreign_specification_is_refused(api, stranger):
    stranger.made("specifications/", {"name": "Theirs", "limits": [{"property": "area", "minimum": 90}]})
    assert (
        refusal(api.post("wires/", {"label": "W", "kind": "wire", "specification": "Theirs"}))["attr"]
        == "specification"
    )


def test_constants_pass_through_the_certs_values(api, strand):
    cert = make_cert(api, strand, packs=[{}, {"elongation_percent": None}])
    assert cert["packs"][0]["power_formula"]["status"] == "queued"
    work()
    solved, unsolved = (pack["power_formula"] for pack in api.read(f"mill-certs/{cert['id']}/{US}")["packs"])
    a, b, c, d = (solved["curve"]["constants"][name] for name in "ABCD")
    assert 0.01 * (a + b / (1 + (c * 0.01) ** d) ** (1 / d)) == pytest.approx(39.2 / 0.153)
    stress = api.made(f"calc/stress/{US}", {"curve": solved["curve"], "strain": [0.052]})["stress"]
    assert stress == pytest.approx([43.1 / 0.153], rel=0.001)
    assert any("K = 1.04" in line for line in solved["assumptions"])
    assert (unsolved["status"], unsolved["curve"]) == ("failed", None)
    assert "elongation" in unsolved["error"]


def test_bed_elongation_is_pl_over_ae(api, stranger, strand):
    body = {"pack": make_cert(api, strand)["packs"][0]["id"], "force": 31, "initial_force": 3, "length": "400 ft"}
    assert api.made(f"calc/bed-elongation/{US}", body)["elongation"] == pytest.approx(28 * 4800 / (0.153 * 28_600))
    assert refusal(stranger.post("calc/bed-elongation/", body))["attr"] == "pack"


def test_a_pack_is_a_specimen_that_follows_it(api, strand):
    cert = make_cert(api, strand, packs=[{}, {}])
    path = specimen_path(cert)
    specimen = api.read(path + US)
    assert (specimen["tested_by"], specimen["area_basis"], specimen["heat"]) == ("mill", "cert", "H1")
    assert specimen["properties"]["tensile_strength"] == pytest.approx(43.1 / 0.153)
    edited = api.edited(f"mill-certs/{cert['id']}/{US}", {"packs": [{"pack": "1", "breaking_load": 41}]})
    assert (len(edited["packs"]), verdict(api, cert)) == (2, "fail")
    assert api.read(path + US)["properties"]["tensile_strength"] == pytest.approx(41 / 0.153)
    edit = api.read(f"mill-certs/{cert['id']}/history/{US}")["results"][0]
    assert edit["changes"] == [{"field": "packs.1.breaking_load", "before": 43.1, "after": 41}]
    assert edit["user"] == api.user.username
    for change in ({"area": 99}, {"shared": True}, {"reported": {"modulus": 190_000}}):
        assert refusal(api.patch(path, change), 409)["code"] == "follows_cert"
    assert api.delete(path).status_code == 409
    api.edited(path + US, api.read(path + US) | {"excluded": True, "exclusion_reason": "Rust"})
    assert api.read(f"mill-certs/{cert['id']}/")["packs"][0]["excluded"]


def test_put_replaces_the_packs_and_a_pack_can_be_edited_alone(api, strand):
    cert = make_cert(api, strand, packs=[{}, {}, {}])
    first, second, _ = (f"mill-cert-packs/{pack['id']}/" for pack in cert["packs"])
    assert api.put(f"mill-certs/{cert['id']}/{US}", cert | {"packs": cert["packs"][:2]}).status_code == 200
    assert refusal(api.patch(first, {"pack": "2"}))["code"] == "duplicate_pack"
    assert api.edited(first, {"elongation_percent": 3})["conformance"]["verdict"] == verdict(api, cert) == "fail"
    assert api.delete(first).status_code == 204
    assert (verdict(api, cert), len(api.ids("specimens/"))) == ("pass", 1)
    assert refusal(api.delete(second))["code"] == "last_pack"


def test_the_mills_points_are_the_specimens_curve(api, strand):
    cert = make_cert(api, strand, packs=[POINTS])
    pack = f"mill-cert-packs/{cert['packs'][0]['id']}/{US}"
    for change, stress in (
        ({}, 39.2 / 0.153),
        ({"area": 0.15}, 39.2 / 0.15),
        ({"load": [0, 8, 16, 24, 32, 38, 40]}, 38 / 0.15),
    ):
        api.edited(pack, change)
        work()
        curve = api.read(f"curves/{api.read(specimen_path(cert))['curve']}/{US}")
        assert curve["properties"]["stress_at_1_percent"] == pytest.approx(stress, rel=0.005)
    assert api.edited(pack, {"area": None})["area"] is None
    api.edited(f"wires/{strand}/", {"kind": "wire"})
    assert api.delete(f"mill-certs/{cert['id']}/").status_code == 204
    assert api.ids("curves/") == api.ids("specimens/") == []


def test_a_result_on_a_cert_goes_stale_and_keeps_it_from_deletion(api, strand):
    cert = make_cert(api, strand)
    fields = {"organization": api.user.organization, "requested_by": api.user, "settings": {}, "status": "done"}
    analysis = Analysis.objects.create(kind="summary", specimen_ids=[cert["packs"][0]["specimen"]], **fields)
    api.edited(f"mill-certs/{cert['id']}/", {"notes": "Checked", "shared": True})
    assert not Analysis.objects.get(pk=analysis.pk).stale
    api.edited(f"mill-certs/{cert['id']}/", {"packs": [{"pack": "1", "modulus": 195_000}]})
    assert Analysis.objects.get(pk=analysis.pk).stale
    assert refusal(api.delete(f"mill-certs/{cert['id']}/"), 409)["code"] == "in_use"


def test_the_cert_is_compared_with_own_tests_that_the_reader_may_see(api, stranger, strand):
    cert = make_cert(api, strand, shared=True)
    test = {"wire": strand, "label": "T", "heat": "h1", "area": 0.15, "reported": {"modulus": 28_028}}
    own = api.made(f"specimens/{US}", test)["id"]
    api.made(f"specimens/{US}", test | {"heat": "H2", "area": 0.16})
    (heat,) = api.read(f"mill-certs/{cert['id']}/comparison/{US}")["heats"]
    found = {each["property"]: each["difference_percent"] for each in heat["differences"]}
    assert (heat["specimens"], found) == ([own], pytest.approx({"area": -100 * 3 / 153, "modulus": -2}))
    (heat,) = stranger.read(f"mill-certs/{cert['id']}/comparison/")["heats"]
    assert (heat["specimens"], heat["differences"]) == ([], [])


def test_a_heat_outside_the_history_is_flagged_from_visible_heats_only(api, stranger, strand):
    make_cert(api, strand, "Old", [{"heat": f"O{step}", "breaking_load": 43 + step / 10} for step in range(6)])
    cert = make_cert(api, strand, "New", [{"breaking_load": 41.5}], shared=True)
    assert [warning["code"] for warning in cert["warnings"]] == ["heat_outside_history"]
    (heat,) = api.read(f"mill-certs/{cert['id']}/heat-history/{US}")["heats"]
    load = next(each for each in heat["properties"] if each["property"] == "breaking_load")
    assert (heat["outside_history"], load["status"], load["history_mean"]) == (True, "below", pytest.approx(43.25))
    assert stranger.read(f"mill-certs/{cert['id']}/")["warnings"] == []
    assert stranger.read(f"mill-certs/{cert['id']}/heat-history/")["heats"][0]["outside_history"] is None


def test_sharing_a_cert_shares_its_packs_specimens_and_no_right_to_write(api, stranger, strand):
    cert = make_cert(api, strand)
    path = f"mill-certs/{cert['id']}/"
    api.edited(path, {"shared_with": [stranger.user.organization_id]})
    assert stranger.ids("specimens/") == [cert["packs"][0]["specimen"]]
    assert stranger.patch(f"mill-cert-packs/{cert['packs'][0]['id']}/", {"heat": "X"}).status_code == 403
    assert refusal(stranger.post(f"mill-certs/{US}", cert_body(strand)))["attr"] == "wire"
    api.edited(path, {"shared_with": []})
    assert stranger.ids("specimens/") == stranger.ids("mill-cert-packs/") == []


def test_packs_alone_support_a_lower_bound(api, strand):
    loads = [42.6, 42.9, 43.0, 43.1, 43.3, 43.7]
    make_cert(api, strand, packs=[{"heat": f"H{load}", "breaking_load": load} for load in loads])
    body = {"population": {"wire": [strand]}, "property": "tensile_strength"}
    result = api.analysis(f"lower-bounds/{US}", body)["result"]
    assert (result["n"], result["mean"]) == (6, pytest.approx(43.1 / 0.153))


@pytest.mark.parametrize(
    ("units", "grade", "yields", "packs"),
    [
        ("us", 270, 39.2, [(0.153, 41.3), (0.153, 40.5), (0.167, 46), (0.217, 46)]),
        ("si", 1860, 174, [(98.7, 183.7), (98.7, 183.6), (107.7, 205), (140, 205)]),
    ],
)
def test_on_a_wire_with_no_size_each_pack_is_judged_by_its_own_area(api, units, grade, yields, packs):
    body = {"label": "No size", "kind": "strand", "grade": grade, "specification": "astm-a416"}
    wire = api.made(f"wires/?units={units}", body)["id"]
    packs = [
        {"area": area, "breaking_load": load, "load_at_1_percent": yields, "modulus": None} for area, load in packs
    ]
    cert = api.made(f"mill-certs/?units={units}", cert_body(wire, packs=packs))
    assert [pack["conformance"]["verdict"] for pack in cert["packs"]] == ["pass", "fail", "incomplete", "fail"]
    assert verdict(api, cert) == "fail"
    assert "size taken from the pack's area" in cert["conformance"]["checks"][0]["source"]


def test_a_strand_with_no_specification_is_told_what_to_set(api):
    cert = make_cert(api, api.made("wires/", {"label": "Bare", "kind": "strand"})["id"])
    assert "Set the wire's specification to ASTM A416" in cert["conformance"]["reasons"][0]
    assert api.edited(f"wires/{cert['wire']}/", {"specification": "ASTM A416"})["specification"] == "astm-a416"
