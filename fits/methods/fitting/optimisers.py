"""Least squares and minimax for any model."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize

from fits.methods.curves.interface import Floats
from fits.methods.fitting.power_fit import fit_unbounded
from fits.methods.fitting.problem import FitProblem
from fits.methods.fitting.records import Solution
from fits.methods.fitting.uncertainty import standard_errors
from tendonbase.notices import InputError

# A constrained optimum stays this far inside the model's conditions, so that it passes their check.
CLEARANCE = 1e-6


def least_squares(problem: FitProblem) -> Solution:
    """The least squared error in stress, each point weighted by the strain it stands for."""
    x, jacobian = _least_squares(problem)
    at_bound = problem.at_bound(x)
    if jacobian is None or at_bound:
        reason = (
            "They do not hold when every constant is held, one is at a bound, or the curve is forced through points."
        )
        return Solution(problem.curve(x), None, reason, at_bound)
    return Solution(problem.curve(x), *standard_errors(problem, x, jacobian))


def minimax(problem: FitProblem) -> Solution:
    """The smallest maximum relative error: minimise t subject to −t ≤ error ≤ t, starting from least squares."""
    x, _ = _least_squares(problem)

    def worst(x: Floats) -> float:
        return float(np.abs(problem.errors_percent(x)).max())

    def slack(z: Floats) -> Floats:
        errors = problem.errors_percent(z[:-1])
        return np.concatenate([z[-1] - errors, z[-1] + errors])

    # Starting again renews the solver's curvature estimate, which a model with corners spoils.
    for _ in range(3 if x.size else 0):
        before = worst(x)
        found = _constrained(problem, lambda z: z[-1], np.append(x, before), slack)
        if problem.is_feasible(found) and worst(found) < before:
            x = found
        if worst(x) > 0.999 * before:
            break
    reason = "A minimax fit rests on its few worst points, so it has none. Use least squares for them."
    return Solution(problem.curve(x), None, reason, problem.at_bound(x))


def _least_squares(problem: FitProblem) -> tuple[Floats, Floats | None]:
    """The optimum, and the Jacobian there unless a constraint shaped it."""
    x = np.ones(len(problem.names))
    if not x.size:
        return x, None
    if found := fit_unbounded(problem):
        return found
    fit = optimize.least_squares(problem.residuals, x, bounds=(problem.low, problem.high), x_scale=1.0, max_nfev=200)
    if problem.is_feasible(fit.x) and not problem.through.size:
        if not fit.success:
            detail = "The fit did not settle: the points do not determine this model. Hold a constant or use another."
            raise InputError("fit_did_not_converge", detail, "model")
        return fit.x, fit.jac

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
