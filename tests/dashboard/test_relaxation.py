import pytest
from playwright.sync_api import expect

TIMES = [24, 48, 100, 200, 400, 700]


@pytest.fixture
def add_test(account):
    """Synthetic tests whose loss is `scale` × (t / 1000)^0.2."""
    wire = account.made("wires/", {"label": "Wire", "kind": "wire", "nominal_area": 38.5})["id"]
    specimen = account.made("specimens/", {"wire": wire, "label": "R"})["id"]

    def add(label, temperature, scale):
        readings = {"time_h": TIMES, "loss_percent": [scale * (time / 1000) ** 0.2 for time in TIMES]}
        conditions = {"temperature_c": temperature, "initial_stress_ratio": 0.7}
        return account.made("relaxation-tests/", {"specimen": specimen, "label": label, **conditions, **readings})

    return add


def test_functions_are_compared_and_new_readings_make_the_result_stale(member, add_test):
    test = add_test("<i>Cold</i>", 20, 2)
    page = member.open(f"/relaxation/tests/{test['id']}")
    expect(page.locator(".legendtext")).to_contain_text("<i>Cold</i>")
    member.press("Run")
    # 2 × 1000^0.2 at a million hours.
    expect(page.get_by_role("row", name="Log-linear recommended")).to_contain_text("7.96")
    expect(page.get_by_role("row", name="50 years").first).to_contain_text("extrapolated")
    member.fill({"Scale": "Log-log", "Eurocode 2, class 2": True})
    # 0.66 × 2.5 × exp(9.1 × 0.7) × 10⁻³.
    expect(page.get_by_text("Eurocode 2, class 2: 0.964 % at 1,000 h")).to_be_visible()
    assert "scale=loglog" in page.url

    page.get_by_role("link", name="<i>Cold</i>").click()
    member.press("Add readings")
    member.submit_dialog({"Times (h)": "850 1000", "Losses (%)": "1.94 2"}, "Add")
    expect(page.get_by_text("2.00 %, measured")).to_be_visible()
    expect(page.locator(".badge", has_text="stale")).to_be_visible()


def test_tests_at_several_temperatures_are_combined(member, add_test):
    for label, temperature, scale in [("Cold", 20, 2), ("Warm", 50, 4), ("Hot", 80, 8)]:
        add_test(label, temperature, scale)
    page = member.open("/relaxation")
    member.press("Run")
    expect(page.get_by_text("Tick the tests to use")).to_be_visible()
    both = {"Use Cold": True, "Use Hot": True}
    for settings, text in [
        ({**both, "Method": "Larson-Miller master curve"}, "Tested range of P"),
        # 8 × 0.024^0.2 after a day of curing.
        ({**both, "Method": "Steam curing"}, "Loss at the end of curing3.79 %"),
        ({**both, "Use Warm": True, "Method": "Between temperatures", "Temperature wanted (°C)": 40}, "not parallel"),
    ]:
        member.fill(settings)
        member.press("Run")
        expect(page.locator("main")).to_contain_text(text)
        member.settled().get_by_role("link", name="Results").click()
