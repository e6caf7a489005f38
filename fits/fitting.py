"""Fits of stored curves."""

import logging
from dataclasses import dataclass
from typing import Any

from fits.methods import fitting as method
from fits.methods.curves.interface import Floats
from fits.models import Fit, Reduction
from materials.packing import unpack
from tendonbase.notices import InputError, Notice

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Subject:
    """The points that a model is fitted to."""

    strain: Floats
    stress: Floats
    key_points: method.KeyPoints


def reduced_subject(reduction: Reduction) -> Subject:
    if reduction.points is None:
        raise InputError(
            "curve_not_reduced", f"Curve {reduction.curve_id} has no result to fit. {reduction.error}".strip()
        )
    strain, stress = unpack(reduction.points, 2)
    key_points = method.KeyPoints(
        modulus=reduction.modulus,
        yield_strength=reduction.yield_strength,
        yield_strain=reduction.inputs["settings"]["yield_strain"],
        stress_at_1_5_percent=reduction.stress_at_1_5_percent,
        tensile_strength=reduction.tensile_strength,
        strain_at_max_load=reduction.strain_at_max_load,
    )
    return Subject(strain, stress, key_points)


def standard_fits(reduction: Reduction, organization_id: int) -> list[Fit]:
    """The three fits of every curve, unsaved. One that is impossible is kept as failed, with the reason."""
    subject, fits = reduced_subject(reduction), []
    for model, how in method.STANDARD_FITS:
        fit = Fit(
            organization_id=organization_id,
            curve_id=reduction.curve_id,
            reduction=reduction,
            automatic=True,
            model=model,
            method=how,
        )
        try:
            _solve(fit, subject)
        except InputError as error:
            fit.finish(error.code, str(error))
        except (ArithmeticError, ValueError):
            logger.exception("The %s fit of curve %s crashed.", how, reduction.curve_id)
            fit.finish("internal_error", "The fit crashed. The fault is the service's; the worker's log has the cause.")
        else:
            fit.finish()
        fits.append(fit)
    return fits


def run_fit(fit: Fit) -> None:
    assert fit.reduction
    _solve(fit, reduced_subject(fit.reduction))


def _solve(fit: Fit, subject: Subject) -> None:
    fit.method_version = method.VERSION
    options = method.FitOptions(**fit.options)
    result = method.fit_curve(subject.strain, subject.stress, subject.key_points, fit.model, fit.method, options)
    fit.constants, fit.max_error_percent, fit.quality = (
        result.curve.constants,
        result.max_error_percent,
        quality(result),
    )
    fit.warn(result.warnings)
    if fit.reduction and fit.reduction.trustworthy is False:
        detail = "The curve's strain or stress is doubtful, and so are these constants. The curve's warnings say why."
        fit.warn([Notice("doubtful_curve", detail)])


def quality(result: method.FitResult) -> dict[str, Any]:
    names = ("rms_error", "strain_from", "strain_to", "standard_errors", "why_no_standard_errors", "at_bound")
    return {name: getattr(result, name) for name in names}
