"""The mean of a population's curves, with its scatter and the key points that a fit of it needs."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from statistics import fmean

from fits.analyses import Outcome
from fits.methods.bounds.mean_curve import mean_curve
from fits.models import Analysis
from fits.populations.members import Member, load_members, measured_stress
from fits.populations.reporting import FEWEST_SHARED, outcome
from fits.populations.selection import CURVE

KEY_VALUES = ("modulus", "yield_strength", "stress_at_1_5_percent", "tensile_strength", "strain_at_max_load")


def mean_values(rows: Sequence[Member], names: Sequence[str]) -> dict[str, float | None]:
    """Each over the members that have it."""
    known = {name: [value for row in rows if (value := row.values[name]) is not None] for name in names}
    return {name: fmean(values) if values else None for name, values in known.items()}


def run(analysis: Analysis) -> Outcome:
    members = load_members(analysis.settings["population"], analysis.requested_by, CURVE, properties=KEY_VALUES)
    members.require_any()
    result = asdict(mean_curve(measured_stress(members.rows)))
    result["key_points"] = {**mean_values(members.rows, KEY_VALUES), "yield_strain": members.yield_strain}
    details = {name: result.pop(name) for name in ("minimum", "maximum")}
    # Once a curve has ended, or where few have a key value, a figure rests on fewer than all the members.
    behind = [result["n"][-1], *(sum(value is not None for value in members.column(name)) for name in KEY_VALUES)]
    return replace(outcome(members, result, details), gives_members_away=any(0 < n < FEWEST_SHARED for n in behind))
