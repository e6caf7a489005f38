import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Polygon, box

from fits.methods.flexure import SHAPES, Layer, layered_section, polygon_section, shape_section, with_topping
from fits.methods.flexure.block import beta1, stress_block
from tendonbase.notices import InputError
from tendonbase.units import KSI

SQUARE = [(0, 0), (400, 0), (400, 400), (0, 400)]
FLANGED = {"width": 2400, "height": 600, "flange_thickness": 50, "web_width": 150}
WALLS = {"height": 900, "web_width": 150, "top_thickness": 100, "bottom_thickness": 200}
SLAB = {"width": 1200, "height": 200, "core_count": 6, "core_diameter": 140}
# Dimensions, and the area by hand.
EXAMPLES = {
    "rectangle": ({"width": 300, "height": 600}, 180_000),
    "tee": (FLANGED, 120_000 + 150 * 550),
    "double_tee": (FLANGED | {"web_bottom_width": 100}, 120_000 + 2 * 125 * 550),
    "inverted_tee": (FLANGED, 120_000 + 150 * 550),
    "i_beam": (
        WALLS | {"top_width": 400, "bottom_width": 550, "top_taper": 50, "bottom_taper": 150},
        40_000 + 275 * 50 + 150 * 400 + 350 * 150 + 110_000,
    ),
    "box": (WALLS | {"width": 1200}, 1200 * 900 - 900 * 600),
    "hollow_core": (SLAB, 240_000 - 6 * math.pi * 70**2),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_has_its_area_and_an_outline_to_draw(shape):
    dimensions, area = EXAMPLES[shape]
    section = shape_section(shape, dimensions, 40)
    assert section.area == pytest.approx(area, rel=3e-4)
    assert section.height == dimensions["height"]
    assert section.outlines[0].polygon.is_valid
    assert section.centroid_depth == pytest.approx(-section.outlines[0].polygon.centroid.y)
    assert not section.warnings


def test_an_inverted_tee_has_its_flange_at_the_bottom():
    section = shape_section("inverted_tee", FLANGED, 40)
    assert (section.bands[0].top_width, section.bands[-1].bottom_width) == (150, 2400)


def test_cores_may_be_slots():
    section = shape_section("hollow_core", SLAB | {"core_diameter": 100, "core_height": 150}, 40)
    assert section.area == pytest.approx(240_000 - 6 * (math.pi * 50**2 + 100 * 50), rel=3e-4)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.floats(100, 500), min_size=5, max_size=12), st.floats(0.05, 1), st.booleans())
def test_the_block_matches_clipping_the_polygon(radii, share, reverse):
    turn = 2 * math.pi / len(radii)
    star = [(r * math.cos(i * turn), r * math.sin(i * turn)) for i, r in enumerate(radii)]
    void = [(-30, -20), (40, 0), (0, 45)]
    section = polygon_section(star[::-1] if reverse else star, 40, [void])
    top = max(y for _, y in star)
    clipped = Polygon(star, [void]) & box(-999, top - share * section.height, 999, top)
    block = stress_block(section, share * section.height)
    assert block.force == pytest.approx(34 * clipped.area, rel=1e-6)
    assert block.centroid_depth == pytest.approx(top - clipped.centroid.y, rel=1e-6)


def test_a_topping_sits_centred_on_the_top_face():
    section = with_topping(with_topping(polygon_section(SQUARE, 50), Layer(400, 20, 30)), Layer(1000, 60, 30))
    assert section.height == 480
    assert section.outlines[0].polygon.bounds == (-300, -60, 700, 0)
    assert stress_block(section, 100).force == pytest.approx(0.85 * (30 * 68_000 + 50 * 8000))
    assert not section.warnings


@pytest.mark.parametrize(("ksi", "expected"), [(3, 0.85), (4, 0.85), (5, 0.80), (8, 0.65), (12, 0.65)])
def test_beta1_follows_aci_318(ksi, expected):
    assert beta1(ksi * KSI) == pytest.approx(expected)


def test_an_unsymmetric_section_and_unusual_concrete_are_flagged():
    ledge = polygon_section([(0, 0), (500, 0), (500, 200), (300, 200), (300, 600), (0, 600)], 150)
    assert {notice.code for notice in ledge.warnings} == {"unsymmetric_section", "unusual_concrete_strength"}


def inside(offset):
    return [(offset + x / 4, offset + y / 4) for x, y in SQUARE]


@pytest.mark.parametrize(
    ("make", "field"),
    [
        (lambda: polygon_section([(0, 0), (400, 400), (400, 0), (0, 400)], 40), "section.polygon"),
        (lambda: polygon_section([(0, 0), (1, 1), (2, 2)], 40), "section.polygon"),
        (lambda: polygon_section([(0, 0), (1, 1)], 40), "section.polygon"),
        (lambda: polygon_section([*SQUARE, (math.nan, 3)], 40), "section.polygon"),
        (lambda: polygon_section(SQUARE, 40, [inside(350)]), "section.voids.0"),
        (lambda: polygon_section(SQUARE, 40, [inside(50), inside(100)]), "section.voids.1"),
        (lambda: polygon_section(SQUARE, 5000), "section.concrete_strength"),
        (lambda: layered_section([]), "section.layers"),
        (lambda: layered_section([Layer(300, 50, 40), Layer(0, 50, 40)]), "section.layers.1.width"),
        (lambda: layered_section([Layer(300, math.inf, 40)]), "section.layers.0.height"),
        (lambda: layered_section([Layer(300, 500, 5)]), "section.layers.0.concrete_strength"),
        (lambda: with_topping(polygon_section(SQUARE, 40), Layer(9, math.nan, 30)), "section.topping.height"),
        (lambda: shape_section("star", {}, 40), "section.shape"),
        (lambda: shape_section("rectangle", {"width": 3}, 40), "section.dimensions.height"),
        (lambda: shape_section("tee", FLANGED | {"wings": 3}, 40), "section.dimensions.wings"),
        (lambda: shape_section("tee", FLANGED | {"height": 40}, 40), "section.dimensions.flange_thickness"),
        (lambda: shape_section("double_tee", FLANGED | {"web_spacing": 2300}, 40), "section.dimensions.web_spacing"),
        (lambda: shape_section("box", WALLS | {"width": 300}, 40), "section.dimensions.web_width"),
        (lambda: shape_section("hollow_core", SLAB | {"core_count": 9}, 40), "section.dimensions.core_diameter"),
        (lambda: shape_section("hollow_core", SLAB | {"core_count": 2.5}, 40), "section.dimensions.core_count"),
        (lambda: shape_section("hollow_core", SLAB | {"core_depth": 60}, 40), "section.dimensions.core_depth"),
    ],
)
def test_an_impossible_section_is_refused_by_field(make, field):
    with pytest.raises(InputError) as error:
        make()
    assert error.value.field == field
