"""The summary of one property over a population, and the comparison of two populations. Any one unit."""

from dataclasses import dataclass
from math import ceil, sqrt

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fits.methods.curves.interface import Floats
from fits.methods.samples import (
    Labels,
    batch_codes,
    batch_means,
    check_probability,
    finite_values,
    standard_deviation,
)
from tendonbase.notices import InputError, Notice

PERCENTILES = (1, 5, 10, 25, 50, 75, 90, 95, 99)
MOST_BINS = 200


@dataclass(frozen=True)
class Histogram:
    edges: tuple[float, ...]  # One more than the counts. The last bin includes its upper edge.
    counts: tuple[int, ...]


@dataclass(frozen=True)
class Summary:
    """Without values everything but the count is None; one value has no scatter; a mean of zero has no CoV."""

    count: int
    mean: float | None = None
    sd: float | None = None
    cov_percent: float | None = None
    minimum: float | None = None
    maximum: float | None = None
    percentiles: dict[str, float] | None = None  # "p5", "p50", ...: of the sample, so not tolerance bounds.
    histogram: Histogram | None = None


def summarise(values: ArrayLike, *, bins: int | None = None) -> Summary:
    """Percentiles interpolate as a spreadsheet's PERCENTILE.INC does. Bins follow Rice's rule unless given."""
    if bins is not None and not 1 <= bins <= MOST_BINS:
        raise InputError("out_of_range", f"A histogram takes 1 to {MOST_BINS} bins; found {bins}.", "bins")
    numbers = finite_values(values)
    if not numbers.size:
        return Summary(0)
    mean, low, high = float(numbers.mean()), float(numbers.min()), float(numbers.max())
    sd = standard_deviation(numbers) if numbers.size > 1 else None
    if high - low <= 1e-12 * max(abs(high), 1e-30):
        histogram = Histogram((low, high), (numbers.size,))
    else:
        histogram = _histogram(numbers, bins or min(ceil(2 * numbers.size ** (1 / 3)), 50))
    return Summary(
        count=numbers.size,
        mean=mean,
        sd=sd,
        cov_percent=None if sd is None else _share(sd, mean),
        minimum=low,
        maximum=high,
        percentiles={f"p{p}": float(v) for p, v in zip(PERCENTILES, np.percentile(numbers, PERCENTILES), strict=True)},
        histogram=histogram,
    )


def _histogram(numbers: Floats, bins: int) -> Histogram:
    """Rounded values often lie on an edge. They count above it, whichever way a unit conversion has moved them."""
    places = bins * (numbers - numbers.min()) / np.ptp(numbers)
    counts = np.bincount(np.minimum(places + 1e-9, bins - 1).astype(int))
    return Histogram(tuple(np.linspace(numbers.min(), numbers.max(), bins + 1).tolist()), tuple(counts.tolist()))


def _share(part: float, whole: float) -> float | None:
    return 100 * part / abs(whole) if abs(whole) > 1e-30 else None


@dataclass(frozen=True)
class Comparison:
    """First minus second. With batches each one counts once, so this may not be the difference of the two means."""

    first: Summary
    second: Summary
    method: str  # "welch" on specimens, "welch_batch_means" or "paired_batch_means".
    confidence: float
    difference: float
    difference_percent: float | None  # Of the second.
    interval: tuple[float, float] | None  # None when nothing scatters.
    degrees_of_freedom: float | None
    p_value: float | None
    differs: bool | None  # False means no difference was shown, not that there is none.
    warnings: tuple[Notice, ...]


def compare(
    first: ArrayLike,
    second: ArrayLike,
    first_batches: Labels | None = None,
    second_batches: Labels | None = None,
    *,
    confidence: float = 0.95,
) -> Comparison:
    """Welch's t interval, on batch means since specimens of one heat are not independent.

    When both populations hold the same batches (a mill's and a producer's tests of the same heats), they are paired.
    """
    check_probability(confidence, "confidence")
    warnings: list[Notice] = []
    a, a_labels = _independent_values(first, first_batches, "first", warnings)
    b, b_labels = _independent_values(second, second_batches, "second", warnings)
    if a_labels and a_labels.keys() == b_labels.keys():
        method, parts = "paired_batch_means", [a - b[[b_labels[label] for label in a_labels]]]
    else:
        method, parts = "welch_batch_means" if a_labels or b_labels else "welch", [a, b]
        if shared := len(a_labels.keys() & b_labels.keys()):
            detail = f"Batches in both populations: {shared}. Compare only those for a paired, sharper interval."
            warnings.append(Notice("batches_shared", detail))

    difference = float(a.mean() - b.mean())
    variances = [standard_deviation(part) ** 2 / part.size for part in parts]
    error = sqrt(sum(variances))
    interval = freedom = p = None
    if error > 1e-12 * max(np.abs(a).max(), np.abs(b).max(), 1e-30):
        freedom = 1 / sum((v / error**2) ** 2 / (part.size - 1) for v, part in zip(variances, parts, strict=True))
        half = float(special.stdtrit(freedom, (1 + confidence) / 2)) * error
        interval = (difference - half, difference + half)
        p = 2 * float(special.stdtr(freedom, -abs(difference) / error))
    else:
        warnings.append(Notice("no_scatter", "Nothing scatters, so there is no interval. Are the populations copies?"))
    return Comparison(
        first=summarise(first),
        second=summarise(second),
        method=method,
        confidence=confidence,
        difference=difference,
        difference_percent=_share(difference, float(b.mean())),
        interval=interval,
        degrees_of_freedom=freedom,
        p_value=p,
        differs=None if p is None else p < 1 - confidence,
        warnings=tuple(warnings),
    )


def _independent_values(
    values: ArrayLike, batches: Labels | None, side: str, warnings: list[Notice]
) -> tuple[Floats, dict[object, int]]:
    """Batch means with each label's position; or, with a warning, the specimens and no labels."""
    numbers = finite_values(values, side)
    if numbers.size < 2:
        detail = f"A comparison needs at least 2 values in the {side} population; found {numbers.size}."
        raise InputError("too_few_specimens", detail, side)
    codes = batch_codes(batches, numbers.size)
    if batches is None or codes is None:
        detail = f"The {side} population names no batches. If its specimens share heats, the interval is too narrow."
        warnings.append(Notice("independence_assumed", detail))
    elif not codes.any():
        detail = f"The {side} population is one batch, so the comparison speaks for that batch only."
        warnings.append(Notice("single_batch", detail))
    else:
        return batch_means(numbers, codes)[0], {label: i for i, label in enumerate(dict.fromkeys(batches))}
    return numbers, {}
