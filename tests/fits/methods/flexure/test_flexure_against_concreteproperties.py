"""The same sections in an independent package, which meshes the concrete and deducts what the steel displaces."""

import numpy as np
import pytest
from concreteproperties import stress_strain_profile as profiles
from concreteproperties.material import Concrete, SteelStrand
from concreteproperties.pre import add_bar
from concreteproperties.prestressed_section import PrestressedSection
from sectionproperties.pre.geometry import Geometry
from shapely import Polygon

from fits.methods.flexure import SteelLayer, flexural_strength, shape_section
from fits.methods.published import published_curve
from tendonbase.units import KSI

STRAND = published_curve("devalapura-1992/270-strand-0.90").curve
FC, BETA1, PRESTRESS = 6 * KSI, 0.75, 1100.0
# Dimensions; the right half's corners as (x, depth); strand layers as (area, depth). Both blocks reach the web.
CASES = {
    "tee": (
        {"width": 900, "height": 800, "flange_thickness": 70, "web_width": 250},
        [(450, 0), (450, 70), (125, 70), (125, 800)],
        [(1200, 740), (600, 660)],
    ),
    "i_beam": (
        {"height": 1100, "web_width": 180, "top_width": 420, "top_thickness": 150, "top_taper": 110}
        | {"bottom_width": 560, "bottom_thickness": 180, "bottom_taper": 190},
        [(210, 0), (210, 150), (90, 260), (90, 730), (280, 920), (280, 1100)],
        [(1400, 1040), (800, 960), (200, 60)],
    ),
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


@pytest.mark.parametrize("shape", CASES)
def test_moment_and_neutral_axis_agree_within_half_a_percent(shape):
    dimensions, half, layers = CASES[shape]
    steel = [SteelLayer(area, depth, STRAND, PRESTRESS) for area, depth in layers]
    ours, theirs = flexural_strength(shape_section(shape, dimensions, FC), steel), independent_result(half, layers)
    assert ours.block_depth > half[2][1]
    assert ours.nominal_moment == pytest.approx(theirs.m_x / 1e6, rel=0.005)
    assert ours.neutral_axis_depth == pytest.approx(theirs.d_n, rel=0.005)
