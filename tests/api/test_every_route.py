"""Each route in the schema, as nobody, as another organization and as a viewer."""

import re
from functools import cache

import pytest
from drf_spectacular.generators import SchemaGenerator

from tests.accounts import Client, client_for, make_user
from tests.api.examples import build_examples

PUBLIC = {"health/", "sign-in/"}
# Writes that a viewer may make, because they concern only their own account.
OWN_ACCOUNT = ("tokens/", "me/", "sign-out/")


@cache
def operations():
    paths = SchemaGenerator().get_schema(public=True)["paths"]
    return [(method, path.removeprefix("/api/v1/")) for path, methods in paths.items() for method in methods]


def stores_nothing(path):
    return path.startswith("calc/") or path.endswith(("preview/", "predict/"))


@pytest.fixture
def made(api):
    return build_examples(api)


def by_id(made):
    """Every operation on one record. A route without an example fails here, so none goes untested."""
    for method, path in operations():
        if "{id}" in path:
            yield method, path.replace("{id}", str(made[path.partition("/{id}")[0]]))


def test_everything_but_health_and_sign_in_needs_a_token(db):
    for method, path in operations():
        if path not in PUBLIC:
            assert getattr(Client(), method)(re.sub(r"{\w+}", "1", path)).status_code == 401, (method, path)


def test_the_docs_need_no_token_and_no_other_host():
    assert Client().get("schema/?format=json").json()["info"]["title"] == "Tendonbase"
    assert "//" not in re.sub(r"<!--.*?-->", "", Client().get("docs/").content.decode())


def test_another_organization_reaches_no_record(api, stranger, made):
    for method, path in by_id(made):
        assert getattr(stranger, method)(path).status_code == 404, (method, path)
    for route, pk in made.items():
        assert pk in api.ids(f"{route}/"), route
        assert pk not in stranger.ids(f"{route}/"), route


def test_the_owner_can_read_every_record_in_both_unit_systems(api, made):
    for method, path in by_id(made):
        for units in ("si", "us") if method == "get" else ():
            assert api.get(path, {"units": units}).status_code == 200, path


def test_viewers_and_read_only_tokens_store_nothing(api, made):
    viewer, read_only = client_for(make_user("Plant", "viewer")), client_for(api.user, read_only=True)
    writes = [(method, path) for method, path in operations() if "{" not in path] + list(by_id(made))
    for method, path in writes:
        if method != "get" and path not in PUBLIC and not stores_nothing(path):
            assert getattr(read_only, method)(path).status_code == 403, (method, path)
            if not path.startswith(OWN_ACCOUNT):
                assert getattr(viewer, method)(path).status_code == 403, (method, path)


def test_an_unknown_parameter_is_refused_everywhere(api):
    for method, path in operations():
        response = getattr(api, method)(re.sub(r"{\w+}", "1", path) + "?colour=red")
        if response.status_code != 403:
            assert [error["attr"] for error in response.json()["errors"]] == ["colour"], (method, path)
