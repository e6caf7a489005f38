"""Chen's (2016) whole study on a population's wires."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from fits.analyses import Outcome
from fits.analyses.mean_curve import KEY_VALUES, mean_values
from fits.analyses.regression import line_details, shareable_line
from fits.methods.bounds.mean_curve import mean_curve
from fits.methods.regression.chen_prediction import StudyLines, WirePrediction, grade_curves, predict_wire
from fits.methods.regression.chen_study import CHEN_GRADES, StudyRegression, chen_study
from fits.methods.regression.chen_wires import StudyWire
from fits.models import Analysis
from fits.populations.members import Member, load_members, measured_stress
from fits.populations.reporting import explaining, outcome
from materials.models import Wire
from tendonbase.notices import InputError, Notice
from tendonbase.units import in_both_systems

MOST_WIRES = 500
_VALUES = (*KEY_VALUES, "stress_at_4_percent")
_CARRIED = ("synthetic_data", "few_points", "modulus_assumed")


def run(analysis: Analysis) -> Outcome:
    settings = analysis.settings
    members = load_members(settings["population"], analysis.requested_by, None, properties=_VALUES, curves=True)
    members.keep([i for i, row in enumerate(members.rows) if row.grid or any(row.values.values())])
    members.require_any()
    if any(wire.kind == Wire.Kind.BAR for wire in members.wires.values()):
        raise InputError("bars_in_study", "The study reads yield at 1 % strain, and bars do not. Filter by kind.")
    if len(members.wires) > MOST_WIRES:
        detail = f"The population has {len(members.wires):,} wires, and a study takes {MOST_WIRES}. Narrow the filters."
        raise InputError("too_many_wires", detail, "population")
    groups = members.by_wire()
    wires, notices = _with_moduli([_study_wire(pk, rows) for pk, rows in groups.items()], settings)
    grades = settings.get("grades") or CHEN_GRADES
    with explaining(members):
        study = chen_study(wires, grades)

    names = {str(pk): {"specimen": None, "wire": pk, "label": wire.label} for pk, wire in members.wires.items()}
    shared = replace(study.lines, lines={name: line.rounded_inward() for name, line in study.lines.lines.items()})
    result = {
        "mean_modulus": shared.mean_modulus,
        "mean_ultimate_strain": shared.mean_ultimate_strain,
        "lines": asdict(shared),
        "regressions": [_equation(name, entry, None) for name, entry in study.regressions.items()],
        "design_curves": [asdict(grade_curves(shared, grade)) for grade in grades],
    }
    details = {
        "lines": asdict(study.lines),
        "regressions": [_equation(name, entry, names) for name, entry in study.regressions.items()],
        "design_curves": [asdict(curves) for curves in study.design_curves],
        "wires": [
            {**asdict(wire), **names[wire.label], "specimens": len(groups[int(wire.label)])} for wire in study.wires
        ],
    }
    return outcome(members, result, details, [*study.warnings, *notices])


def predict(analysis: Analysis, result: dict[str, Any], strengths: dict[str, Any]) -> WirePrediction:
    """From the part of a stored study that the caller may see, with whatever casts doubt on the study itself."""
    prediction = predict_wire(StudyLines.from_dict(result["lines"]), **strengths)
    doubts = [Notice(**warning) for warning in analysis.warnings if warning["code"] in _CARRIED]
    if analysis.stale:
        doubts.append(Notice("stale_source", "The study's members have changed since it was made. Run it again."))
    return replace(prediction, warnings=(*prediction.warnings, *doubts))


def _study_wire(pk: int, rows: Sequence[Member]) -> StudyWire:
    """It is labelled by its id, since two wires may have the same label."""
    values: dict[str, Any] = mean_values(rows, _VALUES)
    if tested := [row for row in rows if row.grid]:
        curve = mean_curve(measured_stress(tested))
        values |= {"strain": curve.strain, "stress": curve.mean}
    return StudyWire(str(pk), **values)


def _with_moduli(wires: list[StudyWire], settings: dict[str, Any]) -> tuple[list[StudyWire], list[Notice]]:
    modulus, lacking = settings.get("assumed_modulus"), sum(wire.modulus is None for wire in wires)
    if not lacking:
        return wires, []
    found = f"{lacking} of the {len(wires)} wires have no modulus"
    if modulus:
        notice = Notice("modulus_assumed", f"{found}, and are given {in_both_systems(modulus, 'stress')}.")
        return [replace(wire, modulus=wire.modulus or modulus) for wire in wires], [notice]
    detail = f"{found}, and both models need one. Report it on their specimens, or give an assumed modulus"
    if lacking == len(wires):
        raise InputError("modulus_missing", f"{detail} (assumed_modulus).", "assumed_modulus")
    return wires, [Notice("modulus_missing", f"{detail}.")]


def _equation(name: str, entry: StudyRegression, names: dict[str, Any] | None) -> dict[str, Any]:
    fit, line = entry.regression, None
    if fit:
        details = line_details(fit, [names[label] for label in entry.wires]) if names else {}
        line = shareable_line(fit, entry.x, entry.y) | details
    return {"name": name, "equation": entry.equation, "x": entry.x, "y": entry.y, "line": line, "reason": entry.reason}
