"""Least squares and minimax for any model."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize

from fits.methods.curves.interface import Floats
from fits.methods.fitting.power_fit import fit_unbounded
from fits.methods.fitting.problem import FitProblem, Optimum
from fits.methods.fitting.records import Solution
from fits.methods.fitting.uncertainty import standard_errors
from tendonbase.notices import InputError

# A constrained optimum stays this far inside the model's conditions, so that it passes their check.
CLEARANCE = 1e-6


def least_squares(problem: FitProblem) -> Solution:
    """The least squared error in stress, each point weighted by the strain it stands for."""
    x, optimum = _least_squares(problem)
    curve, at_bound = problem.final_curve(x), problem.at_bound(x)
    if optimum and not at_bound:
        errors, why_none = standard_errors(problem, optimum, curve)
        rms = None if problem.late_cap else optimum.rms_percent / problem.window.percent_of_top
        return Solution(curve, errors, why_none, rms_error=rms)
    if not x.size:
        reason = "Every constant is held."
    elif at_bound or problem.through.size:
        reason = "They do not hold when a constant is at a bound or the curve is forced through points."
    else:
        reason = "The constants did not settle: other values fit about as well."
    return Solution(curve, None, reason, at_bound)


def minimax(problem: FitProblem) -> Solution:
    """The smallest maximum relative error: minimise t subject to −t ≤ error ≤ t, starting from least squares."""
    x, _ = _least_squares(problem)

    def worst(x: Floats) -> float:
        return float(np.abs(problem.errors_percent(x)).max())

    def slack(z: Floats) -> Floats:
        errors = problem.errors_percent(z[:-1])
        return np.concatenate([z[-1] - errors, z[-1] + errors])

    # A cap or a corner gives local optima, so start from the first guess too, and last from the best so far.
    for start in (x, np.ones_like(x), None) if x.size else ():
        begin = x if start is None else start
        found = _constrained(problem, lambda z: z[-1], np.append(begin, worst(begin)), slack)
        if problem.is_feasible(found) and worst(found) < worst(x):
            x = found
    reason = "A minimax fit rests on its few worst points, so it has none. Use least squares for them."
    return Solution(problem.final_curve(x), None, reason, problem.at_bound(x))


def _least_squares(problem: FitProblem) -> tuple[Floats, Optimum | None]:
    """The free constants, and the optimum's details unless a constraint shaped it or it did not settle."""
    x = np.ones(len(problem.names))
    if not x.size:
        return x, None
    if found := fit_unbounded(problem):
        return found.x, found
    fit = optimize.least_squares(problem.residuals, x, bounds=(problem.low, problem.high), x_scale=1.0, max_nfev=200)
    if problem.is_feasible(fit.x) and not problem.through.size:
        return fit.x, Optimum(fit.x, fit.fun, fit.jac) if fit.success else None

    def squares(x: Floats) -> float:
        return float(np.sum(problem.residuals(x) ** 2))

    candidates = [_constrained(problem, squares, start) for start in (fit.x, x)]
    if feasible := [candidate for candidate in candidates if problem.is_feasible(candidate)]:
        return min(feasible, key=squares), None
    if problem.through.size:
        detail = "No curve of this model, with the held constants, was found that passes through the given points."
        raise InputError("points_not_reached", f"{detail} Check them against the modulus and strength.", "through")
    reasons = " ".join(c.detail for c in problem.curve(fit.x).conditions() if c.margin <= 0)
    raise InputError("impossible_fit", f"No valid curve of this model fits with the held constants. {reasons}", "fixed")


def _constrained(
    problem: FitProblem,
    objective: Callable[[Floats], float],
    start: Floats,
    slack: Callable[[Floats], Floats] | None = None,
) -> Floats:
    """The free constants that minimise an objective of them and of any further variables at the end of `start`."""
    n = len(problem.names)
    constraints: list[dict[str, Any]] = [{"type": "ineq", "fun": slack}] if slack else []
    # A condition among held constants alone has no gradient, and may hold with no clearance.
    clearance = np.where(problem.margins(start[:n]) == problem.margins(start[:n] * (1 + 1e-6)), 0.0, CLEARANCE)
    if clearance.size:
        constraints.append({"type": "ineq", "fun": lambda z: problem.margins(z[:n]) - clearance})
    if problem.through.size:
        constraints.append({"type": "eq", "fun": lambda z: problem.misses_percent(z[:n])})
    bounds = [*zip(problem.low, problem.high, strict=True), *[(0.0, None)] * (start.size - n)]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds")
        found = optimize.minimize(
            objective, start, method="SLSQP", bounds=bounds, constraints=constraints, options={"ftol": 1e-9}
        )
    return np.clip(found.x[:n], problem.low, problem.high)
