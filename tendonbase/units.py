"""The two unit systems. Everything is stored and computed in the SI one."""

from dataclasses import dataclass
from typing import Literal

Dimension = Literal["stress", "length", "area", "force", "moment", "mass"]

# Exact by definition (NIST Special Publication 811, appendix B), in stored units.
INCH = 25.4
POUND = 453.59237
KIP = 4.4482216152605
KSI = KIP * 1000 / INCH**2


@dataclass(frozen=True)
class UnitSystem:
    name: str
    units: dict[Dimension, tuple[str, float]]

    def label(self, dimension: Dimension) -> str:
        return self.units[dimension][0]

    def factor(self, dimension: Dimension | None) -> float:
        """One of this system's units, in stored units. A pure number has no dimension."""
        return self.units[dimension][1] if dimension else 1.0


SI = UnitSystem(
    "si",
    {
        "stress": ("MPa", 1.0),
        "length": ("mm", 1.0),
        "area": ("mm²", 1.0),
        "force": ("kN", 1.0),
        "moment": ("kN·m", 1.0),
        "mass": ("g", 1.0),
    },
)
US = UnitSystem(
    "us",
    {
        "stress": ("ksi", KSI),
        "length": ("in", INCH),
        "area": ("in²", INCH**2),
        "force": ("kip", KIP),
        "moment": ("kip·ft", KIP * 12 * INCH / 1000),
        "mass": ("lb", POUND),
    },
)
SYSTEMS = {system.name: system for system in (SI, US)}


def in_both_systems(value: float, dimension: Dimension) -> str:
    """'1,675.4 MPa (243 ksi)': stored messages are read in either system."""
    si, us = (f"{float(f'{value / s.factor(dimension):.5g}'):,.10g} {s.label(dimension)}" for s in (SI, US))
    return f"{si} ({us})"
