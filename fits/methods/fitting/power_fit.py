"""Least squares of the power formula with its analytic Jacobian: the fit that every uploaded curve gets."""

import numpy as np
from scipy.optimize import leastsq

from fits.methods.curves.interface import Floats
from fits.methods.curves.power import SETTLES, PowerCurve
from fits.methods.fitting.problem import FitProblem


def stress_and_gradient(
    log_strain: Floats, E: float, Q: float, knee: float, R: float
) -> tuple[Floats, dict[str, Floats]]:
    """The uncapped stress, and its derivatives by E, Q, the knee stress and R.

    With u = Eε / knee and g = (1 + u^R)^(−1/R): f = Eε (Q + (1 − Q) g), and ∂ln g/∂ln u = −u^R / (1 + u^R).
    """
    elastic = E * np.exp(log_strain)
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


def fit_unbounded(problem: FitProblem) -> tuple[Floats, Floats] | None:
    """The optimum and the Jacobian there, by Levenberg-Marquardt. None if this fit needs the general solver."""
    if problem.model is not PowerCurve or problem.through.size or problem.held.keys() & SETTLES.keys():
        return None
    window, cap = problem.window, problem.held.get("fpu", np.inf)
    log_strain, weight = np.log(window.strain), np.sqrt(window.weight) * (100 / window.stress.max())
    latest: dict[bytes, tuple[Floats, Floats]] = {}

    def evaluate(log_x: Floats) -> tuple[Floats, Floats]:
        """Residuals and Jacobian in the logs of the constants, which keeps every constant positive."""
        if (key := log_x.tobytes()) not in latest:
            values = problem.values(np.exp(np.clip(log_x, -20, 20)))
            stress, gradient = stress_and_gradient(log_strain, *(values[n] for n in ("E", "Q", "knee_stress", "R")))
            below_cap = weight * (stress < cap)
            jacobian = np.array([gradient[name] * values[name] * below_cap for name in problem.names])
            latest.clear()
            latest[key] = (np.minimum(stress, cap) - window.stress) * weight, jacobian
        return latest[key]

    log_x, *_, status = leastsq(
        lambda log_x: evaluate(log_x)[0],
        np.zeros(len(problem.names)),
        Dfun=lambda log_x: evaluate(log_x)[1],
        col_deriv=True,
        full_output=True,
        ftol=1e-10,
        factor=1.0,
        diag=np.ones(len(problem.names)),
        maxfev=60,
    )
    x = np.exp(np.clip(log_x, -20, 20))
    if status not in (1, 2, 3, 4) or not problem.is_feasible(x) or problem.at_bound(x):
        return None
    return x, evaluate(log_x)[1].T / x
