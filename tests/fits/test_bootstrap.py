from django.core.management import call_command

from materials.models import User


def test_the_first_password_stays_on_file_until_it_is_changed(db, tmp_path):
    files = {"token_file": tmp_path / "token", "password_file": tmp_path / "password"}
    for _ in range(2):
        call_command("bootstrap", **files)
    admin = User.objects.get()
    assert admin.check_password(files["password_file"].read_text().strip())
    admin.set_password("another long one")
    admin.save()
    call_command("bootstrap", **files)
    assert [file.name for file in tmp_path.iterdir()] == ["token"]
