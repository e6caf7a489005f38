"""The steel as the closed formulas see it: one group of tendons, and mild bars (Skogman et al. 1988, Table 7)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fits.methods.flexure.equilibrium import NotApplicableError
from fits.methods.flexure.steel import SteelLayer, in_tension_zone, layer_name
from tendonbase.units import KSI, in_both_systems

# Grade 80, with room for its metric equivalent.
STRONGEST_MILD_BAR = 81 * KSI
# Published constants are rounded, so a curve meant for fpy / fpu = 0.90 may give 0.8996.
ROUNDING = 0.001


@dataclass(frozen=True)
class Bars:
    """A layer of mild steel. `force` is As fy in N."""

    index: int
    force: float
    depth: float
    fy: float
    yield_strain: float


@dataclass(frozen=True)
class Reinforcement:
    """In the paper's symbols; mm and MPa. `fse` is the lowest of any tendon layer, `dp` the depth of their centroid."""

    aps: float
    dp: float
    fpu: float
    fpy: float
    fse: float
    tension_bars: tuple[Bars, ...]
    compression_bars: tuple[Bars, ...]

    @property
    def bar_tension(self) -> float:
        """As fy."""
        return sum(bars.force for bars in self.tension_bars)

    def require_prestress(self, least: float, words: str) -> None:
        if self.fse < least * (1 - ROUNDING):
            raise NotApplicableError(
                f"It needs an effective prestress of at least {words}, {in_both_systems(least, 'stress')}; "
                f"the lowest here is {in_both_systems(self.fse, 'stress')}."
            )


def reinforcement_of(steel: Sequence[SteelLayer]) -> Reinforcement:
    tendons: list[SteelLayer] = []
    tension: list[Bars] = []
    compression: list[Bars] = []
    for index, (layer, in_tension) in enumerate(zip(steel, in_tension_zone(steel), strict=True)):
        if not layer.prestressed:
            (tension if in_tension else compression).append(_mild_bars(index, layer))
        elif in_tension:
            tendons.append(layer)
        else:
            raise NotApplicableError(f"It needs all tendons in the tension zone, and {layer_name(index)} is above it.")
    if not tendons:
        raise NotApplicableError("It gives the stress in prestressed tendons, and this section has none.")
    fpu, fpy = tendons[0].curve.tensile_strength, tendons[0].curve.yield_strength
    if fpu is None:
        raise NotApplicableError("It needs fpu, and the tendons' curve has no tensile strength.")
    if fpy is None:
        raise NotApplicableError("It is for steel tendons, and the tendons' curve has no yield strength.")
    for layer in tendons:
        pairs = ((layer.curve.tensile_strength, fpu), (layer.curve.yield_strength, fpy))
        if not all(math.isclose(own or 0, first, rel_tol=ROUNDING) for own, first in pairs):
            raise NotApplicableError("It takes one kind of tendon, and these differ in tensile or yield strength.")
    aps = sum(layer.area for layer in tendons)
    dp = sum(layer.area * layer.depth for layer in tendons) / aps
    fse = min(layer.decompression_stress for layer in tendons)
    return Reinforcement(aps, dp, fpu, fpy, fse, tuple(tension), tuple(compression))


def _mild_bars(index: int, layer: SteelLayer) -> Bars:
    fy = layer.curve.yield_strength
    if fy is None or fy > STRONGEST_MILD_BAR:
        raise NotApplicableError(
            "Steel that is not prestressed must be mild bars (up to grade 80, or 550 MPa), "
            f"and {layer_name(index)} is not."
        )
    return Bars(index, layer.area * fy, layer.depth, fy, fy / layer.curve.modulus)
