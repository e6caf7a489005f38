"""A pytest plugin (`-p tests.servers`): a private PostgreSQL and Valkey for each test process.

Their addresses replace the user's before Django reads its settings. They start when a test first asks for the
database or for the `broker` fixture, so other tests start nothing.
"""

import os
import secrets
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from tendonbase.embedded.environment import DataFolder
from tendonbase.embedded.ports import reserve_port
from tendonbase.embedded.postgres import Postgres
from tendonbase.embedded.valkey import Valkey

pytest_plugins = ["tests.service"]

SERVERS = pytest.StashKey()


class Servers:
    def __init__(self):
        self.cleanup = ExitStack()
        self.holders = {name: self.cleanup.enter_context(reserve_port()) for name in ("postgres", "valkey")}
        ports = {name: holder.getsockname()[1] for name, holder in self.holders.items()}
        self.database_url = Postgres.url_for(ports["postgres"], secrets.token_hex(16))
        self.redis_url = Valkey.url_for(ports["valkey"], secrets.token_hex(16))
        self.postgres = self.valkey = None

    def start(self):
        if self.postgres:
            return
        folder = DataFolder(Path(self.cleanup.enter_context(tempfile.TemporaryDirectory(prefix="tendonbase-tests-"))))
        self.cleanup.enter_context(folder.claimed())
        self.postgres = Postgres(folder, self.database_url, durable=False)
        self.valkey = Valkey(folder, self.redis_url)
        for server in (self.valkey, self.postgres):
            self.cleanup.callback(server.stop)
            self.holders[server.name].close()
            server.start()
            server.wait_until_ready()


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config):
    servers = early_config.stash[SERVERS] = Servers()
    early_config.add_cleanup(servers.cleanup.close)
    os.environ.update(
        DATABASE_URL=servers.database_url,
        REDIS_URL=servers.redis_url,
        SECRET_KEY=secrets.token_urlsafe(50),
        # A folder that does not exist, so that no test finds the user's own instance.
        TENDONBASE_DATA=str(Path(tempfile.gettempdir()) / f"tendonbase-{secrets.token_hex(8)}"),
    )
    for name in ("TENDONBASE_URL", "TENDONBASE_TOKEN", "TENDONBASE_HTTPS", "ALLOWED_HOSTS", "CORS_ALLOWED_ORIGINS"):
        os.environ.pop(name, None)


@pytest.hookimpl(tryfirst=True)
def pytest_fixture_setup(fixturedef, request):
    # A hook, because pytest-django is loaded later and its fixtures would override ours.
    if fixturedef.argname == "django_db_setup":
        request.config.stash[SERVERS].start()


@pytest.fixture(scope="session")
def servers(pytestconfig):
    """The running servers: `.database_url`, `.redis_url`, `.postgres` and `.valkey`."""
    pytestconfig.stash[SERVERS].start()
    return pytestconfig.stash[SERVERS]


@pytest.fixture
def broker(servers):
    """The running Valkey. A test may `.stop()` it; it is back for the next one."""
    yield servers.valkey
    if not servers.valkey.running:
        servers.valkey.start()
        servers.valkey.wait_until_ready()
