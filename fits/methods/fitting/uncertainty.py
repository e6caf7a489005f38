"""Standard errors of least-squares constants."""

import numpy as np

from fits.methods.curves.interface import Floats
from fits.methods.fitting.problem import FitProblem

STEP = 1e-6


def standard_errors(problem: FitProblem, x: Floats, jacobian: Floats) -> tuple[dict[str, float] | None, str | None]:
    """Of every constant that the fit moves, in all its forms; or None and the reason.

    The weights spread the points evenly and are not inverse variances, so cov = s² (JᵀJ)⁻¹ JᵀWJ (JᵀJ)⁻¹. Neighbouring
    residuals of a real test are alike, so the variance is widened by (1 + ρ) / (1 − ρ), ρ their lag-one correlation.
    """
    weight = problem.window.weight
    spare = weight.size - x.size
    if spare < 2:
        return None, f"{weight.size} points are too few to estimate the scatter about {x.size} constants."
    information = jacobian.T @ jacobian
    eigenvalues = np.linalg.eigvalsh(information)
    if eigenvalues[0] <= 1e-13 * eigenvalues[-1]:
        return None, "The points do not determine the constants separately: other values fit as well."
    residuals = problem.residuals(x) / np.sqrt(weight)
    squares = float(residuals @ residuals)
    rho = min(max(float(residuals[1:] @ residuals[:-1]) / squares, 0.0), 1 - 2 / weight.size) if squares else 0.0
    inverse = np.linalg.inv(information)
    covariance = squares / spare * (1 + rho) / (1 - rho) * inverse @ (jacobian.T * weight) @ jacobian @ inverse

    here = problem.curve(x).constants
    moved = [problem.curve(x + step).constants for step in STEP * np.eye(x.size)]
    errors = {}
    for name, value in here.items():
        gradient = np.array([other[name] - value for other in moved]) / STEP
        if name not in problem.held and np.abs(gradient).max() > 1e-8 * abs(value):
            errors[name] = float(np.sqrt(max(gradient @ covariance @ gradient, 0.0)))
    return errors, None
