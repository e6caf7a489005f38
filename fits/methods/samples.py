"""Checked numbers, and their batches (heats, wires or manufacturers), as every statistic takes them."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fits.methods.curves.interface import Floats
from tendonbase.notices import InputError

Integers = NDArray[np.intp]
Labels = Sequence[Hashable]

# Far beyond any measurement, and small enough that sums of squares and their products stay finite.
LARGEST_VALUE = 1e30


def finite_values(values: ArrayLike, field: str = "values") -> Floats:
    """A flat array of usable numbers, or an InputError that names the first one that is not."""
    try:
        numbers = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError("not_numbers", f'"{field}" must be a list of numbers.', field) from error
    if numbers.ndim != 1:
        raise InputError("not_numbers", f'"{field}" must be a flat list of numbers.', field)
    if (bad := np.flatnonzero(~(np.abs(numbers) < LARGEST_VALUE))).size:
        detail = (
            f'Item {bad[0] + 1} of "{field}" is {numbers[bad[0]]:g}, which is no measurement. Correct or remove it.'
        )
        raise InputError("not_finite", detail, field)
    return numbers


def check_probability(value: float, field: str) -> None:
    """Content and confidence are ratios. Under a half they bound nothing from below."""
    if not 0.5 <= value <= 0.999999:
        hint = f" For {value:g} %, give {value / 100:g}." if 50 <= value < 100 else ""
        raise InputError("out_of_range", f"The {field} must be from 0.5 to 0.999999; found {value:g}.{hint}", field)


def percent(ratio: float) -> str:
    return f"{100 * ratio:.6g} %"


def standard_deviation(values: Floats) -> float:
    """The sample's sd: exactly zero when its values are all alike, which rounding of the mean would hide."""
    return float(np.std(values - values[0], ddof=1))


def batch_codes(labels: Labels | None, count: int, field: str = "batches") -> Integers | None:
    """Labels as 0, 1, 2, ... in order of first appearance."""
    if labels is None:
        return None
    if len(labels) != count:
        detail = f"Found {len(labels)} batch labels for {count} specimens. Give one label for each."
        raise InputError("length_mismatch", detail, field)
    seen: dict[Hashable, int] = {}
    return np.fromiter((seen.setdefault(label, len(seen)) for label in labels), dtype=np.intp, count=count)


def batch_count(codes: Integers) -> int:
    return int(np.count_nonzero(np.bincount(codes)))


def batch_means(values: Floats, codes: Integers) -> tuple[Floats, Integers]:
    """The mean and the size of each batch that has a member, in order of code."""
    sizes = np.bincount(codes)
    return np.bincount(codes, values)[sizes > 0] / sizes[sizes > 0], sizes[sizes > 0]


@dataclass(frozen=True)
class OneWayAnova:
    batches: int
    between: float  # MSB
    within: float  # MSE
    effective_size: float  # n′


def one_way_anova(values: Floats, codes: Integers) -> OneWayAnova:
    """Mean squares between and within batches. Needs two batches, and replicates in at least one."""
    centred = values - values[0]
    sizes = np.bincount(codes)
    means = np.bincount(codes, centred) / np.maximum(sizes, 1)
    n, r = values.size, int(np.count_nonzero(sizes))
    return OneWayAnova(
        batches=r,
        between=float(np.sum(sizes * (means - centred.mean()) ** 2) / (r - 1)),
        within=float(np.sum((centred - means[codes]) ** 2) / (n - r)),
        effective_size=float((n - np.sum(sizes**2) / n) / (r - 1)),
    )
