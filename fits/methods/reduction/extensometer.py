"""Which strain readings belong to the loading curve: not those of unloading loops, or of a gauge that has let go."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fits.methods.reduction.channels import DENSE, Record
from fits.methods.reduction.ending import Ending
from fits.methods.reduction.results import Floats
from fits.methods.reduction.slip import SEATING, first_slip

JUMP = 0.08  # Of the elastic strain: about 0.07 % for strand.


@dataclass(frozen=True, eq=False)
class Loading:
    """Indices of the points on the loading curve, and what became of the gauge if it did not last the test."""

    indices: NDArray[np.intp]
    loops: int
    fault: str | None


def follow_loading(record: Record, ending: Ending) -> Loading:
    indices = np.flatnonzero(np.isfinite(record.strain[: ending.last + 1]))
    if len(indices) < 2:
        return Loading(indices, 0, None)
    # The last few readings before a break may be missing or wild without the gauge having failed the test.
    grace = 3 * max(record.stride, int(indices[-1] - indices[0]) // len(indices) + 1) if len(indices) >= DENSE else 0
    fault: str | None = "is blank"

    def points() -> tuple[Record, Floats, Floats]:
        return record, record.strain[indices], record.stress[indices]

    indices = indices[_after_seating(*points()) :]
    indices = indices[_after_sticking(*points()) :]
    on_curve, loops, retreat = _without_loops(*points())
    if retreat is not None:
        indices, on_curve, fault = indices[:retreat], on_curve[:retreat], "falls back while the load holds"
    jump = _first_jump(*points(), on_curve)
    if jump is not None:
        indices, on_curve, fault = indices[:jump], on_curve[:jump], "jumps"
    slip = first_slip(*points())
    if slip is not None:
        indices, on_curve, fault = indices[:slip], on_curve[:slip], "steps out of line with the load"
    if indices[-1] >= ending.last - grace:
        fault = None
    indices = indices[on_curve]
    frozen = _frozen_from(*points(), falling_counts=ending.broke)
    if frozen is not None:
        indices, fault = indices[:frozen], "stops changing"
    return Loading(indices[_without_holds(*points())], loops, fault)


def _stillness(record: Record) -> float:
    """The band within which a gauge cannot be said to have moved."""
    return max(7 * record.strain_noise, 1e-4 * record.elastic_strain)


def _after_sticking(record: Record, strain: Floats, stress: Floats) -> int:
    """The first point of a gauge that stood still while load was applied, as when it is mounted under preload."""
    band = _stillness(record)
    moved = int(np.argmax(strain > strain[0] + band))
    taken_up = (stress[max(moved - 1, 0)] - stress[0]) / record.max_stress
    return moved - 1 if taken_up > 0.02 + 3 * band / record.elastic_strain else 0


def _without_holds(record: Record, strain: Floats, stress: Floats) -> NDArray[np.bool_]:
    """Mask out the load's relaxation during a pause, and its recovery afterwards."""
    farthest = np.maximum.accumulate(strain)
    arrived = np.searchsorted(farthest, farthest - _stillness(record))
    sagging = stress[arrived] - stress > max(0.003 * record.max_stress, 7 * record.stress_noise)
    on_curve = ~sagging
    for last in np.flatnonzero(sagging[:-1] & on_curve[1:]):
        level = stress[arrived[last]]
        on_curve[arrived[last] + 1 : _regained(record, farthest, stress, int(last) + 1, level)] = False
    return on_curve


def _regained(record: Record, farthest: Floats, stress: Floats, start: int, level: float) -> int:
    """Where reloading has rounded back into the curve, a little beyond the strain at which it left."""
    limit = int(np.searchsorted(farthest, farthest[start - 1] + 0.15 * record.elastic_strain))
    regained = np.flatnonzero(stress[start:limit] >= level - 2 * record.stress_noise)
    return start + (int(regained[0]) if len(regained) else 0)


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
            back = _regained(record, farthest, stress, back, stress[turn])
            near = int(np.searchsorted(farthest, reach - 4 * record.strain_noise))
            turn = near + int(stress[near : turn + 1].argmax())
        elif back == len(strain) or retreat > JUMP:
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
    level = max(0.005 * record.max_stress, 5 * record.stress_noise)
    far_too_soft = (stress[at[1:]] < 0.6 * record.max_stress) & (
        rise / record.max_stress < 0.2 * step / record.elastic_strain
    )
    for i in np.flatnonzero((step > least) & ((rise < level) | far_too_soft) & on_curve[at[1:]]):
        before = slice(max(0, i - 7), i)
        if i == 0 or step[i] < 8 * np.median(np.abs(step[before])):
            continue
        # Readings missing from the record leave a step too, but the load moves on with the strain.
        expected = step[i] * rise[before].sum() / max(step[before].sum(), 1e-6 * step[i])
        if rise[i] > max(0.4 * expected, 5 * record.stress_noise):
            continue
        # A faster test speed makes every later step large; a jump is soon over.
        slower = np.flatnonzero(step[i:] < step[i] / 4)
        spell = int(slower[0]) if len(slower) else len(step) - i
        if spell <= 3 or (spell < 0.05 * len(step) and abs(rise[i : i + spell].sum()) < level):
            return int(at[i]) + 1
    return None


def _frozen_from(record: Record, strain: Floats, stress: Floats, *, falling_counts: bool) -> int | None:
    """The first point of a final spell in which strain stands still while the load goes on changing.

    A load that only falls is relaxing or being taken off, unless it falls to a fracture.
    """
    if len(strain) < 4:
        return None
    farthest = np.maximum.accumulate(strain)
    band = _stillness(record)
    approach, start = np.searchsorted(farthest, [farthest[-1] - 6 * band, farthest[-1] - band])
    still = stress[start:]
    if len(still) < 3 + (start - approach):
        return None
    chunk = max(1, len(still) // 8)
    levels = still[: len(still) // chunk * chunk].reshape(-1, chunk).mean(axis=1)
    least = max(0.001 * record.max_stress, 6 * record.stress_noise / chunk**0.5)
    change = np.ptp(levels) if falling_counts else levels.max() - max(levels[0], still[0])
    return int(start) + 1 if change > least else None
