"""The data folder: where it is, what it holds, and the settings kept in it."""

import fcntl
import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import platformdirs

from tendonbase.embedded import FolderInUseError, StartupError


def default_data_folder() -> Path:
    if named := os.environ.get("TENDONBASE_DATA"):
        return Path(named)
    return platformdirs.site_data_path("tendonbase") if os.geteuid() == 0 else platformdirs.user_data_path("tendonbase")


def stored_environment() -> dict[str, str]:
    """The settings that `tendonbase up` keeps in the data folder; empty if there is none we can read."""
    try:
        return DataFolder().environment()
    except (OSError, StartupError):
        return {}


def write_private(path: Path, text: str) -> None:
    """Replace a file in one step with one that only its owner can read."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=path.parent, delete=False) as draft:
        draft.write(text)
        draft.flush()
        os.fsync(draft.fileno())
    Path(draft.name).replace(path)


class DataFolder:
    """The layout of one instance's files. Making the object creates nothing."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = (path or default_data_folder()).expanduser().resolve()
        self.settings_file = self.path / "environment.json"
        self.token_file = self.path / "admin-token"
        self.password_file = self.path / "admin-password"
        self.cluster = self.path / "postgres"
        self.logs = self.path / "logs"
        self.run = self.path / "run"
        self.url_file = self.run / "url"

    def log_file(self, child: str) -> Path:
        return self.logs / f"{child}.log"

    def pid_file(self, child: str) -> Path:
        return self.run / f"{child}.pid"

    def environment(self) -> dict[str, str]:
        try:
            return dict(json.loads(self.settings_file.read_text(encoding="utf-8")))
        except FileNotFoundError:
            return {}
        except (ValueError, TypeError) as error:
            raise StartupError(
                f"{self.settings_file} is damaged ({error}). Delete it and new passwords will be made; "
                "the records are kept."
            ) from error

    def store_environment(self, values: dict[str, str]) -> None:
        write_private(self.settings_file, json.dumps(values, indent=2) + "\n")

    def url(self) -> str | None:
        """Where the instance on this folder serves, from when it starts until it is stopped."""
        try:
            return self.url_file.read_text(encoding="utf-8").strip()
        except OSError:
            return None

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Create the folder and keep others out of it. The kernel drops the lock however this process ends."""
        try:
            for folder in (self.path, self.logs, self.run):
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            lock = (self.run / "lock").open("a")
        except OSError as error:
            raise StartupError(
                f"Cannot use {self.path} as the data folder: {error.strerror}. Choose another with --data."
            ) from error
        with lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                where = f" at {url}" if (url := self.url()) else ""
                raise FolderInUseError(
                    f"Tendonbase is already running{where} on the data folder {self.path}. "
                    f"Stop it first (its process id is in {self.pid_file('up')}), or choose another folder with --data."
                ) from None
            write_private(self.pid_file("up"), f"{os.getpid()}\n")
            try:
                yield
            finally:
                self.pid_file("up").unlink(missing_ok=True)
                self.url_file.unlink(missing_ok=True)
