import csv

import pytest
from playwright.sync_api import expect

from tests.curve_files import AREA, STRESS_AT_1_PERCENT, strand_file
from tests.dashboard.visitor import new_account

LABELS = ["<script>alert(1)</script><b>bold</b>", "=1+1", r"$\frac$"]


def test_labels_stay_plain_text_in_pages_charts_and_exports(member, account):
    for label in LABELS:
        wire = account.made("wires/", {"label": label, "kind": "strand", "grade": 1860})["id"]
        account.made(
            "specimens/", {"wire": wire, "label": label, "heat": label, "reported": {"tensile_strength": 1900}}
        )
    page = member.open("/")
    expect(page.locator(".legendtext")).to_contain_text([f"Tested: {label}" for label in LABELS])
    member.open("/wires")
    expect(page.locator("td a")).to_have_text(LABELS[::-1])
    rows = csv.DictReader(member.download("Export CSV").decode("utf-8-sig").splitlines())
    assert [row["label"] for row in rows] == [LABELS[0], "'=1+1", LABELS[2]]
    page.get_by_role("link", name=LABELS[0]).click()
    expect(page.locator("h1")).to_have_text(LABELS[0])
    expect(page.locator("main script, main b")).to_have_count(0)


def test_filters_survive_a_reload_and_a_change_of_units(member, account):
    for grade in (250, 270):
        account.made("wires/", {"label": f"Grade {grade}", "kind": "strand", "grade": f"{grade} ksi"})
    page = member.open("/wires")
    with member.refused(400):
        member.fill({"Grade (MPa)": "x"})
        expect(member.error_beside("Grade (MPa)")).to_contain_text("number")
    member.fill({"Grade (MPa)": 1860})
    expect(page.locator("td a")).to_have_text(["Grade 270"])
    member.press("US")
    page.reload()
    expect(page.get_by_label("Grade (ksi)")).to_have_value("269.77")
    expect(page.locator("td a")).to_have_text(["Grade 270"])


def test_a_specimen_is_made_edited_and_excluded_and_its_history_says_so(member, account):
    wire = account.made("wires/", {"label": "W", "kind": "strand"})["id"]
    page = member.open(f"/wires/{wire}")
    member.press("New specimen")
    with member.refused(400):
        member.submit_dialog({"Label": "S1", "Tensile strength (MPa)": 275, "Elongation (%)": 5.5})
        expect(page.locator("small.error:visible")).to_contain_text("Is it in ksi? Then switch to US")
    member.submit_dialog({"Tensile strength (MPa)": "275 ksi"})
    expect(page.locator("h1")).to_have_text("S1")
    member.press("Edit")
    member.submit_dialog({"Heat": "H9"})
    expect(page.get_by_text("Heat: — → H9")).to_be_visible()
    member.press("Exclude")
    member.submit_dialog({"Reason": "Nicked by the saw"}, "Exclude")
    expect(page.get_by_role("alert")).to_contain_text("Nicked by the saw")
    [stored] = account.client.get("specimens/").json()["results"]
    assert stored["reported"]["elongation"] == 0.055
    assert stored["reported"]["tensile_strength"] == pytest.approx(1896.06, abs=0.01)


def test_a_typed_cert_is_checked_against_a_specification_of_ones_own(member, account):
    account.made("wires/", {"label": "W", "kind": "strand"})
    page = member.open("/certs/specifications")
    member.press("New specification")
    with member.refused(400):
        member.submit_dialog({"Name": "House rule", "Property": "Breaking load (kN)", "Minimum": "x"})
        expect(page.get_by_role("alert")).to_contain_text("Row 1, Minimum: ")
    member.submit_dialog({"Minimum": 190})
    expect(page.get_by_role("heading", name="House rule")).to_be_visible()
    member.open("/certs/new")
    member.fill({"Cert number": "T-1", "Wire": "W", "Specification": "House rule", "Pack": "1"})
    with member.refused(400):
        member.fill({"Cert number": "T" * 300, "Breaking load (kN)": "x"})
        member.press("Save the cert")
        expect(member.error_beside("Cert number")).to_contain_text("characters")
        expect(page.get_by_role("alert")).to_contain_text("Row 1, Breaking load (kN): ")
    member.fill({"Cert number": "T-1", "Breaking load (kN)": 189.9999})
    member.press("Save the cert")
    expect(page.locator(".title .badge")).to_have_text("fail")
    expect(page.get_by_role("row", name="Breaking load (kN) fail")).to_contain_text("189.9999")
    member.press("Correct")
    member.submit_dialog({"Breaking load (kN)": 191})
    expect(page.locator(".title .badge")).to_have_text("pass")
    member.press("Add a pack")
    member.submit_dialog({"Pack": "2", "Breaking load (kN)": 180})
    expect(page.get_by_text("Why pack 2 fails")).to_be_visible()


def test_a_shared_wire_is_read_elsewhere_and_no_viewer_is_offered_edits(member, account, service):
    other, viewer = new_account(service), new_account(service, "viewer", account.organization)
    wire = account.made("wires/", {"label": "W", "kind": "strand"})["id"]
    page = member.open(f"/wires/{wire}")
    member.press("Share")
    member.submit_dialog({"Or only these organizations, by number": other.organization})
    expect(page.locator(".title .badge")).to_have_text("shared")
    for reader in (other, viewer):
        member.with_token(reader.token).open(f"/wires/{wire}")
        expect(page.locator("h1")).to_have_text("W")
        expect(page.locator("main").get_by_role("button")).to_have_count(0)


def test_makers_of_one_name_are_told_apart_by_their_organizations(member, account, service):
    other = new_account(service)
    for owner, readers in ((other, [account.organization]), (account, [])):
        maker = owner.made("manufacturers/", {"name": "Twin Mill"})["id"]
        wire = owner.made("wires/", {"label": "W", "kind": "strand", "manufacturer": maker, "synthetic": True})["id"]
        tested = {"heat": "H", "reported": {"tensile_strength": 1900}, "shared_with": readers}
        owner.made("specimens/", {"wire": wire, "label": "S", **tested})
    owners = [f"organization {other.organization}", f"Plant of {account.username}"]
    expect(member.open("/").locator("figure h3")).to_have_text([f"Twin Mill ({name}), no grade" for name in owners])


def test_pages_fit_a_phone(site_visitor, service):
    specimen = service.client.get("specimens/", params={"has_curve": True}).json()["results"][-1]
    site_visitor.page.set_viewport_size({"width": 375, "height": 700})
    for path in ("/", "/specimens", f"/specimens/{specimen['id']}", f"/wires/{specimen['wire']}", "/certs/new"):
        site_visitor.open(path)
        assert not site_visitor.overflows(), path


def test_correcting_a_stored_curve_shows_its_new_properties(member, account):
    wire = account.made("wires/", {"label": "W", "kind": "strand", "nominal_area": AREA})["id"]
    [curve] = account.client.post("curves/", files={"file": strand_file()}, data={"wire": wire}).json()["curves"]
    page = member.open(f"/specimens/{curve['specimen']}")
    member.press("Edit")
    member.submit_dialog({"Area (mm²)": 100, "Fracture": "In the grip"})
    expect(page.get_by_role("row", name="Tensile strength (MPa)")).to_contain_text("broke in the grip")
    stress = page.get_by_role("row", name="Stress at 1 % (MPa)").get_by_role("cell").nth(1).inner_text()
    assert float(stress.replace(",", "")) == pytest.approx(STRESS_AT_1_PERCENT * AREA / 100, rel=0.002)
    member.press("Correct columns")
    with member.refused(400):
        member.submit_dialog({"Row of the headings": "x"})
        expect(member.error_beside("Row of the headings")).not_to_be_empty()
        member.submit_dialog({"Row of the headings": "", "Load column": "Absent"})
        expect(member.error_beside("Load column")).to_contain_text("Absent")
    member.submit_dialog({"Load column": "", "Load unit": "kip"})
    expect(page.get_by_role("alert")).to_contain_text("doubtful")


def test_a_wire_gets_a_new_manufacturer_and_loses_its_specification(member, account):
    wire = account.made("wires/", {"label": "W", "kind": "strand", "specification": "astm-a416", "grade": "270 ksi"})
    page = member.open(f"/wires/{wire['id']}")
    member.press("Edit")
    member.press("New manufacturer")
    member.submit_dialog({"Name": "Synthetic Mill"})
    expect(page.get_by_role("dialog")).to_have_count(1)
    member.submit_dialog({"Specification": "—"})
    expect(page.get_by_role("link", name="Synthetic Mill")).to_be_visible()
    edited = account.client.get(f"wires/{wire['id']}/").json()
    assert (edited["specification"], edited["grade"]) == ("", wire["grade"])


def test_a_later_page_of_a_list_survives_a_reload(site_visitor):
    page = site_visitor.open("/specimens")
    first = page.locator("td a").first
    newest = first.inner_text()
    site_visitor.press("Next →")
    expect(first).not_to_have_text(newest)
    page.reload()
    site_visitor.press("← Previous")
    expect(first).to_have_text(newest)
