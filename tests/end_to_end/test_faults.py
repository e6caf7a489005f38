"""One instance takes every fault in turn, because each start takes seconds. benchmarks/faults.py is the full trial."""

import os
import signal
import socket
from contextlib import suppress
from urllib.parse import urlsplit

import psutil
import pytest

from fits.jobs import MAX_ATTEMPTS
from tendonbase.embedded.children import is_alive
from tendonbase.embedded.ports import HOST, check_port
from tests.service import CHILDREN, eventually
from tests.trials.faults import FAULTS, sabotaged_service
from tests.trials.traffic import Traffic


@pytest.fixture(scope="module")
def victim():
    with sabotaged_service(TENDONBASE_LEASE_SECONDS="3", TENDONBASE_CURVE_SECONDS="5", LOG_LEVEL="DEBUG") as service:
        yield service


@pytest.mark.parametrize(
    ("fault", "zipped"),
    [
        ("Broker killed, losing its data", 0),
        ("Broker frozen", 0),
        ("PostgreSQL killed", 0),
        ("All of them killed at once", 120),
    ],
)
def test_every_acknowledged_upload_ends_with_one_set_of_fits(victim, fault, zipped):
    with Traffic(victim) as traffic:
        traffic.await_more()
        if zipped:
            traffic.send_zip(zipped)
            eventually(traffic.files_read)
        FAULTS[fault](traffic)
        eventually(victim.healthy)
        traffic.await_more()
    eventually(traffic.settled)
    audit = traffic.audit()
    assert (audit.lost, audit.doubled, traffic.statuses[500]) == (0, 0, 0)


def test_jobs_that_crash_hang_or_run_long_hold_up_no_upload_and_the_first_two_fail(victim):
    traffic = Traffic(victim)
    busy = traffic.post("lower-bounds/", json={"name": "busy", "population": {"wire": [traffic.wire]}})
    busy = f"lower-bounds/{busy.raise_for_status().json()['id']}/"
    hang, crash = traffic.send_one(label="hang"), traffic.send_one(label="crash")
    # Straight to the hanging job's last try, which only the time limit can end.
    last_but_one = "UPDATE fits_reduction SET attempts = %s WHERE curve_id = %s AND status = 'running' RETURNING 1"
    eventually(lambda: traffic.query(last_but_one, MAX_ATTEMPTS - 1, hang))

    assert victim.wait(f"curves/{traffic.send_one()}/")["status"] == "done"
    assert victim.client.get(f"curves/{hang}/").json()["status"] != "failed"
    eventually(lambda: victim.client.get(busy).json()["status"] == "running")
    assert victim.wait(f"curves/{traffic.send_one()}/")["status"] == "done"
    traffic.query("UPDATE fits_analysis SET name = ''")

    for curve in (hang, crash):
        assert "4 tries" in victim.wait(f"curves/{curve}/")["error"]


def test_the_logs_hold_no_secrets(victim):
    password, user = "correct horse battery", {"username": "pat", "role": "viewer"}
    assert victim.client.post("users/", json={**user, "password": password}).status_code == 201
    assert victim.client.post("users/", json={**user, "password": password}).is_client_error
    token = victim.client.post("sign-in/", json={"username": "pat", "password": password}).json()["token"]
    assert victim.client.post("sign-in/", json={"username": password, "password": password}).status_code == 401
    with socket.create_connection((HOST, victim.port)) as typed_by_hand:
        typed_by_hand.sendall(f"GET / HTTP/1.1\r\nAuthorization Bearer {token}\r\n\r\n".encode())
        assert b"400" in typed_by_hand.recv(100)

    settings, logs = victim.folder.environment(), victim.logs()
    secrets = [password, token, victim.token, victim.folder.password_file.read_text().strip(), "pbkdf2_sha256$"]
    secrets += [settings["SECRET_KEY"], *(urlsplit(settings[name]).password for name in ("DATABASE_URL", "REDIS_URL"))]
    assert "Bearer [hidden]" in logs
    assert [secret for secret in secrets if secret in logs] == []


def test_it_starts_again_after_its_supervisor_is_killed_and_stops_cleanly(victim):
    token, settings, wire = victim.token, victim.folder.environment(), Traffic(victim).wire
    # Half of the children die with the supervisor. The rest are frozen and cannot notice, so the next start ends them.
    old = victim.descendants()
    dead = [psutil.Process(victim.pid(child)) for child in CHILDREN[::2]]
    dead += [process for child in dead for process in child.children(recursive=True)]
    for child in CHILDREN:
        os.kill(victim.pid(child), signal.SIGSTOP)
    victim.stop(signal.SIGKILL)
    for process in dead:
        with suppress(psutil.NoSuchProcess):
            process.kill()

    victim.start()
    assert victim.client.get(f"wires/{wire}/").json()["label"] == "Trial"
    assert (victim.token, victim.folder.environment()) == (token, settings)
    assert not any(map(is_alive, old))

    last = victim.descendants()
    assert victim.stop(signal.SIGINT) == 0
    assert not any(map(is_alive, last))
    assert victim.folder.url() is None
    check_port(victim.port)
