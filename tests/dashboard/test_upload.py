import pytest
from playwright.sync_api import expect

from tests.curve_files import AREA, strand_file, zipped
from tests.dashboard.files import CERT, RELAXATION, cert_pdf, drop


@pytest.fixture
def strand(account):
    return account.made("wires/", {"label": "Strand", "kind": "strand", "nominal_area": AREA})["id"]


def test_columns_are_corrected_in_the_preview_and_saved_as_a_mapping(member, account):
    member.open("/upload")
    member.press("New wire")
    member.submit_dialog({"Label": "Made on the spot", "Nominal area (mm²)": AREA})
    card = drop(member, "odd.csv", strand_file().replace(b"Load (kN),Strain (mm/mm)", b"Ch A,Ch B"))
    expect(member.error_beside("Load column")).to_contain_text("recognised")
    member.fill({"Load column": "Ch A", "Load unit": "kN", "Strain column": "Ch B", "Strain unit": "ratio"}, card)
    expect(card.locator(".badge.good")).to_have_text("ready")
    member.press("Save as a mapping", card)
    member.submit_dialog({"Name": "Old frame"})
    member.press("Upload", card)
    expect(card).to_contain_text("Stored 1 curve.")
    [mapping] = account.client.get("mappings/").json()["results"]
    assert mapping["options"] == {
        "load_column": "Ch A",
        "load_unit": "kN",
        "strain_column": "Ch B",
        "strain_unit": "ratio",
    }


def test_a_faulty_cert_is_refused_by_row(member):
    member.open("/upload")
    with member.refused(400):
        card = drop(member, "cert.csv", CERT.replace(b"41000", b"4l000"))
        expect(card.get_by_role("alert")).to_contain_text("Row 3")


def test_a_zip_names_the_files_that_it_refused(member, strand):
    member.open(f"/upload?wire={strand}")
    card = drop(member, "tests.zip", zipped({"a.csv": strand_file(1), "notes.csv": b"nothing here"}))
    member.press("Upload", card)
    expect(card).to_contain_text("Finished, with 1 curve.")
    expect(card.get_by_role("cell", name="notes.csv", exact=True)).to_be_visible()


def test_a_relaxation_file_asks_for_its_conditions_and_makes_its_specimen(member, account, strand):
    member.open(f"/upload?wire={strand}")
    card = drop(member, "R1.csv", RELAXATION)
    expect(member.error_beside("Temperature (°C)")).to_contain_text("temperature")
    member.fill({"Temperature (°C)": 20, "Initial stress (% of strength)": 70}, card)
    member.press("Upload", card)
    expect(card).to_contain_text("Stored 5 readings.")
    [test] = account.client.get("relaxation-tests/").json()["results"]
    assert (test["temperature_c"], test["initial_stress_ratio"], test["wire"]) == (20, 0.7, strand)


def test_a_pdf_is_corrected_beside_its_text_and_then_confirmed(member, account):
    page = member.open("/upload")
    card = drop(member, "cert.pdf", cert_pdf())
    member.press("Upload", card)
    card.get_by_role("link", name="Check and confirm").click()
    expect(page.locator("pre")).to_contain_text("43,100")
    member.fill({"Elongation (%)": 5.4})
    member.press("Confirm")
    expect(page.locator("h1")).to_have_text("Cert S-200")
    [pack] = account.client.get("mill-cert-packs/", params={"units": "us"}).json()["results"]
    assert (pack["elongation_percent"], pack["unit_system"]) == (5.4, "us")
    assert pack["breaking_load"] == pytest.approx(43.1, rel=1e-10)


def test_a_cert_heading_is_given_its_meaning_and_the_pack_gives_a_bed_elongation(member):
    page = member.open("/upload")
    card = drop(member, "cert.csv", CERT.replace(b"Modulus (ksi)", b"Slope"))
    card.get_by_text("Correct columns and units").click()
    member.fill({"Heading in the file": "Slope", "Its unit": "ksi", "Read it as": "Modulus"}, card)
    expect(card.get_by_role("columnheader", name="Modulus (MPa)")).to_be_visible()
    member.press("Upload", card)
    card.get_by_role("link", name="S-100").click()
    member.press("US")
    member.fill({"Jacking force (kip)": 31, "Bed length (in)": "400 ft"})
    member.press("Calculate")
    expect(page.locator("dd strong")).to_have_text(f"{31 * 4800 / (0.153 * 28_600):.2f} in")
