"""Requests that Schemathesis generates from the instance's own schema, steered towards records that exist."""

import json
import re
import shlex
from collections import Counter, defaultdict
from urllib.parse import parse_qsl

import psutil
import requests
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi import checks

from tests.service import REPOSITORY, python

CHECKS = [not_a_server_error, checks.status_code_conformance, checks.content_type_conformance]
CHECKS += [checks.response_schema_conformance]
# Reads come before the edits that may spoil their records, and deletions last.
ORDER = ["get", "post", "patch", "put", "delete"]
EXAMPLE = re.compile(r"""\b(?:api|analyse) "?([a-z/-]+)/\??([\w=&]*)"? (?:--json )?('{.*?}'|"{.*?}")""", re.DOTALL)
EXTREMES = [0, -1, 1e-300, 1e-9, 1e9, 1e14]


def seeded(service):
    """The examples do their own jobs, so their messages go to a broker database that no worker reads."""
    given = service.folder.environment() | {"DJANGO_SETTINGS_MODULE": "tendonbase.settings"}
    given |= {"REDIS_URL": given["REDIS_URL"].removesuffix("0") + "1", "ALLOWED_HOSTS": "testserver"}
    sweeper = psutil.Process(service.pid("sweeper"))
    sweeper.suspend()
    try:
        result = python("-m", "tests.trials.seeding", **given)
    finally:
        sweeper.resume()
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def manual_examples():
    """Each JSON request of the API's pages. A shell variable stands for a population or an id."""
    for page in sorted((REPOSITORY / "docs" / "api").glob("*.md")):
        for route, query, quoted in EXAMPLE.findall(page.read_text()):
            body = re.sub(r'(?<="population": )\$\w+', "{}", shlex.split(quoted)[0])
            yield route, query, json.loads(re.sub(r"\$\w+", "1", body))


def _with_an_extreme(value, random):
    """A copy in which one number, at any depth, may be scaled or replaced."""
    if isinstance(value, dict) and value:
        name = random.choice(sorted(value))
        return value | {name: _with_an_extreme(value[name], random)}
    if isinstance(value, list) and value:
        index = random.randrange(len(value))
        return [*value[:index], _with_an_extreme(value[index], random), *value[index + 1 :]]
    return random.choice([*EXTREMES, value / 3, value * 3]) if type(value) in (int, float) else value


class GeneratedRequests:
    def __init__(self, service):
        examples = seeded(service)
        self.made, self.headers = examples["made"], {"Authorization": f"Bearer {examples['token']}"}
        self.session = requests.Session()
        self.session.trust_env = False
        self.schema = schemathesis.openapi.from_dict(service.client.get("schema/?format=json").json())
        self.url, self.statuses, self.failures = service.url, Counter(), {}
        # Sound bodies to start from, each with its query: the manual's examples, and the stored records.
        self.known = defaultdict(list)
        for route, query, body in manual_examples():
            self.known[route].append((query, body))
        for route, pk in self.made.items():
            record = service.client.get(f"{route}/{pk}/", headers=self.headers).json()
            self.known[route].append(
                ("", {name: value for name, value in record.items() if name != "result" and value})
            )

    def run(self, examples, first_seed=0):
        operations = [result.ok() for result in self.schema.get_all_operations()]
        for operation in sorted(operations, key=lambda operation: ORDER.index(operation.method)):
            # Signing out would end the run.
            if not operation.path.endswith("/sign-out/"):
                # With no body and only a few parameters, there is little to vary.
                varied = operation.body or len(operation.query) > 3
                self._try(operation, examples if varied else max(examples // 6, 1), first_seed)

    def _try(self, operation, examples, first_seed):
        @seed(first_seed)
        @settings(
            max_examples=examples,
            phases=[Phase.generate],
            deadline=None,
            database=None,
            suppress_health_check=list(HealthCheck),
        )
        @given(
            st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode]),
            st.randoms(use_true_random=True),
        )
        def send(case, random):
            self._steer(case, random)
            response = case.call(base_url=self.url, headers=self.headers, session=self.session, timeout=60)
            self.statuses[response.status_code] += 1
            try:
                # Gunicorn itself refuses a very long URL, in HTML.
                if response.status_code != 414:
                    case.validate_response(response, checks=CHECKS)
            except FailureGroup as group:
                found = "\n".join(str(failure)[:700] for failure in group.exceptions)
                self.failures.setdefault(operation.label, f"{found}\n{response.request.url}\n{case.body!r:.900}")

        try:
            send()
        except Unsatisfiable:
            self.failures[operation.label] = "No request satisfies the schema."

    def _steer(self, case, random):
        """Chance alone would give almost nothing but 400 and 404."""
        route = case.path.removeprefix("/api/v1/").partition("{id}")[0].rstrip("/")
        if "{id}" in case.path:
            case.path_parameters["id"] = self.made[route]
        if case.query and random.random() < 0.8:
            kept = random.choice(sorted(case.query))
            case.query = {kept: case.query[kept]}
        if isinstance(case.body, dict) and case.media_type == "application/json":
            known = self.known.get(route)
            if known and random.random() < 0.8:
                units, body = random.choice(known)
                generated = random.sample(sorted(case.body), min(len(case.body), random.choice([0, 1, 2])))
                body = body if generated else _with_an_extreme(body, random)
                case.query, case.body = dict(parse_qsl(units)), body | {name: case.body[name] for name in generated}
            case.body = self._with_real_ids(case.body)

    def _with_real_ids(self, value, name=""):
        if isinstance(value, dict):
            return {key: self._with_real_ids(item, str(key)) for key, item in value.items()}
        if isinstance(value, list):
            return [self._with_real_ids(item, name) for item in value]
        route = {"tests": "relaxation-tests"}.get(name, f"{name.replace('_', '-')}s")
        return self.made.get(route, value) if type(value) is int else value
