"""A child process with a log and a pid file, and the proof that a process left behind was one of them."""

import ctypes
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from tendonbase.embedded import StartupError
from tendonbase.embedded.environment import DataFolder

POLL_S = 0.05
STOP_GRACE_S = 5.0
LOG_LIMIT_BYTES = 20_000_000
PR_SET_PDEATHSIG = 1


def ending_with_parent(stop_signal: int) -> Callable[[], object] | None:
    """A `preexec_fn` that has Linux signal the child when its parent dies, even by `kill -9`."""
    # The kernel watches the starting thread, not the process, so only the main thread may ask.
    if sys.platform != "linux" or threading.current_thread() is not threading.main_thread():
        return None
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(PR_SET_PDEATHSIG, int(stop_signal))


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False


class Child:
    """A command run in a session of its own, so that Ctrl-C reaches only the parent, which stops children in order."""

    stop_signal = signal.SIGTERM

    def __init__(self, folder: DataFolder, name: str, command: list[str] | None = None, **options: Any) -> None:
        self.folder, self.name, self.command, self.options = folder, name, command or [], options
        self.log_file, self.pid_file = folder.log_file(name), folder.pid_file(name)
        self.identity_file = self.pid_file.with_suffix(".identity")
        self.process: subprocess.Popen[bytes] | None = None
        self.started_at = 0.0
        self.log_start = 0

    @property
    def running(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def prepare(self) -> None:
        """Whatever must be done before each start."""

    def answers(self) -> bool:
        return self.running

    def start(self) -> None:
        self.end_leftovers()
        self.prepare()
        with self.log_file.open("ab") as log:
            self.log_start = log.tell()
            self.process = subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                preexec_fn=ending_with_parent(self.stop_signal),
                **self.options,
            )
        self.started_at = time.monotonic()
        self.identity_file.write_text(self._identity(psutil.Process(self.process.pid)))
        self.pid_file.write_text(f"{self.process.pid}\n")

    def wait_until_ready(self, timeout_s: float = 300, pause: Callable[[float], None] = time.sleep) -> None:
        deadline = time.monotonic() + timeout_s
        while not self.answers():
            if not self.running:
                raise self.failure("stopped while starting")
            if time.monotonic() > deadline:
                raise self.failure(f"did not answer within {timeout_s:.0f} s")
            pause(POLL_S)

    def failure(self, what: str) -> StartupError:
        with self.log_file.open("rb") as log:
            log.seek(self.log_start)
            lines = log.read().decode(errors="replace").splitlines()[-15:]
        return StartupError("\n  ".join([f"{self.name} {what}. The end of {self.log_file}:", *lines]))

    def ask_to_stop(self) -> None:
        if self.process and self.running:
            self.process.send_signal(self.stop_signal)
            self.process.send_signal(signal.SIGCONT)

    def finish(self, deadline: float) -> None:
        """Wait for the child until the monotonic `deadline`, then kill whatever remains of it."""
        if self.process:
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(max(deadline - time.monotonic(), 0))
            self.end_leftovers()
            self.process.kill()
            self.process.wait()
            self.process = None

    def stop(self) -> None:
        stop_together([self])

    def trim_log(self) -> None:
        """Move a long log aside. It is emptied in place because the child holds it open."""
        with suppress(OSError):
            if self.log_file.stat().st_size > LOG_LIMIT_BYTES:
                self.log_file.with_suffix(".log.1").write_bytes(self.log_file.read_bytes())
                os.truncate(self.log_file, 0)
                self.log_start = 0

    def end_leftovers(self) -> None:
        """Kill what remains of an earlier start, such as workers that outlived their master and hold its port."""
        deadline = time.monotonic() + STOP_GRACE_S
        while (processes := self._leftovers()) and time.monotonic() < deadline:
            for process in processes:
                with suppress(psutil.Error):
                    process.kill()
            while any(map(is_alive, processes)) and time.monotonic() < deadline:
                time.sleep(POLL_S / 5)
        self.pid_file.unlink(missing_ok=True)
        self.identity_file.unlink(missing_ok=True)

    def _identity(self, process: psutil.Process) -> str:
        """Process ids are reused and folders are copied, so an id counts only with its start time and folder."""
        folder = self.folder.run.stat()
        return f"{process.pid} {process.create_time()} {folder.st_dev} {folder.st_ino}\n"

    def _leftovers(self) -> set[psutil.Process]:
        """The recorded process with its descendants, and any process whose standard error is this child's log."""
        found: set[psutil.Process] = set()
        with suppress(OSError, ValueError, IndexError, psutil.Error):
            identity = self.identity_file.read_text()
            recorded = psutil.Process(int(identity.split()[0]))
            if self._identity(recorded) == identity:
                found.update([recorded, *recorded.children(recursive=True)])
        if self.log_file.exists():
            for pid in psutil.pids():
                with suppress(OSError, psutil.Error):
                    if pid != os.getpid() and _errors_go_to(pid, self.log_file):
                        found.add(psutil.Process(pid))
        return set(filter(is_alive, found))


def _errors_go_to(pid: int, log_file: Path) -> bool:
    if sys.platform == "linux":
        return log_file.samefile(f"/proc/{pid}/fd/2")
    return any(file.fd == 2 and file.path == str(log_file) for file in psutil.Process(pid).open_files())


def stop_together(children: list[Child]) -> None:
    for child in children:
        child.ask_to_stop()
    deadline = time.monotonic() + STOP_GRACE_S
    for child in children:
        child.finish(deadline)
