"""A specification as plain data, so that an organization can store its own."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from tendonbase.notices import InputError, Problem
from tendonbase.units import Dimension

# What a limit can be set on: its name in a message, and its dimension.
PROPERTIES: dict[str, tuple[str, Dimension | None]] = {
    "area": ("area", "area"),
    "diameter": ("diameter", "length"),
    "modulus": ("modulus", "stress"),
    "breaking_load": ("breaking load", "force"),
    "load_at_1_percent": ("load at 1 %", "force"),
    "tensile_strength": ("tensile strength", "stress"),
    "yield_strength": ("stress at 1 %", "stress"),
    "proof_stress_0_1": ("0.1 % proof stress", "stress"),
    "proof_stress_0_2": ("0.2 % proof stress", "stress"),
    "elongation_percent": ("elongation", None),
    "lay_length": ("lay length", "length"),
    "relaxation_1000h_percent": ("1000 h relaxation", None),
}
_ELEMENT = re.compile(r"chemistry\.(?:[A-Z][a-z]?|CEV)")
_LARGEST_LIMIT = 1e12


@dataclass(frozen=True)
class Limit:
    """Bounds on one property, in stored units. A limit that is not required is checked when its value is given."""

    property: str
    minimum: float | None = None
    maximum: float | None = None
    required: bool = True
    source: str = ""


@dataclass(frozen=True)
class LimitSet:
    """The limits that apply to a product. `gap` says why some are unknown; nothing passes while it is set."""

    limits: tuple[Limit, ...]
    gap: str | None = None


def property_dimension(name: str) -> Dimension | None:
    """The dimension of a limit's bounds, and of a check's value and margin. Percentages have none."""
    return PROPERTIES[name][1] if name in PROPERTIES else None


def property_label(name: str) -> str:
    return PROPERTIES[name][0] if name in PROPERTIES else f"{name.removeprefix('chemistry.')} content"


def limits_from_json(entries: object, default_source: str) -> LimitSet:
    """Validate a list of {property, minimum, maximum, required, source}. `dataclasses.asdict` is the inverse."""
    if not isinstance(entries, list | tuple) or not entries:
        raise InputError("invalid_limit", "Give a list of at least one limit.", "limits")
    problems = [
        Problem("invalid_limit", f"Limit {index + 1}: {fault}", f"limits.{index}")
        for index, entry in enumerate(entries)
        if (fault := _fault(entry))
    ]
    if problems:
        raise InputError.of(problems)
    return LimitSet(tuple(Limit(**{**entry, "source": entry.get("source") or default_source}) for entry in entries))


def _fault(entry: Any) -> str | None:
    known = [field.name for field in fields(Limit)]
    if not isinstance(entry, Mapping) or set(entry) - set(known):
        return f"give an object with no keys but {', '.join(known)}."
    name = entry.get("property")
    if not isinstance(name, str) or not (name in PROPERTIES or _ELEMENT.fullmatch(name)):
        return f'"property" must be one of {", ".join(PROPERTIES)}, or an element such as chemistry.P.'
    bounds = [entry[key] for key in ("minimum", "maximum") if entry.get(key) is not None]
    if not bounds:
        return "give a minimum, a maximum or both."
    if not all(type(bound) in (int, float) and 0 <= bound < _LARGEST_LIMIT for bound in bounds):
        return "a minimum or maximum must be a finite number, zero or more."
    if bounds[0] > bounds[-1]:
        return "the minimum is above the maximum."
    if not isinstance(entry.get("required", True), bool) or not isinstance(entry.get("source") or "", str):
        return '"required" must be true or false, and "source" must be text.'
    return None
