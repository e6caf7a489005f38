"""`tendonbase upload` against a real instance, with synthetic files."""

import re
import uuid

import numpy as np
import pytest
from click.testing import CliRunner

from tendonbase.cli import main
from tendonbase.cli.client import Client
from tendonbase.embedded.ports import HOST, reserve_port
from tendonbase.units import KSI
from tests.curve_files import zipped

MODULUS = 200_000.0
AREA = 20.0


def write_test(path, headings="Strain (mm/mm),Load (kN)"):
    """A synthetic power curve with a known modulus. The noise makes each file a new one to the server."""
    strain = np.linspace(0, 0.05, 1500)
    stress = MODULUS * strain * (0.02 + 0.98 / (1 + (MODULUS * strain / 1650) ** 10) ** 0.1)
    stress += np.random.default_rng(list(str(path).encode())).normal(0, 0.05, strain.size)
    np.savetxt(path, np.column_stack([strain, stress * AREA / 1000]), "%.7f", ",", header=headings, comments="")
    return path


def upload(*arguments):
    return CliRunner().invoke(main, ["upload", *map(str, arguments)], catch_exceptions=False)


def shown(label, result):
    value, unit = re.search(rf"{label} +([\d,.]+) +(\S+)", result.stdout).groups()
    return float(value.replace(",", "")), unit


@pytest.fixture
def file(tmp_path):
    return write_test(tmp_path / "synthetic.csv")


@pytest.fixture
def label():
    return f"synthetic {uuid.uuid4().hex[:8]}"


@pytest.fixture
def local(service, label):
    return ["--data", service.data, "--wire", label]


def wires(service, label):
    return service.client.get("wires/", params={"label": label}).json()["results"]


def test_it_shows_the_properties_and_every_fit(file, local):
    result = upload(file, *local, "--area", AREA)
    assert result.exit_code == 0, result.output
    assert shown("Modulus", result) == (pytest.approx(MODULUS, rel=0.01), "MPa")
    assert all(method in result.stdout for method in ("least squares", "mattock", "three point"))


def test_us_units_apply_to_options_and_results(file, local):
    result = upload(file, *local, "--units", "us", "--area", AREA / 25.4**2)
    assert shown("Modulus", result) == (pytest.approx(MODULUS / KSI, rel=0.01), "ksi")


def test_a_new_label_makes_one_wire_that_is_then_found_by_label_or_id(service, tmp_path, label):
    options = ["--url", service.url, "--token", service.token, "--area", AREA, "--kind", "bar"]
    assert f'Created the bar "{label}"' in upload(write_test(tmp_path / "a.csv"), "--wire", label, *options).stdout
    [wire] = wires(service, label)
    for name, reference in (("b.csv", label), ("c.csv", wire["id"])):
        assert upload(write_test(tmp_path / name), "--wire", reference, *options).exit_code == 0
    assert [each["kind"] for each in wires(service, label)] == ["bar"]
    assert len(service.client.get("specimens/", params={"wire": wire["id"]}).json()["results"]) == 3


def test_a_mistyped_id_makes_no_wire(service, file):
    result = upload(file, "--data", service.data, "--wire", 987654321)
    assert (result.exit_code, wires(service, "987654321")) == (1, [])
    assert "no wire with the id or label 987654321" in result.stderr


def test_a_refused_file_is_explained_and_leaves_no_wire(service, file, local, label):
    result = upload(file, *local)
    assert (result.exit_code, wires(service, label)) == (1, [])
    assert "area" in result.stderr
    assert "{" not in result.stderr


def test_a_refused_file_does_not_stop_the_others(tmp_path, file, local):
    (tmp_path / "nothing.csv").touch()
    result = upload(tmp_path / "nothing.csv", file, *local, "--area", AREA)
    assert result.exit_code == 1
    assert re.search(r"nothing\.csv: .*empty", result.stderr)
    assert "Modulus" in result.stdout


def test_column_options_reach_the_reader(tmp_path, local):
    file = write_test(tmp_path / "odd.csv", "Ch1 (mm/mm),Ch2 (kN)")
    result = upload(file, *local, "--area", AREA, "--strain-column", "Ch1 (mm/mm)", "--load-column", "Ch2 (kN)")
    assert shown("Modulus", result)[0] == pytest.approx(MODULUS, rel=0.01)


def test_names_and_labels_are_neither_markup_nor_escape_sequences(service, tmp_path, label):
    file = write_test(tmp_path / "[bold]:smile:\x1b[2J.csv")
    result = upload(file, "--data", service.data, "--wire", f"[/red]{label}", "--area", AREA)
    assert "[bold]:smile:?[2J.csv" in result.stdout
    assert f"[/red]{label}" in result.stdout


def test_a_curve_that_no_worker_takes_is_reported_as_stored(file, local, monkeypatch):
    get = Client.get
    monkeypatch.setattr(Client, "get", lambda *arguments, **params: get(*arguments, **params) | {"status": "queued"})
    result = upload(file, *local, "--area", AREA, "--timeout", 0)
    assert result.exit_code == 1
    assert "is stored, but still queued" in result.stderr


def test_a_wrong_token_is_explained(file, local):
    result = upload(file, *local, "--token", "wrong")
    assert result.exit_code == 1
    assert "does not accept the token" in result.stderr


def test_the_local_token_is_not_sent_to_another_server(file, local):
    with reserve_port() as closed:
        result = upload(file, *local, "--url", f"http://{HOST}:{closed.getsockname()[1]}")
    assert "give --token" in result.stderr


def test_a_server_that_is_down_is_named(file):
    with reserve_port() as closed:
        url = f"http://{HOST}:{closed.getsockname()[1]}"
        result = upload(file, "--wire", "W", "--url", url, "--token", "any")
    assert result.exit_code == 1
    assert f"No answer from {url}" in result.stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--wire", "W"], "No instance is running"),
        ([], "either --wire"),
        (["--wire", "W", "--specimen", 1], "either --wire"),
        (["--wire", "W", "--field", "heat"], "NAME=VALUE"),
        (["--wire", "W", "--url", "127.0.0.1:8000"], "not a web address"),
    ],
)
def test_mistakes_in_the_options_are_explained(file, tmp_path, options, message):
    result = upload(file, "--data", tmp_path / "unused", *options)
    assert result.exit_code != 0
    assert message in result.stderr


def test_a_zip_is_followed_to_a_result_for_each_file(file, local, tmp_path):
    (tmp_path / "tests.zip").write_bytes(zipped({"good.csv": file.read_bytes(), "bad.csv": b""}))
    result = upload(tmp_path / "tests.zip", *local, "--area", AREA)
    assert shown("Modulus", result) == (pytest.approx(MODULUS, rel=0.01), "MPa")
    assert (result.exit_code, "bad.csv: The file is empty" in " ".join(result.stderr.split())) == (1, True)
