"""A concrete cross-section: its outlines, and the same shape cut into horizontal bands for integration.

Lengths are in mm and strengths in MPa. Depth runs down from the top fibre, which is the compression face.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon, affinity

from tendonbase.notices import InputError, Notice
from tendonbase.units import KSI, in_both_systems

Ring = tuple[tuple[float, float], ...]

LONGEST = 1e5
SHORTEST = 0.01
MOST_LAYERS = 200
POSSIBLE_STRENGTH = (10.0, 250.0)
USUAL_STRENGTH = (17.0, 15 * KSI)
# Share of the area that may lack a mirror image before the section counts as unsymmetric.
ASYMMETRY = 0.005


@dataclass(frozen=True)
class Layer:
    """A rectangle of concrete, or with `bottom_width` a trapezoid whose top is `width` wide."""

    width: float
    height: float
    concrete_strength: float
    bottom_width: float | None = None


@dataclass(frozen=True)
class Outline:
    """One piece of concrete for a drawing. Points are (x, y), y up from the top fibre: y = −depth."""

    points: Ring
    voids: tuple[Ring, ...]
    concrete_strength: float

    @property
    def polygon(self) -> Polygon:
        return Polygon(self.points, self.voids)


@dataclass(frozen=True)
class Band:
    """A slice between two depths, over which the net width of concrete varies linearly."""

    top: float
    bottom: float
    top_width: float
    bottom_width: float
    concrete_strength: float

    def above(self, depth: float) -> tuple[float, float]:
        """The area of this band above a depth, and that area's first moment about the top fibre."""
        height = min(max(depth, self.top), self.bottom) - self.top
        taper = (self.bottom_width - self.top_width) / (self.bottom - self.top)
        area = self.top_width * height + taper * height**2 / 2
        return area, area * self.top + self.top_width * height**2 / 2 + taper * height**3 / 3


@dataclass(frozen=True)
class Section:
    """Made by `layered_section`, `polygon_section` or `shape_section`, which check their input."""

    outlines: tuple[Outline, ...]

    @cached_property
    def bands(self) -> tuple[Band, ...]:
        """From the top down."""
        return tuple(band for outline in self.outlines for band in _bands(outline))

    @property
    def height(self) -> float:
        return self.bands[-1].bottom

    @cached_property
    def area(self) -> float:
        return sum(band.above(self.height)[0] for band in self.bands)

    @property
    def centroid_depth(self) -> float:
        """Of the gross concrete area, whatever its strength."""
        return sum(band.above(self.height)[1] for band in self.bands) / self.area

    def contains(self, x: float, depth: float) -> bool:
        return any(shapely.intersects_xy(outline.polygon, x, -depth) for outline in self.outlines)

    @cached_property
    def warnings(self) -> tuple[Notice, ...]:
        low, high = USUAL_STRENGTH
        notices = [
            Notice(
                "unusual_concrete_strength",
                f"A concrete strength of {in_both_systems(strength, 'stress')} is outside the range in which the "
                f"0.85 f′c block is normally used, {in_both_systems(low, 'stress')} to "
                f"{in_both_systems(high, 'stress')}.",
            )
            for strength in sorted({outline.concrete_strength for outline in self.outlines})
            if not low <= strength <= high
        ]
        whole = shapely.union_all([outline.polygon for outline in self.outlines])
        if whole.difference(affinity.scale(whole, -1, 1, origin="centroid")).area > ASYMMETRY * whole.area:
            notices.append(
                Notice(
                    "unsymmetric_section",
                    "The section is not symmetric about a vertical axis. The neutral axis is taken as horizontal, "
                    "which holds only if the member is restrained against bending sideways and twisting. "
                    "Unrestrained, it may carry less.",
                )
            )
        return tuple(notices)


def layered_section(layers: Sequence[Layer]) -> Section:
    """Rectangles and trapezoids stacked from the top down on one centre line."""
    if not 1 <= len(layers) <= MOST_LAYERS:
        raise InputError(
            "invalid_layers", f"There are {len(layers)} layers. Give 1 to {MOST_LAYERS}.", "section.layers"
        )
    outlines, top = [], 0.0
    for index, layer in enumerate(layers):
        outlines.append(_trapezoid(layer, f"section.layers.{index}", centre=0.0, top=top))
        top += layer.height
    return Section(tuple(outlines))


def with_topping(section: Section, topping: Layer) -> Section:
    """The section under a topping centred on its top face, acting as one. Depths then run from the topping's top."""
    face = [x for x, y in section.outlines[0].points if y == 0]
    added = _trapezoid(topping, "section.topping", centre=(min(face) + max(face)) / 2, top=0.0)
    drop = min(y for _, y in added.points)
    lowered = (outline_of(affinity.translate(o.polygon, yoff=drop), o.concrete_strength) for o in section.outlines)
    return Section((added, *lowered))


def outline_of(polygon: Polygon, concrete_strength: float) -> Outline:
    """Rounded, so that corners meant to be level are level."""
    outer, *voids = (
        tuple((round(x, 7) + 0.0, round(y, 7) + 0.0) for x, y in ring.coords[:-1])
        for ring in (polygon.exterior, *polygon.interiors)
    )
    return Outline(outer, tuple(voids), concrete_strength)


def check_length(value: float, field: str, *, may_be_zero: bool = False) -> None:
    if not (SHORTEST <= value <= LONGEST or (may_be_zero and value == 0)):
        name = field.rpartition(".")[2].replace("_", " ")
        raise InputError(
            "invalid_dimension",
            f"The {name} is {in_both_systems(value, 'length')}. Give a length between "
            f"{in_both_systems(SHORTEST, 'length')} and {in_both_systems(LONGEST, 'length')}.",
            field,
        )


def check_concrete_strength(value: float, field: str) -> None:
    low, high = POSSIBLE_STRENGTH
    if not low <= value <= high:
        raise InputError(
            "implausible_concrete_strength",
            f"The concrete strength is {in_both_systems(value, 'stress')}. Structural concrete lies between "
            f"{in_both_systems(low, 'stress')} and {in_both_systems(high, 'stress')}; "
            "check for a mix-up of MPa, ksi and psi.",
            field,
        )


def _trapezoid(layer: Layer, field: str, centre: float, top: float) -> Outline:
    lower = layer.width if layer.bottom_width is None else layer.bottom_width
    check_length(layer.width, f"{field}.width")
    check_length(lower, f"{field}.bottom_width")
    check_length(layer.height, f"{field}.height")
    check_concrete_strength(layer.concrete_strength, f"{field}.concrete_strength")
    bottom = top + layer.height
    corners = [(-layer.width / 2, top), (-lower / 2, bottom), (lower / 2, bottom), (layer.width / 2, top)]
    return outline_of(Polygon([(centre + x, -depth) for x, depth in corners]), layer.concrete_strength)


def _bands(outline: Outline) -> list[Band]:
    """Cut at the depth of every corner. The net width is the sum of the edges' x, signed by their direction."""
    polygon = shapely.geometry.polygon.orient(outline.polygon)
    rings = [np.asarray(ring.coords) * (1, -1) for ring in (polygon.exterior, *polygon.interiors)]
    x0, d0 = np.concatenate([ring[:-1] for ring in rings]).T
    x1, d1 = np.concatenate([ring[1:] for ring in rings]).T
    depths = np.unique(d0)
    bands = []
    for top, bottom in pairwise(depths):
        cut = (np.minimum(d0, d1) <= top) & (np.maximum(d0, d1) >= bottom)
        slope, side = (x1 - x0)[cut] / (d1 - d0)[cut], np.sign(d0 - d1)[cut]
        upper, lower = (float(side @ (x0[cut] + slope * (depth - d0[cut]))) for depth in (top, bottom))
        bands.append(Band(float(top) + 0.0, float(bottom), upper, lower, outline.concrete_strength))
    return bands
