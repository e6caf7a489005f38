"""How far a reference curve lies from a population's curves."""

from dataclasses import asdict
from typing import Any

import numpy as np

from fits.analyses import Outcome
from fits.methods.bounds.deviation import DeviationRange, deviation
from fits.methods.bounds.mean_curve import mean_curve
from fits.methods.grid import STRAIN_GRID
from fits.models import Analysis
from fits.populations.members import load_members, measured_stress
from fits.populations.reporting import outcome
from fits.populations.selection import CURVE
from fits.references import resolve


def run(analysis: Analysis) -> Outcome:
    reference = resolve(analysis.settings["curve"], analysis.requested_by)
    members = load_members(analysis.settings["population"], analysis.requested_by, CURVE)
    members.require_any()
    stress = measured_stress(members.rows)
    found = deviation(reference.curve, stress, yield_strain=members.yield_strain)

    def extremes(span: DeviationRange | None, named: bool) -> dict[str, Any] | None:
        points = asdict(span) if span else {}
        for point in points.values():
            member = members.rows[point.pop("row")]
            # With its strain, a percentage gives the stress of one test.
            point |= {"specimen": member.id, "label": member.label} if named else {"strain": None}
        return points or None

    strain = STRAIN_GRID[1 : np.searchsorted(STRAIN_GRID, found.last_strain, side="right")]
    theirs, tests = reference.curve.stress(strain), stress[:, 1 : strain.size + 1]
    # Past its end the mean would be of a few survivors.
    mean = [*mean_curve(stress).mean[1:], *[None] * strain.size][: strain.size]

    def percent_above(measured: Any) -> list[float | None]:
        pairs = zip(theirs.tolist(), measured, strict=True)
        return [100 * (given / test - 1) if test and test > 0 else None for given, test in pairs]

    spans = {"all_strains": found.all_strains, "from_yield": found.from_yield}
    result = {name: extremes(span, named=False) for name, span in spans.items()} | {
        "n": found.n,
        "reference_name": reference.name,
        "yield_strain": found.yield_strain,
        "strain": strain.tolist(),
        "reference": theirs.tolist(),
        "mean": mean,
        "from_mean_percent": percent_above(mean),
    }
    details = {name: extremes(span, named=True) for name, span in spans.items()} | {
        "lowest_percent": percent_above(np.nanmax(tests, axis=0).tolist()),
        "highest_percent": percent_above(np.nanmin(tests, axis=0).tolist()),
    }
    return outcome(members, result, details, [*found.warnings, *reference.warnings_for("The reference curve")])
