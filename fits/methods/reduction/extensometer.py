"""Which strain readings belong to the loading curve: not those of unloading loops, or of a gauge that has let go."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fits.methods.reduction.channels import DENSE, Record
from fits.methods.reduction.results import Floats

SEATING = 0.25  # Below this share of the maximum stress, a step in strain is the gauge being seated or reset.
JUMP = 0.08  # Of the elastic strain: about 0.07 % for strand.


@dataclass(frozen=True, eq=False)
class Loading:
    """Indices of the points on the loading curve, and what became of the gauge if it did not last the test."""

    indices: NDArray[np.intp]
    loops: int
    fault: str | None


def follow_loading(record: Record, last: int) -> Loading:
    indices = np.flatnonzero(np.isfinite(record.strain[: last + 1]))
    if len(indices) < 2:
        return Loading(indices, 0, None)
    fault = "is blank" if indices[-1] < last else None
    indices = indices[_after_seating(record, record.strain[indices], record.stress[indices]) :]

    on_curve, loops, retreat = _without_loops(record, record.strain[indices], record.stress[indices])
    if retreat is not None:
        indices, on_curve, fault = indices[:retreat], on_curve[:retreat], "falls back while the load holds"
    jump = _first_jump(record, record.strain[indices], record.stress[indices], on_curve)
    if jump is not None:
        indices, on_curve, fault = indices[:jump], on_curve[:jump], "jumps"
    indices = indices[on_curve]
    frozen = _frozen_from(record, record.strain[indices], record.stress[indices])
    if frozen is not None:
        indices, fault = indices[:frozen], "stops changing"
    return Loading(indices, loops, fault)


def _after_seating(record: Record, strain: Floats, stress: Floats) -> int:
    """The first point after the last reset of the gauge, or return to no load, at the start of the test."""
    end = int(np.argmax(stress > SEATING * record.max_stress))
    if end < 3:
        return 0
    unexplained = np.diff(strain[: end + 1] - stress[: end + 1] * record.elastic_strain / record.max_stress)
    least = max(0.03 * record.elastic_strain, 8 * record.strain_noise)
    steady = np.abs(np.diff(stress[: end + 1])) < 0.03 * record.max_stress
    resets = np.flatnonzero((np.abs(unexplained) > least) & steady)
    return int(resets[-1]) + 1 if len(resets) else 0


def _without_loops(record: Record, strain: Floats, stress: Floats) -> tuple[NDArray[np.bool_], int, int | None]:
    """Mask out each spell in which strain is behind its own record because the load was lowered.

    Also gives the number of such loops, and the index at which strain first fell back for no such reason.
    """
    farthest = np.maximum.accumulate(strain)
    behind = np.flatnonzero(farthest - strain > max(0.02 * record.elastic_strain, 9 * record.strain_noise))
    on_curve, loops, position = np.ones(len(strain), dtype=bool), 0, 0
    while position < len(behind):
        reach = farthest[behind[position]]
        turn, back = int(np.searchsorted(farthest, reach)), int(np.searchsorted(farthest, reach, side="right"))
        deepest = turn + int(strain[turn:back].argmin())
        retreat = (reach - strain[deepest]) / record.elastic_strain
        released = (stress[turn] - stress[turn:back].min()) / record.max_stress
        if released > retreat / 4:
            loops += 1
            # Reloading rounds into the curve a little beyond the strain at which it left.
            limit = int(np.searchsorted(farthest, reach + 0.15 * record.elastic_strain))
            regained = np.flatnonzero(stress[back:limit] >= stress[turn] - 2 * record.stress_noise)
            back += int(regained[0]) if len(regained) else 0
            near = int(np.searchsorted(farthest, reach - 4 * record.strain_noise))
            turn = near + int(stress[near : turn + 1].argmax())
        elif back == len(strain) or (retreat > JUMP and back - turn > 4 * record.stride):
            return on_curve, loops, turn + 1
        on_curve[turn + 1 : back] = False
        position = int(np.searchsorted(behind, max(back, behind[position] + 1)))
    return on_curve, loops, None


def _first_jump(record: Record, strain: Floats, stress: Floats, on_curve: NDArray[np.bool_]) -> int | None:
    """The first point after a forward step far larger than its neighbours, with no rise in load to explain it."""
    if len(strain) < DENSE:
        return None
    at = np.append(np.arange(0, len(strain) - 1, record.stride), len(strain) - 1)
    step, rise = np.diff(strain[at]), np.diff(stress[at])
    least = max(JUMP * record.elastic_strain, 10 * record.strain_noise)
    flat = rise < max(0.005 * record.max_stress, 4 * record.stress_noise)
    far_too_soft = (stress[at[1:]] < 0.6 * record.max_stress) & (
        rise / record.max_stress < 0.2 * step / record.elastic_strain
    )
    for i in np.flatnonzero((step > least) & (flat | far_too_soft) & on_curve[at[1:]]):
        before, after = np.abs(step[max(0, i - 7) : i]), step[i + 1 : i + 8]
        # A faster test speed makes every later step large; a jump does not.
        if len(before) and step[i] > 8 * max(np.median(before), np.median(after) if len(after) else 0):
            return int(at[i]) + 1
    return None


def _frozen_from(record: Record, strain: Floats, stress: Floats) -> int | None:
    """The first point of a final spell in which strain stands still while the load goes on changing."""
    if len(strain) < 4:
        return None
    farthest = np.maximum.accumulate(strain)
    band = max(7 * record.strain_noise, 1e-4 * record.elastic_strain)
    approach, start = np.searchsorted(farthest, [farthest[-1] - 6 * band, farthest[-1] - band])
    still = stress[start:]
    if len(still) < 3 + (start - approach):
        return None
    chunk = max(1, len(still) // 8)
    levels = still[: len(still) // chunk * chunk].reshape(-1, chunk).mean(axis=1)
    least = max(0.001 * record.max_stress, 6 * record.stress_noise / chunk**0.5)
    return int(start) + 1 if np.ptp(levels) > least else None
