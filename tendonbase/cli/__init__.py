"""The `tendonbase` command. Each subcommand is a module of this package, added to the group here."""

import click

from tendonbase import __version__
from tendonbase.cli.up import up
from tendonbase.cli.upload import upload


@click.group(commands=[up, upload], context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def main() -> None:
    """Test records of prestressing steel: run the service and work with it."""
