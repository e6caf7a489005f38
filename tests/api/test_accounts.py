from datetime import timedelta

from django.utils import timezone

from materials.models import Token
from tests.accounts import Client, client_for, make_user, refusal


def bearer(secret):
    return Client(HTTP_AUTHORIZATION=f"Bearer {secret}")


def test_the_site_admin_sets_up_an_organization_whose_user_can_work(site_admin):
    organization = site_admin.made("organizations/", {"name": "New plant"})["id"]
    user = site_admin.made("users/", {"username": "qc", "organization": organization, "role": "editor"})["id"]
    editor = bearer(site_admin.made("tokens/", {"user": user})["token"])
    assert editor.made("wires/", {"label": "W", "kind": "wire"})["organization"] == organization
    assert editor.post("users/", {"username": "friend"}).status_code == 403


def test_a_token_is_shown_once_stored_hashed_and_revocable(api):
    made = api.made("tokens/", {"name": "Dashboard"})
    assert made["token"] not in str([api.read("tokens/"), list(Token.objects.values()), list(Token.history.values())])
    assert bearer(made["token"]).read("me/")["username"] == "plant-admin"
    assert api.delete(f"tokens/{made['id']}/").status_code == 204
    assert bearer(made["token"]).get("me/").status_code == 401
    assert refusal(api.patch(f"tokens/{made['id']}/", {"revoked": False}))["attr"] == "revoked"


def test_an_expired_token_or_a_deactivated_user_is_refused(api):
    assert client_for(api.user, expires_at=timezone.now() - timedelta(seconds=1)).get("me/").status_code == 401
    editor = client_for(make_user("Plant", "editor"))
    api.delete(f"users/{editor.user.pk}/")
    assert editor.get("me/").status_code == 401


def test_nobody_gains_a_higher_role(api):
    root, viewer = make_user("Plant", "editor", is_superuser=True), client_for(make_user("Plant", "viewer"))
    for response in (
        api.post("tokens/", {"user": root.pk}),
        api.patch(f"users/{root.pk}/", {"password": "a long new password"}),
        api.post("organizations/", {"name": "Another"}),
        viewer.post("tokens/", {"user": api.user.pk}),
        viewer.patch(f"users/{viewer.user.pk}/", {"role": "admin"}),
    ):
        assert response.status_code == 403
    assert api.made("users/", {"username": "x", "site_admin": True})["site_admin"] is False


def test_a_password_gives_a_token_until_sign_out(api):
    api.made("users/", {"username": "qc", "password": "a long enough password"})
    assert Client().post("sign-in/", {"username": "qc", "password": "wrong"}).status_code == 401
    user = bearer(Client().made("sign-in/", {"username": "qc", "password": "a long enough password"})["token"])
    assert user.post("me/password/", {"old_password": "wrong", "new_password": "another long one"}).status_code == 400
    assert user.post("sign-out/").status_code == 204
    assert user.get("me/").status_code == 401
