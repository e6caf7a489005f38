"""Constants that no tendon or bar has. Nearly always they are in the other unit system."""

from collections.abc import Mapping
from typing import Any

from fits.methods.curves import build_curve
from tendonbase.notices import InputError
from tendonbase.units import SYSTEMS, UnitSystem, in_both_systems

# MPa. From the softest glass-fibre bar, which is just above steel's modulus in ksi, to high-modulus carbon fibre.
MODULUS = (32_000.0, 700_000.0)
# From annealed mild steel to carbon fibre.
STRENGTH = (130.0, 6_000.0)
RANGES = {"E": MODULUS, **dict.fromkeys(("fy", "fpy", "fpu", "fl", "f_star"), STRENGTH)}
# A cap under this share of the curve's own stress at its yield strain cuts it off before the knee.
LOWEST_CAP = 0.6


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


def _likely_cause(modulus: float, sent_in: UnitSystem) -> str:
    typed = modulus / sent_in.factor("stress")
    for system in SYSTEMS.values():
        if MODULUS[0] <= typed * system.factor("stress") <= MODULUS[1]:
            return f"Are the constants in {system.label('stress')}? Then add ?units={system.name}."
    return "Check the units of the constants, and that strain is a ratio."
