"""Published figures, named for their first author. docs/sources.md gives the credits and the misprints."""

import csv
from importlib.resources import files


def published_table(name: str) -> list[dict[str, str]]:
    """The rows of one of this package's CSV files, such as "chen_specimens"."""
    return list(csv.DictReader(files(__name__).joinpath(f"{name}.csv").read_text(encoding="utf-8").splitlines()))
