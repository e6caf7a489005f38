import pytest

from tests.accounts import refusal, work
from tests.cert_files import STRAND, make_cert
from tests.curve_files import strand_file


@pytest.fixture
def strand(api):
    return api.made("wires/?units=us", STRAND | {"nominal_area": 0.153})["id"]


def test_a_test_without_an_area_takes_its_certs_and_follows_it(api, strand):
    cert = make_cert(api, strand, packs=[{"area": 0.151}])
    specimen = api.made("specimens/", {"wire": strand, "label": "T", "mill_cert": cert["id"]})
    assert specimen["heat"] == "H1"
    assert api.ids("specimens/", mill_cert=cert["id"], tested_by="producer") == [specimen["id"]]
    curve = api.curve(strand_file(), specimen=specimen["id"])
    assert (curve["area"], curve["area_basis"]) == (pytest.approx(0.151 * 25.4**2), "cert")
    api.edited(f"mill-cert-packs/{cert['packs'][0]['id']}/", {"area": 99})
    curve = api.read(f"curves/{curve['id']}/")
    assert (curve["area"], curve["status"]) == (99, "queued")
    assert api.delete(f"mill-certs/{cert['id']}/").status_code == 409


def test_a_specimen_names_only_a_cert_of_its_own_wire(api, stranger, strand, wire):
    body = {"label": "T", "mill_cert": make_cert(api, strand, shared=True)["id"]}
    theirs = stranger.made("wires/", {"label": "W", "kind": "strand"})["id"]
    assert refusal(api.post("specimens/", body | {"wire": wire}))["attr"] == "mill_cert"
    assert refusal(stranger.post("specimens/", body | {"wire": theirs}))["attr"] == "mill_cert"


def test_no_curve_displaces_a_packs_certified_values(api, strand):
    points = {"strain": [0, 0.003, 0.006, 0.01, 0.015], "load": [0, 12.6, 25.2, 38, 41]}
    specimen = make_cert(api, strand, packs=[points])["packs"][0]["specimen"]
    work()
    assert api.read(f"specimens/{specimen}/", units="us")["properties"]["modulus"] == 28_600
    assert refusal(api.upload(strand_file(), specimen=specimen), 409)["code"] == "follows_cert"
