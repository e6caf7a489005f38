"""The service's own processes: how each is started, and the settings they are given."""

import os
import secrets
import sys
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlsplit

import tendonbase
from tendonbase.embedded.children import Child
from tendonbase.embedded.environment import DataFolder
from tendonbase.embedded.ports import HOST, free_port
from tendonbase.embedded.postgres import Postgres
from tendonbase.embedded.valkey import Valkey

# With these and the web threads, the largest machine still stays well under PostgreSQL's connection limit.
MOST_PROCESSES = 8
WEB_THREADS = 4


def embedded_servers(folder: DataFolder, given: Mapping[str, str]) -> list[Child]:
    """The servers that `given` does not name, with their addresses and a secret key stored in the folder.

    Passwords are kept from one start to the next, and so are ports unless another program has taken them.
    """
    stored = folder.environment()
    stored.setdefault("SECRET_KEY", secrets.token_urlsafe(50))
    servers: list[Child] = []

    def address(name: str, server: type[Postgres | Valkey]) -> str:
        last = urlsplit(stored.get(name, ""))
        stored[name] = server.url_for(free_port(last.port), last.password or secrets.token_hex(24))
        return stored[name]

    if not given.get("DATABASE_URL"):
        servers.append(Postgres(folder, address("DATABASE_URL", Postgres)))
    if not given.get("REDIS_URL"):
        servers.append(Valkey(folder, address("REDIS_URL", Valkey)))
    folder.store_environment(stored)
    return servers


class Application:
    def __init__(self, folder: DataFolder, given: Mapping[str, str]) -> None:
        self.folder = folder
        self.environment = {
            # The processes already fill the cores; threads inside each would only compete.
            "OMP_NUM_THREADS": "1",
            "OPENBLAS_NUM_THREADS": "1",
            **folder.environment(),
            **{name: value for name, value in given.items() if value},
            "DJANGO_SETTINGS_MODULE": "tendonbase.settings",
            "TENDONBASE_DATA": str(folder.path),
            "PYTHONUNBUFFERED": "1",
        }
        if "ALLOWED_HOSTS" in self.environment:
            self.environment["ALLOWED_HOSTS"] += f",{HOST},localhost"

    def bootstrap(self, *, demo: bool) -> Child:
        files = ["--token-file", str(self.folder.token_file), "--password-file", str(self.folder.password_file)]
        return self._python("bootstrap", "django", "bootstrap", *files, *(["--demo"] if demo else []))

    def processes(self, port: int) -> list[Child]:
        available = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
        cores = min(available, MOST_PROCESSES)
        web = [f"--bind={HOST}:{port}", f"--workers={cores}", "--worker-class=gthread", f"--threads={WEB_THREADS}"]
        return [
            self._python("web", "gunicorn", "tendonbase.wsgi", *web, "--preload", "--no-control-socket"),
            # Two at least, so that a job which hangs leaves a process for the others.
            self._worker("quick", max(cores, 2)),
            self._worker("long", max(cores, 2)),
            self._python("sweeper", "django", "sweep"),
        ]

    def _worker(self, queue: str, concurrency: int) -> Child:
        options = [f"--queues={queue}", f"--hostname={queue}@%h", f"--concurrency={concurrency}", "--pool=prefork"]
        quiet = ["--without-gossip", "--without-mingle"]
        return self._python(f"worker-{queue}", "celery", "--app=tendonbase.celery", "worker", *options, *quiet)

    def _python(self, name: str, module: str, *arguments: str) -> Child:
        # Python imports from its working folder, and the user's may well hold another `api` or `materials`.
        packages = Path(tendonbase.__file__).parents[1]
        return Child(self.folder, name, [sys.executable, "-m", module, *arguments], cwd=packages, env=self.environment)
