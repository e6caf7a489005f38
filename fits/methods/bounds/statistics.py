"""The test statistics of CMH-17-1G, chapter 8. Each takes O(n log n) time, however many batches there are."""

from math import log, sqrt

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fits.methods.bounds.weibull import extreme_value_fit
from fits.methods.curves.interface import Floats
from fits.methods.samples import Integers, one_way_anova, standard_deviation


def normed_residuals(values: Floats) -> Floats:
    """|x − mean| / sd. The largest is the maximum normed residual, MNR."""
    return np.abs(values - values.mean()) / standard_deviation(values)


def critical_normed_residual(n: ArrayLike, significance: float) -> Floats:
    """(n − 1)/√n · √(t² / (n − 2 + t²)), with t the 1 − α/2n quantile on n − 2 degrees of freedom."""
    size = np.asarray(n, dtype=float)
    t = special.stdtrit(size - 2, significance / (2 * size))
    return (size - 1) / np.sqrt(size) * np.sqrt(t**2 / (size - 2 + t**2))


def anderson_darling(values: Floats, distribution: str) -> tuple[float, float]:
    """The statistic and its observed significance level, for a normal, lognormal or weibull fit to 4 or more values."""
    n = values.size
    ordered = np.sort(values if distribution == "normal" else np.log(values))
    if distribution == "weibull":
        u, b = extreme_value_fit(ordered)
        hazard = np.exp(np.maximum((ordered - u) / b, -700))
        log_below, log_above = np.log(-np.expm1(-hazard)), -hazard
        correction, (c0, c1, c2) = 1 + 0.2 / sqrt(n), (-0.10, 1.24, 4.48)
    else:
        z = (ordered - ordered.mean()) / standard_deviation(ordered)
        log_below, log_above = special.log_ndtr(z), special.log_ndtr(-z)
        correction, (c0, c1, c2) = 1 + 4 / n - 25 / n**2, (-0.48, 0.78, 4.58)
    statistic = float(-n - np.sum((2 * np.arange(1, n + 1) - 1) / n * (log_below + log_above[::-1])))
    corrected = correction * statistic
    return statistic, float(special.expit(-(c0 + c1 * log(corrected) + c2 * corrected)))


def k_sample_anderson_darling(values: Floats, codes: Integers) -> float:
    """ADK = A²akN / (k − 1) (Scholz and Stephens 1987, Eq. 7), for codes 0 to k − 1.

    A²akN = (N − 1)/N² Σᵢ 1/nᵢ Σⱼ lⱼ (N Mᵢⱼ − nᵢ Bⱼ)² / (Bⱼ (N − Bⱼ) − N lⱼ/4). The sum over batches is
    N² Σᵢ Mᵢⱼ²/nᵢ − N Bⱼ², and changes only where a batch has a value, so no k × N table is needed.
    """
    n, sizes = values.size, np.bincount(codes)
    _, position, ties = np.unique(values, return_inverse=True, return_counts=True)
    cells, here = np.unique(codes * ties.size + position, return_counts=True)
    batch, column = np.divmod(cells, ties.size)
    before = np.cumsum(here) - here - (np.cumsum(sizes) - sizes)[batch]
    full_steps = np.bincount(column, (2 * before * here + here**2) / sizes[batch])
    half_steps = np.bincount(column, (before * here + here**2 / 4) / sizes[batch])
    squares = np.cumsum(full_steps) - full_steps + half_steps
    midrank = np.cumsum(ties) - ties / 2
    terms = ties * (n * squares - midrank**2) / (midrank * (n - midrank) - n * ties / 4)
    return float((n - 1) / n * terms.sum() / (sizes.size - 1))


def critical_k_sample(sizes: Integers) -> float:
    """ADK's critical value at the handbook's 2.5 % level, from Scholz and Stephens's variance (Eq. 4)."""
    n, k = int(sizes.sum()), sizes.size
    harmonic = np.cumsum(1 / np.arange(1, n))
    big_h, h = float(np.sum(1 / sizes)), float(harmonic[-1])
    g = float(np.sum((h - harmonic[:-1]) / (n - np.arange(1, n - 1))))
    a = (4 * g - 6) * (k - 1) + (10 - 6 * g) * big_h
    b = (2 * g - 4) * k**2 + 8 * h * k + (2 * g - 14 * h - 4) * big_h - 8 * h + 4 * g - 6
    c = (6 * h + 2 * g - 2) * k**2 + (4 * h - 4 * g + 6) * k + (2 * h - 6) * big_h + 4 * h
    d = (2 * h + 6) * k**2 - 4 * h * k
    variance = (a * n**3 + b * n**2 + c * n + d) / ((n - 1) * (n - 2) * (n - 3))
    return 1 + sqrt(max(variance, 0)) / (k - 1) * (1.96 + 1.149 / sqrt(k - 1) - 0.391 / (k - 1))


def levene(values: Floats, codes: Integers) -> tuple[float, float] | None:
    """F and its p-value on distances from each batch's median, for codes 0 to k − 1. None if they do not vary."""
    sizes = np.bincount(codes)
    ordered, starts = values[np.lexsort((values, codes))], np.cumsum(sizes) - sizes
    medians = (ordered[starts + (sizes - 1) // 2] + ordered[starts + sizes // 2]) / 2
    anova = one_way_anova(np.abs(values - medians[codes]), codes)
    if anova.within <= 1e-20 * anova.between:
        return None
    f = anova.between / anova.within
    return f, float(special.fdtrc(sizes.size - 1, values.size - sizes.size, f))
