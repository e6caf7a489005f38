"""The equivalent rectangular stress block (Skogman et al. 1988, Eq. 1a and 11). N, mm and MPa."""

from dataclasses import dataclass

from fits.methods.flexure.section import Section
from tendonbase.units import KSI

CRUSHING_STRAIN = 0.003
BLOCK_STRESS_RATIO = 0.85


@dataclass(frozen=True)
class Block:
    depth: float
    force: float
    centroid_depth: float
    beta1: float

    @property
    def neutral_axis_depth(self) -> float:
        return self.depth / self.beta1

    def flexural_strain(self, depth: float) -> float:
        """The first term of Eq. 2: the strain that bending adds at a depth. Tension is positive."""
        return CRUSHING_STRAIN * (depth / self.neutral_axis_depth - 1)


def beta1(concrete_strength: float) -> float:
    """β₁ = 0.85 − 0.05 (f′c − 4 ksi), between 0.65 and 0.85 (Appendix A). f′c in MPa."""
    return min(0.85, max(0.65, 0.85 - 0.05 * (concrete_strength / KSI - 4)))


def stress_block(section: Section, depth: float) -> Block:
    """0.85 f′c on all concrete above a depth, with β₁ averaged over the concretes by force (Eq. 11)."""
    force = moment = weighted_beta1 = 0.0
    for band in section.bands:
        if band.top >= depth:
            break
        area, first_moment = band.above(depth)
        stress = BLOCK_STRESS_RATIO * band.concrete_strength
        force += stress * area
        moment += stress * first_moment
        weighted_beta1 += stress * area * beta1(band.concrete_strength)
    return Block(depth, force, moment / force, weighted_beta1 / force)
