from xml.etree import ElementTree

import pytest

from materials.models import Curve, SourceFile, Specimen
from tests.accounts import refusal, work
from tests.curve_files import AREA, KSI, MODULUS, STRESS_AT_1_PERCENT, strand_file, strand_points


@pytest.fixture
def curve(api, wire):
    return api.curve(strand_file(gauge_length=600), wire=wire, area=AREA, gauge_length=600)


@pytest.fixture
def specimen(api, wire):
    return api.made("specimens/", {"wire": wire, "label": "S"})["id"]


def fits_of(api, curve_id, **query):
    return {fit["method"]: fit for fit in api.read("fits/", curve=curve_id, **query)["results"]}


def test_a_curve_gives_back_the_constants_it_was_made_from(api, curve):
    constants = fits_of(api, curve["id"], units="us")["least_squares"]["constants"]
    assert {name: constants[name] for name in "ABCD"} == pytest.approx(
        {"A": 887, "B": 27_613, "C": 112.4, "D": 7.36}, rel=0.02
    )
    assert constants["K"] * constants["fpy"] == pytest.approx(28_500 / 112.4, rel=0.005)
    assert api.read(f"curves/{curve['id']}/", units="us")["properties"]["modulus"] == pytest.approx(28_500, rel=0.01)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (bytes(range(256)) * 20, "binary"),
        (b"Load (kN),Strain (%)\n", "no readings"),
        (strand_file().replace(b" (kN)", b""), "unit"),
        (strand_file(), "area"),
        (strand_file().replace(b"\n", b"\nn/a?,0.1\n", 40), "n/a"),
    ],
    ids=["empty", "binary", "header only", "unitless", "no area", "bad cells"],
)
def test_an_unusable_file_is_refused_by_cause_and_stores_nothing(api, wire, content, cause):
    assert cause in refusal(api.upload(content, wire=wire))["detail"].lower()
    assert SourceFile.objects.count() == Specimen.objects.count() == Curve.objects.count() == 0


def test_the_original_is_kept_byte_for_byte(api, wire):
    content = b"\xff\xfe" + strand_file().decode().replace("\n", "\r\n").encode("utf-16-le")
    response = api.get(f"curves/{api.curve(content, wire=wire, area=AREA, name='Prüfung.csv')['id']}/file/")
    assert response.content == content
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''Pr%C3%BCfung.csv"


def test_the_same_file_again_returns_the_stored_curve(api, wire, curve):
    again = api.upload(strand_file(gauge_length=600), wire=wire, area="0.15299 in2", name="other name.csv")
    assert (again.status_code, again.json()["curves"][0]["id"]) == (200, curve["id"])
    assert Specimen.objects.count() == 1


def test_the_same_file_with_another_wire_or_geometry_points_to_the_stored_curve(api, wire, curve):
    other = api.made("wires/", {"label": "X", "kind": "wire"})["id"]
    for fields in ({"wire": other}, {"wire": wire, "area": 140}, {"wire": wire, "gauge_length": 500}):
        assert f"curve {curve['id']} " in refusal(api.upload(strand_file(gauge_length=600), **fields), 409)["detail"]


def test_another_organization_stores_the_same_file_for_itself(stranger, curve):
    wire = stranger.made("wires/", {"label": "W", "kind": "strand"})["id"]
    assert stranger.upload(strand_file(gauge_length=600), wire=wire, area=50, gauge_length=600).status_code == 201


def test_a_corrected_area_refits_the_curve_and_keeps_the_old_fits_as_stale(api, curve):
    before = fits_of(api, curve["id"])
    api.edited(f"specimens/{curve['specimen']}/", {"area": AREA * 1.05})
    assert api.read(f"curves/{curve['id']}/")["status"] == "queued"
    work()
    strength = api.read(f"curves/{curve['id']}/")["properties"]["tensile_strength"]
    assert strength == pytest.approx(curve["properties"]["tensile_strength"] / 1.05)
    stale = fits_of(api, curve["id"], stale="true")
    assert [fit["constants"] for fit in stale.values()] == [fit["constants"] for fit in before.values()]
    assert len(api.ids("fits/", curve=curve["id"])) == 3


def test_writing_back_what_was_read_in_other_units_refits_nothing(api, curve):
    path = f"specimens/{curve['specimen']}/?units=us"
    assert api.put(path, {**api.read(path), "label": "Renamed"}).status_code == 200
    assert api.read(f"curves/{curve['id']}/")["status"] == "done"


def test_the_area_that_a_curve_needs_cannot_be_removed(api, curve):
    assert refusal(api.patch(f"specimens/{curve['specimen']}/", {"area": None}))["attr"] == "area"
    assert api.read(f"specimens/{curve['specimen']}/")["area"] == AREA


def test_the_nominal_area_is_the_last_resort_and_follows_the_wire(api, wire):
    api.edited(f"wires/{wire}/", {"nominal_area": AREA})
    curve = api.curve(strand_file(), wire=wire)
    assert curve["area_basis"] == "nominal"
    assert "nominal_area" in [warning["code"] for warning in curve["warnings"]]
    api.edited(f"wires/{wire}/", {"nominal_area": 2 * AREA})
    work()
    assert api.read(f"curves/{curve['id']}/")["max_stress"] == pytest.approx(curve["max_stress"] / 2)


def test_a_wrong_unit_can_be_put_right_from_the_stored_file(api, wire):
    curve = api.curve(strand_file().replace(b"(kN)", b"(kip)"), wire=wire, area=AREA)
    assert curve["trustworthy"] is False
    api.edited(f"curves/{curve['id']}/", {"read_options": {"load_unit": "kN"}})
    work()
    assert api.read(f"curves/{curve['id']}/")["properties"]["modulus"] == pytest.approx(MODULUS, rel=0.01)


def test_a_break_in_the_grip_gives_no_strength_and_sinks_only_the_fits_that_need_one(api, curve):
    api.edited(f"specimens/{curve['specimen']}/", {"fracture_location": "grip", "reported": {"tensile_strength": 1900}})
    work()
    properties = api.read(f"specimens/{curve['specimen']}/")["properties"]
    assert properties["tensile_strength"] is properties["elongation"] is None
    fits = fits_of(api, curve["id"])
    assert (fits["least_squares"]["status"], fits["mattock"]["status"]) == ("done", "failed")
    assert "strength" in fits["mattock"]["error"]


def test_points_are_taken_in_the_requests_units(api, specimen):
    strain, stress = strand_points()
    body = {"specimen": specimen, "strain": strain.tolist(), "stress": (stress / KSI).tolist()}
    pk = api.made("curves/?units=us", body)["curves"][0]["id"]
    work()
    assert api.read(f"curves/{pk}/")["properties"]["stress_at_1_percent"] == pytest.approx(
        STRESS_AT_1_PERCENT, rel=3e-3
    )
    assert api.read(f"curves/{pk}/points/", stage="recorded", units="us")["stress"] == pytest.approx(body["stress"])
    assert api.made("curves/?units=us", body)["curves"][0]["id"] == pk


def test_a_long_record_can_be_sent_as_points(api, specimen):
    strain, stress = strand_points(points=100_000)
    made = api.made("curves/", {"specimen": specimen, "strain": strain.tolist(), "stress": stress.tolist()})
    assert api.read(f"curves/{made['curves'][0]['id']}/")["point_count"] == 100_000


@pytest.mark.parametrize(
    ("strain", "stress", "attr"),
    [
        ("[0, 0.01, 0.02]", "[0, NaN, 1700]", "stress.1"),
        ("[0, 0.01, 0.02, 0.03]", "[0, 1600, 1700]", "stress"),
        ("[0, 1, 3.5]", "[0, 1600, 1700]", "strain"),
        ("[0, 0.01, 0.02]", "[0, 243000, 260000]", "stress"),
    ],
)
def test_impossible_points_are_refused_by_field(api, specimen, strain, stress, attr):
    body = f'{{"specimen": {specimen}, "strain": {strain}, "stress": {stress}}}'
    assert refusal(api.post("curves/", body, content_type="application/json"))["attr"] == attr


def test_thinned_points_keep_the_ends_and_the_strength(api, curve):
    whole = api.read(f"curves/{curve['id']}/points/")
    thinned = api.read(f"curves/{curve['id']}/points/", max_points=50)
    assert len(thinned["strain"]) <= 50 < len(whole["strain"])
    assert (thinned["strain"][0], max(thinned["stress"])) == (0, max(whole["stress"]))


@pytest.mark.parametrize("label", [r"$\frac$", "<script>alert(1)</script>"])
def test_a_label_stays_text_in_the_plot(api, curve, label):
    api.edited(f"specimens/{curve['specimen']}/", {"label": label})
    svg = ElementTree.fromstring(api.get(f"curves/{curve['id']}/plot/").content)
    assert f"{label}, W" in svg.itertext()
    assert api.get(f"curves/{curve['id']}/plot/?format=png").content.startswith(b"\x89PNG")


def test_a_curve_that_is_still_queued_says_so_instead_of_plotting(api, wire):
    pk = api.upload(strand_file(), wire=wire, area=AREA).json()["curves"][0]["id"]
    assert "queued" in refusal(api.get(f"curves/{pk}/plot/"), 409)["detail"]


def test_what_a_result_rests_on_cannot_be_deleted(api, wire, curve):
    for path in (f"curves/{curve['id']}/", f"specimens/{curve['specimen']}/", f"wires/{wire}/"):
        assert refusal(api.delete(path), 409)["code"] == "in_use"


def test_a_reported_value_is_compared_and_never_replaces_ours(api, curve):
    api.edited(f"specimens/{curve['specimen']}/", {"reported": {"stress_at_1_percent": STRESS_AT_1_PERCENT / 1.05}})
    after = api.read(f"curves/{curve['id']}/")
    assert after["properties"] == curve["properties"]
    assert after["difference_from_reported_percent"]["stress_at_1_percent"] == pytest.approx(5, abs=0.3)
    assert "differs_from_reported" in [warning["code"] for warning in after["warnings"]]
