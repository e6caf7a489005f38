"""Constants that no tendon or bar has. Nearly always they are in the other unit system."""

from collections.abc import Iterator, Mapping
from typing import Any

from fits.methods.curves import Curve, build_curve
from fits.methods.curves.pci import PciCurve
from tendonbase.notices import InputError, Notice
from tendonbase.units import SYSTEMS, UnitSystem, in_both_systems

# MPa. From the softest glass-fibre bar, which is just above steel's modulus in ksi, to high-modulus carbon fibre.
MODULUS = (32_000.0, 700_000.0)
# From annealed mild steel to carbon fibre.
STRENGTH = (130.0, 6_000.0)
RANGES = {"E": MODULUS, **dict.fromkeys(("fy", "fpy", "fpu", "fl", "f_star"), STRENGTH)}
# A cap under this share of the curve's own stress at its yield strain cuts it off before the knee.
LOWEST_CAP = 0.6
# A curve that yields and has another modulus is allowed, but is more often a slip of units.
STEEL_MODULUS = (150_000.0, 235_000.0)
# The branches of the handbook's curves are up to 2.7 % apart.
USUAL_STEP = 0.03


def require_plausible_curve(model: str, constants: Mapping[str, Any], system: UnitSystem) -> None:
    """The constants are in MPa; `system` is the one they were sent in."""
    curve = build_curve(model, constants)
    if not MODULUS[0] <= curve.modulus <= MODULUS[1]:
        name = next(name for name in ("E", "B", "stress") if name in constants)
        found, low, high = (in_both_systems(value, "stress") for value in (curve.modulus, *MODULUS))
        detail = f"The curve's modulus is {found}, which is not plausible: expected {low} to {high}."
        raise InputError("implausible", f"{detail} {_likely_cause(curve.modulus, system)}", f"constants.{name}")
    if curve.fpu:
        uncapped = build_curve(model, {n: value for n, value in constants.items() if n not in ("fpu", "cap_ratio")})
        if curve.fpu < LOWEST_CAP * (knee := float(uncapped.stress(curve.yield_strain))):
            detail = (
                f"fpu is {in_both_systems(curve.fpu, 'stress')}, far below the {in_both_systems(knee, 'stress')} "
                "that the other constants give at yield. Is it in other units than they are?"
            )
            raise InputError("implausible", detail, "constants.fpu")


def doubtful_constants(curve: Curve) -> Iterator[Notice]:
    if isinstance(curve, PciCurve) and abs(curve.step) > USUAL_STEP:
        detail = f"The stress jumps by {100 * curve.step:+.1f} % at the limit strain."
        yield Notice("branches_apart", f"{detail} Check a, which is a stress and must be in the units of the others.")
    if curve.model not in ("linear", "tabulated") and not STEEL_MODULUS[0] <= curve.modulus <= STEEL_MODULUS[1]:
        modulus = in_both_systems(curve.modulus, "stress")
        yield Notice("unusual_modulus", f"The curve's modulus is {modulus}, unlike steel. Check the units.")


def _likely_cause(modulus: float, sent_in: UnitSystem) -> str:
    typed = modulus / sent_in.factor("stress")
    for system in SYSTEMS.values():
        if MODULUS[0] <= typed * system.factor("stress") <= MODULUS[1]:
            return f"Are the constants in {system.label('stress')}? Then add ?units={system.name}."
    return "Check the units of the constants, and that strain is a ratio."
