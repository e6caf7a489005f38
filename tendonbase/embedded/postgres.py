"""A private PostgreSQL cluster on loopback, with one database owned by an unprivileged role."""

import os
import shutil
import signal
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import psycopg
from psycopg import sql

from tendonbase.embedded import StartupError
from tendonbase.embedded.binaries import (
    POSTGRES_MAJOR,
    SERVER_ENVIRONMENT,
    postgres_account,
    postgres_programs,
    postgres_succeeds_at,
)
from tendonbase.embedded.children import Child, is_alive
from tendonbase.embedded.environment import DataFolder
from tendonbase.embedded.ports import HOST

# Linux resolves this without passing through the parent folders. A server started inside its cluster as `nobody`
# so reaches it under a private parent, with no permission changed and no privilege kept.
WORKING_FOLDER = Path("/proc/self/cwd")


class Postgres(Child):
    stop_signal = signal.SIGINT  # Fast shutdown: SIGTERM would wait for every client to leave.

    def __init__(self, folder: DataFolder, url: str, *, durable: bool = True) -> None:
        super().__init__(folder, "postgres")
        self.url, self.durable, self.reset_password = url, durable, False

    @staticmethod
    def url_for(port: int, password: str) -> str:
        return f"postgresql://tendonbase:{password}@{HOST}:{port}/tendonbase"

    def prepare(self) -> None:
        cluster = self.folder.cluster
        if not cluster.exists():
            self._create_cluster()
        self._check_version()
        self._adopt_cluster()
        self._remove_stale_lock()
        if self.reset_password:
            self._execute(cluster, f"ALTER ROLE tendonbase PASSWORD {self._quoted_password()}")
        settings = {"listen_addresses": HOST, "port": urlsplit(self.url).port, "unix_socket_directories": ""}
        # A failed statement may hold a password's hash, or a whole file.
        settings |= {"log_min_error_statement": "panic", "log_error_verbosity": "terse"}
        if not self.durable:
            settings |= {"fsync": "off", "full_page_writes": "off"}
        self.command = [*_command("postgres", cluster), *(f"--{name}={value}" for name, value in settings.items())]
        self.options = {"cwd": cluster, "env": SERVER_ENVIRONMENT, **postgres_account()}

    def answers(self) -> bool:
        try:
            psycopg.connect(self.url, connect_timeout=2).close()
        except psycopg.OperationalError as error:
            if "password authentication failed" in str(error) and not self.reset_password:
                # The settings file was lost, and a new password made.
                self.reset_password = True
                self.stop()
                self.start()
            return False
        return True

    def _quoted_password(self) -> str:
        return sql.quote(urlsplit(self.url).password)

    def _create_cluster(self) -> None:
        """Build it under another name, so that an interrupted first start leaves no half-made cluster."""
        draft = self.folder.cluster.with_suffix(".new")
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(mode=0o700)
        if account := postgres_account():
            os.chown(draft, account["user"], account["group"])
        # The builtin provider needs no system locale, and unlike plain C it knows that lower('Ä') is 'ä'.
        locale = ["--encoding=UTF8", "--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"]
        options = ["--username=postgres", "--auth=reject", "--set=max_connections=200", "--set=timezone=UTC"]
        self._run([*_command("initdb", draft), *locale, *options, *([] if self.durable else ["--no-sync"])], draft)
        (draft / "pg_hba.conf").write_text(f"host all tendonbase {HOST}/32 scram-sha-256\n")
        self._execute(
            draft,
            f"CREATE ROLE tendonbase LOGIN CREATEDB PASSWORD {self._quoted_password()}",
            "CREATE DATABASE tendonbase OWNER tendonbase",
        )
        draft.rename(self.folder.cluster)

    def _execute(self, cluster: Path, *statements: str) -> None:
        """Run SQL as the superuser, who cannot sign in, while the server is stopped."""
        program, *location = _command("postgres", cluster)
        options = ["--exit_on_error=on", "--log_min_error_statement=panic", *([] if self.durable else ["-F"])]
        self._run([program, "--single", *location, *options, "postgres"], cluster, "\n".join(statements) + "\n")

    def _run(self, command: list[str], cluster: Path, text: str = "") -> None:
        with self.log_file.open("ab") as log:
            self.log_start = log.tell()
            result = subprocess.run(
                command,
                input=text.encode(),
                stdout=log,
                stderr=log,
                cwd=cluster,
                env=SERVER_ENVIRONMENT,
                start_new_session=True,
                **postgres_account(),
            )
        if result.returncode:
            raise self.failure("could not set up its files")

    def _check_version(self) -> None:
        version_file = self.folder.cluster / "PG_VERSION"
        if not version_file.exists():
            raise StartupError(f"{self.folder.cluster} is not a PostgreSQL cluster. Choose another folder with --data.")
        if (found := version_file.read_text().strip()) != POSTGRES_MAJOR:
            raise StartupError(
                f"{self.folder.cluster} was made by PostgreSQL {found}, and this release runs {POSTGRES_MAJOR}. "
                "Back it up with the release that made it, and restore into a new data folder."
            )

    def _adopt_cluster(self) -> None:
        """A data folder that root has copied belongs to root, under whom PostgreSQL cannot run."""
        cluster, account = self.folder.cluster, postgres_account()
        if account and cluster.stat().st_uid == 0:
            for path in (*cluster.rglob("*"), cluster):
                os.chown(path, account["user"], account["group"], follow_symlinks=False)

    def _remove_stale_lock(self) -> None:
        """PostgreSQL takes any process with the recorded id for a running server, even a zombie or a stranger."""
        lock = self.folder.cluster / "postmaster.pid"
        try:
            holder = psutil.Process(abs(int(lock.read_text().split()[0])))
            if is_alive(holder) and holder.name() == "postgres" and self.folder.cluster.samefile(holder.cwd()):
                return
        except psutil.AccessDenied:
            return
        except (FileNotFoundError, ValueError, IndexError, psutil.NoSuchProcess):
            pass
        lock.unlink(missing_ok=True)


def _command(program: str, cluster: Path) -> list[str]:
    """A PostgreSQL program with the path by which it can reach the cluster that it is started in."""
    for location in (cluster, WORKING_FOLDER):
        if not postgres_account() or postgres_succeeds_at(["test", "-w", str(location)], cwd=cluster):
            return [str(postgres_programs() / program), "-D", str(location)]
    raise StartupError(
        f"PostgreSQL refuses to run as root, and the user `nobody` cannot reach {cluster}. "
        "Choose a --data folder whose parents everyone may enter, or run as an ordinary user."
    )
