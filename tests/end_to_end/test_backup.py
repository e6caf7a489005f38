"""`tendonbase backup`, `restore`, `verify` and `refit` as a user runs them."""

import hashlib
from contextlib import contextmanager

import psycopg
import pytest

from tendonbase.backup.archive import is_backup
from tendonbase.embedded.application import embedded_servers
from tendonbase.embedded.environment import DataFolder
from tests.curve_files import zipped
from tests.service import eventually, running, tendonbase
from tests.trials.external import INITDB, system_postgres
from tests.trials.traffic import Traffic, query


def every_table(url):
    """A digest of each table's rows, and each sequence's position. When a migration ran is not part of a backup."""
    with psycopg.connect(url) as connection:
        connection.execute("SET TIME ZONE 'UTC'")
        contents = {}
        for (name,) in connection.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'").fetchall():
            shown = "app || name" if name == "django_migrations" else "to_jsonb(t)::text"
            rows = sorted(connection.execute(f'SELECT {shown} FROM "{name}" t').fetchall())
            contents[name] = (len(rows), hashlib.sha256(repr(rows).encode()).hexdigest())
        return contents | dict(connection.execute("SELECT sequencename, last_value FROM pg_sequences").fetchall())


def succeeds(*arguments, **settings):
    result = tendonbase(*arguments, **settings)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@contextmanager
def opened(data):
    """The URL of a stopped instance's database."""
    folder = DataFolder(data)
    with folder.claimed():
        postgres, _ = embedded_servers(folder, {})
        with running(postgres):
            yield postgres.url


def test_a_backup_taken_during_uploads_restores_into_a_new_folder_that_can_be_verified(service, tmp_path):
    file, data = tmp_path / "all records.zip", tmp_path / "new data"
    with Traffic(service, pause_s=0.02) as traffic:
        traffic.await_more()
        before = list(traffic.curves)
        succeeds("backup", file, "--data", service.data)
    assert file.stat().st_mode & 0o777 == 0o600
    assert list(tmp_path.iterdir()) == [file]
    assert is_backup(file)

    succeeds("restore", file, "--data", data)
    with opened(data) as url:
        stored = query(url, "SELECT curve_id FROM materials_specimen WHERE wire_id = %s", traffic.wire)
        assert set(before) <= {curve for (curve,) in stored}
        # Rows that are written together are all in the snapshot, or none of them is.
        assert not query(url, "SELECT id FROM materials_curve EXCEPT SELECT curve_id FROM fits_reduction")
        done = "SELECT id FROM fits_reduction WHERE status = 'done'"
        assert not query(url, f"{done} EXCEPT SELECT reduction_id FROM fits_fit")
        assert not query(url, f"SELECT reduction_id FROM fits_fit WHERE automatic EXCEPT {done}")
        query(
            url,
            "UPDATE materials_sourcefile SET name = 'heat 7.csv', content = set_byte(content, 40, 0) "
            "WHERE id = (SELECT source_id FROM materials_curve WHERE id = %s)",
            before[0],
        )
    result = tendonbase("verify", "--data", data)
    assert (result.returncode, result.stdout.count("Damaged:")) == (1, 1)
    assert "heat 7.csv" in result.stdout
    assert not list((data / "run").glob("*.pid"))
    eventually(traffic.settled)


@pytest.mark.skipif(not INITDB, reason="needs the system's PostgreSQL: apt install postgresql")
def test_every_table_crosses_from_the_embedded_database_to_an_external_one(service, tmp_path):
    service.client.post("wires/", json={"label": 'Prüf\\N "tab\t" 鋼', "kind": "bar", "notes": "two\r\nlines\n\\."})
    deleted = service.client.post("wires/", json={"label": "Deleted", "kind": "bar"}).json()["id"]
    service.client.delete(f"wires/{deleted}/").raise_for_status()

    def backup_at_rest():
        source = service.folder.environment()["DATABASE_URL"]
        # For minutes after any write, the sweeper keeps stamping the results that it checks for staleness.
        query(source, "UPDATE fits_analysis SET checked_at = now() + interval '1 day'")
        before = every_table(source)
        succeeds("backup", tmp_path / "backup", "--data", service.data)
        return before == every_table(source) and before

    original = eventually(backup_at_rest)
    with system_postgres() as url:
        succeeds("restore", tmp_path / "backup", DATABASE_URL=url)
        assert every_table(url) == original


def test_refit_gives_new_fits_through_the_workers_and_keeps_the_old(service):
    traffic = Traffic(service)
    curve = service.wait(f"curves/{traffic.send_one()}/")["id"]
    traffic.query("UPDATE fits_reduction SET method_version = '0' WHERE curve_id = %s", curve)
    assert "Queued 1 curve" in succeeds("refit", "--data", service.data)
    assert service.wait(f"curves/{curve}/")["status"] == "done"
    assert traffic.query("SELECT count(*) FROM fits_fit WHERE curve_id = %s", curve) == [(6,)]


def test_a_folder_without_a_database_is_named_and_left_unmade(tmp_path):
    result = tendonbase("backup", tmp_path / "backup", "--data", tmp_path / "mistyped")
    assert (result.returncode, list(tmp_path.iterdir())) == (1, [])
    assert "mistyped holds no database" in result.stderr


def test_a_backup_does_not_replace_a_file_of_another_kind(tmp_path):
    content = zipped({"heat 7.csv": b"Load (kN),Strain"})
    (tmp_path / "tests.zip").write_bytes(content)
    result = tendonbase("backup", tmp_path / "tests.zip")
    assert (result.returncode, (tmp_path / "tests.zip").read_bytes()) == (1, content)
    assert "tests.zip exists and is not a Tendonbase backup" in result.stderr
