"""What a pack of prestressing steel can be. One table, for files and for JSON alike."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from tendonbase.notices import Problem
from tendonbase.units import INCH, KIP, KSI, Dimension, in_both_systems


@dataclass(frozen=True)
class Range:
    """Stored units. Wide enough for a failing pack, from 2 mm wire to 75 mm bar; too narrow for a wrong unit."""

    label: str
    dimension: Dimension | None
    low: float
    high: float

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high

    def show(self, value: float) -> str:
        return in_both_systems(value, self.dimension) if self.dimension else f"{value:g} %"


PACK_RANGES = {
    "area": Range("area", "area", 3, 4600),
    "diameter": Range("diameter", "length", 1.9, 80),
    "modulus": Range("modulus", "stress", 145_000, 240_000),
    "breaking_load": Range("breaking load", "force", 5, 4900),
    "load_at_1_percent": Range("load at 1 %", "force", 5, 4900),
    "tensile_strength": Range("tensile strength", "stress", 350, 2800),
    "yield_strength": Range("stress at 1 %", "stress", 330, 2400),
    "proof_stress_0_1": Range("0.1 % proof stress", "stress", 330, 2600),
    "proof_stress_0_2": Range("0.2 % proof stress", "stress", 330, 2600),
    "elongation_percent": Range("elongation", None, 0.5, 45),
    "lay_length": Range("lay length", "length", 30, 600),
    "relaxation_1000h_percent": Range("1000 h relaxation", None, 0.1, 25),
}
PRODUCT_RANGES = {
    "grade": Range("grade", "stress", 600, 2600),
    "nominal_diameter": PACK_RANGES["diameter"],
    "nominal_area": PACK_RANGES["area"],
}
RANGES = PACK_RANGES | PRODUCT_RANGES
LOAD_OVER_AREA = Range("load over area", "stress", 600, 2800)
# Percent by mass; the default leaves room for stainless strand.
ELEMENT_MAXIMUM = {"C": 2.0, "Si": 3.0, "P": 0.2, "S": 0.4, "B": 0.05, "N": 1.0, "V": 1.5, "Al": 2.0, "CEV": 10.0}
OTHER_ELEMENT_MAXIMUM = 30.0
MAX_STRAIN = 0.45

# The units in which mills state each kind of value: (name, system, size in stored units).
USUAL_UNITS: dict[Dimension | None, tuple[tuple[str, str | None, float], ...]] = {
    "area": (("mm²", "si", 1.0), ("in²", "us", INCH**2)),
    "length": (("mm", "si", 1.0), ("in", "us", INCH)),
    "force": (("kN", "si", 1.0), ("N", "si", 0.001), ("kip", "us", KIP), ("lbf", "us", KIP / 1000)),
    "stress": (
        ("MPa", "si", 1.0),
        ("GPa", "si", 1000.0),
        ("ksi", "us", KSI),
        ("psi", "us", KSI / 1000),
        ("Mpsi", "us", KSI * 1000),
    ),
    None: (("%", None, 1.0), ("a ratio", None, 100.0)),
}


def element_range(symbol: str) -> Range:
    return Range(f"{symbol} content", None, 0, ELEMENT_MAXIMUM.get(symbol, OTHER_ELEMENT_MAXIMUM))


def implausible(expected: Range, value: float, written: float | None = None) -> str | None:
    """Why a value (stored units) cannot be right, with the likely cause. `written` is the number as it was typed."""
    if expected.holds(value):
        return None
    if not math.isfinite(value):
        return f"The {expected.label} is not a finite number."
    number = value if written is None else written
    fitting = [name for name, _, size in USUAL_UNITS[expected.dimension] if expected.holds(number * size)]
    cause = f"Is it in {' or '.join(fitting)}?" if fitting else "Check its unit and its decimal mark."
    return (
        f"The {expected.label}, {expected.show(value)}, is outside the plausible {expected.show(expected.low)} "
        f"to {expected.show(expected.high)}. {cause.replace('in a ratio', 'a ratio rather than a percentage')}"
    )


def pack_problems(values: Mapping[str, Any], written: Mapping[str, float] | None = None) -> list[Problem]:
    """Everything implausible about a pack (stored units): each value alone, then the values against each other."""
    faults = {
        name: implausible(expected, values[name], (written or {}).get(name))
        for name, expected in PACK_RANGES.items()
        if values.get(name) is not None
    }
    sound = {name: values[name] for name, fault in faults.items() if not fault}
    for symbol, percent in (values.get("chemistry") or {}).items():
        faults[f"chemistry.{symbol}"] = implausible(element_range(symbol), percent)
    faults |= _contradictions(sound)
    faults["strain"] = _points_fault(values.get("strain") or (), values.get("load") or (), sound.get("breaking_load"))
    return [Problem("implausible_value", fault, name) for name, fault in faults.items() if fault]


def _contradictions(values: Mapping[str, float]) -> dict[str, str]:
    faults = {}
    area = values.get("area")
    for name in ("breaking_load", "load_at_1_percent"):
        if area and name in values and not LOAD_OVER_AREA.holds(stress := 1000 * values[name] / area):
            faults[name] = (
                f"The {PACK_RANGES[name].label} over the area is {LOAD_OVER_AREA.show(stress)}, which no "
                "prestressing steel has. The load or the area is probably in another unit."
            )
    for lower, upper in (("load_at_1_percent", "breaking_load"), ("yield_strength", "tensile_strength")):
        if values.get(lower, 0) > values.get(upper, math.inf):
            faults[lower] = f"The {PACK_RANGES[lower].label} is above the {PACK_RANGES[upper].label}. Are they swapped?"
    # Three-wire strand fills 0.65 of its circle, seven-wire strand 0.78, and a wire all of it.
    if area and "diameter" in values and not 0.4 <= area / (math.pi * values["diameter"] ** 2 / 4) <= 1.25:
        faults["diameter"] = (
            f"A diameter of {in_both_systems(values['diameter'], 'length')} does not go with an area of "
            f"{in_both_systems(area, 'area')}. Is it the diameter of one wire of the strand, or in another unit?"
        )
    return faults


def _points_fault(strain: Any, load: Any, breaking_load: float | None) -> str | None:
    if len(strain) != len(load):
        return f"There are {len(strain)} strains and {len(load)} loads; give one load for each strain."
    if not all(0 <= value <= MAX_STRAIN for value in strain):
        return f"A strain lies outside 0 to {MAX_STRAIN}. Strain is a ratio: 1 % is 0.01."
    if any(later <= earlier for earlier, later in pairwise(strain)):
        return "The strains of the load-strain points must rise from each point to the next."
    highest = 1.02 * breaking_load if breaking_load else PACK_RANGES["breaking_load"].high
    if not all(0 <= value <= highest for value in load):
        return "A load of the load-strain points is negative or above the breaking load. Check its unit."
    return None
