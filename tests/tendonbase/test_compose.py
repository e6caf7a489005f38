"""The container files, as far as they can be checked without a Docker engine."""

import re
import subprocess
import sys
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.service import REPOSITORY, environment_without_settings

COMPOSE = (REPOSITORY / "docker-compose.yml").read_text()
SERVICES = yaml.safe_load(COMPOSE)["services"]
EXAMPLE = (REPOSITORY / ".env.example").read_text()


def test_every_lasting_service_has_a_health_check_and_restarts():
    lasting = {name: service for name, service in SERVICES.items() if name != "bootstrap"}
    assert set(lasting) == {"postgres", "redis", "web", "worker", "worker-long", "scheduler"}
    assert all(each["healthcheck"]["test"] and each["restart"] == "unless-stopped" for each in lasting.values())


@pytest.mark.parametrize("secret", ["SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD"])
def test_no_secret_has_a_default(secret):
    assert set(re.findall(rf"\$\{{{secret}(..)", COMPOSE)) == {":?"}
    assert f"{secret}=" in EXAMPLE.splitlines()


def test_the_example_names_exactly_the_variables_in_use():
    assert set(re.findall(r"^#?([A-Z_]+)=", EXAMPLE, re.MULTILINE)) == set(re.findall(r"\$\{(\w+)", COMPOSE))


def test_only_the_web_server_is_published_and_the_stores_have_volumes():
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["web"]
    assert SERVICES["postgres"]["volumes"]
    assert SERVICES["redis"]["volumes"]


def test_the_image_does_not_run_as_root():
    users = re.findall(r"^USER (\S+)", (REPOSITORY / "Dockerfile").read_text(), re.MULTILINE)
    assert users[-1] not in ("0", "root")


@pytest.mark.parametrize("name", ["web", "worker", "worker-long"])
def test_a_health_check_passes_against_a_live_instance(name, service):
    _, _, *arguments = SERVICES[name]["healthcheck"]["test"]
    command = [sys.executable, *(argument.replace(":8000", f":{service.port}") for argument in arguments)]
    settings = environment_without_settings() | service.folder.environment()
    result = subprocess.run(command, cwd=REPOSITORY, env=settings, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize(
    ("file", "extras"), [("requirements.txt", ["embedded"]), ("requirements-dev.txt", ["embedded", "dev"])]
)
def test_the_pinned_requirements_satisfy_the_project_and_name_no_index(file, extras):
    project = tomllib.loads((REPOSITORY / "pyproject.toml").read_text())["project"]
    wanted = project["dependencies"] + [line for extra in extras for line in project["optional-dependencies"][extra]]
    text = (REPOSITORY / file).read_text()
    pinned = dict(re.findall(r"^([\w.-]+)==(\S+)", text, re.MULTILINE))
    for requirement in map(Requirement, wanted):
        version = pinned.get(canonicalize_name(requirement.name))
        assert version, f"{requirement} is missing: run the command at the top of {file}"
        assert version in requirement.specifier
    assert not re.search(r"://|^-", text, re.MULTILINE)
