"""The two-parameter Weibull tolerance bound, by Lawless's conditional method (Technometrics 17, 1975)."""

from math import exp, log, sqrt

import numpy as np
from scipy import optimize, special

from fits.methods.curves.interface import Floats

_NODES = 1201
# Past this many values the integral's range is so narrow that a short polynomial stands in for the sum over them.
_LARGE_SAMPLE = 300


def extreme_value_fit(logs: Floats) -> tuple[float, float]:
    """Maximum-likelihood u = ln(scale) and b = 1/shape, from the logarithms of values that are not all alike."""
    top, span = float(logs.max()), float(np.ptp(logs))
    scaled = (logs - top) / span
    mean = float(scaled.mean())

    def score(b: float) -> float:
        weights = np.exp(scaled / b)
        return float(weights @ scaled / weights.sum()) - mean - b

    b = optimize.brentq(score, -mean / (2 + 2 * log(logs.size)), -2 * mean, xtol=1e-14, rtol=1e-10)
    return top + span * b * log(np.exp(scaled / b).mean()), span * b


def weibull_bound(values: Floats, content: float, confidence: float) -> float:
    """exp(u − t·b), where t solves ∫ h(z) G_n(exp(w + t·z) Σ exp(aᵢ z)) dz = γ.

    aᵢ = (ln xᵢ − u) / b, w = ln(−ln P), G_n is the gamma distribution function, and
    h(z) ∝ z^(n − 2) exp(z Σaᵢ) / (Σ exp(aᵢ z))^n. The integral is taken over ln z.
    """
    n, logs = values.size, np.log(values)
    u, b = extreme_value_fit(logs)
    a = (logs - u) / b
    log_z = np.linspace(-25 / (n - 1) - 8 / sqrt(n), 8 / sqrt(n), _NODES)
    z = np.exp(log_z)
    log_sums = _log_sums(a, z)
    density = special.softmax((n - 1) * log_z + z * a.sum() - n * log_sums)
    w = log(-log(content))

    def shortfall(asinh_t: float) -> float:
        exponent = np.minimum(w + np.sinh(asinh_t) * z + log_sums, 700)
        return float(density @ special.gammainc(n, np.exp(exponent))) - confidence

    return exp(u - b * np.sinh(optimize.brentq(shortfall, -30, 30)))


def _log_sums(a: Floats, z: Floats) -> Floats:
    """ln Σ exp(aᵢ z) at each z."""
    top = a.max()

    def exact(at: Floats) -> Floats:
        return at * top + np.log(np.exp(np.outer(at, a - top)).sum(axis=1))

    if a.size <= _LARGE_SAMPLE:
        return exact(z)
    return np.polynomial.Chebyshev.interpolate(exact, 12, domain=[z[0], z[-1]])(z)
