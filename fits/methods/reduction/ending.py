"""How a test ended: the specimen broke, it was unloaded, or the record just stops."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fits.methods.reduction.channels import Record

SUDDEN_DROP = 0.03  # Of the maximum stress; one wire of seven breaking takes 14 %.
NECKED = 0.02  # A load this far below its maximum, with strain still growing, has passed the tensile strength.


@dataclass(frozen=True)
class Ending:
    """`last` indexes the last point of the test proper.

    `stopped` is at or near the highest load. `faded` lost its load with no sudden drop and no elastic recovery.
    `saturated` went on beyond the range of the load cell.
    """

    kind: Literal["fracture", "faded", "stopped", "unloaded", "unloaded_after_necking", "saturated"]
    last: int

    @property
    def broke(self) -> bool:
        return self.kind in ("fracture", "faded")


def find_ending(record: Record) -> Ending:
    stress, top = record.stress, record.max_stress
    peak = int(stress.argmax())
    fall = max(NECKED * top, 8 * record.stress_noise)
    turn = _start_of_unloading(record, peak)
    if turn is not None:
        stretched = record.strain[turn] - record.strain[peak] > 0.1 * record.elastic_strain
        return Ending("unloaded_after_necking" if stretched and stress[turn] < top - fall else "unloaded", turn)
    drop = _sudden_drop(record, peak)
    if drop is not None:
        return Ending("fracture", drop)
    spent = np.flatnonzero(stress[peak:] < 0.1 * top)
    if len(spent):
        return Ending("faded", peak + int(spent[0]) - 1)
    # Many machines stop logging at the break, so a record that ends while necking ends at fracture.
    # Load also falls while strain is held, but that is relaxation.
    held = abs(record.strain[-1] - record.strain[peak]) < 0.02 * record.elastic_strain + 6 * record.strain_noise
    return Ending("fracture" if stress[-1] < top - fall and not held else "stopped", len(stress) - 1)


def _start_of_unloading(record: Record, peak: int) -> int | None:
    """Where the specimen began to come back down its elastic line, over more readings than a break would take."""
    strain, stress = record.strain[peak:], record.stress[peak:]
    spent = np.flatnonzero(stress < 0.1 * record.max_stress)
    end = int(spent[0]) + 1 if len(spent) else len(stress)
    known = np.flatnonzero(np.isfinite(strain[:end]))
    if len(known) < 3:
        return None
    turn = int(known[strain[known].argmax()])
    back = known[known > turn]
    released = (stress[turn] - stress[back]) / record.max_stress
    under_way = released > 0.03
    if under_way.sum() < max(2, min(5, len(record.stress) // 20)) * record.stride:
        return None
    if np.diff(released, prepend=0).max() > 0.5 * released.max() + 1e-9:
        return None
    recovery = (strain[turn] - strain[back[under_way]]) / (released[under_way] * record.elastic_strain)
    if not 0.3 < np.median(recovery) < 3:
        return None
    # Strain noise can put the largest strain a few readings into the descent.
    near = np.flatnonzero(strain[: turn + 1] >= strain[turn] - 4 * record.strain_noise)
    return peak + int(near[stress[near].argmax()])


def _sudden_drop(record: Record, peak: int) -> int | None:
    """The last point before a lasting fall that is at least five times as fast as the one before it."""
    stride = record.stride
    at = np.append(np.arange(peak, len(record.stress) - 1, stride), len(record.stress) - 1)
    stress = record.stress[at]
    drop = -np.diff(stress)
    if not len(drop):
        return None
    least = max(SUDDEN_DROP * record.max_stress, 8 * record.stress_noise)
    later_best = np.maximum.accumulate(stress[::-1])[::-1][1:]
    lasting = (drop > least) & (later_best < stress[:-1] - drop / 2)
    # A break that falls between readings, or is filtered, starts with a smaller step: look two steps back as well.
    before = np.concatenate([[0, 0], np.abs(drop)])
    found = np.flatnonzero(lasting & (drop > 5 * np.minimum(before[1:-1], before[:-2])))
    if not len(found):
        return None
    step = int(found[0])
    if step and drop[step - 1] > max(least / 4, 5 * before[step - 1]):
        step -= 1
    within = record.stress[at[step] : at[step + 1]]
    return int(at[step] + np.flatnonzero(within >= within[0] - least / 4)[-1])
