"""`tendonbase up` as a user runs it."""

import signal
import socket
from contextlib import closing

import psutil
import pytest

from tendonbase.embedded.children import is_alive
from tendonbase.embedded.ports import HOST, reserve_port
from tests.service import CHILDREN, Service, eventually, python, tendonbase


def refusal(*arguments, **settings):
    result = tendonbase("up", *arguments, **settings)
    assert result.returncode == 1
    assert "Traceback" not in result.stderr
    return result.stderr


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    """Shared, so that the cluster is made only once."""
    return tmp_path_factory.mktemp("data")


def test_it_says_where_it_serves_and_how_to_sign_in_without_printing_secrets(service):
    assert f"ready at {service.url}/" in service.output
    for secret in (service.folder.token_file, service.folder.password_file):
        assert str(secret) in service.output
        assert secret.read_text().strip() not in service.output
        assert secret.stat().st_mode & 0o777 == 0o600


def test_each_child_has_a_log_and_a_pid_file(service):
    direct = {child.pid for child in psutil.Process(service.process.pid).children()}
    assert {service.pid(child) for child in CHILDREN} == direct
    assert all(service.folder.log_file(child).exists() for child in CHILDREN)


def test_manage_py_works_beside_it(service):
    result = python("manage.py", "migrate", "--check", TENDONBASE_DATA=str(service.data))
    assert result.returncode == 0, result.stderr


def test_a_second_start_on_the_same_data_is_refused_and_harms_nothing(service):
    before = [service.pid(child) for child in CHILDREN]
    assert f"already running at {service.url}" in refusal("--data", service.data, "--port", service.port)
    assert [service.pid(child) for child in CHILDREN] == before
    assert service.folder.url() == service.url
    assert service.healthy()


def test_a_busy_port_is_named(tmp_path):
    with socket.create_server((HOST, 0)) as other:
        port = other.getsockname()[1]
        assert f"Port {port} is already in use" in refusal("--data", tmp_path, "--port", port)


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    assert "as the data folder: Not a directory" in refusal("--data", tmp_path / "file" / "data", "--port", 0)


@pytest.mark.parametrize(("name", "scheme"), [("DATABASE_URL", "postgresql"), ("REDIS_URL", "redis")])
def test_a_given_server_that_does_not_answer_is_named_without_its_password(tmp_path, name, scheme):
    with reserve_port() as closed:
        url = f"{scheme}://user:hunter2@{HOST}:{closed.getsockname()[1]}/0"
        message = refusal("--data", tmp_path, "--port", 0, **{name: url})
    assert f"Cannot connect to {name}" in message
    assert "hunter2" not in message


@pytest.mark.parametrize("stop_signal", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_while_starting_stops_every_child(stop_signal, data):
    if signal.getsignal(signal.SIGHUP) == signal.SIG_IGN and stop_signal == signal.SIGHUP:
        pytest.skip("under nohup, the hang-up signal is ignored on purpose")
    with closing(Service(data=data)) as service:
        service.launch()
        eventually(lambda: service.pid("bootstrap") or service.process.poll())
        processes = service.descendants()
        assert service.stop(stop_signal) == 0
        assert not any(map(is_alive, processes))
