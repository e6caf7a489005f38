"""Fits of stored curves and of mean curves."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db import transaction

from fits.jobs import enqueue
from fits.methods import fitting as method
from fits.methods.curves.interface import Floats
from fits.models import Analysis, Fit, Reduction, Status
from materials.editing import store
from materials.models import Curve, User
from materials.packing import unpack
from tendonbase.notices import ConflictError, InputError, Notice

logger = logging.getLogger(__name__)

_DOUBTFUL = Notice(
    "doubtful_curve",
    "The curve's strain or stress is doubtful, and so are these constants. The curve's warnings say why.",
)


@dataclass(frozen=True)
class Subject:
    """The points that a model is fitted to."""

    strain: Floats
    stress: Floats
    key_points: method.KeyPoints
    doubts: tuple[Notice, ...] = ()
    inferred_from: float | None = None

    def fitter(self, **options: Any) -> method.Fitter:
        return method.Fitter(self.strain, self.stress, self.key_points, method.FitOptions(**options))

    def doubts_to(self, strain: float) -> Iterator[Notice]:
        """What casts doubt on anything fitted up to this strain."""
        yield from self.doubts
        if self.inferred_from and strain > self.inferred_from:
            yield Notice(
                "inferred_span",
                f"The curve was measured only to a strain of {self.inferred_from:.4g}. From there to {strain:.4g} "
                "it is inferred from its breaking point, and the error of a fit says nothing of that span.",
            )


def find_source(settings: Mapping[str, Any], user: User) -> Reduction | Analysis:
    """The finished result that the id under `curve` or `mean_curve` names, if the user may see it now."""
    source: Reduction | Analysis | None
    if settings.get("curve"):
        key, curve = "curve", Curve.objects.visible_to(user).filter(pk=settings["curve"])
        source = Reduction.objects.filter(current_of__in=curve).first()
    else:
        key = "mean_curve"
        source = Analysis.objects.visible_to(user).filter(kind=key, pk=settings[key]).first()
    name = f"{key.replace('_', ' ')} {settings[key]}"
    if source is None:
        raise InputError("does_not_exist", f"There is no {name} that you can use here.", key)
    if source.status != Status.DONE:
        advice = source.error or "Ask again when it is done."
        raise InputError("no_result", f"The status of {name} is {source.status}. {advice}", key)
    return source


def subject_of(source: Reduction | Analysis) -> Subject:
    if isinstance(source, Reduction):
        return reduced_subject(source)
    result = source.result or {}
    doubts = [Notice(warning["code"], warning["detail"]) for warning in source.warnings]
    if source.stale:
        doubts.append(Notice("stale_source", "The mean curve's records have changed since it was made. Run it again."))
    points = np.array(result["strain"]), np.array(result["mean"])
    return Subject(*points, method.KeyPoints(**result["key_points"]), tuple(doubts))


@transaction.atomic
def request_fit(*, user: User, source: Reduction | Analysis, **fields: Any) -> Fit:
    """`options` holds the fields of FitOptions, in stored units."""
    # The site admin's fit of another organization's private record stays with that organization.
    in_sight = type(source).objects.filter(source.seen_by(user), pk=source.pk).exists()
    fit = Fit(organization_id=user.organization_id if in_sight else source.owner_id, **fields)
    if isinstance(source, Reduction):
        fit.reduction, fit.curve_id = source, source.curve_id
    else:
        fit.mean_curve = source
    store(fit)
    enqueue([fit])
    return fit


def require_requested(fit: Fit) -> None:
    if fit.automatic:
        raise ConflictError("automatic_fit", "An automatic fit is shared and kept along with its curve.")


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
    doubts = (_DOUBTFUL,) if reduction.trustworthy is False else ()
    return Subject(strain, stress, key_points, doubts, reduction.inferred_from)


def standard_fits(reduction: Reduction, organization_id: int) -> list[Fit]:
    """The three fits of every curve, unsaved. One that is impossible is kept as failed, with the reason."""
    subject, fits = reduced_subject(reduction), []
    fitter = subject.fitter()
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
            _solve(fit, subject, fitter)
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
    subject = subject_of(fit.source)
    _solve(fit, subject, subject.fitter(**fit.options))


def _solve(fit: Fit, subject: Subject, fitter: method.Fitter) -> None:
    fit.method_version = method.VERSION
    result = fitter.fit(fit.model, fit.method)
    fit.constants, fit.max_error_percent = result.curve.constants, result.max_error_percent
    fit.quality = quality(result)
    fit.warn([*result.warnings, *subject.doubts_to(result.strain_to)])


def quality(result: method.FitResult) -> dict[str, Any]:
    names = ("rms_error", "strain_from", "strain_to", "standard_errors", "why_no_standard_errors", "at_bound")
    return {name: getattr(result, name) for name in names}
