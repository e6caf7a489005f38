from playwright.sync_api import expect

from tests.dashboard.visitor import new_account

PASSWORD = "seven wires in a helix"


def test_a_wrong_password_is_refused_and_the_right_one_opens_the_page_asked_for(visitor, service):
    account = new_account(service, password=PASSWORD)
    page = visitor.open("/")
    with visitor.refused(401):
        visitor.fill({"Username": account.username, "Password": "wrong"})
        visitor.press("Sign in")
        expect(page.get_by_role("alert")).to_contain_text("wrong")
    visitor.fill({"Password": PASSWORD})
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Overview")


def test_the_shell_allows_scripts_from_the_service_alone(service):
    policy = service.client.get(f"{service.url}/wires/3").headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'self';")
    assert "script-src" not in policy
    assert service.client.get(f"{service.url}/no-such-page").status_code == 404
