import pytest

from tests.accounts import refusal
from tests.curve_files import AREA, strand_file


@pytest.fixture
def curve(api, wire):
    return api.curve(strand_file(), wire=wire, area=AREA)


def test_sharing_a_specimen_shares_its_curve_fits_and_wire_and_nothing_else(api, stranger, wire, curve):
    api.made("specimens/", {"wire": wire, "label": "Private"})
    api.edited(f"specimens/{curve['specimen']}/", {"shared_with": [stranger.user.organization_id]})
    assert stranger.ids("specimens/") == [curve["specimen"]]
    assert (stranger.ids("wires/"), stranger.ids("curves/"), len(stranger.ids("fits/"))) == ([wire], [curve["id"]], 3)
    api.edited(f"specimens/{curve['specimen']}/", {"shared_with": []})
    assert stranger.ids("specimens/") == stranger.ids("curves/") == stranger.ids("fits/") == []


def test_a_shared_record_cannot_be_changed_or_added_to(api, stranger, wire, curve):
    path = f"specimens/{curve['specimen']}/"
    api.edited(path, {"shared": True})
    for response in (
        stranger.patch(path, {"label": "Mine"}),
        stranger.delete(path),
        stranger.get(f"{path}history/"),
        stranger.patch(f"curves/{curve['id']}/", {"modulus_method": "secant"}),
    ):
        assert response.status_code == 403
    assert refusal(stranger.post("specimens/", {"wire": wire, "label": "S"}))["code"] == "foreign_record"
    assert refusal(stranger.upload(strand_file(1), specimen=curve["specimen"]))["code"] == "foreign_record"


def test_a_wire_stays_shared_while_its_specimens_are(api, wire, curve):
    api.edited(f"specimens/{curve['specimen']}/", {"shared": True})
    assert refusal(api.patch(f"wires/{wire}/", {"shared": False}), 409)["code"] == "still_shared"


def test_a_private_id_in_a_body_is_answered_like_a_missing_one(api, stranger, wire, curve):
    maker = api.made("manufacturers/", {"name": "M"})["id"]
    for response in (
        stranger.post("specimens/", {"wire": wire, "label": "S"}),
        stranger.post("wires/", {"label": "W", "kind": "bar", "manufacturer": maker}),
        stranger.post("wires/", {"label": "W", "kind": "bar", "organization": api.user.organization_id}),
        stranger.post("tokens/", {"user": api.user.pk}),
        stranger.post("users/", {"username": "mole", "organization": api.user.organization_id}),
        stranger.post("curves/", {"specimen": curve["specimen"], "strain": [0, 0.1, 0.2], "stress": [0, 1, 2]}),
        stranger.upload(strand_file(1), wire=wire, area=AREA),
    ):
        assert refusal(response)["code"] == "does_not_exist"


def test_the_site_admin_adds_records_for_the_organization_that_owns_the_wire(api, site_admin, wire):
    made = site_admin.made("specimens/", {"wire": wire, "label": "S"})
    assert api.ids("specimens/") == [made["id"]]
