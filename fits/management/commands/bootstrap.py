import secrets
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand
from django.db import transaction

from materials.models import Organization, Role, Token, User
from tendonbase.embedded.environment import write_private

ADMIN = "admin"


class Command(BaseCommand):
    help = "Migrate, and make the first organization and its admin if there are none. Safe to run at every start."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--token-file", type=Path, required=True, help="Where the admin's token is kept.")
        parser.add_argument("--password-file", type=Path, help="Where a new admin's password is written.")
        parser.add_argument("--demo", action="store_true", help="Load the demonstration records, once.")

    def handle(self, *args: Any, token_file: Path, password_file: Path | None, demo: bool, **options: Any) -> None:
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        with transaction.atomic():
            admin = User.objects.filter(is_superuser=True, is_active=True).order_by("pk").first()
            admin = admin or _first_admin(password_file)
            if not (token_file.exists() and Token.valid(token_file.read_text().strip())):
                write_private(token_file, Token.issue(user=admin, name="First token")[1] + "\n")
        if password_file and password_file.exists() and not admin.check_password(password_file.read_text().strip()):
            password_file.unlink()
        if demo:
            # Imported here, because an ordinary start should not wait for SciPy.
            from fits.demo import load_demo

            load_demo()


def _first_admin(password_file: Path | None) -> User:
    organization = Organization.objects.order_by("pk").first() or Organization.objects.create(name="My organization")
    admin = User.objects.filter(username=ADMIN).first() or User(username=ADMIN, organization=organization)
    admin.role, admin.is_superuser, admin.is_staff, admin.is_active = Role.ADMIN, True, True, True
    password = secrets.token_urlsafe(15) if password_file else None
    admin.set_password(password)
    admin.save()
    admin.tokens.update(revoked=True)
    if password_file and password:
        write_private(password_file, password + "\n")
    return admin
