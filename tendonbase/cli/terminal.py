"""What the commands share: the data folder option, and printing text that is not ours."""

import re
from pathlib import Path

import click
from rich.console import Console
from rich.text import Text

CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")

data_option = click.option(
    "--data",
    type=click.Path(file_okay=False, readable=False, path_type=Path),
    help="The data folder. Default: TENDONBASE_DATA, else the system's usual place for application data.",
)


def printable(value: object) -> str:
    """File names and labels may hold escape sequences, which a terminal would obey."""
    return CONTROL_CHARACTERS.sub("?", str(value))


def plain(value: object, style: str = "") -> Text:
    """Text that rich will not read as markup or emoji codes."""
    return Text(printable(value), style=style)


def say(message: str, style: str = "", *, stderr: bool = False) -> None:
    """Print without breaking lines, so that paths and commands can be copied."""
    Console(stderr=stderr).print(plain(message, style), soft_wrap=True)
