"""Curves for a new wire or a grade from the lines of a stored study. Stresses are in MPa."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from fits.methods import chen_equations
from fits.methods.chen_equations import ChenLines, RegressedCurve
from fits.methods.curves.constants import STRESS, check_number
from fits.methods.regression.linear import Line
from fits.methods.samples import percent
from tendonbase.notices import InputError, Notice
from tendonbase.units import in_both_systems


@dataclass(frozen=True)
class Equation:
    number: str  # In Chen (2016).
    x: str
    y: str
    needs: str


EQUATIONS = {
    "knee_from_yield": Equation("4-2", "yield_strength", "knee_stress", "a curve that the power formula fits"),
    "sharpness_from_ratio": Equation("4-3", "elastic_ratio", "R", "a curve, and Eq. 4-2"),
    "knee_from_f4": Equation("4-4", "stress_at_4_percent", "knee_stress", "a curve to 4 % strain"),
    "yield_from_f4": Equation("4-5", "stress_at_4_percent", "yield_strength", "the stresses at 1 % and 4 % strain"),
    "f_star_from_strength": Equation("5-6", "tensile_strength", "f_star", "a fit of the PCI form"),
    "a_from_hardening": Equation("5-7", "strength_gain", "a", "a fit of the PCI form"),
    "stress_at_1_5_from_f4": Equation(
        "5-9", "stress_at_4_percent", "stress_at_1_5_percent", "the stresses at 1.5 % and 4 % strain"
    ),
}


@dataclass(frozen=True)
class StudyLines:
    """All that a prediction needs. Store `asdict(lines)` as JSON, and read it back with `from_dict`."""

    lines: dict[str, Line]  # By the names of EQUATIONS: only those that the wires could give.
    mean_modulus: float
    mean_ultimate_strain: float

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        lines = {name: Line(**line) for name, line in stored["lines"].items()}
        return cls(lines, stored["mean_modulus"], stored["mean_ultimate_strain"])


@dataclass(frozen=True)
class ModelCurve:
    """The constants of one model, as `build_curve` takes them, or the reason that there are none."""

    model: str
    constants: dict[str, float] | None
    reason: str | None = None
    max_error_percent: float | None = None  # Against the wire's mean curve, if it has one.
    key_point_error_percent: float | None = None  # The largest against the wire's own key values.
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class PredictedValue:
    name: str  # A name in VARIABLES.
    value: float
    interval: tuple[float, float]  # The 95 % prediction interval for a new wire.


@dataclass(frozen=True)
class WirePrediction:
    power: ModelCurve
    pci: ModelCurve
    values: tuple[PredictedValue, ...]
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class GradeCurves:
    grade: float
    power: ModelCurve
    pci: ModelCurve


NOT_A_BOUND = Notice(
    "not_a_lower_bound", "Regressed curves describe an average wire. About half of all wires will be weaker in places."
)


def predict_wire(
    study: StudyLines,
    *,
    tensile_strength: float,
    yield_strength: float | None = None,
    stress_at_1_5_percent: float | None = None,
    modulus: float | None = None,
    ultimate_strain: float | None = None,
) -> WirePrediction:
    """Both models from strength values. The study's means stand in for a missing modulus or ultimate strain."""
    given = {"yield_strength": yield_strength, "stress_at_1_5_percent": stress_at_1_5_percent, "modulus": modulus}
    check_number(tensile_strength, STRESS, "tensile_strength")
    for field, value in given.items():
        if value is not None:
            check_number(value, STRESS, field)
    warnings = [NOT_A_BOUND]
    if modulus is None:
        modulus = study.mean_modulus
        warnings.append(
            Notice("modulus_assumed", f"The study's mean modulus is used: {in_both_systems(modulus, 'stress')}.")
        )
    if ultimate_strain is None:
        ultimate_strain = study.mean_ultimate_strain
        detail = f"The study's mean strain at maximum load is used: {percent(round(ultimate_strain, 4))}."
        warnings.append(Notice("ultimate_strain_assumed", detail))

    power = ModelCurve("power", None, "The power formula needs the wire's yield strength.")
    pci = ModelCurve("pci", None, "The PCI form needs the wire's stress at 1.5 % strain.")
    predictors = {"f_star_from_strength": tensile_strength}
    if yield_strength is not None:
        predictors["knee_from_yield"] = yield_strength
        power = _regressed(
            study,
            "power",
            ("knee_from_yield", "sharpness_from_ratio"),
            lambda lines: chen_equations.wire_power_curve(
                modulus, yield_strength, tensile_strength, ultimate_strain, lines
            ),
        )
    if stress_at_1_5_percent is not None:
        predictors["a_from_hardening"] = tensile_strength - stress_at_1_5_percent
        pci = _regressed(
            study,
            "pci",
            ("f_star_from_strength", "a_from_hardening"),
            lambda lines: chen_equations.wire_pci_curve(
                modulus, stress_at_1_5_percent, tensile_strength, ultimate_strain, lines
            ),
        )
    curves = {"knee_from_yield": power, "f_star_from_strength": pci, "a_from_hardening": pci}
    values = tuple(
        PredictedValue(EQUATIONS[name].y, study.lines[name].at(x), study.lines[name].interval(x, new_point=True))
        for name, x in predictors.items()
        if curves[name].constants
    )
    return WirePrediction(power, pci, values, (*warnings, *power.warnings, *pci.warnings))


def grade_curves(study: StudyLines, grade: float) -> GradeCurves:
    """Chen's design curves for a grade, which is taken as the stress at 4 % strain."""
    check_number(grade, STRESS, "grade")
    power = _regressed(
        study, "power", ("knee_from_f4", "yield_from_f4"), lambda lines: chen_equations.grade_power_curve(grade, lines)
    )
    pci = _regressed(
        study, "pci", ("stress_at_1_5_from_f4",), lambda lines: chen_equations.grade_pci_curve(grade, lines)
    )
    return GradeCurves(grade, power, pci)


def missing_equation(name: str) -> str:
    return f"Eq. {EQUATIONS[name].number} needs at least 3 different wires with {EQUATIONS[name].needs}."


def _regressed(
    study: StudyLines, model: str, needed: tuple[str, ...], build: Callable[[ChenLines], RegressedCurve]
) -> ModelCurve:
    if missing := [name for name in needed if name not in study.lines]:
        return ModelCurve(model, None, missing_equation(missing[0]))
    own: dict[str, Any] = {
        name: chen_equations.Line(line.slope, line.intercept, (line.x_min, line.x_max))
        for name, line in study.lines.items()
    }
    try:
        # The printed lines only fill places that `build` does not read: it reads those in `needed`.
        result = build(replace(chen_equations.PRINTED, design_modulus=study.mean_modulus, **own))
    except InputError as error:
        return ModelCurve(model, None, error.detail)
    return ModelCurve(model, result.curve.constants, warnings=result.warnings)
