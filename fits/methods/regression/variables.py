"""What can be regressed: measured properties, fitted constants, and the terms that Chen (2016) derives from them."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from math import isfinite
from statistics import fmean
from typing import Literal

from fits.methods.curves.base import YIELD_STRAIN
from tendonbase.notices import InputError

# A specimen's or a wire's values by name, in MPa: its properties, and the constants of its fits as they are stored.
Row = Mapping[str, float | None]


@dataclass(frozen=True)
class Variable:
    label: str
    kind: Literal["property", "constant", "derived"]
    is_stress: bool
    computed_from: tuple[str, ...] = ()  # For a constant: in Mattock's procedure, or Chen's three-point one.
    model: str | None = None  # The fit that a row needs for it.
    formula: Callable[[Row], float] | None = None


def _get(row: Row, name: str) -> float:
    if (value := value_of(name, row)) is None:
        raise KeyError(name)
    return value


def _knee_stress(row: Row) -> float:
    return _get(row, "K") * (row.get("fpy") or _get(row, "yield_strength"))


def _elastic_ratio(row: Row) -> float:
    modulus = row.get("E") or _get(row, "modulus")
    return (row.get("yield_strain") or YIELD_STRAIN) * modulus / _get(row, "knee_stress")


_KEY_POINTS = ("modulus", "knee_stress", "tensile_strength", "strain_at_max_load")
PCI_KEY_VALUES = ("modulus", "stress_at_1_5_percent", "tensile_strength", "strain_at_max_load")

VARIABLES = {
    "modulus": Variable("Modulus", "property", True),
    # For wire and strand, it is the stress at 1 % under another name.
    "yield_strength": Variable("Yield strength", "property", True, ("stress_at_1_percent",)),
    "stress_at_1_percent": Variable("Stress at 1 %", "property", True),
    "stress_at_1_5_percent": Variable("Stress at 1.5 %", "property", True),
    "stress_at_4_percent": Variable("Stress at 4 %", "property", True),
    "proof_stress_0_1": Variable("0.1 % proof stress", "property", True),
    "proof_stress_0_2": Variable("0.2 % proof stress", "property", True),
    "tensile_strength": Variable("Tensile strength", "property", True),
    "strain_at_max_load": Variable("Strain at maximum load", "property", False),
    "elongation": Variable("Elongation", "property", False),
    "E": Variable("Power formula E", "constant", True, ("modulus",), "power"),
    "K": Variable("Power formula K", "constant", False, ("knee_stress", "yield_strength"), "power"),
    "Q": Variable("Power formula Q", "constant", False, _KEY_POINTS, "power"),
    "R": Variable("Power formula R", "constant", False, ("Q", "yield_strength"), "power"),
    "A": Variable("Power formula A", "constant", True, ("E", "Q"), "power"),
    "B": Variable("Power formula B", "constant", True, ("E", "Q"), "power"),
    "C": Variable("Power formula C", "constant", False, ("E", "knee_stress"), "power"),
    "D": Variable("Power formula D", "constant", False, ("R",), "power"),
    "f_star": Variable("PCI form f*", "constant", True, PCI_KEY_VALUES, "pci"),
    "a": Variable("PCI form a", "constant", True, PCI_KEY_VALUES, "pci"),
    "b": Variable("PCI form b", "constant", False, PCI_KEY_VALUES, "pci"),
    # The knee is read off the curve, and K from the knee; the formula only undoes that division.
    "knee_stress": Variable("Knee stress, K fpy", "derived", True, (), "power", _knee_stress),
    "elastic_ratio": Variable("E εpy / (K fpy)", "derived", False, ("modulus", "knee_stress"), "power", _elastic_ratio),
    "strength_gain": Variable(
        "Tensile strength − stress at 1.5 %",
        "derived",
        True,
        ("tensile_strength", "stress_at_1_5_percent"),
        formula=lambda row: _get(row, "tensile_strength") - _get(row, "stress_at_1_5_percent"),
    ),
    "yield_ratio": Variable(
        "Yield strength / tensile strength",
        "derived",
        False,
        ("yield_strength", "tensile_strength"),
        formula=lambda row: _get(row, "yield_strength") / _get(row, "tensile_strength"),
    ),
}


def variable(name: str, field: str = "x") -> Variable:
    if name not in VARIABLES:
        raise InputError("unknown_variable", f'There is no variable "{name}". Use: {", ".join(VARIABLES)}.', field)
    return VARIABLES[name]


def value_of(name: str, row: Row) -> float | None:
    """The row's own value, else the variable's formula. None where the row cannot say."""
    value, formula = row.get(name), variable(name).formula
    if value is None and formula:
        try:
            value = formula(row)
        except (KeyError, ZeroDivisionError):
            return None
    return float(value) if value is not None and isfinite(value) else None


def sources(name: str) -> frozenset[str]:
    """The variable, and everything that it is computed from, however indirectly."""
    return frozenset([name]).union(*(sources(source) for source in variable(name).computed_from))


def shared_sources(x: str, y: str) -> tuple[str, ...]:
    """What both are computed from. If anything, a good fit between them is partly arithmetic."""
    shared = sources(x) & sources(y)
    return tuple(name for name in VARIABLES if name in shared)


def group_means(rows: Sequence[Row], groups: Sequence[Hashable], names: Sequence[str]) -> dict[Hashable, Row]:
    """Each wire's mean of each named variable, over its specimens that have one."""
    members: dict[Hashable, list[Row]] = {}
    for group, row in zip(groups, rows, strict=True):
        members.setdefault(group, []).append(row)

    def mean(name: str, replicates: list[Row]) -> float | None:
        known = [value for row in replicates if (value := value_of(name, row)) is not None]
        return fmean(known) if known else None

    return {group: {name: mean(name, replicates) for name in names} for group, replicates in members.items()}
