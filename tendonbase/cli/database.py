"""Giving a command the instance's database, whether or not the instance is running."""

import os
import secrets
import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import click
import django
import psycopg
from django.db import Error, connection

from tendonbase.backup import BackupError
from tendonbase.cli.terminal import say
from tendonbase.embedded import FolderInUseError, StartupError
from tendonbase.embedded.application import embedded_servers
from tendonbase.embedded.environment import DataFolder

# Messages sent here go nowhere. The sweeper finds the queued rows once the service runs.
NO_BROKER = "memory://"


@contextmanager
def database(folder: DataFolder, *, create: bool = False) -> Iterator[None]:
    """Set Django up on DATABASE_URL or, like `up`, else on the folder's database. Failures become messages."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("Stopped."))
    try:
        with ExitStack() as cleanup:
            given = {name: value for name, value in os.environ.items() if value}
            if "DATABASE_URL" in given:
                say("Using the database in DATABASE_URL.", stderr=True)
            else:
                given = _embedded_settings(folder, cleanup, create=create) | given
            os.environ.update({"SECRET_KEY": secrets.token_hex(), "REDIS_URL": NO_BROKER} | given)
            os.environ["DJANGO_SETTINGS_MODULE"] = "tendonbase.settings"
            django.setup()
            cleanup.callback(connection.close)
            yield
    except (Error, psycopg.Error) as error:
        raise click.ClickException(f"The database failed: {error}") from error
    except (BackupError, StartupError, OSError) as error:
        raise click.ClickException(str(error)) from error


def _embedded_settings(folder: DataFolder, cleanup: ExitStack, *, create: bool) -> dict[str, str]:
    missing = StartupError(f"{folder.path} holds no database. Name the data folder with --data, or set DATABASE_URL.")
    if not (create or folder.cluster.exists()):
        raise missing
    try:
        cleanup.enter_context(folder.claimed())
    except FolderInUseError:
        if "DATABASE_URL" not in folder.environment():
            raise missing from None
        return folder.environment()
    say(f"No instance is running on {folder.path}; starting its database for this command.", stderr=True)
    [postgres] = embedded_servers(folder, {"REDIS_URL": NO_BROKER})
    cleanup.callback(postgres.stop)
    postgres.start()
    postgres.wait_until_ready()
    return folder.environment() | {"REDIS_URL": NO_BROKER}
