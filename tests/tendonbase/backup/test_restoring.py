"""What a restore refuses, and that it then changes nothing. Each test's own transaction undoes the restore."""

import json
import zipfile

import pytest
from django.db import IntegrityError, connection

from materials.models import Curve, Organization, User, Wire
from tendonbase.backup import BackupError
from tendonbase.backup.archive import FORMAT, MANIFEST, checked_archive, new_archive
from tendonbase.backup.restoring import restore_backup
from tests.accounts import make_user
from tests.service import tendonbase

pytestmark = pytest.mark.django_db

LATER_MIGRATION = """
from django.db import migrations

class Migration(migrations.Migration):
    dependencies = [("materials", "0001_initial")]
    operations = [
        migrations.RunSQL("ALTER TABLE materials_wire ADD shout text NOT NULL DEFAULT ''"),
        migrations.RunSQL("UPDATE materials_wire SET shout = upper(label)"),
    ]
"""


@pytest.fixture(scope="module")
def backup(service, tmp_path_factory):
    file = tmp_path_factory.mktemp("backup") / "demo.zip"
    assert tendonbase("backup", file, "--data", service.data).returncode == 0
    return file


@pytest.fixture
def first_admin():
    make_user("First", "admin", is_superuser=True)
    connection.check_constraints()


def rewritten(backup, path, edit):
    """A copy that is a sound zip, after `edit(manifest, members)`."""
    with zipfile.ZipFile(backup) as original, zipfile.ZipFile(path, "w") as copy:
        members = {name: original.read(name) for name in original.namelist()}
        manifest = json.loads(members[MANIFEST])
        edit(manifest, members)
        for name, content in (members | {MANIFEST: json.dumps(manifest)}).items():
            copy.writestr(name, content)
    return path


def test_a_later_release_replaces_a_first_start_with_the_backup_and_migrates_it(
    backup, first_admin, settings, tmp_path, monkeypatch
):
    (tmp_path / "later_release").mkdir()
    (tmp_path / "later_release" / "__init__.py").touch()
    (tmp_path / "later_release" / "0001_shout.py").write_text(LATER_MIGRATION)
    monkeypatch.syspath_prepend(tmp_path)
    settings.MIGRATION_MODULES = {"dashboard": "later_release"}

    manifest = restore_backup(backup)

    assert Curve.objects.count() == manifest.tables["materials_curve"].rows > 0
    assert not User.objects.filter(username="first-admin").exists()
    assert {wire.shout == wire.label.upper() for wire in Wire.objects.raw("SELECT * FROM materials_wire")} == {True}
    assert Organization.objects.create(name="Next").pk > manifest.tables["materials_organization"].rows


def test_a_failure_at_the_last_step_leaves_the_database_as_it_was(backup, first_admin, tmp_path):
    def without_wires(manifest, members):
        members["tables/materials_wire.tsv"] = b""
        empty = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"
        manifest["tables"]["materials_wire"].update(rows=0, sha256=empty)

    with pytest.raises(IntegrityError):
        restore_backup(rewritten(backup, tmp_path / "copy", without_wires))
    assert ([user.username for user in User.objects.all()], Curve.objects.count()) == (["first-admin"], 0)


def test_a_database_with_one_record_is_refused(backup, wire):
    with pytest.raises(BackupError, match=r"already holds records \(in materials_wire\)"):
        restore_backup(backup)


def test_a_database_with_a_second_user_is_refused(backup, first_admin):
    make_user("First", "viewer")
    with pytest.raises(BackupError, match=r"already holds records \(in materials_user\)"):
        restore_backup(backup)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda manifest, _: manifest.update(format=FORMAT + 1), "Upgrade Tendonbase"),
        (lambda manifest, _: manifest["migrations"].append("fits.9999_later"), "fits.9999_later.*Upgrade Tendonbase"),
        (lambda _, members: members.update({"tables/fits_fit.tsv": b""}), "fits_fit does not match its checksum"),
        (lambda _, members: members.pop("tables/fits_fit.tsv"), "is damaged"),
    ],
)
def test_a_newer_or_altered_backup_is_refused(backup, tmp_path, edit, message):
    with pytest.raises(BackupError, match=message):
        restore_backup(rewritten(backup, tmp_path / "copy", edit))


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-100], lambda data: data[:500_000] + bytes(64) + data[500_064:]],
    ids=["empty", "cut short", "zeroed in the middle"],
)
def test_a_damaged_file_is_named(backup, tmp_path, damage):
    (tmp_path / "copy").write_bytes(damage(backup.read_bytes()))
    with pytest.raises(BackupError, match="copy is damaged"), checked_archive(tmp_path / "copy"):
        pass


def test_an_interrupted_backup_keeps_the_one_before_it(tmp_path):
    (tmp_path / "nightly").write_text("yesterday")
    with pytest.raises(KeyboardInterrupt), new_archive(tmp_path / "nightly"):
        raise KeyboardInterrupt
    assert [file.read_text() for file in tmp_path.iterdir()] == ["yesterday"]
