"""The two hand procedures, which pass a curve through key points: Mattock's, and Chen's for the PCI form."""

from fits.methods.curves.base import YIELD_STRAIN
from fits.methods.curves.pci import CHEN_LIMIT_STRAIN, CHEN_MIDDLE_STRAIN, PciCurve, hyperbola_through
from fits.methods.curves.power import mattock_constants
from fits.methods.fitting.records import FitOptions, KeyPoints, Solution
from fits.methods.fitting.window import Window
from tendonbase.notices import InputError

NO_ERRORS = "The curve is passed through key points, so no scatter is left to estimate them from."
MAY_HOLD = {
    "mattock": ("Mattock's procedure", ("E", "K")),
    "three_point": ("The three-point procedure", ("E", "limit_strain")),
}


def mattock(window: Window, key_points: KeyPoints, options: FitOptions) -> Solution:
    """K fpy is where the elastic line meets the closest straight line to the hardening part (Chen 2016, chapter 4)."""
    E = options.fixed.get("E") or _needed(key_points, "modulus")
    fpy, fpu, end = (_needed(key_points, name) for name in ("yield_strength", "tensile_strength", "strain_at_max_load"))
    yield_strain = key_points.yield_strain or YIELD_STRAIN
    K = options.fixed.get("K") or _knee_stress(window, E, yield_strain) / fpy
    return Solution(mattock_constants(E, fpy, fpu, end, K, yield_strain), why_no_standard_errors=NO_ERRORS)


def _knee_stress(window: Window, modulus: float, yield_strain: float) -> float:
    """The hardening part starts at twice the yield strain; in a short curve, halfway from yield to the end."""
    slope, intercept = window.line_from(min(2 * yield_strain, (yield_strain + window.strain[-1]) / 2))
    if window.strain[-2] < 1.2 * yield_strain or slope >= modulus or intercept <= 0:
        detail = "The curve shows no hardening line beyond its yield strain to take K from."
        raise InputError("no_hardening_line", f"{detail} Hold K (1.04 suits strand) or use least squares.", "method")
    return intercept / (1 - slope / modulus)


def three_point(window: Window, key_points: KeyPoints, options: FitOptions) -> Solution:
    """The PCI form through (0.007, 0.007 E), (0.015, the stress there) and (εpu, fpu) (Chen 2016, Eqs. 5-2 to 5-4)."""
    E = options.fixed.get("E") or _needed(key_points, "modulus")
    names = ("stress_at_1_5_percent", "tensile_strength", "strain_at_max_load")
    middle, fpu, end = (_needed(key_points, name) for name in names)
    limit = options.fixed.get("limit_strain", CHEN_LIMIT_STRAIN)
    if E * limit >= middle:
        raise InputError(
            "yields_before_limit_strain",
            f"This steel yields before the PCI form's limit strain of {limit:g}: the elastic line is there "
            f"{E * limit / middle:.3g} times the stress at 1.5 % strain. Hold limit_strain below "
            f"{middle / E:.2g}, or use least squares.",
            "method",
        )
    f_star, a, b = hyperbola_through((limit, E * limit), (CHEN_MIDDLE_STRAIN, middle), (end, fpu))
    yield_strain = key_points.yield_strain or YIELD_STRAIN
    curve = PciCurve(E, limit, f_star, a, b, fpu=fpu, ultimate_strain=end, yield_strain=yield_strain)
    return Solution(curve, why_no_standard_errors=NO_ERRORS)


def _needed(key_points: KeyPoints, name: str) -> float:
    if (value := getattr(key_points, name)) is None:
        detail = f"This method needs the {name.replace('1_5_percent', '1.5 %').replace('_', ' ')}"
        raise InputError("missing_key_point", f"{detail}, which the test does not give. Use least squares.", "method")
    return float(value)


def check_options(method: str, options: FitOptions) -> None:
    procedure, may_hold = MAY_HOLD[method]
    for name in ("through", "free_modulus"):
        if getattr(options, name):
            detail = f"{procedure} takes its points and modulus from the test; {name} needs least squares or minimax."
            raise InputError("option_not_supported", detail, name)
    for name in options.fixed:
        if name not in may_hold:
            detail = f"{procedure} can hold only {' and '.join(may_hold)}, not {name}."
            raise InputError("option_not_supported", detail, f"fixed.{name}")
