"""The validation page's values from concreteproperties, which meshes the concrete and deducts the steel's area."""

import numpy as np
import pytest
from shapely import Polygon

from fits.validation.flexure import DEVALAPURA as STRAND
from fits.validation.flexure import MESHED
from fits.validation.flexure import MESHED_CONCRETE as FC
from fits.validation.flexure import MESHED_PRESTRESS as PRESTRESS

pytest.importorskip("concreteproperties", reason="pip install concreteproperties, which takes a C compiler")

from concreteproperties import stress_strain_profile as profiles
from concreteproperties.material import Concrete, SteelStrand
from concreteproperties.pre import add_bar
from concreteproperties.prestressed_section import PrestressedSection
from sectionproperties.pre.geometry import Geometry

BETA1 = 0.75
# The right half's corners as (x, depth).
HALVES = {
    "tee": [(450, 0), (450, 70), (125, 70), (125, 800)],
    "i_beam": [(210, 0), (210, 150), (90, 260), (90, 730), (280, 920), (280, 1100)],
}


def independent_result(half, layers):
    block = profiles.RectangularStressBlock(FC, alpha=0.85, gamma=BETA1, ultimate_strain=0.003)
    concrete = Concrete(
        name="concrete",
        density=2.4e-6,
        stress_strain_profile=profiles.ConcreteLinear(30000),
        ultimate_stress_strain_profile=block,
        flexural_tensile_strength=3.5,
        colour="grey",
    )
    strain = np.concatenate([np.linspace(0.0005, 0.02, 40), [0.03, 0.05, 1.0]])
    strain = np.concatenate([-strain[::-1], [0], strain])
    profile = profiles.StrandProfile(list(strain), list(STRAND.stress(strain)), STRAND.yield_strength)
    strand = SteelStrand("strand", 7.85e-6, profile, "black", prestress_stress=PRESTRESS)
    geometry = Geometry(Polygon([(x, -d) for x, d in half] + [(-x, -d) for x, d in reversed(half)]), concrete)
    for area, depth in layers:
        geometry = add_bar(geometry, area, strand, 0, -depth)
    return PrestressedSection(geometry).ultimate_bending_capacity()


@pytest.mark.parametrize("shape", MESHED)
def test_the_package_gives_the_recorded_moment_and_neutral_axis(shape):
    _, layers, recorded = MESHED[shape]
    result = independent_result(HALVES[shape], layers)
    assert (round(result.m_x / 1e6, 1), round(result.d_n, 1)) == recorded
    assert BETA1 * result.d_n > HALVES[shape][2][1], "the block should reach the web"
