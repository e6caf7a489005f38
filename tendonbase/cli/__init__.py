"""The `tendonbase` command. The subcommands live in this package's modules, and join the group here."""

import click

from tendonbase import __version__
from tendonbase.cli.maintenance import backup, refit, restore, verify
from tendonbase.cli.up import up
from tendonbase.cli.upload import upload


@click.group(
    commands=[up, upload, backup, restore, verify, refit], context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(__version__)
def main() -> None:
    """Test records of prestressing steel: run the service and work with it."""
