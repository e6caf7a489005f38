import pytest
from django.test import override_settings

from tests.accounts import client_for, make_user


@pytest.fixture(autouse=True, scope="session")
def _quick_passwords():
    with override_settings(PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"]):
        yield


@pytest.fixture
def api(db):
    """An admin of the organization "Plant"."""
    return client_for(make_user("Plant", "admin"))


@pytest.fixture
def stranger(db):
    """An admin of another organization."""
    return client_for(make_user("Rival", "admin"))


@pytest.fixture
def site_admin(db):
    return client_for(make_user("Site", "admin", is_superuser=True, is_staff=True))


@pytest.fixture
def wire(api):
    return api.made("wires/", {"label": "W", "kind": "strand"})["id"]
