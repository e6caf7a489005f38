"""Force equilibrium, and the two methods that read stresses from the curves (Skogman et al. 1988). N, mm and MPa."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from scipy.optimize import brentq

from fits.methods.flexure.block import Block, stress_block
from fits.methods.flexure.section import Section
from fits.methods.flexure.steel import SteelLayer, in_tension_zone, layer_name

# The thinnest block searched, as a share of the section's height.
THINNEST_BLOCK = 1e-9


class NotApplicableError(Exception):
    """A method's conditions do not hold for this section. The text says which."""


@dataclass(frozen=True)
class State:
    """A section at its nominal strength. Tension is positive in the steel."""

    block: Block
    strains: Sequence[float]
    stresses: Sequence[float]


def strains_at(steel: Sequence[SteelLayer], block: Block) -> list[float]:
    """Eq. 2: εᵢ = 0.003 (dᵢ / c − 1) + εᵢ,dec."""
    return [block.flexural_strain(layer.depth) + layer.decompression_strain for layer in steel]


def stresses_at(steel: Sequence[SteelLayer], strains: Sequence[float]) -> list[float]:
    return [layer.stress(strain) for layer, strain in zip(steel, strains, strict=True)]


def steel_force(steel: Sequence[SteelLayer], stresses: Sequence[float]) -> float:
    return sum(layer.area * stress for layer, stress in zip(steel, stresses, strict=True))


def nominal_moment(steel: Sequence[SteelLayer], state: State) -> float:
    """The moment of the steel forces about the concrete's resultant, in N·mm."""
    return sum(
        layer.area * stress * (layer.depth - state.block.centroid_depth)
        for layer, stress in zip(steel, state.stresses, strict=True)
    )


def balancing_block(section: Section, tension: Callable[[Block], float]) -> Block:
    """Eq. 1a: the block whose force equals the net tension in the steel, which may depend on the block."""

    def excess(depth: float) -> float:
        block = stress_block(section, depth)
        return tension(block) - block.force

    thinnest = THINNEST_BLOCK * section.height
    if not excess(thinnest) > 0:
        raise NotApplicableError("The steel has no net tension for the concrete to balance.")
    if not excess(section.height) <= 0:
        raise NotApplicableError("The steel pulls harder than the whole section can resist in compression.")
    return stress_block(section, brentq(excess, thinnest, section.height, xtol=thinnest / 1000, maxiter=500))


def block_for_force(section: Section, force: float) -> Block:
    return balancing_block(section, lambda _: force)


def strain_compatibility(section: Section, steel: Sequence[SteelLayer]) -> State:
    """The block at which Eq. 1a and Eq. 2 hold together."""
    block = balancing_block(section, lambda trial: steel_force(steel, stresses_at(steel, strains_at(steel, trial))))
    strains = strains_at(steel, block)
    return State(block, strains, stresses_at(steel, strains))


def one_cycle(section: Section, steel: Sequence[SteelLayer]) -> State:
    """The paper's proposed method: one cycle, from tension steel at yield and compression steel at zero.

    Strains and stresses are those of steps 4 and 5; the block is that of step 6, which balances them.
    """
    start = []
    for index, (layer, in_tension) in enumerate(zip(steel, in_tension_zone(steel), strict=True)):
        stress = layer.curve.yield_strength if in_tension else 0.0
        if stress is None:
            raise NotApplicableError(f"It starts from yield, and {layer_name(index)} has no yield strength.")
        start.append(stress)
    strains = strains_at(steel, block_for_force(section, steel_force(steel, start)))
    stresses = stresses_at(steel, strains)
    return State(block_for_force(section, steel_force(steel, stresses)), strains, stresses)
