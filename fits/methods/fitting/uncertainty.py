"""Standard errors of least-squares constants."""

import numpy as np
from scipy.linalg.lapack import dsyev

from fits.methods.curves import Curve
from fits.methods.curves.interface import Floats
from fits.methods.fitting.problem import FitProblem, Optimum

STEP = 1e-6


def widened_variance(residuals: Floats, constant_count: int) -> float:
    """s² (1 + ρ) / (1 − ρ), ρ the residuals' lag-one correlation: neighbouring residuals of a real test are alike."""
    squares = float(residuals @ residuals)
    rho = min(max(float(residuals[1:] @ residuals[:-1]) / squares, 0.0), 1 - 2 / residuals.size) if squares else 0.0
    return squares / (residuals.size - constant_count) * (1 + rho) / (1 - rho)


def standard_errors(problem: FitProblem, optimum: Optimum, curve: Curve) -> tuple[dict[str, float] | None, str | None]:
    """Of every constant that the fit moves, in all its forms; or None and the reason.

    The weights spread the points evenly and are not inverse variances, so cov = s² (JᵀJ)⁻¹ JᵀWJ (JᵀJ)⁻¹.
    """
    x, jacobian, weight = optimum.x, optimum.jacobian, problem.window.weight
    if weight.size - x.size < 2:
        return None, f"{weight.size} points are too few to estimate the scatter about {x.size} constants."
    eigenvalues, axes = dsyev(jacobian.T @ jacobian)[:2]
    if eigenvalues[0] <= 1e-13 * eigenvalues[-1]:
        return None, "The points do not determine the constants separately: other values fit as well."
    variance = widened_variance(optimum.residuals / problem.window.root_weight, x.size)
    inverse = axes / eigenvalues @ axes.T
    covariance = variance * inverse @ ((jacobian.T * weight) @ jacobian) @ inverse

    here = curve.constants
    moved = [problem.final_curve(x + step).constants for step in STEP * np.eye(x.size)]
    names = [name for name in here if name not in problem.held]
    values = np.array([here[name] for name in names])
    gradients = (np.array([[other[name] for name in names] for other in moved]) - values) / STEP
    errors = np.sqrt(np.abs((gradients * (covariance @ gradients)).sum(axis=0)))
    moves = np.abs(gradients).max(axis=0) > 1e-8 * np.abs(values)
    return {name: float(errors[i]) for i, name in enumerate(names) if moves[i]}, None
