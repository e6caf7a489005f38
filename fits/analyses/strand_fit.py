"""The constants of a strand's wire, from a stored test of the strand."""

from collections.abc import Iterator

import numpy as np

from fits.analyses import Outcome
from fits.fitting import find_source, reduced_subject
from fits.methods import strand as method
from fits.methods.reduction import thin
from fits.models import Analysis, Reduction
from fits.references import resolve
from fits.strands import geometry_of
from tendonbase.notices import Notice
from tendonbase.units import in_both_systems

DRAWN_POINTS = 400
# A strand's weighed area is about 1 % over the sum of its wires', and a nominal one may be 2 % off.
AREA_AGREEMENT = 0.04


def run(analysis: Analysis) -> Outcome:
    settings, user = analysis.settings, analysis.requested_by
    reduction, geometry = find_source(settings, user), geometry_of(settings)
    assert isinstance(reduction, Reduction)
    subject, specimen = reduced_subject(reduction), reduction.curve.specimen
    core = resolve(settings["core"]["curve"], user) if settings["core"].get("curve") else None

    area = reduction.inputs["area"] or specimen.area
    measured = subject.strain <= (subject.inferred_from or np.inf)
    strain, force = subject.strain[measured], subject.stress[measured] * (area or geometry.metallic_area) / 1000
    fit = method.fit_wire(geometry, strain, force, core.curve if core else None)

    warnings = [*fit.warnings, *subject.doubts, *_area_doubts(area, geometry.metallic_area)]
    if not measured.all():
        detail = f"The curve is inferred past a strain of {subject.inferred_from:.4g}, so that span was not fitted."
        warnings.append(Notice("inferred_span", detail))
    if core:
        warnings += core.warnings_for("Core wire")
    kept = thin(strain, force, DRAWN_POINTS)
    fitted = method.load_strain(method.Strand(geometry, core.curve if core else fit.curve, fit.curve), strain[kept])
    return Outcome(
        result={
            "model": fit.curve.model,
            "constants": fit.curve.constants,
            "standard_errors": fit.standard_errors,
            "rms_error_percent": fit.rms_error_percent,
            "max_error_percent": fit.max_error_percent,
            "n": fit.points,
            "metallic_area": geometry.metallic_area,
            "synthetic": specimen.synthetic,
        },
        specimen_ids=[specimen.pk],
        method_version=method.VERSION,
        warnings=warnings,
        member_details={
            "points": {
                "strain": strain[kept].tolist(),
                "force": force[kept].tolist(),
                "fitted_force": fitted.force.tolist(),
            }
        },
    )


def _area_doubts(area: float | None, metallic_area: float) -> Iterator[Notice]:
    wires = in_both_systems(metallic_area, "area")
    if area is None:
        yield Notice("assumed_area", f"The specimen has no area, so its stress is taken to be on the wires' {wires}.")
    elif abs(area / metallic_area - 1) > AREA_AGREEMENT:
        detail = (
            f"The wires add up to {wires}, which is {100 * (metallic_area / area - 1):+.0f} % off the specimen's area."
        )
        yield Notice("area_differs", f"{detail} The wire's stresses are off by as much if the radii are wrong.")
