"""Checks of what a bound assumes. Each is passed, failed or not run, and none changes the data."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fits.methods.bounds import statistics
from fits.methods.bounds.estimate import ANOVA_METHODS
from fits.methods.curves.interface import Floats
from fits.methods.samples import Integers, batch_means, one_way_anova

SIGNIFICANCE = 0.05
_MOST_OUTLIERS = 20
_NO_SCATTER = "The values are all alike."


@dataclass(frozen=True)
class Diagnostic:
    name: str
    status: Literal["passed", "failed", "not_run"]
    detail: str
    statistic: float | None = None
    critical_value: float | None = None
    p_value: float | None = None
    flagged: tuple[int, ...] = ()  # Positions in the input, from 0.


def diagnose(values: Floats, codes: Integers | None, method: str) -> tuple[Diagnostic, ...]:
    if codes is not None:
        codes = _renumbered(codes)
    return (
        _outliers(values),
        _outliers_within_batches(values, codes),
        _distribution(values, codes, method),
        _batches_alike(values, codes, method),
        _equal_variance(values, codes),
    )


def _renumbered(codes: Integers) -> Integers:
    return np.unique(codes, return_inverse=True)[1]


def _alike(values: Floats) -> bool:
    return bool(np.ptp(values) <= 1e-12 * max(np.abs(values).max(), 1e-30))


def _outliers(values: Floats) -> Diagnostic:
    """Maximum normed residual, repeated without each outlier that it finds."""
    name = "outliers"
    if values.size < 3:
        return Diagnostic(name, "not_run", f"The test needs 3 values; found {values.size}.")
    if _alike(values):
        return Diagnostic(name, "not_run", _NO_SCATTER)
    left = np.arange(values.size)
    flagged: list[int] = []
    while left.size >= 3 and len(flagged) < _MOST_OUTLIERS and not _alike(values[left]):
        residuals = statistics.normed_residuals(values[left])
        if residuals.max() <= statistics.critical_normed_residual(left.size, SIGNIFICANCE):
            break
        flagged.append(int(left[residuals.argmax()]))
        left = np.delete(left, residuals.argmax())
    largest = float(statistics.normed_residuals(values).max())
    critical = float(statistics.critical_normed_residual(values.size, SIGNIFICANCE))
    if not flagged:
        return Diagnostic(name, "passed", "No value stands out from the rest.", largest, critical)
    count = f"{len(flagged)}{' or more' if len(flagged) == _MOST_OUTLIERS else ''}"
    detail = f"Outliers: {count} of {values.size} values. They were kept; exclude a test only for a known fault."
    return Diagnostic(name, "failed", detail, largest, critical, flagged=tuple(flagged))


def _outliers_within_batches(values: Floats, codes: Integers | None) -> Diagnostic:
    """The same test in each batch. The batches share the 5 % risk, or many batches would always raise an alarm."""
    name = "outliers_within_batches"
    if codes is None:
        return Diagnostic(name, "not_run", "No batches were given.")
    means, sizes = batch_means(values, codes)
    # A value beside replicates that all tie has the largest possible residual, however close it is to them.
    distinct = np.bincount(np.unique(codes + 1j * values).real.astype(np.intp))
    testable = distinct >= 3
    if not testable.any():
        return Diagnostic(name, "not_run", "The test needs a batch with 3 different values.")
    rows = np.flatnonzero(testable[codes])
    distances = np.abs(values - means[codes])
    sds = np.sqrt(np.bincount(codes, distances**2) / np.maximum(sizes - 1, 1))
    residuals = distances[rows] / np.maximum(sds[codes[rows]], np.finfo(float).tiny)
    critical = statistics.critical_normed_residual(np.maximum(sizes, 3), SIGNIFICANCE / testable.sum())[codes[rows]]
    worst = (residuals / critical).argmax()
    figures = float(residuals[worst]), float(critical[worst])
    if not (flagged := rows[residuals > critical]).size:
        return Diagnostic(name, "passed", "No value stands out from its own batch.", *figures)
    detail = f"Outliers within their own batch: {flagged.size} of {values.size} values. They were kept."
    return Diagnostic(name, "failed", detail, *figures, flagged=tuple(flagged[:_MOST_OUTLIERS].tolist()))


def _distribution(values: Floats, codes: Integers | None, method: str) -> Diagnostic:
    """Anderson-Darling. It assumes independent values, so where batches differ it looks at their means."""
    name, what = "distribution", "values"
    if method == "nonparametric":
        return Diagnostic(name, "not_run", "The nonparametric method fits no distribution.")
    if method in ANOVA_METHODS and codes is not None and 4 <= codes.max() + 1 < values.size:
        anova = one_way_anova(values, codes)
        if anova.between > anova.within:
            values, what = batch_means(values, codes)[0], "batch means"
    distribution = "normal" if method in ANOVA_METHODS else method
    if values.size < 4:
        return Diagnostic(name, "not_run", f"The test needs 4 values; found {values.size}.")
    if _alike(values):
        return Diagnostic(name, "not_run", _NO_SCATTER)
    if distribution != "normal" and values.min() <= 0:
        return Diagnostic(name, "not_run", f"A {distribution} distribution has only positive values.")
    statistic, p = statistics.anderson_darling(values, distribution)
    if p > SIGNIFICANCE:
        return Diagnostic(name, "passed", f"The {what} agree with a {distribution} distribution.", statistic, p_value=p)
    detail = f"The {what} do not follow a {distribution} distribution. Look for mixed products, or try another method."
    return Diagnostic(name, "failed", detail, statistic, p_value=p)


def _batches_alike(values: Floats, codes: Integers | None, method: str) -> Diagnostic:
    """k-sample Anderson-Darling."""
    name = "batches_alike"
    if codes is None or not 2 <= codes.max() + 1 < values.size or values.size < 4:
        return Diagnostic(name, "not_run", "The test needs 4 values in 2 or more batches, with replicates in one.")
    if _alike(values):
        return Diagnostic(name, "not_run", _NO_SCATTER)
    statistic = statistics.k_sample_anderson_darling(values, codes)
    critical = statistics.critical_k_sample(np.bincount(codes))
    if statistic <= critical + 1e-9:
        return Diagnostic(name, "passed", "No difference between the batches was found.", statistic, critical)
    effect = "The anova method allows for that" if method in ANOVA_METHODS else f"The {method} method ignores that"
    return Diagnostic(name, "failed", f"The batches differ from each other. {effect}.", statistic, critical)


def _equal_variance(values: Floats, codes: Integers | None) -> Diagnostic:
    """Levene's test about the medians. Two values are always equally far from theirs, so a batch needs three."""
    name = "equal_variance"
    if codes is None or np.count_nonzero(large := np.bincount(codes) >= 3) < 2:
        return Diagnostic(name, "not_run", "The test needs 2 batches of 3 or more values.")
    result = statistics.levene(values[large[codes]], _renumbered(codes[large[codes]]))
    if result is None:
        return Diagnostic(name, "not_run", "Within each batch, the values are all equally far from its median.")
    statistic, p = result
    if p > SIGNIFICANCE:
        return Diagnostic(name, "passed", "The batches have a similar scatter.", statistic, p_value=p)
    detail = "Some batches scatter more than others, so the bound may be too high for them."
    return Diagnostic(name, "failed", detail, statistic, p_value=p)
