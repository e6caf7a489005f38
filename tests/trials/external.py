"""The system's own PostgreSQL and Redis, such as Debian's packages, started on loopback in a temporary folder."""

import os
import secrets
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg

from tendonbase.embedded.binaries import SERVER_ENVIRONMENT, postgres_account
from tendonbase.embedded.children import ending_with_parent
from tendonbase.embedded.environment import DataFolder
from tendonbase.embedded.ports import HOST, free_port
from tendonbase.embedded.postgres import Postgres
from tendonbase.embedded.valkey import Valkey
from tests.service import eventually, running

INITDB = min(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
REDIS_PROGRAM = shutil.which("redis-server")


@contextmanager
def system_postgres():
    """The URL of an empty database, owned by a role that is no superuser."""
    account, port, password = postgres_account(), free_port(), secrets.token_hex(16)
    with tempfile.TemporaryDirectory(prefix="tendonbase-external-") as folder:
        if account:
            os.chown(folder, account["user"], account["group"])
        options = {"cwd": folder, "env": SERVER_ENVIRONMENT, "stdout": subprocess.DEVNULL, **account}
        initdb = [INITDB, "-D", folder, "--encoding=UTF8", "--auth=reject", "--no-sync"]
        subprocess.run(initdb, check=True, **options)
        Path(folder, "pg_hba.conf").write_text(f"host all tendonbase {HOST}/32 scram-sha-256\n")
        server = [INITDB.with_name("postgres"), "-D", folder]
        setup = f"CREATE ROLE tendonbase LOGIN PASSWORD '{password}'\nCREATE DATABASE tendonbase OWNER tendonbase\n"
        subprocess.run(
            [server[0], "--single", *server[1:], "-F", "--log_checkpoints=off", "postgres"],
            input=setup.encode(),
            check=True,
            **options,
        )
        command = [*server, "-h", HOST, "-p", str(port), "-k", ""]
        stop = Postgres.stop_signal
        with subprocess.Popen(
            command, stderr=subprocess.DEVNULL, preexec_fn=ending_with_parent(stop), **options
        ) as process:
            try:
                yield eventually(lambda: _answering(Postgres.url_for(port, password)))
            finally:
                process.send_signal(stop)


def _answering(url):
    try:
        psycopg.connect(url).close()
    except psycopg.OperationalError:
        return None
    return url


class _Redis(Valkey):
    def prepare(self):
        super().prepare()
        self.command[0] = REDIS_PROGRAM


@contextmanager
def system_redis():
    with tempfile.TemporaryDirectory(prefix="tendonbase-external-") as path, DataFolder(Path(path)).claimed():
        server = _Redis(DataFolder(Path(path)), Valkey.url_for(free_port(), secrets.token_hex(16)))
        with running(server):
            yield server.url
