"""The specified minimum strengths that a population's design curve is held to."""

from dataclasses import dataclass
from math import isclose

from fits.methods.published import PUBLISHED, PublishedCurve
from fits.populations.criteria import NOMINAL_TOLERANCE
from fits.populations.members import Members
from fits.populations.reporting import grades
from materials.models import Wire
from tendonbase.notices import InputError, Notice

# fpy/fpu, as in Skogman et al. (1988), Table 1. Of its two ratios for bars, this is the lower: deformed bars'.
_YIELD_RATIOS = {Wire.RelaxationClass.LOW.value: 0.90, Wire.RelaxationClass.STRESS_RELIEVED.value: 0.85, "": 0.90}
_BAR_YIELD_RATIO = 0.80


@dataclass(frozen=True)
class Specified:
    tensile_strength: float
    yield_strength: float
    warnings: tuple[Notice, ...] = ()


def specified_strengths(members: Members, tensile_strength: float | None, yield_strength: float | None) -> Specified:
    """Those given, else the wires'. Raises InputError if the wires do not agree on one product."""
    wires = members.wires.values()
    if len({wire.yield_strain for wire in wires}) > 1:
        raise InputError("mixed_kinds", "Bars yield at another strain than wire and strand. Filter by kind.")
    fpu = tensile_strength or _one_grade(members)
    if yield_strength:
        return Specified(fpu, yield_strength)
    bars = any(wire.kind == Wire.Kind.BAR for wire in wires)
    classes = {wire.relaxation_class for wire in wires}
    ratio = _BAR_YIELD_RATIO if bars else min(_YIELD_RATIOS[name] for name in classes)
    if not bars and len(classes) == 1 and "" not in classes:
        return Specified(fpu, ratio * fpu)
    why = "as for deformed bars" if bars else "because the wires do not all state one relaxation class"
    detail = f"The specified yield is taken as {ratio:.2f} fpu, {why}. Give a specified yield strength to change it."
    return Specified(fpu, ratio * fpu, (Notice("yield_ratio_assumed", detail),))


def _one_grade(members: Members) -> float:
    grade, *others = grades(members)
    if grade and not others:
        return grade
    code, found = ("mixed_grades", "mixes grades") if others else ("no_grade", "has no grade")
    advice = "Give its wires one grade, or give a specified tensile strength."
    raise InputError(code, f"A design curve is held to one grade, and the population {found}. {advice}")


def published_counterpart(members: Members, specified: Specified) -> PublishedCurve | None:
    """Devalapura and Tadros's curve for the same steel, if they give one."""
    kinds = {wire.kind for wire in members.wires.values()}
    for entry in PUBLISHED.values():
        pairs = (entry.grade, specified.tensile_strength), (entry.curve.yield_strength or 0, specified.yield_strength)
        same_steel = kinds == {entry.kind} and all(isclose(*pair, rel_tol=NOMINAL_TOLERANCE) for pair in pairs)
        if same_steel and entry.key.startswith("devalapura-1992/"):
            return entry
    return None
