"""One comparison of a reference value with ours."""

import csv
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from fits.methods.tables import published_table

INDEPENDENT = "Independent computation"


@dataclass(frozen=True)
class Tolerance:
    """The wider of the two applies."""

    absolute: float = 0.0
    percent: float = 0.0

    def around(self, value: float) -> float:
        return max(self.absolute, abs(value) * self.percent / 100)

    def __str__(self) -> str:
        parts = [f"{self.percent:g} %"] if self.percent else []
        return " or ".join(parts + ([plain(self.absolute)] if self.absolute else []))


@dataclass(frozen=True)
class Check:
    """Without a tolerance, `reference` is a limit that ours must not pass. None is a value that we failed to give."""

    what: str
    source: str
    reference: float
    ours: float | None
    tolerance: Tolerance | None
    count: int = 1

    @property
    def share_used(self) -> float:
        """Of the tolerance, or of the limit."""
        if self.ours is None:
            return float("inf")
        if self.tolerance is None:
            return self.ours / self.reference
        return abs(self.ours - self.reference) / self.tolerance.around(self.reference)

    @property
    def holds(self) -> bool:
        return self.share_used <= 1 + 1e-9


def plain(value: float) -> str:
    """Without an exponent or trailing zeros."""
    return f"{value:,.9f}".rstrip("0").rstrip(".")


def last_digit(printed: str) -> float:
    return 10.0 ** -len(printed.partition(".")[2])


def as_printed(what: str, source: str, printed: str, ours: float | None) -> Check:
    """Ours must round to the figure."""
    return Check(what, source, float(printed), ours, Tolerance(last_digit(printed) / 2))


def worst(what: str, source: str, tolerance: Tolerance, rows: Iterable[tuple[str, float, float | None]]) -> Check:
    """A table of (label, reference, ours), summarised by the row that uses most of its tolerance."""
    checks = [Check(f"{what}: {label}", source, reference, ours, tolerance) for label, reference, ours in rows]
    # Rounded, so that a tie goes to the first row on every machine.
    return replace(max(checks, key=lambda check: round(check.share_used, 3)), count=len(checks))


def numbers(row: Mapping[str, str], label: str = "") -> dict[str, float]:
    return {name: float(value) for name, value in row.items() if name != label and value}


def keyed_table(name: str, label: str) -> dict[str, dict[str, float]]:
    return {row[label]: numbers(row, label) for row in published_table(name)}


def reference_table(folder: Path, name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((folder / "reference" / name).read_text(encoding="utf-8").splitlines()))
