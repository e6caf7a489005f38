"""Tolerance factors for normal data, independent or in batches."""

from functools import lru_cache
from math import sqrt

from scipy import special

from fits.methods.samples import OneWayAnova


@lru_cache(maxsize=4096)
def normal_factor(n: int, content: float, confidence: float) -> float:
    """k = t′(γ; n − 1, z_P √n) / √n, with t′ the noncentral t quantile. The bound is mean − k·sd."""
    return float(special.nctdtrit(n - 1, special.ndtri(content) * sqrt(n), confidence)) / sqrt(n)


def anova_spread(anova: OneWayAnova) -> float:
    """S, the sd of one specimen from any batch: S² = MSB/n′ + (n′ − 1) MSE/n′ (CMH-17-1G, ANOVA method)."""
    size = anova.effective_size
    return sqrt(anova.between / size + (size - 1) * anova.within / size)


def anova_factor(n: int, anova: OneWayAnova, content: float, confidence: float) -> float:
    """T, from k(n) when the batches are alike to k(r) when they hold all the scatter. The bound is mean − T·S."""
    k_n = normal_factor(n, content, confidence)
    if anova.between <= anova.within:
        return k_n
    k_r = normal_factor(anova.batches, content, confidence)
    root = sqrt(anova.effective_size)
    w = sqrt(anova.between / (anova.between + (anova.effective_size - 1) * anova.within))
    return (k_n - k_r / root + (k_r - k_n) * w) / (1 - 1 / root)
