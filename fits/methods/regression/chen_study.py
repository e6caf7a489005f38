"""Chen's (2016) study on any set of wires: fit both models, regress their constants, and predict them back. MPa."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from fits.methods.curves.power import mattock_constants
from fits.methods.regression.chen_prediction import (
    EQUATIONS,
    NOT_A_BOUND,
    GradeCurves,
    ModelCurve,
    StudyLines,
    grade_curves,
    missing_equation,
    predict_wire,
)
from fits.methods.regression.chen_wires import POWER_KEY_VALUES, StudyWire, completed, fit_pci, fit_power, with_errors
from fits.methods.regression.linear import POINTS_NEEDED, Line, Regression
from fits.methods.regression.ranking import regress_variables
from fits.methods.regression.variables import Row
from tendonbase.notices import InputError, Notice
from tendonbase.units import KSI

CHEN_GRADES = tuple(grade * KSI for grade in range(250, 301, 10))
# Eq. 4-3 on each wire's fitted R. No prediction uses it: it shows how much of that equation's R² is arithmetic.
FITTED_SHARPNESS = "fitted_sharpness_from_ratio"
# A study's warnings are shared with it, so they say what a model needs. A wire's own reason may quote its values.
_POWER_NEEDS = "a curve with its modulus, yield strength, tensile strength and strain at maximum load"
_PCI_NEEDS = (
    "the modulus, stress at 1.5 %, tensile strength and strain at maximum load of a steel that is elastic to 0.7 %"
)


@dataclass(frozen=True)
class StudyRegression:
    equation: str
    x: str  # Names in VARIABLES.
    y: str
    wires: tuple[str, ...]  # The label of each point.
    regression: Regression | None
    reason: str | None


@dataclass(frozen=True)
class WireResult:
    label: str
    values: dict[str, float | None]
    power_fitted: ModelCurve
    pci_fitted: ModelCurve
    power_regressed: ModelCurve
    pci_regressed: ModelCurve


@dataclass(frozen=True)
class ChenStudy:
    wires: tuple[WireResult, ...]
    regressions: dict[str, StudyRegression]
    lines: StudyLines
    design_curves: tuple[GradeCurves, ...]
    warnings: tuple[Notice, ...]


def chen_study(wires: Sequence[StudyWire], grades: Sequence[float] = CHEN_GRADES) -> ChenStudy:
    """Do every step that the wires' values allow, and give the reason for each step that they do not."""
    wires = [completed(wire) for wire in wires]
    powers, pcis = [fit_power(wire) for wire in wires], [fit_pci(wire) for wire in wires]
    fitted = [wire for wire, power, pci in zip(wires, powers, pcis, strict=True) if power.constants or pci.constants]
    if len(fitted) < POINTS_NEEDED:
        detail = (
            f"The study needs at least {POINTS_NEEDED} wires that a model fits; found {len(fitted)} of {len(wires)}."
        )
        raise InputError("too_few_wires", f"{detail} The PCI form needs {_PCI_NEEDS}.", "population")

    labels = [wire.label for wire in wires]
    rows: list[Row] = [
        {**wire.values, **(pci.constants or {}), **(power.constants or {})}
        for wire, power, pci in zip(wires, powers, pcis, strict=True)
    ]
    regressions = {name: _regress(name, rows, labels) for name in EQUATIONS}
    knee = regressions["knee_from_yield"].regression
    solved_again = [_solved_again(wire, knee.line) if knee else {} for wire in wires]
    regressions["sharpness_from_ratio"] = _regress("sharpness_from_ratio", solved_again, labels)
    lines = StudyLines(
        {name: entry.regression.line for name, entry in regressions.items() if entry.regression},
        fmean(wire.needed("modulus")[0] for wire in fitted),
        fmean(wire.needed("strain_at_max_load")[0] for wire in fitted),
    )
    as_fitted = [{**again, "R": row.get("R")} for again, row in zip(solved_again, rows, strict=True)]
    regressions[FITTED_SHARPNESS] = _regress("sharpness_from_ratio", as_fitted, labels)
    results = tuple(
        WireResult(wire.label, wire.values, power, pci, *_predicted(wire, lines))
        for wire, power, pci in zip(wires, powers, pcis, strict=True)
    )
    designs = tuple(grade_curves(lines, grade) for grade in grades)
    return ChenStudy(results, regressions, lines, designs, _warnings(results, regressions))


def _regress(name: str, rows: Sequence[Row], labels: Sequence[str]) -> StudyRegression:
    equation = EQUATIONS[name]
    empty = StudyRegression(equation.number, equation.x, equation.y, (), None, missing_equation(name))
    try:
        regression, used = regress_variables(rows, equation.x, equation.y)
    except InputError:
        return empty
    return replace(empty, wires=tuple(labels[i] for i in used), regression=regression, reason=None)


def _solved_again(wire: StudyWire, knee: Line) -> Row:
    """Mattock's constants with K from Eq. 4-2. Chen's Eq. 4-3 follows from these R, not from the fitted ones."""
    try:
        modulus, fpy, fpu, end = wire.needed(*POWER_KEY_VALUES)
        return mattock_constants(modulus, fpy, fpu, end, knee.at(fpy) / fpy).constants
    except InputError:
        return {}


def _predicted(wire: StudyWire, lines: StudyLines) -> tuple[ModelCurve, ModelCurve]:
    try:
        modulus, fpu, end = wire.needed("modulus", "tensile_strength", "strain_at_max_load")
        prediction = predict_wire(
            lines,
            tensile_strength=fpu,
            yield_strength=wire.yield_strength,
            stress_at_1_5_percent=wire.stress_at_1_5_percent,
            modulus=modulus,
            ultimate_strain=end,
        )
    except InputError as error:
        return ModelCurve("power", None, error.detail), ModelCurve("pci", None, error.detail)
    return with_errors(prediction.power, wire), with_errors(prediction.pci, wire)


def _warnings(wires: Sequence[WireResult], regressions: dict[str, StudyRegression]) -> tuple[Notice, ...]:
    warnings = [NOT_A_BOUND]
    for model, needs, fits in (
        ("power formula", _POWER_NEEDS, [w.power_fitted for w in wires]),
        ("PCI form", _PCI_NEEDS, [w.pci_fitted for w in wires]),
    ):
        if unfitted := sum(fit.constants is None for fit in fits):
            detail = f"The {model} was not fitted to {unfitted} of the {len(wires)} wires. It needs {needs}."
            warnings.append(Notice("wires_not_fitted", detail))
    for entry in regressions.values():
        if entry.reason:
            warnings.append(Notice("regression_missing", entry.reason))
        elif entry.regression:
            warnings += [notice for notice in entry.regression.warnings if notice.code == "few_points"]
    solved, own = (regressions[name].regression for name in ("sharpness_from_ratio", FITTED_SHARPNESS))
    if solved and own and solved.r_squared is not None and own.r_squared is not None:
        detail = (
            f"Eq. 4-3 has R² {solved.r_squared:.2f} because R is first solved again with K from Eq. 4-2, which makes "
            f"the fit partly arithmetic. On the wires' own fitted R it has R² {own.r_squared:.2f}."
        )
        warnings.append(Notice("sharpness_solved_again", detail))
    return tuple(dict.fromkeys(warnings))
