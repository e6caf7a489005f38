import pytest

from fits.demo.certificates import load_synthetic_certs
from materials.models import SourceFile
from tests.accounts import refusal
from tests.cert_files import EXAMPLE, STRAND, cert_pdf, make_cert

IMPORT = "mill-certs/import/"
BARE = b"Reel,Heat,BS,Load at 1% (kN),Elong %\n1,007,190.5,172,5\n"


def imported(api, content, status=201, **fields):
    response = api.upload(content, IMPORT, **fields)
    assert response.status_code == status, response.content
    return response.json()


def test_a_file_makes_its_wire_and_is_kept(api):
    (cert,) = imported(api, EXAMPLE)["created"]
    assert [pack["heat"] for pack in cert["packs"]] == ["007", "007", "12E3"]
    assert (cert["conformance"]["verdict"], cert["manufacturer_name"]) == ("pass", "Synthetic mill")
    wire = api.read(f"wires/{cert['wire']}/", units="us")
    assert (wire["kind"], wire["grade"], wire["nominal_diameter"], wire["nominal_area"]) == ("strand", 270, 0.5, 0.153)
    assert api.get(f"mill-certs/{cert['id']}/file/").content == EXAMPLE
    assert imported(api, EXAMPLE.replace(b"1001", b"1002"))["created"][0]["wire"] == cert["wire"]


def test_a_wire_is_found_by_grade_and_size_and_asked_for_when_two_fit(api):
    wire = api.made("wires/?units=us", STRAND)["id"]
    assert imported(api, EXAMPLE)["created"][0]["wire"] == wire
    api.made("wires/?units=us", STRAND)
    assert refusal(api.upload(EXAMPLE.replace(b"1001", b"1002"), IMPORT))["code"] == "ambiguous_wire"


@pytest.mark.parametrize(("stored", "sent"), [("", b"stress-relieved"), ("stress_relieved", b"")])
def test_stress_relieved_strand_is_not_filed_with_strand_that_names_no_class(api, stored, sent):
    wire = api.made("wires/?units=us", STRAND | {"relaxation_class": stored})["id"]
    assert imported(api, EXAMPLE.replace(b"low-relaxation", sent))["created"][0]["wire"] != wire


def test_a_dry_run_stores_nothing(api):
    (cert,) = imported(api, EXAMPLE, 200, dry_run=True)["created"]
    assert (cert["id"], cert["wire"], cert["packs"][0]["id"], cert["conformance"]["verdict"]) == (
        None,
        None,
        None,
        "pass",
    )
    assert imported(api, cert_pdf(), 200, dry_run=True)["draft"]["id"] is None
    assert api.ids("mill-certs/") == api.ids("wires/") == api.ids("manufacturers/") == []
    assert not SourceFile.objects.exists()


def test_every_bad_row_is_reported_and_nothing_is_stored(api):
    response = api.upload(EXAMPLE.replace(b"28.6", b"2.86").replace(b"42,800", b"lots"), IMPORT)
    assert [error["detail"][:5] for error in response.json()["errors"]] == ["Row 6", "Row 8"]
    assert api.ids("wires/") == []


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_the_same_cert_in_another_form_is_unchanged(api, form, units):
    (cert,) = imported(api, EXAMPLE)["created"]
    result = imported(api, api.get("mill-certs/export/", {"format": form, "units": units}).content, 200)
    assert (result["created"], [each["id"] for each in result["unchanged"]]) == ([], [cert["id"]])
    assert [column["heading"] for column in result["columns"] if not column["field"]] == ["Verdict", "Synthetic"]


def test_new_packs_join_and_other_values_conflict(api, wire):
    (cert,) = imported(api, EXAMPLE)["created"]
    longer = EXAMPLE + b"004,12E3,0.1524,28.4,42700,38800,5.0\n"
    packs = imported(api, longer)["updated"][0]["packs"]
    assert api.get(f"mill-cert-packs/{packs[3]['id']}/file/").content == longer
    assert "breaking load" in refusal(api.upload(EXAMPLE.replace(b"43,100", b"43,110"), IMPORT), 409)["detail"]
    assert f"id {cert['id']}" in refusal(api.upload(EXAMPLE, IMPORT, wire=wire), 409)["detail"]


def test_overrides_fill_what_a_file_lacks(api, stranger, wire):
    fields = {"columns": '{"BS": "breaking_load"}', "column_units": '{"BS": "kN"}', "date": "2025-01-02"}
    assert refusal(api.upload(BARE, IMPORT, **fields))["attr"] == "number"
    assert refusal(api.upload(BARE, IMPORT, number="N", **fields))["attr"] == "wire"
    assert refusal(stranger.upload(BARE, IMPORT, number="N", wire=wire, **fields))["attr"] == "wire"
    (cert,) = imported(api, BARE, number="N", wire=wire, **fields)["created"]
    assert (cert["date"], cert["packs"][0]["breaking_load"]) == ("2025-01-02", 190.5)
    assert refusal(api.upload(BARE, IMPORT, number="M", wire=wire, **fields), 409)["code"] == "already_stored"


def test_a_files_specification_does_not_displace_the_wires_own(api):
    api.made("specifications/", {"name": "Plant", "limits": [{"property": "elongation_percent", "minimum": 5}]})
    wire = api.made("wires/?units=us", STRAND | {"specification": "Plant"})["id"]
    conformance = imported(api, EXAMPLE, wire=wire)["created"][0]["conformance"]
    assert (conformance["specification"], conformance["verdict"]) == ("Plant", "fail")


def test_a_cert_that_contradicts_its_wire_does_not_pass(api):
    wire = api.made("wires/?units=us", STRAND | {"grade": 250})["id"]
    assert imported(api, EXAMPLE, wire=wire)["created"][0]["conformance"]["verdict"] == "incomplete"


def test_a_shared_cert_does_not_give_away_the_rest_of_its_file(api, stranger, wire):
    content = b"Cert No,Reel,Break load (kN)\nA,1,190\nB,1,191\n"
    first, second = (f"mill-certs/{cert['id']}/" for cert in imported(api, content, wire=wire)["created"])
    for path, status in ((first, 409), (second, 200)):
        api.edited(path, {"shared": True})
        assert stranger.get(f"{path}file/").status_code == status
    assert api.delete(second).status_code == 204
    assert refusal(stranger.get(f"{first}file/"), 409)["code"] == "file_not_shared"


def test_the_template_follows_the_units(api):
    assert "Breaking load (lbf)" in api.get("mill-certs/template/?units=us").content.decode()


def test_an_export_keeps_text_inert(api, wire):
    make_cert(api, wire, "=1+1")
    assert "\n'=1+1," in api.get("mill-certs/export/").content.decode()


def test_a_pdf_counts_only_once_confirmed(api):
    result = imported(api, cert_pdf())
    path = f"mill-cert-drafts/{result['draft']['id']}/"
    assert result["created"] == api.ids("specimens/") == api.ids("wires/") == []
    draft = api.read(path, units="us")
    load = next(value for value in draft["values"] if value["field"] == "breaking_load")
    assert (load["value"], load["text"], load["page"]) == (43.1, "43,100", 1)
    (corrected,) = api.read(path)["certs"]
    corrected["packs"][0] |= {"load_at_1_percent": "37170 lbf", "elongation_percent": 5}
    cert = api.made(f"{path}confirm/", corrected)
    assert (cert["conformance"]["verdict"], cert["packs"][0]["unit_system"]) == ("pass", "us")
    assert api.get(f"mill-certs/{cert['id']}/file/").content == cert_pdf()
    assert api.post(f"{path}confirm/", corrected).status_code == 200
    assert [each["id"] for each in imported(api, cert_pdf(), 200)["unchanged"]] == [cert["id"]]
    assert (api.ids("mill-cert-drafts/", confirmed=False), api.delete(path).status_code) == ([], 409)


def test_a_scan_is_stored_and_its_values_are_typed(api, stranger, wire):
    result = imported(api, cert_pdf(scan=True), wire=wire)
    assert "must be typed" in result["warnings"][0]["detail"]
    path, body = f"mill-cert-drafts/{result['draft']['id']}/confirm/", {"number": "S", "packs": [{"area": 98.7}]}
    theirs = stranger.made("wires/", {"label": "W", "kind": "strand"})["id"]
    assert refusal(api.post(path, body | {"wire": theirs}))["attr"] == "wire"
    assert api.made(path, body)["wire"] == wire


def test_the_demo_has_one_failing_and_one_incomplete_cert(api):
    load_synthetic_certs(api.user.organization)
    assert [len(api.ids("mill-certs/", verdict=verdict)) for verdict in ("pass", "fail", "incomplete")] == [8, 1, 1]
    assert (len(api.ids("wires/", synthetic=True)), api.ids("specimens/", synthetic=False)) == (1, [])
