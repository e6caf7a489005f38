"""Least squares of the power formula with its analytic Jacobian: the fit that every uploaded curve gets."""

import numpy as np
from scipy.linalg.lapack import dposv

from fits.methods.curves.interface import Floats
from fits.methods.curves.power import SETTLES, PowerCurve
from fits.methods.fitting.problem import FitProblem, Optimum

MOST_STEPS = 25


def stress_and_gradient(
    strain: Floats, log_strain: Floats, E: float, Q: float, knee: float, R: float
) -> tuple[Floats, dict[str, Floats]]:
    """The uncapped stress, and its derivatives by E, Q, the knee stress and R.

    With u = Eε / knee and g = (1 + u^R)^(−1/R): f = Eε (Q + (1 − Q) g), and ∂ln g/∂ln u = −u^R / (1 + u^R).
    """
    elastic = E * strain
    power = R * (log_strain + np.log(E / knee))
    log_sum = np.maximum(power, 0.0) + np.log1p(np.exp(-np.abs(power)))
    bent = elastic * np.exp(-log_sum / R)
    share = np.exp(power - log_sum)
    stress = Q * elastic + (1 - Q) * bent
    by_log_knee = (1 - Q) * bent * share
    return stress, {
        "E": (stress - by_log_knee) / E,
        "Q": elastic - bent,
        "knee_stress": by_log_knee / knee,
        "R": (1 - Q) / R**2 * bent * (log_sum - share * power),
    }


def fit_unbounded(problem: FitProblem) -> Optimum | None:
    """Gauss-Newton in the logs of the constants, which keeps them positive. A real curve takes about five steps.

    None, for the general solver to take over, unless every step lowers the error and the end is within bounds.
    """
    if problem.model is not PowerCurve or problem.through.size or problem.held.keys() & SETTLES.keys():
        return None
    window, cap = problem.window, problem.held.get("fpu", np.inf)
    log_strain, weight = np.log(window.strain), window.root_weight * window.percent_of_top
    x, previous = np.ones(len(problem.names)), np.inf
    for _ in range(MOST_STEPS):
        values = problem.values(x)
        E, Q, knee, R = values["E"], values["Q"], values["knee_stress"], values["R"]
        stress, gradient = stress_and_gradient(window.strain, log_strain, E, Q, knee, R)
        residuals = (np.minimum(stress, cap) - window.stress) * weight
        jacobian = np.array([gradient[name] * values[name] for name in problem.names]) * (weight * (stress < cap))
        squares, downhill = float(residuals @ residuals), -(jacobian @ residuals)
        _, step, singular = dposv(jacobian @ jacobian.T, downhill)
        if singular or not squares < previous:
            return None
        longest = max(map(abs, step))
        if step @ downhill <= 1e-10 * squares or longest < 1e-10:
            return Optimum(x, residuals, jacobian.T / x) if problem.is_feasible(x) else None
        x, previous = x * np.exp(step / max(longest, 1.0)), squares
    return None
