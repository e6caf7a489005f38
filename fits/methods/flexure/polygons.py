"""A section from the corners of its outline and of its voids."""

from collections.abc import Sequence

import numpy as np
from shapely import Polygon, affinity

from fits.methods.flexure.section import (
    LONGEST,
    SHORTEST,
    Section,
    check_concrete_strength,
    outline_of,
)
from tendonbase.notices import InputError
from tendonbase.units import in_both_systems

Points = Sequence[Sequence[float]]

MOST_POINTS = 2000
MOST_VOIDS = 50


def polygon_section(polygon: Points, concrete_strength: float, voids: Sequence[Points] = ()) -> Section:
    """Corners are (x, y) in mm with **y upward**, from any origin, in either direction, closed or not.

    The highest corner is the compression face, from which steel depths are measured.
    """
    check_concrete_strength(concrete_strength, "section.concrete_strength")
    if len(voids) > MOST_VOIDS or sum(map(len, voids)) > MOST_POINTS:
        detail = f"Give at most {MOST_VOIDS} voids, with at most {MOST_POINTS} corners between them."
        raise InputError("too_many_voids", detail, "section.voids")
    outer = _simple_polygon(polygon, "The outline", "section.polygon")
    holes: list[Polygon] = []
    for index, points in enumerate(voids):
        name, field = f"Void {index + 1}", f"section.voids.{index}"
        hole = _simple_polygon(points, name, field)
        if not outer.contains_properly(hole):
            detail = f"{name} touches or crosses the outline, or lies outside it. Draw a notch as part of the outline."
            raise InputError("void_outside_section", detail, field)
        if any(hole.intersects(other) for other in holes):
            raise InputError("voids_overlap", f"{name} touches or overlaps an earlier void. Draw them as one.", field)
        holes.append(hole)
    return section_of(Polygon(outer.exterior, [hole.exterior for hole in holes]), concrete_strength)


def section_of(polygon: Polygon, concrete_strength: float) -> Section:
    """A valid polygon, moved so that its top is at y = 0."""
    return Section((outline_of(affinity.translate(polygon, yoff=-polygon.bounds[3]), concrete_strength),))


def _simple_polygon(points: Points, name: str, field: str) -> Polygon:
    if not 3 <= len(points) <= MOST_POINTS or any(len(point) != 2 for point in points):
        raise InputError("invalid_polygon", f"{name} needs 3 to {MOST_POINTS} corners, each a pair [x, y].", field)
    corners = np.asarray(points, dtype=float)
    unusable = np.flatnonzero(~(np.abs(corners) <= LONGEST).all(axis=1))
    if unusable.size:
        detail = (
            f"Corner {unusable[0] + 1} of {name.lower()} is not a pair of numbers within "
            f"{in_both_systems(LONGEST, 'length')} of the origin."
        )
        raise InputError("invalid_polygon", detail, field)
    polygon = Polygon(corners)
    if np.ptp(corners, axis=0).min() < SHORTEST or polygon.convex_hull.area < SHORTEST**2:
        raise InputError("invalid_polygon", f"{name} encloses no area: its corners lie on one line.", field)
    if not polygon.is_valid:
        detail = f"{name} crosses or touches itself. List the corners in order around the edge."
        raise InputError("self_crossing_polygon", detail, field)
    return polygon
