"""The lower bound of a population's curves, with its design curve, or of one property."""

from collections.abc import Sequence
from dataclasses import asdict
from statistics import fmean
from typing import Any

from fits.analyses import Outcome
from fits.methods.bounds.curve_bound import CurveBound, curve_bound
from fits.methods.bounds.design_curve import design_curve
from fits.methods.bounds.design_table import design_table
from fits.methods.bounds.diagnostics import Diagnostic
from fits.methods.bounds.sample_bound import tolerance_bound
from fits.methods.curves import StressStrainCurve
from fits.methods.summary import summarise
from fits.models import Analysis
from fits.populations.members import Members, load_members, measured_stress
from fits.populations.reporting import explaining, outcome, screening_notices, unknown_batch_notices
from fits.populations.selection import CURVE
from fits.populations.specified import Specified, published_counterpart, specified_strengths
from fits.populations.variables import load_one_variable
from fits.references import resolve
from tendonbase.notices import InputError, Notice

_NOT_A_CURVE = Notice("not_a_curve", "This is the bound of one property. Bound the whole curve for a design curve.")


def run(analysis: Analysis) -> Outcome:
    settings = analysis.settings
    options = {name: settings[name] for name in ("method", "content", "confidence")}
    bound_of = _of_property if settings.get("property") else _of_curves
    return bound_of(analysis, {**options, "batch_name": settings["batch_by"]})


def _of_property(analysis: Analysis, options: dict[str, Any]) -> Outcome:
    name, by = analysis.settings["property"], options["batch_name"]
    members = load_one_variable(analysis.settings, analysis.requested_by)
    values = members.column(name)
    with explaining(members):
        bound = tolerance_bound(values, members.batches(by), **options)
    result = _fields(bound) | {"property": name, "design_curve": None, "why_no_design_curve": asdict(_NOT_A_CURVE)}
    result["diagnostics"] = _checks(bound.diagnostics, shared=True)
    details = {
        "diagnostics": _checks(bound.diagnostics, shared=False),
        "outliers": _outliers(members, bound.diagnostics, None),
        "histogram": asdict(summarise(values))["histogram"],
    }
    return outcome(members, result, details, [*bound.warnings, *_sampling_notices(members, by)])


def _of_curves(analysis: Analysis, options: dict[str, Any]) -> Outcome:
    by = options["batch_name"]
    members = load_members(analysis.settings["population"], analysis.requested_by, CURVE, properties=["modulus"])
    members.require_any()
    with explaining(members):
        stress = measured_stress(members.rows)
        bound = curve_bound(stress, members.batches(by), yield_strain=members.yield_strain, **options)
    design, reason, notices = _design(analysis, members, bound)

    def diagnostics(shared: bool) -> list[dict[str, Any]]:
        return [{"strain": at.strain, "checks": _checks(at.checks, shared=shared)} for at in bound.diagnostics]

    result = _fields(bound) | {"property": None, "diagnostics": diagnostics(shared=True), "design_curve": design}
    result["why_no_design_curve"] = asdict(reason) if reason else None
    details = {
        "diagnostics": diagnostics(shared=False),
        "outliers": [found for at in bound.diagnostics for found in _outliers(members, at.checks, at.strain)],
    }
    return outcome(members, result, details, [*bound.warnings, *notices, *_sampling_notices(members, by)])


def _sampling_notices(members: Members, by: str) -> list[Notice]:
    return [*screening_notices(members), *unknown_batch_notices(members, by)]


def _design(
    analysis: Analysis, members: Members, bound: CurveBound
) -> tuple[dict[str, Any] | None, Notice | None, list[Notice]]:
    """The design curve or the reason that there is none, and the warnings of either."""
    settings = analysis.settings
    try:
        specified = specified_strengths(
            members, settings.get("specified_tensile_strength"), settings.get("specified_yield_strength")
        )
    except InputError as error:
        return _no_design(Notice(error.code, error.detail))
    moduli = [modulus for modulus in members.column("modulus") if modulus]
    design = design_curve(
        bound,
        modulus=fmean(moduli) if moduli else None,
        yield_strength=specified.yield_strength,
        tensile_strength=specified.tensile_strength,
    )
    if design.curve is None:
        assert design.reason
        advice = ""
        if settings["batch_by"] == "heat" and not all(row.heat for row in members.rows):
            advice = " Specimens of one wire that name no heat count as one heat: record each one's heat."
        return _no_design(Notice(design.reason.code, design.reason.detail + advice))
    name, other, doubts = _compared_curve(analysis, members, specified)
    table = design_table(design.curve, bound, other)
    reach = (other.ultimate_strain or 1.0) if other else -1.0
    stress = design.curve.stress(bound.strain).tolist()
    published = [float(other.stress(strain)) if other and strain <= reach else None for strain in bound.strain]
    stored = {
        "id": analysis.pk,
        "model": "power",
        "constants": design.curve.constants,
        "specified_tensile_strength": specified.tensile_strength,
        "specified_yield_strength": specified.yield_strength,
        "pinned_to_bound": design.pinned_to_bound,
        "largest_gap_percent": design.largest_gap_percent,
        "excess_below_yield_percent": design.excess_below_yield_percent,
        "published_name": name,
        "stress": stress,
        "published": published,
        "gain": [None if theirs is None else ours - theirs for ours, theirs in zip(stress, published, strict=True)],
        "table": [asdict(row) for row in table],
    }
    return stored, None, [*specified.warnings, *design.warnings, *doubts]


def _no_design(reason: Notice) -> tuple[None, Notice, list[Notice]]:
    return None, reason, [Notice("no_design_curve", f"There is no design curve. {reason.detail}")]


def _compared_curve(
    analysis: Analysis, members: Members, specified: Specified
) -> tuple[str | None, StressStrainCurve | None, list[Notice]]:
    if reference := analysis.settings.get("compare_with"):
        chosen = resolve(reference, analysis.requested_by)
        return chosen.name, chosen.curve, chosen.warnings_for("The curve compared with")
    entry = published_counterpart(members, specified)
    return (entry.key, entry.curve, []) if entry else (None, None, [])


def _fields(bound: Any) -> dict[str, Any]:
    return {name: value for name, value in asdict(bound).items() if name != "warnings"}


def _checks(checks: Sequence[Diagnostic], *, shared: bool) -> list[dict[str, Any]]:
    """With the mean and sd, an outlier test's statistic gives the most extreme member's value."""
    stored = [{name: value for name, value in asdict(check).items() if name != "flagged"} for check in checks]
    return [{**c, "statistic": None} if shared and c["name"].startswith("outliers") else c for c in stored]


def _outliers(members: Members, checks: Sequence[Diagnostic], strain: float | None) -> list[dict[str, Any]]:
    return [
        {"specimen": members.rows[i].id, "label": members.rows[i].label, "check": check.name, "strain": strain}
        for check in checks
        for i in check.flagged
    ]
