"""A real `tendonbase up` on a temporary data folder and a free port, for end-to-end tests and benchmarks."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import httpx
import psutil
import pytest

from tendonbase.embedded.children import ending_with_parent
from tendonbase.embedded.environment import DataFolder
from tendonbase.embedded.ports import HOST, free_port

REPOSITORY = Path(__file__).parents[1]
CHILDREN = ("postgres", "valkey", "web", "worker-quick", "worker-long", "sweeper")
SETTINGS = ("DATABASE_URL", "REDIS_URL", "SECRET_KEY", "ALLOWED_HOSTS", "DJANGO_SETTINGS_MODULE", "TENDONBASE_")


def environment_without_settings():
    return {name: value for name, value in os.environ.items() if not name.startswith(SETTINGS)}


def python(*arguments, **settings):
    """Run Python in the repository with only the given settings, and return the finished process."""
    command, environment = [sys.executable, *map(str, arguments)], environment_without_settings() | settings
    return subprocess.run(command, cwd=REPOSITORY, env=environment, capture_output=True, text=True, timeout=300)


def tendonbase(*arguments, **settings):
    return python("-m", "tendonbase", *arguments, **settings)


def eventually(condition, timeout=90):
    """Poll until `condition()` gives something true, and return that."""
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still not true after {timeout} s: {condition}")
        time.sleep(0.05)
    return result


@contextmanager
def running(child):
    try:
        child.start()
        child.wait_until_ready()
        yield child
    finally:
        child.stop()


class Service:
    """`with Service(demo=True) as service:`, or `start()` and `close()`. After `stop()` it can start again."""

    def __init__(self, *, demo=False, data=None, environment=None):
        self.scratch = tempfile.TemporaryDirectory(prefix="tendonbase-service-")
        self.folder = DataFolder(data or Path(self.scratch.name) / "data folder")
        self.data = self.folder.path
        self.output_file = Path(self.scratch.name) / "output"
        self.port = free_port()
        self.url = f"http://{HOST}:{self.port}"
        self.command = [sys.executable, "-m", "tendonbase", "up", "--data", str(self.data), "--port", str(self.port)]
        self.command += ["--demo"] if demo else []
        self.environment = environment_without_settings() | (environment or {})
        self.client = httpx.Client(base_url=f"{self.url}/api/v1/", timeout=60, trust_env=False)
        self.process = self.token = None

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.close()
            raise

    def __exit__(self, *_):
        self.close()

    @property
    def output(self):
        return self.output_file.read_text()

    def launch(self):
        """Start without waiting until it is ready."""
        with self.output_file.open("w") as output:
            self.process = subprocess.Popen(
                self.command,
                cwd=REPOSITORY,
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                preexec_fn=ending_with_parent(signal.SIGTERM),
            )

    def start(self):
        self.launch()
        eventually(lambda: "is ready" in self.output or self.process.poll() is not None, timeout=300)
        if self.process.poll() is not None:
            raise RuntimeError(f"tendonbase up ended with status {self.process.returncode}:\n{self.output}")
        self.token = self.folder.token_file.read_text().strip()
        self.client.headers["Authorization"] = f"Bearer {self.token}"
        return self

    def pid(self, child):
        """A child's process id, or None while it is being replaced."""
        try:
            return int(self.folder.pid_file(child).read_text())
        except (FileNotFoundError, ValueError):
            return None

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def logs(self):
        return self.output + "".join(log.read_text(errors="replace") for log in self.folder.logs.iterdir())

    def healthy(self):
        try:
            return self.client.get("health/").status_code == 200
        except httpx.TransportError:
            return False

    def wait(self, path, timeout=90):
        """The record at `path`, once its status is done or failed."""

        def finished():
            record = self.client.get(path).raise_for_status().json()
            return record if record["status"] in ("done", "failed") else None

        return eventually(finished, timeout)

    def stop(self, stop_signal=signal.SIGTERM):
        """Signal the supervisor and give its exit status. The data is kept until `close()`."""
        self.process.send_signal(stop_signal)
        return self.process.wait(60)

    def close(self):
        if self.process:
            self.stop()
        self.client.close()
        self.scratch.cleanup()


@pytest.fixture(scope="session")
def service():
    """One instance with the demo records, shared by a test process. Tests that break things start their own."""
    with Service(demo=True) as instance:
        yield instance
