"""Starting a whole instance in order, keeping its children alive, and stopping them."""

import errno
import os
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

import httpx
import psycopg
import redis

from tendonbase.embedded import StartupError
from tendonbase.embedded.application import Application, embedded_servers
from tendonbase.embedded.children import POLL_S, Child, stop_together
from tendonbase.embedded.environment import DataFolder, write_private
from tendonbase.embedded.ports import HOST, check_port, free_port

HEALTH_TIMEOUT_S = 180
WATCH_S = 0.2
FIRST_DELAY_S = 0.5
LONGEST_DELAY_S = 30.0
STEADY_AFTER_S = 10.0


class StopRequestedError(Exception):
    """A signal asked the instance to stop."""


def restart_delay(last_delay_s: float, uptime_s: float) -> float:
    """Double the wait while a child keeps dying young."""
    return FIRST_DELAY_S if uptime_s >= STEADY_AFTER_S else min(max(2 * last_delay_s, FIRST_DELAY_S), LONGEST_DELAY_S)


class Supervisor:
    def __init__(self, folder: DataFolder, report: Callable[[str], None]) -> None:
        self.folder, self.report = folder, report
        self.children: list[Child] = []
        self.stop_requested = False

    @contextmanager
    def serving(self, port: int, *, demo: bool) -> Iterator[str]:
        """Give the URL once everything answers, and stop every child on the way out. Port 0 picks a free one."""
        self._listen_for_signals()
        with self.folder.claimed(), ExitStack() as cleanup:
            for log_file in self.folder.logs.glob("*.log"):
                Child(self.folder, log_file.stem).end_leftovers()
            port = _usable_port(port)
            url = f"http://{HOST}:{port}"
            write_private(self.folder.url_file, url + "\n")
            _check_given_servers()

            servers = embedded_servers(self.folder, os.environ)
            cleanup.callback(stop_together, servers)
            for server in servers:
                self.report(f"Starting {server.name}")
                server.start()
                server.wait_until_ready(pause=self._pause)

            application = Application(self.folder, os.environ)
            self.report("Preparing the database" + (" and the demo records" if demo else ""))
            self._run_to_end(application.bootstrap(demo=demo))

            self.report("Starting the web server, the workers and the sweeper")
            processes = application.processes(port)
            cleanup.callback(stop_together, processes)
            for process in processes:
                process.start()
            self.children = [*servers, *processes]
            self._wait_until_healthy(url)
            yield url

    def watch(self) -> None:
        """Restart any child that dies, until a signal raises StopRequestedError."""
        delays = dict.fromkeys(self.children, 0.0)
        due: dict[Child, float] = {}
        while True:
            self._pause(WATCH_S)
            for child in self.children:
                now = time.monotonic()
                if child.running:
                    child.trim_log()
                elif child not in due:
                    delays[child] = restart_delay(delays[child], now - child.started_at)
                    due[child] = now + delays[child]
                    self.report(f"{child.name} stopped; starting it again in {delays[child]:g} s. See {child.log_file}")
                elif now >= due[child]:
                    del due[child]
                    try:
                        child.start()
                    except (StartupError, OSError) as error:
                        child.started_at = now
                        self.report(f"{child.name} could not start: {error}")

    def _listen_for_signals(self) -> None:
        def request_stop(*_: object) -> None:
            self.stop_requested = True

        signal.signal(signal.SIGINT, request_stop)
        signal.signal(signal.SIGTERM, request_stop)
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # Under nohup, the user wants to outlast the terminal.
            signal.signal(signal.SIGHUP, request_stop)

    def _pause(self, seconds: float) -> None:
        time.sleep(seconds)
        if self.stop_requested:
            raise StopRequestedError

    def _run_to_end(self, child: Child) -> None:
        try:
            child.start()
            while child.running:
                self._pause(POLL_S)
            if child.process and child.process.returncode:
                raise child.failure("failed")
        finally:
            child.stop()

    def _wait_until_healthy(self, url: str) -> None:
        deadline = time.monotonic() + HEALTH_TIMEOUT_S
        answer = "no answer"
        with httpx.Client(trust_env=False, timeout=5) as client:
            while time.monotonic() < deadline:
                self._pause(2 * POLL_S)
                for child in self.children:
                    if not child.running:
                        raise child.failure("stopped while starting")
                with suppress(httpx.TransportError):
                    response = client.get(f"{url}/api/v1/health/")
                    if response.status_code == httpx.codes.OK:
                        return
                    answer = f"{response.status_code} {response.text[:300]}"
        raise StartupError(f"Not healthy after {HEALTH_TIMEOUT_S} s ({answer}). See the logs in {self.folder.logs}.")


def _usable_port(port: int) -> int:
    if port == 0:
        return free_port()
    try:
        check_port(port)
    except OSError as error:
        why = (
            "is already in use"
            if error.errno == errno.EADDRINUSE
            else f"cannot be used ({os.strerror(error.errno or 0)})"
        )
        raise StartupError(f"Port {port} {why}. Choose another with --port.") from error
    return port


def _check_given_servers() -> None:
    """Name an unreachable server now, rather than through a traceback in a log."""
    advice = "Correct it, or unset it to use the embedded server."
    if url := os.environ.get("DATABASE_URL"):
        try:
            # Django accepts some spellings that libpq does not; those are left for it to judge.
            with suppress(psycopg.ProgrammingError):
                psycopg.connect(url, connect_timeout=10).close()
        except psycopg.OperationalError as error:
            raise StartupError(f"Cannot connect to DATABASE_URL. {advice}\n{error}") from error
    if url := os.environ.get("REDIS_URL"):
        try:
            with redis.Redis.from_url(url, socket_timeout=10, socket_connect_timeout=10) as client:
                client.ping()
        except (redis.RedisError, ValueError) as error:
            raise StartupError(f"Cannot connect to REDIS_URL. {advice}\n{error}") from error
