import io

import pdfplumber
import pytest
from playwright.sync_api import expect

from tests.curve_files import AREA, KSI, MODULUS, strand_points
from tests.dashboard.files import CERT, drop
from tests.dashboard.visitor import new_account

MARKUP = "<b>bold</b> %{x} $\\frac$"


def load_file(seed, scale):
    strain, stress = strand_points(seed, scale)
    rows = (f"{s * AREA / 1000:.4f},{e:.7f}" for e, s in zip(strain, stress, strict=True))
    return "\n".join(["Load (kN),Strain (mm/mm)", *rows]).encode()


def add_curves(account, service, wire, heats, label="S"):
    """Two curves a heat, each heat 0.3 % stronger than the last."""
    curves = []
    for seed in range(1, 2 * heats + 1):
        heat = (seed - 1) // 2
        specimen = account.made("specimens/", {"wire": wire, "label": f"{label}{seed}", "heat": f"H{heat}"})
        files = {"file": ("test.csv", load_file(seed, 1.04 + 0.003 * heat + 0.001 * (seed % 2)))}
        answer = account.client.post("curves/", data={"specimen": specimen["id"], "area": AREA}, files=files)
        curves += answer.raise_for_status().json()["curves"]
    for curve in curves:
        service.wait(f"curves/{curve['id']}/")
    return curves


def run(visitor, settings, finished):
    visitor.fill(settings)
    visitor.press("Run")
    expect(visitor.page.get_by_role("heading", name=finished, exact=True)).to_be_visible()
    return visitor.settled()


def test_a_new_user_goes_from_signing_in_to_a_design_curve_report(visitor, service):
    account = new_account(service, password="seven wires in a helix")
    page = visitor.open("/")
    visitor.fill({"Username": account.username, "Password": "seven wires in a helix"})
    visitor.press("Sign in")
    page.get_by_role("link", name="Upload a mill cert").click()

    card = drop(visitor, "cert.csv", CERT)
    expect(card).to_contain_text("Cert S-100")
    assert account.client.get("mill-certs/").json()["results"] == []
    visitor.press("Upload", card)
    expect(card).to_contain_text("Stored 1 cert.")

    card = drop(visitor, "test.csv", load_file(0, 1.045))
    expect(card.get_by_role("alert")).to_contain_text("Choose the wire")
    page.get_by_label("Wire", exact=True).select_option(index=1)
    visitor.fill({"Area (mm²)": AREA}, card)
    page.keyboard.press("Tab")
    expect(card.locator(".badge.good")).to_have_text("ready")
    visitor.press("Upload", card)
    expect(card).to_contain_text("Stored 1 curve.")
    card.get_by_role("link").click()
    expect(page.locator(".legendtext", has_text="Modulus window")).to_be_visible()
    modulus = page.get_by_role("row", name="Modulus (MPa)").get_by_role("cell").nth(1).inner_text()
    assert float(modulus.replace(",", "")) == pytest.approx(1.045 * MODULUS, rel=0.01)
    assert visitor.download("PDF report").startswith(b"%PDF")

    page.get_by_role("link", name="Overview").click()
    expect(page.locator(".legendtext", has_text="Specified minimum")).to_be_visible()
    page.get_by_role("link", name="S-100").click()
    visitor.press("US")
    # ASTM A416 asks 41,300 lbf of this strand, and pack P-2 has 41,000.
    check = page.get_by_role("row", name="Breaking load (kip) fail").first
    expect(check.get_by_role("cell")).to_contain_text(["≥ 41.3", "41", "−0.3", "P-2"])
    page.reload()
    expect(check).to_be_visible()
    assert visitor.download("PDF report").startswith(b"%PDF")

    [wire] = account.client.get("wires/").json()["results"]
    add_curves(account, service, wire["id"], heats=6)

    page.get_by_role("link", name="Populations").click()
    expect(page.get_by_text("13 curves.")).to_be_visible()
    run(visitor, {"Name of the result": "Plant strand"}, "Design table")
    expect(page.locator(".legendtext", has_text="Design curve").first).to_be_visible()
    expect(page.get_by_role("row", name="Are the batches alike?")).to_be_visible()
    with pdfplumber.open(io.BytesIO(visitor.download("PDF report"))) as report:
        assert "Plant strand" in report.pages[0].extract_text()
    assert b"Steel02" in visitor.download("OpenSees Tcl")

    page.get_by_role("link", name="Use in a beam").click()
    expect(page.get_by_role("row", name="The other curve")).to_contain_text("Design curve")


def test_synthetic_curves_are_offered_and_a_saved_population_keeps_its_filters(site_visitor):
    page = site_visitor.open("/populations?kind=strand&grade=270+ksi")
    site_visitor.press("Include synthetic data")
    expect(page.get_by_role("figure")).to_contain_text("Synthetic data")
    assert "include_synthetic=true" in page.url
    site_visitor.press("Save…")
    site_visitor.submit_dialog({"Name": MARKUP})
    expect(page.get_by_role("heading", name=MARKUP)).to_be_visible()
    expect(page.get_by_label("Include synthetic", exact=True)).to_be_checked()
    page.get_by_role("link", name="Edit a copy").click()
    assert float(page.get_by_label("Grade (MPa)").input_value()) == pytest.approx(270 * KSI, rel=1e-5)


def test_too_few_heats_give_a_reason_and_an_exclusion_makes_the_result_stale(member, account, service):
    wire = account.made("wires/", {"label": "Strand", "kind": "strand", "nominal_area": AREA, "grade": 1860})
    curves = add_curves(account, service, wire["id"], heats=3, label=MARKUP)
    page = member.open("/populations")
    x, y = page.locator(".scatterlayer .js-line").last.evaluate(
        """line => {
            const { x, y } = line.getPointAtLength(0.8 * line.getTotalLength()).matrixTransform(line.getScreenCTM());
            return [x, y];
        }"""
    )
    page.mouse.move(x, y)
    expect(page.locator(".hovertext")).to_contain_text(MARKUP)
    page.mouse.click(x, y)
    expect(page.locator("h1")).to_contain_text(MARKUP)

    page.go_back()
    run(member, {}, "Diagnostics")
    expect(page.get_by_text("There is no design curve.")).to_be_visible()
    exclusion = {"excluded": True, "exclusion_reason": "Slipped"}
    account.client.patch(f"specimens/{curves[0]['specimen']}/", json=exclusion).raise_for_status()
    page.reload()
    expect(page.locator(".badge", has_text="stale")).to_be_visible()
    member.press("Run again")
    expect(page.get_by_text("5 of 6 specimens used")).to_be_visible()
    page.get_by_role("link", name="Results").click()
    expect(page.locator(".badge", has_text="stale")).to_have_count(1)
    page.get_by_role("link", name="Calculators").click()
    expect(page.get_by_label("Compare with another curve")).not_to_contain_text("Design curve ")


def test_properties_are_bounded_summarised_and_regressed(member, account):
    wire = account.made("wires/", {"label": "Wire", "kind": "wire", "nominal_area": 20})["id"]
    for step, strength in enumerate([1890, 1910, 1900, 1930, 1920]):
        reported = {"tensile_strength": strength, "stress_at_1_percent": 1700 + 10 * step}
        account.made("specimens/", {"wire": wire, "label": f"S{step}", "heat": f"H{step}", "reported": reported})
    page = member.open("/populations")
    member.fill({"Fracture": "In the grip"})
    expect(page.get_by_text("No specimen meets these filters")).to_be_visible()
    member.fill({"Fracture": "Any"})
    member.fill({"Bound of": "Tensile strength", "Content (%)": 150})
    with member.refused(400):
        member.press("Run")
        expect(page.get_by_label("Content (%)")).to_have_attribute("aria-invalid", "true")
        expect(member.error_beside("Content (%)")).to_contain_text("0.01 is 1 %")
    # The tabled one-sided factor for five values at 95 % and 95 % is 4.203: 1910 − 4.203 × 15.81.
    run(member, {"Content (%)": 95, "Confidence (%)": 95}, "Diagnostics")
    expect(page.locator("dd strong")).to_have_text("1,844 MPa")
    for analysis, finished, text in [
        ("Summary of a property", "Distribution", "1,910 MPa"),
        ("Regression of one property on another", "Residuals", "y = 0.80000 x + 534.00"),
        ("Ranking of predictors", "Not ranked", "0.640"),
    ]:
        page.get_by_role("link", name="Populations").click()
        run(member, {"Analysis": analysis}, finished)
        expect(page.locator("main")).to_contain_text(text)


def test_a_study_predicts_a_new_wire(site_visitor):
    page = site_visitor.open("/populations?kind=wire")
    site_visitor.fill({"Analysis": "Chen’s study: curves from strength, across wires", "Assumed modulus (MPa)": 202500})
    run(site_visitor, {}, "Curves by grade")
    site_visitor.fill({"Tensile strength (MPa)": 1965, "Stress at 1.5 % (MPa)": 1848})
    site_visitor.press("Predict")
    expect(page.locator("main [aria-live]")).to_contain_text("f*")
