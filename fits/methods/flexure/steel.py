"""Layers of bonded steel, and their strain before bending (Skogman et al. 1988, Eq. 3 and 4). mm, mm² and MPa."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fits.methods.curves.interface import StressStrainCurve
from fits.methods.flexure.section import MOST_LAYERS, Section
from tendonbase.notices import InputError
from tendonbase.units import KSI, in_both_systems

# Eq. 4: creep and shrinkage, less the elastic rebound at decompression.
ASSUMED_LOSS = 25 * KSI
SMALLEST_AREA = 0.01
# No tendon material in use is stressed to this strain; it bounds prestress on a curve that has no strength.
LARGEST_PRESTRAIN = 0.03


@dataclass(frozen=True)
class SteelLayer:
    """Bars or tendons of one kind, at the depth of their centroid below the top fibre.

    Give `effective_prestress` (after losses), or `initial_prestress` (before), or neither for steel that is not
    prestressed. `x` is optional and only checked: it must then lie in concrete. `curve_ends_with_data` says that
    the curve's ultimate strain is only the last strain that was fitted.
    """

    area: float
    depth: float
    curve: StressStrainCurve
    effective_prestress: float | None = None
    initial_prestress: float | None = None
    x: float | None = None
    curve_ends_with_data: bool = False

    @property
    def prestressed(self) -> bool:
        return bool(self.effective_prestress or self.initial_prestress)

    @property
    def decompression_stress(self) -> float:
        """fse if known, else fpi − 25 ksi, with fpi = 0 for steel that is not prestressed."""
        if self.effective_prestress is not None:
            return self.effective_prestress
        return (self.initial_prestress or 0.0) - ASSUMED_LOSS

    @property
    def decompression_strain(self) -> float:
        return self.decompression_stress / self.curve.modulus

    @property
    def prestress_field(self) -> str:
        return "effective_prestress" if self.initial_prestress is None else "initial_prestress"

    def stress(self, strain: float) -> float:
        """Held at the curve's end. Read on, a fibre-reinforced tendon could be given several times its strength."""
        end = self.curve.ultimate_strain or math.inf
        return float(self.curve.stress(min(max(strain, -end), end)))


def layer_name(index: int) -> str:
    """For a message. People count from one."""
    return f"steel layer {index + 1}"


def in_tension_zone(steel: Sequence[SteelLayer]) -> list[bool]:
    """Which layers the approximate methods treat as tension steel: those below half the depth of the deepest."""
    deepest = max(layer.depth for layer in steel)
    return [layer.depth > deepest / 2 for layer in steel]


def check_steel(section: Section, steel: Sequence[SteelLayer]) -> None:
    if not 1 <= len(steel) <= MOST_LAYERS:
        raise InputError("invalid_steel", f"There are {len(steel)} steel layers. Give 1 to {MOST_LAYERS}.", "steel")
    total = 0.0
    for index, layer in enumerate(steel):
        field = f"steel.{index}"
        total += layer.area
        if not (layer.area >= SMALLEST_AREA and total < section.area):
            raise InputError(
                "invalid_area",
                f"The area is {in_both_systems(layer.area, 'area')}. Give at least "
                f"{in_both_systems(SMALLEST_AREA, 'area')}, and less steel in all than the section's "
                f"{in_both_systems(section.area, 'area')}.",
                f"{field}.area",
            )
        _check_position(section, layer, field)
        _check_prestress(layer, f"{field}.{layer.prestress_field}")


def _check_position(section: Section, layer: SteelLayer, field: str) -> None:
    if not 0 < layer.depth < section.height:
        raise InputError(
            "steel_outside_section",
            f"The depth is {in_both_systems(layer.depth, 'length')}, outside a section "
            f"{in_both_systems(section.height, 'length')} high. Measure down from the top, topping included.",
            f"{field}.depth",
        )
    if layer.x is not None and not section.contains(layer.x, layer.depth):
        raise InputError(
            "steel_outside_section",
            f"Steel at x = {in_both_systems(layer.x, 'length')} lies in a void or beside the section, "
            "where it cannot be bonded.",
            f"{field}.x",
        )


def _check_prestress(layer: SteelLayer, field: str) -> None:
    if layer.effective_prestress is not None and layer.initial_prestress is not None:
        raise InputError("two_prestresses", "Give effective_prestress or initial_prestress, not both.", field)
    prestress = layer.effective_prestress or layer.initial_prestress or 0.0
    found = f"The prestress is {in_both_systems(prestress, 'stress')}"
    if not prestress >= 0:
        raise InputError("invalid_prestress", f"{found}. Give a tensile stress, or leave it out.", field)
    limit = layer.curve.tensile_strength or layer.stress(LARGEST_PRESTRAIN)
    if prestress >= limit:
        raise InputError(
            "prestress_above_curve",
            f"{found}, but its curve reaches only {in_both_systems(limit, 'stress')}. Check the units and the curve.",
            field,
        )
