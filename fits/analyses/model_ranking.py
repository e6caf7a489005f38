"""Every model fitted to one curve or mean curve, best first."""

from typing import Any

from fits.analyses import Outcome
from fits.fitting import find_source, quality, subject_of
from fits.methods import fitting as method
from fits.methods.reduction import thin
from fits.models import Analysis, Reduction
from fits.references import is_synthetic
from tendonbase.notices import InputError, notice_dicts

DRAWN_POINTS = 400


def run(analysis: Analysis) -> Outcome:
    settings = analysis.settings
    source = find_source(settings, analysis.requested_by)
    subject, options = subject_of(source), method.FitOptions(**settings["options"])
    ranked = method.rank_models(subject.strain, subject.stress, subject.key_points, settings["method"], options)
    best = ranked[0].result
    if best is None:
        raise InputError("no_model_fits", f"No model could be fitted. {ranked[0].error}")
    kept = thin(subject.strain, subject.stress, DRAWN_POINTS)
    points = {"strain": subject.strain[kept].tolist(), "stress": subject.stress[kept].tolist()}
    # It then turns stale with its mean curve. Another organization's filters would select other members.
    own_mean = source if isinstance(source, Analysis) and source.organization_id == analysis.organization_id else None
    return Outcome(
        result={"ranking": [_entry(entry) for entry in ranked], "synthetic": is_synthetic(source)},
        specimen_ids=[source.curve.specimen_id] if isinstance(source, Reduction) else source.specimen_ids,
        method_version=method.VERSION,
        warnings=list(subject.doubts_to(best.strain_to)),
        member_details={"points": {**points, "inferred_from": subject.inferred_from}},
        basis=own_mean.basis if own_mean else None,
        roster=own_mean.roster if own_mean else None,
    )


def _entry(entry: method.RankedModel) -> dict[str, Any]:
    result = entry.result
    return {
        "model": entry.model,
        "constant_count": entry.constant_count,
        "error": entry.error,
        "constants": result and result.curve.constants,
        "max_error_percent": result and result.max_error_percent,
        "quality": quality(result) if result else {},
        "warnings": notice_dicts(result.warnings if result else ()),
    }
