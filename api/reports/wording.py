"""Numbers, names and constants as a report prints them."""

from collections.abc import Mapping, Sequence
from math import floor, log10
from typing import Any

from api.base.plotting import axis_label
from api.reports.blocks import Column, Grid
from tendonbase.units import Dimension, UnitSystem

ABSENT = "–"
ABCD_FORMULA = "f = ε [A + B / (1 + (C ε)^D)^(1/D)] ≤ fpu"
MATTOCK_FORMULA = "f = E ε [Q + (1 − Q) / (1 + (E ε / (K fpy))^R)^(1/R)] ≤ fpu"
POWER_CONSTANTS: dict[str, Dimension | None] = {
    "A": "stress",
    "B": "stress",
    "C": None,
    "D": None,
    "E": "stress",
    "K": None,
    "Q": None,
    "R": None,
    "fpy": "stress",
    "fpu": "stress",
}


def figures(value: float | None, count: int = 5, *, signed: bool = False) -> str:
    """To so many significant figures, but never fewer than the whole number has, and without an exponent."""
    if not value:
        return ABSENT if value is None else "0"
    text = fixed(value, max(0, count - 1 - floor(log10(abs(value)))), signed=signed)
    return text.rstrip("0").rstrip(".") if "." in text else text


def fixed(value: float | None, decimals: int = 1, *, signed: bool = False) -> str:
    if value is None:
        return ABSENT
    sign = "+" if signed and round(value, decimals) else ""
    return f"{value:{sign}z,.{decimals}f}".replace("-", "−")


def quantity(value: float | None, dimension: Dimension, system: UnitSystem) -> str:
    """`value` is already in the system's units. Empty if there is none."""
    return "" if value is None else f"{figures(value)} {system.label(dimension)}"


def strain_percent(strain: float | None) -> str:
    return ABSENT if strain is None else f"{figures(100 * strain, 4)} %"


def words(name: str | None) -> str:
    return capital((name or "").replace("_", " "))


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def constants_grid(
    lead: Sequence[Column], rows: Sequence[tuple[Sequence[str], Mapping[str, Any]]], system: UnitSystem
) -> Grid:
    """Power curves in both forms, one to a row, after the cells that name each."""
    widths = {"K": 0.9, "Q": 1.3}
    columns = [
        Column(axis_label(name, unit, system), widths.get(name, 1), True) for name, unit in POWER_CONSTANTS.items()
    ]
    cells = [[*names, *(figures(constants.get(name)) for name in POWER_CONSTANTS)] for names, constants in rows]
    return Grid([*lead, *columns], cells)
