"""Bounds from order statistics: a rank when the sample is large enough, else Hanson and Koopmans's extrapolation."""

from functools import lru_cache
from math import exp

import numpy as np
from scipy import optimize, special, stats

from fits.methods.curves.interface import Floats

_NODES, _WEIGHTS = special.roots_sh_legendre(256)
_MOST_RANKS_TRIED = 40


@lru_cache(maxsize=4096)
def bounding_rank(n: int, content: float, confidence: float) -> int:
    """The highest rank r with P(Binomial(n, 1 − P) ≥ r) ≥ γ. Zero when even the lowest value is too high."""
    return int(stats.binom.isf(confidence, n, 1 - content))


@lru_cache(maxsize=4096)
def hanson_koopmans_factor(n: int, rank: int, content: float, confidence: float) -> float:
    """k such that x_j (x_1 / x_j)^k is a bound, for a sample too small for a rank (Vangel 1994).

    It solves P(U_j (U_1 / U_j)^k ≤ 1 − P) = γ for uniform order statistics, where U_j is Beta(j, n − j + 1)
    and U_1 / U_j is Beta(1, j − 1), independently.
    """
    tail = 1 - content
    already_below = special.betainc(rank, n - rank + 1, tail)
    upper = special.betaincinv(rank, n - rank + 1, already_below + (1 - already_below) * _NODES)

    def shortfall(log_k: float) -> float:
        missed = (1 - (tail / upper) ** exp(-log_k)) ** (rank - 1)
        return float(1 - (1 - already_below) * (_WEIGHTS @ missed)) - confidence

    return exp(optimize.brentq(shortfall, -5, 30))


@lru_cache(maxsize=4096)
def hanson_koopmans_rank(n: int, content: float, confidence: float) -> int:
    """j: the largest value from 99 % content up, as in CMH-17; below that, the least biased for normal data."""
    if content >= 0.99:
        return n
    lowest = _expected_normal(n, 1)

    def bias(rank: int) -> float:
        k = hanson_koopmans_factor(n, rank, content, confidence)
        return abs(k * lowest + (1 - k) * _expected_normal(n, rank) + special.ndtri(content))

    return min(np.unique(np.linspace(2, n, _MOST_RANKS_TRIED).round().astype(int)).tolist(), key=bias)


def _expected_normal(n: int, rank: int) -> float:
    return float(_WEIGHTS @ special.ndtri(special.betaincinv(rank, n - rank + 1, _NODES)))


def hanson_koopmans_bound(values: Floats, content: float, confidence: float) -> tuple[float, int, float]:
    """The bound, j and k, for positive values."""
    ordered, n = np.sort(values), values.size
    rank = hanson_koopmans_rank(n, content, confidence)
    if ordered[rank - 1] == ordered[0]:
        rank = n  # A tie with the lowest value leaves nothing to extrapolate from.
    k = hanson_koopmans_factor(n, rank, content, confidence)
    return float(ordered[rank - 1] * (ordered[0] / ordered[rank - 1]) ** k), rank, k
