"""Fewer points with the same shape."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tendonbase.notices import InputError


def thin(strain: ArrayLike, stress: ArrayLike, max_points: int) -> NDArray[np.intp]:
    """Rising indices of at most `max_points` points that keep the curve's shape, its ends and its highest stress.

    A quarter of the points are spread evenly through the record. The rest go, round by round, to the points farthest
    from the line through those already kept (Ramer-Douglas-Peucker), so corners stay exact. The points may be in any
    recorded order; where strain is blank, the shape of the stress alone is kept.
    """
    if max_points < 2:
        raise InputError("too_few_points", f"A curve cannot be thinned to {max_points}. Ask for 2 or more.", "points")
    x, y = _unit_range(strain), _unit_range(stress)
    if len(x) <= max_points:
        return np.arange(len(x))
    kept = np.linspace(0, len(x) - 1, max(2, max_points // 4)).round().astype(np.intp)
    if max_points > 2:
        kept = np.union1d(kept, [y.argmax()])
    while (room := max_points - len(kept)) > 0:
        start, counts = kept[:-1], np.diff(kept)
        dx, dy = np.diff(x[kept]), np.diff(y[kept])
        length = np.maximum(np.hypot(dx, dy), 1e-30)
        px, py = x[:-1] - x[start].repeat(counts), y[:-1] - y[start].repeat(counts)
        ux, uy = (dx / length).repeat(counts), (dy / length).repeat(counts)
        along = np.clip(px * ux + py * uy, 0, length.repeat(counts))
        distance = (px - along * ux) ** 2 + (py - along * uy) ** 2
        worst = np.maximum.reduceat(distance, start)
        split = np.argsort(-worst)[: max(room // 2, min(room, 16))]
        split = split[worst[split] > max(1e-24, worst.max() / 100)]
        if not len(split):
            break
        farthest = np.flatnonzero(distance == worst.repeat(counts))
        kept = np.union1d(kept, farthest[np.searchsorted(farthest, start[split])])
    return kept


def _unit_range(values: ArrayLike) -> NDArray[np.float64]:
    """Scaled to run from 0 to 1, each blank taking the last value before it."""
    array = np.asarray(values, dtype=float)
    known = np.isfinite(array)
    if not known.any():
        return np.zeros(len(array))
    if not known.all():
        array = array[np.maximum.accumulate(np.where(known, np.arange(len(array)), known.argmax()))]
    return (array - array.min()) / (np.ptp(array) or 1.0)
