"""The properties of a tensile test, whether a laboratory reported them or a curve gave them."""

from dataclasses import dataclass

from tendonbase.units import Dimension


@dataclass(frozen=True)
class Property:
    label: str
    dimension: Dimension | None
    plausible: tuple[float, float]
    # Meaningless when the specimen broke in the grip or outside the gauge length, or did not break.
    needs_valid_fracture: bool = False


# From just above any strength in ksi, so that a value sent in the wrong system is caught.
STRENGTHS = (320.0, 3000.0)
_STRAINS = (0.001, 0.6)

PROPERTIES = {
    "modulus": Property("Modulus", "stress", (50_000.0, 300_000.0)),
    "yield_strength": Property("Yield strength", "stress", STRENGTHS),
    "stress_at_1_percent": Property("Stress at 1 %", "stress", STRENGTHS),
    "stress_at_1_5_percent": Property("Stress at 1.5 %", "stress", STRENGTHS),
    "stress_at_4_percent": Property("Stress at 4 %", "stress", STRENGTHS),
    "proof_stress_0_1": Property("0.1 % proof stress", "stress", STRENGTHS),
    "proof_stress_0_2": Property("0.2 % proof stress", "stress", STRENGTHS),
    "tensile_strength": Property("Tensile strength", "stress", STRENGTHS, needs_valid_fracture=True),
    "strain_at_max_load": Property("Strain at maximum load", None, _STRAINS, needs_valid_fracture=True),
    "elongation": Property("Elongation", None, _STRAINS, needs_valid_fracture=True),
}
