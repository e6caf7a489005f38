import pytest
from playwright.sync_api import expect


def moment(page):
    return page.locator("dd strong")


def test_a_beam_stays_the_same_beam_when_the_units_change(member):
    page = member.open("/calculators")
    expect(page.get_by_role("img", name="The section")).to_be_visible()
    member.fill({"Shape": "Rectangle", "Width (mm)": 300, "Height (mm)": 600, "Concrete f′c (MPa)": 28})
    expect(moment(page)).to_have_count(0)
    member.fill({"Area (mm²)": 1500, "Depth from top (mm)": 540, "Effective prestress (MPa)": 0})
    page.locator("select[name='steel.0.curve']").select_option("model:elastic_plastic")
    member.fill({"E (MPa)": 200_000, "fy (MPa)": 420})
    member.press("Calculate")
    # 630 kN × (540 − 88.2 / 2) mm.
    expect(moment(page)).to_have_text("312.4 kN·m")
    member.press("US")
    expect(moment(page)).to_have_text("230.4 kip·ft")
    assert float(page.get_by_label("Width (in)").input_value()) == pytest.approx(300 / 25.4)
    member.press("SI")
    expect(page.get_by_label("Width (mm)")).to_have_value("300")

    member.fill({"Depth from top (mm)": 900})
    with member.refused(400):
        member.press("Calculate")
        expect(page.get_by_label("Depth from top (mm)")).to_have_attribute("aria-invalid", "true")
    expect(moment(page)).to_have_count(0)


def test_layers_give_the_same_moment_as_their_shape_and_take_more_steel(member):
    page = member.open("/calculators/beam")
    as_tee = moment(page).inner_text()
    member.fill({"Shape": "Layers, from the top down"})
    member.press("Calculate")
    expect(moment(page)).to_have_text(as_tee)
    member.fill({"With a topping": True})
    member.press("Add a steel layer")
    page.keyboard.type("200")
    page.keyboard.press("Tab")
    page.keyboard.type("80\n")
    expect(page.get_by_role("img", name="The section")).to_contain_text("d2 = 80.0 mm")
    page.set_viewport_size({"width": 375, "height": 800})
    assert not member.overflows()


def test_a_strand_has_the_area_of_its_wires(member):
    page = member.open("/calculators/strand")
    # π (2.18² + 6 × 2.1²).
    expect(page.get_by_role("region", name="Answer")).to_contain_text("98.06 mm²")
    assert b"*PLASTIC" in member.download("Abaqus")


def test_a_published_curve_gives_its_tabled_stress(member):
    page = member.open("/calculators/curve")
    member.press("US")
    # Devalapura and Tadros's 270 ksi strand yields at 243 ksi.
    expect(page.get_by_role("row", name="1.000 243.0")).to_be_visible()
    assert b"Stress (ksi)" in member.download("CSV")
