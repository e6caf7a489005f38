"""A pack's values against limits, and a certificate's verdict from its packs."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from fits.methods.conformance.limits import Limit, LimitSet, property_label

Verdict = Literal["pass", "fail", "incomplete"]
Bound = Literal["minimum", "maximum"]

# Covers the rounding of a unit conversion, and is far below the last digit that any mill prints.
CONVERSION_TOLERANCE = 1e-9
LOAD_OF_STRESS = {"tensile_strength": "breaking_load", "yield_strength": "load_at_1_percent"}


@dataclass(frozen=True)
class Check:
    """One bound of one limit, in stored units. The margin is positive on the safe side."""

    property: str
    bound: Bound
    limit: float
    value: float | None
    margin: float | None
    verdict: Verdict
    source: str
    note: str | None = None


@dataclass(frozen=True)
class Conformance:
    """`reasons` says what could not be checked."""

    verdict: Verdict
    checks: tuple[Check, ...]
    reasons: tuple[str, ...]


def check_pack(values: Mapping[str, Any], limits: LimitSet) -> Conformance:
    """Check a pack's values (stored units, named as in PROPERTIES, with "chemistry" as {element: percent})."""
    checks = tuple(check for limit in limits.limits for check in _checks(values, limit))
    reasons = [limits.gap] if limits.gap else []
    reasons += dict.fromkeys(check.note for check in checks if check.verdict == "incomplete" and check.note)
    if not checks and not reasons:
        reasons.append("The cert gives none of the values that the specification limits.")
    verdicts = [check.verdict for check in checks]
    return Conformance(cert_verdict([*verdicts, "incomplete"] if reasons else verdicts), checks, tuple(reasons))


def cert_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    """The worst of the packs' verdicts: a fail outranks incomplete. A cert without packs is incomplete."""
    found = set(verdicts)
    if "fail" in found:
        return "fail"
    return "pass" if found == {"pass"} else "incomplete"


def _checks(values: Mapping[str, Any], limit: Limit) -> Iterable[Check]:
    value, note = _value(values, limit.property)
    bounds: tuple[tuple[Bound, float | None], ...] = (("minimum", limit.minimum), ("maximum", limit.maximum))
    for bound, edge in bounds:
        if edge is None:
            continue
        if value is not None:
            margin = value - edge if bound == "minimum" else edge - value
            if math.isclose(value, edge, rel_tol=CONVERSION_TOLERANCE):
                margin = 0.0
            yield Check(
                limit.property, bound, edge, value, margin, "fail" if margin < 0 else "pass", limit.source, note
            )
        elif limit.required:
            yield Check(limit.property, bound, edge, None, None, "incomplete", limit.source, note)


def _value(values: Mapping[str, Any], name: str) -> tuple[float | None, str | None]:
    """A stress may come from its load. A load never comes from a stress: the area behind that stress is unknown."""
    if (value := _given(values, name)) is not None:
        return value, None
    if name in LOAD_OF_STRESS:
        load, area = _given(values, LOAD_OF_STRESS[name]), _given(values, "area")
        if load is not None and area:
            return 1000 * load / area, f"Computed as the {property_label(LOAD_OF_STRESS[name])} over the pack's area."
    note = f"The cert gives no {property_label(name)}."
    if any(load == name and _given(values, stress) for stress, load in LOAD_OF_STRESS.items()):
        note += " It gives the stress, but the limit is on force: ask the mill for the load."
    return None, note


def _given(values: Mapping[str, Any], name: str) -> float | None:
    group, _, element = name.partition(".")
    value = (values.get(group) or {}).get(element) if element else values.get(name)
    return float(value) if value is not None and math.isfinite(value) else None
