"""Chen's (2016) regressions across tie wires, and the curves they give for a wire or a grade. Stresses are in MPa."""

from collections.abc import Iterator
from dataclasses import dataclass

from fits.methods.curves import Curve, build_curve
from fits.methods.curves.base import YIELD_STRAIN
from fits.methods.curves.constants import STRAIN, STRESS, check_number
from fits.methods.curves.pci import CHEN_LIMIT_STRAIN, CHEN_MIDDLE_STRAIN, continuous_b, hyperbola_through
from fits.methods.curves.power import hardening_ratio, mattock_constants
from fits.methods.samples import percent
from tendonbase.notices import InputError, Notice
from tendonbase.units import KSI, in_both_systems

# The design curves reach their grade at this strain, which every tested wire passed.
DESIGN_ULTIMATE_STRAIN = 0.04
# A regressed curve that misses the wire's own key point by more than this gets a warning.
MISS_WORTH_A_WARNING = 0.02


@dataclass(frozen=True)
class Line:
    """y = slope · x + intercept. `x_range` is the span of the data behind it, if known."""

    slope: float
    intercept: float
    x_range: tuple[float, float] | None = None

    def __call__(self, x: float) -> float:
        return self.slope * x + self.intercept


@dataclass(frozen=True)
class ChenLines:
    """One set of the seven regressions. f4 is the stress at 4 % strain, for which a design curve takes the grade."""

    knee_from_yield: Line  # Eq. 4-2: K fpy from fpy
    sharpness_from_ratio: Line  # Eq. 4-3: R from 0.01 E / (K fpy), both pure numbers
    knee_from_f4: Line  # Eq. 4-4: K fpy from f4
    yield_from_f4: Line  # Eq. 4-5: fpy from f4
    f_star_from_strength: Line  # Eq. 5-6: f* from fpu
    a_from_hardening: Line  # Eq. 5-7: a from fpu less the stress at 1.5 %
    stress_at_1_5_from_f4: Line  # Eq. 5-9: the stress at 1.5 % from f4
    design_modulus: float  # the mean of the tests


@dataclass(frozen=True)
class RegressedCurve:
    curve: Curve
    warnings: tuple[Notice, ...]


def _from_ksi(slope: float, intercept: float, low: float, high: float) -> Line:
    return Line(slope, intercept * KSI, (low * KSI, high * KSI))


# The ranges are those of the ten wires in Chen's tables, and of the grades for which Chen gives design curves.
PRINTED = ChenLines(
    knee_from_yield=_from_ksi(1.1007, -15.2707, 240.47, 269.24),
    sharpness_from_ratio=Line(-34.6269, 46.9037, (1.046, 1.159)),
    knee_from_f4=_from_ksi(1.1607, -60.0118, 250, 300),
    yield_from_f4=_from_ksi(1.0017, -25.7794, 250, 300),
    f_star_from_strength=_from_ksi(0.9214, 27.5165, 267.47, 296.01),
    a_from_hardening=_from_ksi(0.0163, -0.0281, 11.47, 23.70),
    stress_at_1_5_from_f4=_from_ksi(1.1975, -70.3958, 250, 300),  # The text prints 1.19975; the tables use 1.1975.
    design_modulus=29376 * KSI,
)


def wire_power_curve(
    modulus: float, yield_strength: float, tensile_strength: float, ultimate_strain: float, lines: ChenLines = PRINTED
) -> RegressedCurve:
    """K from Eq. 4-2, Q from Eq. 2-32 and R from Eq. 4-3. The yield strength is the stress at 1 % strain."""
    _check_wire(modulus, "yield_strength", yield_strength, YIELD_STRAIN, tensile_strength, ultimate_strain)
    knee = lines.knee_from_yield(yield_strength)
    if not 0 < knee <= tensile_strength:
        raise _no_curve(f"K fpy comes to {in_both_systems(knee, 'stress')}, outside 0 to fpu.", "yield_strength")
    ratio = YIELD_STRAIN * modulus / knee
    constants = {
        "E": modulus,
        "K": knee / yield_strength,
        "Q": hardening_ratio(modulus, knee, tensile_strength, ultimate_strain),
        "R": lines.sharpness_from_ratio(ratio),
        "fpy": yield_strength,
    }
    curve = _built("power", constants, tensile_strength, ultimate_strain, "yield_strength")
    warnings = (
        *_outside(lines.knee_from_yield, yield_strength, "The yield strength"),
        *_outside(lines.sharpness_from_ratio, ratio, "0.01 E / (K fpy)", is_stress=False),
        *_misses(curve, YIELD_STRAIN, yield_strength),
    )
    return RegressedCurve(curve, warnings)


def wire_pci_curve(
    modulus: float,
    stress_at_1_5_percent: float,
    tensile_strength: float,
    ultimate_strain: float | None = None,
    lines: ChenLines = PRINTED,
) -> RegressedCurve:
    """f* from Eq. 5-6, a from Eq. 5-7, and b from continuity at a strain of 0.007."""
    middle = stress_at_1_5_percent
    _check_wire(modulus, "stress_at_1_5_percent", middle, CHEN_MIDDLE_STRAIN, tensile_strength, ultimate_strain)
    f_star, a = lines.f_star_from_strength(tensile_strength), lines.a_from_hardening(tensile_strength - middle)
    if min(f_star, middle) <= modulus * CHEN_LIMIT_STRAIN:
        raise _no_curve(f"This steel yields before the limit strain of {CHEN_LIMIT_STRAIN}.", "stress_at_1_5_percent")
    b = continuous_b(modulus, CHEN_LIMIT_STRAIN, f_star, a)
    constants = {"E": modulus, "limit_strain": CHEN_LIMIT_STRAIN, "f_star": f_star, "a": a, "b": b}
    curve = _built("pci", constants, tensile_strength, ultimate_strain, "stress_at_1_5_percent")
    warnings = (
        *_outside(lines.f_star_from_strength, tensile_strength, "The tensile strength"),
        *_outside(lines.a_from_hardening, tensile_strength - middle, "The rise from 1.5 % strain to tensile strength"),
        *_misses(curve, CHEN_MIDDLE_STRAIN, middle),
    )
    return RegressedCurve(curve, warnings)


def grade_power_curve(grade: float, lines: ChenLines = PRINTED) -> RegressedCurve:
    """K fpy and fpy from Eqs. 4-4 and 4-5, then Mattock's procedure."""
    check_number(grade, STRESS, "grade")
    fpy, knee = lines.yield_from_f4(grade), lines.knee_from_f4(grade)
    if min(fpy, knee) <= 0:
        raise _no_curve(f"A grade of {in_both_systems(grade, 'stress')} gives no positive yield strength.", "grade")
    try:
        curve = mattock_constants(lines.design_modulus, fpy, grade, DESIGN_ULTIMATE_STRAIN, knee / fpy)
    except InputError as error:
        raise _no_curve(_first_sentence(error), "grade") from None
    return RegressedCurve(curve, tuple(_outside(lines.yield_from_f4, grade, "The grade")))


def grade_pci_curve(grade: float, lines: ChenLines = PRINTED) -> RegressedCurve:
    """The hyperbola through the elastic limit, the stress at 1.5 % from Eq. 5-9, and the grade at 4 % (Eq. 5-10)."""
    check_number(grade, STRESS, "grade")
    E, limit = lines.design_modulus, design_limit_strain(grade)
    middle = CHEN_MIDDLE_STRAIN, lines.stress_at_1_5_from_f4(grade)
    try:
        f_star, a, b = hyperbola_through((limit, E * limit), middle, (DESIGN_ULTIMATE_STRAIN, grade))
    except InputError as error:
        raise _no_curve(error.detail, "grade") from None
    constants = {"E": E, "limit_strain": limit, "f_star": f_star, "a": a, "b": b}
    curve = _built("pci", constants, grade, DESIGN_ULTIMATE_STRAIN, "grade")
    return RegressedCurve(curve, tuple(_outside(lines.stress_at_1_5_from_f4, grade, "The grade")))


def design_limit_strain(grade: float) -> float:
    """Chen's Table 5.3: 0.006 for 250 and 260 ksi, 0.007 for 270 and 280, 0.008 for 290 and 300; else the nearest's."""
    return 0.006 if grade < 265 * KSI else 0.007 if grade < 285 * KSI else 0.008


def _check_wire(modulus: float, field: str, stress: float, strain: float, strength: float, end: float | None) -> None:
    for name, value in (("modulus", modulus), (field, stress), ("tensile_strength", strength)):
        check_number(value, STRESS, name)
    subject = f"The stress at {percent(strain)} strain"
    if stress >= strength:
        raise InputError("yield_above_strength", f"{subject} must be below the tensile strength.", field)
    if stress >= modulus * strain:
        detail = f"{subject} is above the elastic line. Check the modulus and the units."
        raise InputError("yield_above_elastic_line", detail, field)
    if end is not None:
        check_number(end, STRAIN, "ultimate_strain")
        if end <= max(strain, strength / modulus):
            detail = f"The ultimate strain is {end:g}, but must be beyond {max(strain, strength / modulus):.3g}."
            raise InputError("ultimate_before_yield", detail, "ultimate_strain")


def _built(model: str, constants: dict[str, float], fpu: float, ultimate_strain: float | None, field: str) -> Curve:
    try:
        return build_curve(model, {**constants, "fpu": fpu, "ultimate_strain": ultimate_strain})
    except InputError as error:
        constant = str(error.field).removeprefix("constants.")
        raise _no_curve(f"The constant {constant} falls outside its range.", field) from None


def _first_sentence(error: InputError) -> str:
    """The cause without the advice, which names values that the caller did not give."""
    return error.detail.split(". ")[0].rstrip(".") + "."


def _no_curve(why: str, field: str) -> InputError:
    detail = f"The regressions give no curve for these values. {why} Check the units, and that this is a tie wire."
    return InputError("outside_regressions", detail, field)


def _outside(line: Line, x: float, what: str, is_stress: bool = True) -> Iterator[Notice]:
    if line.x_range and not line.x_range[0] - 1e-3 * abs(x) <= x <= line.x_range[1] + 1e-3 * abs(x):
        value, low, high = (in_both_systems(v, "stress") if is_stress else f"{v:.4g}" for v in (x, *line.x_range))
        detail = f"{what} is {value}; the regression rests on {low} to {high}. The curve is an extrapolation."
        yield Notice("outside_regression_range", detail)


def _misses(curve: Curve, strain: float, stress: float) -> Iterator[Notice]:
    if abs(miss := float(curve.stress(strain)) / stress - 1) > MISS_WORTH_A_WARNING:
        detail = f"At a strain of {strain:g} the regressed curve differs by {100 * miss:+.1f} % from the given stress."
        yield Notice("misses_key_point", detail)
