"""Other people's sample files and tables. They are not part of the project; tests that need them skip without them."""

import csv
import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("TENDONBASE_REFERENCE_DIR", Path(__file__).resolve().parents[2] / "shared"))


def _existing(path):
    if not path.exists():
        pytest.skip(f"{path.name} is not distributed with the project; set TENDONBASE_REFERENCE_DIR")
    return path


def sample(name):
    return _existing(SHARED / "samples" / name)


def reference_table(name):
    with _existing(SHARED / "reference" / name).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))
