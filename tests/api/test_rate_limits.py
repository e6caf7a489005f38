import pytest

from api.base import rates
from tendonbase.celery import broker as broker_client
from tests.accounts import Client, make_user, refusal
from tests.curve_files import AREA, strand_file

PASSWORD = "correct horse"


@pytest.fixture(autouse=True)
def _low_limits(db, broker, settings, monkeypatch):
    settings.RATE_LIMITS = {"account": (3, 300), "address": (5, 300), "uploads": (2, 60)}
    monkeypatch.setattr(rates, "_resting_until", 0.0)
    broker_client().flushall()
    for role in ("admin", "viewer"):
        make_user("Lab", role, password=PASSWORD, is_staff=True)


def sign_in(username, password="wrong", **request):
    return Client().post("sign-in/", {"username": username, "password": password}, **request)


def test_failures_from_any_address_lock_that_account_only():
    assert [sign_in("lab-admin", REMOTE_ADDR=f"192.0.2.{n}").status_code for n in range(3)] == [401] * 3
    response = sign_in("lab-admin", PASSWORD)
    assert refusal(response, 429)["code"] == "throttled"
    assert 0 < int(response["Retry-After"]) <= 300
    assert sign_in("lab-viewer", PASSWORD).status_code == 201


def test_failures_for_any_account_lock_that_address_only_whatever_it_claims_to_be():
    statuses = [sign_in(f"user{n}", HTTP_X_FORWARDED_FOR=f"192.0.2.{n}").status_code for n in range(6)]
    assert statuses == [401] * 5 + [429]
    assert sign_in("lab-admin", PASSWORD, REMOTE_ADDR="192.0.2.9").status_code == 201


def test_successes_neither_count_nor_clear_the_failures():
    assert {sign_in("lab-admin", PASSWORD).status_code for _ in range(8)} == {201}
    tries = ["wrong", "wrong", PASSWORD, "wrong", "wrong"]
    assert [sign_in("lab-admin", password).status_code for password in tries] == [401, 401, 201, 401, 429]


def test_the_admin_page_and_the_password_change_share_the_count(client):
    user = Client(HTTP_AUTHORIZATION=f"Bearer {sign_in('lab-admin', PASSWORD).json()['token']}")
    form = {"username": "lab-admin", "password": "wrong"}
    assert user.post("me/password/", {"old_password": "wrong", "new_password": "battery staple"}).status_code == 400
    assert [client.post("/admin/login/", form).status_code for _ in range(3)] == [200, 200, 429]
    assert sign_in("lab-admin", PASSWORD).status_code == 429


def test_uploads_are_limited_for_each_user_and_other_requests_are_not(api, stranger, wire):
    assert [api.upload(strand_file(), wire=wire, area=AREA).status_code for _ in range(3)] == [201, 200, 429]
    assert stranger.upload(b"").status_code == 400
    assert len(api.ids("curves/")) == 1


def test_a_limit_of_zero_is_none(settings):
    settings.RATE_LIMITS = {"account": (0, 300), "address": (0, 300)}
    assert {sign_in("lab-admin").status_code for _ in range(7)} == {401}


def test_without_the_broker_people_still_sign_in_and_upload(api, wire, broker):
    broker.stop()
    assert [sign_in("lab-admin").status_code, sign_in("lab-admin", PASSWORD).status_code] == [401, 201]
    assert {api.upload(strand_file(seed), wire=wire, area=AREA).status_code for seed in range(3)} == {201}
