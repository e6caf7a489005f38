"""One property over a population, as a whole and by a facet."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from fits.analyses import Outcome
from fits.methods.summary import summarise
from fits.models import Analysis
from fits.populations.grouping import GROUPINGS, grouped
from fits.populations.reporting import FEWEST_SHARED, outcome
from fits.populations.variables import load_one_variable
from tendonbase.notices import InputError

MOST_GROUPS = 2000


def shareable(summary: Mapping[str, Any]) -> dict[str, Any]:
    """A range, percentiles and a histogram are made of single members' values."""
    return {name: summary[name] for name in summary if name not in ("minimum", "maximum", "percentiles", "histogram")}


def run(analysis: Analysis) -> Outcome:
    settings = analysis.settings
    name, by, bins = settings["property"], settings.get("group_by"), settings.get("bins")
    column = GROUPINGS[by].column if by else None
    members = load_one_variable(settings, analysis.requested_by, columns=[column] if column else [])
    details = asdict(summarise(members.column(name), bins=bins))
    result = {"property": name, "group_by": by, **shareable(details)}
    if by:
        groups = grouped(members, by)
        if len(groups) > MOST_GROUPS:
            detail = f"There are {len(groups):,} groups, and a summary takes {MOST_GROUPS:,}. Narrow the filters."
            raise InputError("too_many_groups", detail, "group_by")
        details["groups"] = [
            {"key": g.key, "label": g.label, **asdict(summarise([row.values[name] for row in g.rows], bins=bins))}
            for g in groups
        ]
        # All or none: one group withheld could be worked out from the rest and the whole.
        if not GROUPINGS[by].names_records and all(len(group.rows) >= FEWEST_SHARED for group in groups):
            result["groups"] = [shareable(group) for group in details["groups"]]
    return outcome(members, result, details)
