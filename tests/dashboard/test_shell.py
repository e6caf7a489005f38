from playwright.sync_api import expect

from tests.dashboard.visitor import new_account

PASSWORD = "seven wires in a helix"


def test_a_wrong_password_is_refused_and_the_right_one_signs_in(visitor, service):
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


def test_an_admin_adds_a_member_and_makes_a_token_that_is_shown_once(member, account, service):
    page = member.open("/members")
    member.press("Add a member")
    member.submit_dialog({"Username": f"{account.username}-colleague"})
    expect(page.get_by_role("row", name="colleague")).to_contain_text("Viewer")
    member.open("/account")
    member.press("New token")
    member.submit_dialog({"Name": "Wall display", "Read-only, as for an outside dashboard": True}, "Create")
    headers = {"Authorization": f"Bearer {page.get_by_label('Token', exact=True).input_value()}"}
    assert service.client.post("manufacturers/", json={"name": "M"}, headers=headers).status_code == 403
    member.press("Close")
    member.press("Revoke", page.get_by_role("row", name="Wall display"))
    member.submit_dialog({}, "Revoke")
    expect(page.get_by_role("row", name="Wall display")).to_have_count(0)
    assert service.client.get("me/", headers=headers).status_code == 401


def test_a_pasted_token_signs_in_and_outlives_signing_out(visitor, account):
    page = visitor.open("/account")
    page.get_by_text("Sign in with a token").click()
    visitor.fill({"Token": account.token})
    visitor.press("Use this token")
    visitor.press("Sign out")
    expect(page.locator("h1")).to_have_text("Sign in")
    assert account.client.get("me/").status_code == 200


def test_a_revoked_token_leads_back_to_signing_in(member, account):
    page = member.open("/")
    account.client.post("sign-out/")
    with member.refused(401):
        page.get_by_role("link", name="Members").click()
        expect(page.locator("h1")).to_have_text("Sign in")


def test_a_password_is_changed(visitor, service):
    account = new_account(service, "viewer", password=PASSWORD)
    page = visitor.with_token(account.token).open("/account")
    new = PASSWORD[::-1]
    visitor.fill({"Current password": PASSWORD, "New password": new, "New password again": new})
    visitor.press("Change the password")
    expect(page.get_by_text("The password is changed.")).to_be_visible()
    assert service.client.post("sign-in/", json={"username": account.username, "password": new}).status_code == 201
