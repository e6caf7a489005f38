"""A small slip of the extensometer on the steep part of the curve, where it moves the yield stress most."""

import numpy as np

from fits.methods.reduction.channels import Record
from fits.methods.reduction.results import Floats

SEATING = 0.25  # Below this share of the maximum stress, a step in strain is the gauge being seated or reset.
SLIP = 0.0002  # The least strain that counts: it moves the stress of strand at 1 % by about 0.5 %.
STEEP = (0.5, 20)  # Compliance over the elastic one, between which the load says what the strain should be.
SIDE = 4  # Steps that show the slope on each side of a slip.
SPELLS = (1, 3)  # Steps that a slip may take.


def first_slip(record: Record, strain: Floats, stress: Floats) -> int | None:
    """The first point after a lasting step in strain, either way, that the rising load does not explain.

    Steel is never stiffer than its elastic line, and a curve that bends one way is nowhere softer than on both sides.
    """
    start = int(np.argmax(stress > SEATING * record.max_stress))
    end = int(np.searchsorted(np.maximum.accumulate(strain), strain[start] + 1.5 * record.elastic_strain))
    stride = max(1, (end - start) // 200)
    at = np.arange(max(0, start - SIDE * stride), end, stride)
    # In these units the elastic compliance is 1.
    x, y = strain[at] / record.elastic_strain, stress[at] / record.max_stress
    found = [step for spell in SPELLS if (step := _slip_over(record, x, y, spell)) is not None]
    return int(at[min(found)]) + 1 if found else None


def _slip_over(record: Record, x: Floats, y: Floats, spell: int) -> int | None:
    """The last point before the first slip that takes `spell` steps."""
    first = np.arange(SIDE, len(x) - SIDE - spell)
    compliance = (x[SIDE:] - x[:-SIDE]) / np.maximum(y[SIDE:] - y[:-SIDE], 1e-9)
    before, after = compliance[first - SIDE], compliance[first + spell]
    stiffer, softer = np.minimum(before, after), np.maximum(before, after)
    stretch, rise = x[first + spell] - x[first], y[first + spell] - y[first]
    back, forward = np.minimum(stiffer, 1) * rise - stretch, stretch - softer * rise
    slip, load_noise = np.maximum(back, forward), record.stress_noise / record.max_stress
    gain = np.where(back > forward, 1, softer)
    noise = np.hypot(record.strain_noise / record.elastic_strain, gain * load_noise)
    # Never below 1 % of the elastic strain, which may be in the wrong unit.
    least = np.maximum(max(SLIP / record.elastic_strain, 0.01), 8 * noise)
    for i in np.flatnonzero((slip > least) & (stiffer > STEEP[0]) & (softer < STEEP[1])):
        near = slice(i, i + 2 * SIDE + spell + 1)
        steps, rises = np.diff(x[near]), np.diff(y[near])
        # A blip, or a gauge that moves in stairs, leaves the sides uneven. A load that flickers or sags proves nothing.
        uneven = np.abs([steps[:SIDE] - before[i] * rises[:SIDE], steps[-SIDE:] - after[i] * rises[-SIDE:]]).max()
        if uneven < slip[i] / 3 and -rises.min() * gain[i] < slip[i] / 6:
            return int(first[i])
    return None
