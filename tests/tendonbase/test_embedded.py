"""The embedded servers and the children's bookkeeping, with real processes."""

import os
import shutil
import signal
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import psutil
import psycopg
import pytest
import redis

from tendonbase.embedded import StartupError, children
from tendonbase.embedded.application import Application, embedded_servers
from tendonbase.embedded.children import Child, is_alive
from tendonbase.embedded.environment import DataFolder, stored_environment
from tendonbase.embedded.ports import HOST, free_port
from tendonbase.embedded.postgres import Postgres
from tendonbase.embedded.supervisor import restart_delay
from tests.service import eventually, running

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="relies on /proc")


@pytest.fixture
def folder(tmp_path):
    """Under a parent that only its owner may enter, with awkward characters, and too long for a socket path."""
    parent = tmp_path / "private"
    parent.mkdir(mode=0o700)
    data = DataFolder(parent / f"Prüf 'lab' $x {'long ' * 30}" / "data")
    with data.claimed():
        yield data


def postgres_in(folder, password="first"):
    return Postgres(folder, Postgres.url_for(free_port(), password), durable=False)


def execute(url, statement):
    with psycopg.connect(url) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchone()[0] if cursor.description else None


def test_reading_the_stored_environment_creates_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("TENDONBASE_DATA", str(tmp_path / "absent"))
    assert stored_environment() == {}
    assert list(tmp_path.iterdir()) == []


def test_settings_are_private_and_the_same_at_the_next_start(folder, monkeypatch):
    monkeypatch.setenv("TENDONBASE_DATA", str(folder.path))
    embedded_servers(folder, {})
    first = stored_environment()
    embedded_servers(folder, {})
    assert stored_environment() == first
    assert set(first) == {"DATABASE_URL", "REDIS_URL", "SECRET_KEY"}
    assert folder.settings_file.stat().st_mode & 0o777 == 0o600


def test_a_server_moves_when_another_program_has_taken_its_port(folder):
    embedded_servers(folder, {})
    before = urlsplit(folder.environment()["DATABASE_URL"])
    with socket.create_server((HOST, before.port)):
        embedded_servers(folder, {})
    after = urlsplit(folder.environment()["DATABASE_URL"])
    assert after.port != before.port
    assert after.password == before.password


@pytest.mark.parametrize(("name", "embedded"), [("DATABASE_URL", "valkey"), ("REDIS_URL", "postgres")])
def test_a_given_server_replaces_only_its_own_and_is_not_stored(folder, name, embedded):
    given = {name: "scheme://their-own"}
    assert [server.name for server in embedded_servers(folder, given)] == [embedded]
    assert Application(folder, given).environment[name] == given[name]
    assert name not in folder.environment()


def test_a_damaged_settings_file_is_named(folder):
    folder.settings_file.write_text("{")
    with pytest.raises(StartupError, match=r"environment\.json is damaged"):
        embedded_servers(folder, {})


def test_postgres_folds_case_beyond_ascii_and_gives_no_superuser(servers):
    assert execute(servers.database_url, "SELECT lower('Ä')") == "ä"
    assert execute(servers.database_url, "SHOW is_superuser") == "off"


def test_the_servers_listen_on_loopback_only_and_need_their_passwords(servers):
    for server in (servers.postgres, servers.valkey):
        port = urlsplit(server.url).port
        connections = psutil.Process(server.process.pid).net_connections()
        assert [each.laddr for each in connections if each.status == psutil.CONN_LISTEN] == [(HOST, port)]
        with pytest.raises((psycopg.OperationalError, redis.AuthenticationError), match="password"):  # noqa: PT012
            wrong = server.url_for(port, "wrong")
            psycopg.connect(wrong) if server is servers.postgres else redis.Redis.from_url(wrong).ping()


@linux_only
def test_records_survive_a_kill_a_lost_password_and_a_copy_of_the_folder(folder, tmp_path):
    with running(postgres_in(folder)) as server:
        execute(server.url, "CREATE TABLE heat AS SELECT 42 AS number")
        server.process.kill()
        server.process.wait()
        # After a reboot, the id in the lock file may be anyone's.
        lock = folder.cluster / "postmaster.pid"
        lock.write_text("\n".join([str(os.getpid()), *lock.read_text().split("\n")[1:]]))
    with running(postgres_in(folder, "second")) as server:
        assert execute(server.url, "SELECT number FROM heat") == 42
    with running(postgres_in(DataFolder(shutil.copytree(folder.path, tmp_path / "copy")), "second")) as server:
        assert execute(server.url, "SELECT number FROM heat") == 42
    assert (tmp_path / "private").stat().st_mode & 0o777 == 0o700


def test_a_cluster_of_another_major_version_is_refused(folder):
    folder.cluster.mkdir()
    (folder.cluster / "PG_VERSION").write_text("16\n")
    with pytest.raises(StartupError, match="made by PostgreSQL 16, and this release runs 18"):
        postgres_in(folder).start()


def test_a_child_that_dies_while_starting_is_reported_with_its_log(folder):
    child = Child(folder, "web", ["sh", "-c", "echo no such module >&2; exit 1"])
    child.start()
    child.process.wait()
    with pytest.raises(StartupError, match=r"(?s)web stopped while starting.*no such module"):
        child.wait_until_ready()


def test_stopping_ends_a_child_that_ignores_the_request(folder, monkeypatch):
    monkeypatch.setattr(children, "STOP_GRACE_S", 0.2)
    with running(Child(folder, "web", ["sh", "-c", "trap '' TERM; echo deaf; exec sleep 60"])) as child:
        eventually(child.log_file.read_text)
        process = child.process
    assert process.returncode == -signal.SIGKILL


def test_a_grandchild_whose_parent_died_is_ended(folder):
    child = Child(folder, "web", ["sh", "-c", "sleep 60 & echo $!"])
    child.start()
    child.process.wait()
    orphan = psutil.Process(int(child.log_file.read_text()))
    Child(folder, "web").end_leftovers()
    assert not is_alive(orphan)


def test_a_stranger_with_a_recorded_id_or_reading_the_log_is_left_alone(folder):
    with running(Child(folder, "web", ["sleep", "60"])) as child:
        identity = child.identity_file.read_text().split()
    with child.log_file.open() as log, subprocess.Popen(["sleep", "60"], stdin=log, cwd=folder.path) as stranger:
        child.pid_file.write_text(str(stranger.pid))
        child.identity_file.write_text(f"{stranger.pid} {float(identity[1]) - 1} {identity[2]} {identity[3]}\n")
        child.end_leftovers()
        survived = stranger.poll() is None
        stranger.kill()
    assert survived


def test_a_copy_of_a_live_folder_does_not_claim_the_original_processes(folder, tmp_path):
    with running(Child(folder, "web", ["sleep", "60"])) as original:
        Child(DataFolder(shutil.copytree(folder.path, tmp_path / "copy")), "web").end_leftovers()
        assert original.running


def test_a_long_log_is_moved_aside(folder, monkeypatch):
    monkeypatch.setattr(children, "LOG_LIMIT_BYTES", 3)
    child = Child(folder, "web")
    child.log_file.write_text("old lines")
    child.trim_log()
    assert (child.log_file.read_text(), (folder.logs / "web.log.1").read_text()) == ("", "old lines")


@pytest.mark.parametrize(("last", "uptime", "delay"), [(0, 1, 0.5), (0.5, 1, 1), (16, 1, 30), (30, 3600, 0.5)])
def test_the_restart_delay_doubles_up_to_a_limit_and_resets_after_steady_running(last, uptime, delay):
    assert restart_delay(last, uptime) == delay
