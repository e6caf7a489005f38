"""`tendonbase up`: the whole service from one data folder."""

import shlex
import time
from contextlib import suppress
from pathlib import Path

import click

from tendonbase.cli.terminal import data_option
from tendonbase.embedded import StartupError


@click.command()
@data_option
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 picks a free one.")
@click.option("--demo", is_flag=True, help="Load published and synthetic example records, once.")
def up(data: Path | None, port: int, demo: bool) -> None:
    """Run the database, broker, workers and web server until Ctrl-C.

    PostgreSQL and Valkey are embedded. Set DATABASE_URL or REDIS_URL to use a server of your own instead.
    """
    # Imported here so that the client commands start quickly.
    from tendonbase.embedded.environment import DataFolder
    from tendonbase.embedded.supervisor import StopRequestedError, Supervisor

    started = time.monotonic()
    folder = DataFolder(data)
    supervisor = Supervisor(folder, _report)
    _report(f"Data folder: {folder.path}")
    try:
        with supervisor.serving(port, demo=demo) as url:
            ready = click.style(f"Tendonbase is ready at {url}/", bold=True)
            password = f"the password from: cat {shlex.quote(str(folder.password_file))}"
            _report(
                f"\n{ready} ({time.monotonic() - started:.1f} s)\n"
                f"  Sign in    as admin, with {password if folder.password_file.exists() else 'your password'}\n"
                f"  API docs   {url}/api/v1/docs/\n"
                f"  API token  cat {shlex.quote(str(folder.token_file))}\n"
                f"  Admin      {url}/admin/\n"
                f"  Logs       {folder.logs}\n"
                "Press Ctrl-C to stop."
            )
            supervisor.watch()
    except StopRequestedError:
        _report("Stopped.")
    except (StartupError, OSError) as error:
        raise click.ClickException(str(error)) from error


def _report(message: str) -> None:
    # The service must outlive a closed terminal or pipe.
    with suppress(OSError):
        click.echo(message)
