import pytest
from django.test import override_settings

from tests.accounts import client_for, make_user


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """Tests that share something slow to start stay in one process. The slow go first, so that all end together."""
    slow = ["service", "test_schema", "test_faults", "test_every_route"]

    def group(item):
        if "service" in item.fixturenames:
            return "service"
        return item.path.stem if item.path.parent.name in ("api", "end_to_end") else item.path.parent.name

    for item in items:
        item.add_marker(pytest.mark.xdist_group(group(item)))
    yield
    items.sort(key=lambda item: slow.index(group(item)) if group(item) in slow else len(slow))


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
