"""Fitting a model to a reduced curve, and ranking all models on one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.curves import MODELS, Curve, model_class
from fits.methods.curves.constants import RIDERS, STRAIN, check_number, checked_constants
from fits.methods.fitting import optimisers, procedures
from fits.methods.fitting.problem import fit_problem, through_points
from fits.methods.fitting.records import FitOptions, FitResult, KeyPoints, RankedModel, Solution
from fits.methods.fitting.window import Window, fit_window
from tendonbase.notices import InputError, Notice

OPTIMISERS = {"least_squares": optimisers.least_squares, "minimax": optimisers.minimax}
PROCEDURES = {"mattock": ("power", procedures.mattock), "three_point": ("pci", procedures.three_point)}
METHODS = (*OPTIMISERS, *PROCEDURES)
FITTED_MODELS = tuple(name for name, cls in MODELS.items() if not any(c.is_list for c in cls.CONSTANTS.values()))
STANDARD_FITS = (("power", "least_squares"), ("power", "mattock"), ("pci", "three_point"))
POOR_FIT_PERCENT = 5.0
NO_OPTIONS = FitOptions()


def check_request(model: str, method: str, options: FitOptions = NO_OPTIONS) -> type[Curve]:
    """The checks that need no points, so that a request can be refused before it is queued."""
    cls = model_class(model)
    if model not in FITTED_MODELS:
        raise InputError("model_not_fitted", f'The "{model}" model has no constants to fit.', "model")
    if method not in METHODS:
        raise InputError("unknown_method", f'"{method}" is not a method. Use one of: {", ".join(METHODS)}.', "method")
    if method in PROCEDURES and PROCEDURES[method][0] != model:
        detail = f'The "{method}" method fits only the "{PROCEDURES[method][0]}" model.'
        raise InputError("method_not_for_model", detail, "method")
    if options.strain_from is not None:
        check_number(options.strain_from, replace(STRAIN, low=0.0), "strain_from")
    if options.strain_to is not None:
        check_number(options.strain_to, STRAIN, "strain_to")
        if options.strain_to <= (options.strain_from or 0.0):
            raise InputError("invalid_value", "strain_to must be beyond strain_from.", "strain_to")
    through_points(options)
    if options.fixed:
        declared = {name: replace(c, required=name in options.fixed) for name, c in (cls.CONSTANTS | RIDERS).items()}
        checked_constants(model, declared, options.fixed, "fixed")
    if method in PROCEDURES:
        procedures.check_options(method, options)
    return cls


def check_ranking(method: str, options: FitOptions = NO_OPTIONS) -> None:
    """As `check_request`, for a ranking."""
    if method not in OPTIMISERS:
        raise InputError("unknown_method", f"Models are ranked by {' or '.join(OPTIMISERS)}.", "method")
    if others := sorted(options.fixed.keys() - {"E"}):
        detail = "Only E means the same in every model, so only E can be held in a ranking."
        raise InputError("option_not_supported", detail, f"fixed.{others[0]}")
    check_request("linear", method, options)


def fit_curve(
    strain: ArrayLike,
    stress: ArrayLike,
    key_points: KeyPoints,
    model: str,
    method: str,
    options: FitOptions = NO_OPTIONS,
) -> FitResult:
    """Fit a reduced curve: from the origin, in rising strain. An impossible fit raises InputError saying why."""
    return Fitter(strain, stress, key_points, options).fit(model, method)


@dataclass(frozen=True, eq=False)
class Fitter:
    """Several fits of one curve, which share the work of choosing and weighting its points."""

    strain: ArrayLike
    stress: ArrayLike
    key_points: KeyPoints
    options: FitOptions = NO_OPTIONS

    @cached_property
    def window(self) -> Window:
        return fit_window(self.strain, self.stress, self.key_points, self.options)

    def fit(self, model: str, method: str) -> FitResult:
        key_points, options = self.key_points, self.options
        cls = check_request(model, method, options)
        window = self.window
        if method in PROCEDURES:
            solution = PROCEDURES[method][1](window, key_points, options)
        else:
            solution = OPTIMISERS[method](fit_problem(cls, window, key_points, options))
        try:
            solution.curve.check()
        except InputError as error:
            raise InputError("impossible_fit", f"The fitted curve is not a valid one. {error}", "model") from None
        error_percent = 100 * np.abs(window.relative_errors(solution.curve))
        return FitResult(
            curve=solution.curve,
            method=method,
            max_error_percent=float(error_percent.max()),
            rms_error=solution.rms_error or float(np.linalg.norm(window.residuals(solution.curve))),
            strain_from=float(window.error_strain[0]),
            strain_to=float(window.error_strain[-1]),
            standard_errors=solution.standard_errors,
            why_no_standard_errors=solution.why_no_standard_errors,
            at_bound=solution.at_bound,
            warnings=(*_error_notices(window, error_percent), *_doubts(solution, window, key_points, options)),
        )


def _error_notices(window: Window, error_percent: np.ndarray) -> Iterator[Notice]:
    if error_percent.max() > POOR_FIT_PERCENT:
        where = window.error_strain[error_percent.argmax()]
        yield Notice("poor_fit", f"The fit is {error_percent.max():.1f} % off the test at a strain of {where:.4g}.")


def _doubts(solution: Solution, window: Window, key_points: KeyPoints, options: FitOptions) -> Iterator[Notice]:
    if solution.at_bound:
        detail = f"At a bound of the model: {', '.join(solution.at_bound)}. The bound set the value, not the test."
        yield Notice("constant_at_bound", detail)
    if errors := solution.standard_errors:
        constants = solution.curve.constants
        # The PCI form's b is a position on the strain axis, which may well be near zero.
        if loose := [
            n for n, e in errors.items() if e > abs(constants[n]) and (solution.curve.model, n) != ("pci", "b")
        ]:
            detail = f"The standard error is larger than the value for: {', '.join(loose)}."
            yield Notice("constant_poorly_determined", detail)
    if window.ends_in_a_gap:
        detail = f"Nothing was measured between strains {window.strain[-2]:.4g} and {window.strain[-1]:.4g}."
        yield Notice("fit_spans_gap", f"{detail} The error of the fit says nothing of that span.")
    knee = window.stress.max() / window.modulus
    before, after = np.searchsorted(window.strain, [0.65 * knee, 1.3 * knee])
    if after - before < 2 and after < window.strain.size:
        detail = f"Fewer than two fitted points lie on the knee, near a strain of {knee:.2g}, so its shape is a guess."
        yield Notice("knee_not_measured", detail)
    if key_points.strain_at_max_load is None:
        detail = f"The strain at maximum load is unknown, so the fit holds only to a strain of {window.strain[-1]:.4g}."
        yield Notice("fit_ends_early", detail)
    if options.strain_from and options.strain_from > solution.curve.yield_strain / 2:
        detail = f"No point below a strain of {options.strain_from:.4g} was fitted; the curve is unchecked there."
        yield Notice("fit_starts_late", detail)


def rank_models(
    strain: ArrayLike,
    stress: ArrayLike,
    key_points: KeyPoints,
    method: str = "least_squares",
    options: FitOptions = NO_OPTIONS,
) -> list[RankedModel]:
    """Every model that has constants to fit, smallest maximum error first; those that cannot be fitted come last."""
    check_ranking(method, options)
    fitter = Fitter(strain, stress, key_points, options)
    shape, ranking = fitter.window.shape(), []
    for model in FITTED_MODELS:
        count = len(MODELS[model].guess(shape))
        try:
            ranking.append(RankedModel(model, fitter.fit(model, method), count))
        except InputError as error:
            ranking.append(RankedModel(model, None, count, str(error)))
    return sorted(
        ranking, key=lambda r: (round(r.result.max_error_percent, 3) if r.result else np.inf, r.constant_count)
    )
