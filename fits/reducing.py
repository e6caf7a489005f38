"""A stored curve becomes properties and three fits."""

from collections.abc import Sequence
from copy import copy
from dataclasses import asdict
from typing import Any

from django.db.models import QuerySet
from django.db.models.functions import Now

from fits.fitting import standard_fits
from fits.jobs import enqueue
from fits.methods import reduction as method
from fits.methods.grid import on_grid
from fits.models import Fit, Reduction
from materials.bulk import insert, read_binary
from materials.models import Curve
from materials.packing import pack
from materials.properties import PROPERTIES

GRID_DTYPE = "<f4"


def reduction_inputs(curve: Curve) -> dict[str, Any]:
    """Everything outside the recorded points that the result depends on."""
    specimen = curve.specimen
    return {
        "area": specimen.area if curve.load_kind == Curve.LoadKind.FORCE else None,
        "gauge_length": specimen.gauge_length if curve.deformation_kind == Curve.DeformationKind.EXTENSION else None,
        "read_options": curve.read_options,
        "settings": {
            "modulus_method": curve.modulus_method,
            "modulus_window": [curve.modulus_window_from, curve.modulus_window_to],
            "yield_strain": specimen.wire.yield_strain,
            "crosshead": curve.strain_source == Curve.StrainSource.CROSSHEAD,
            "strength_valid": specimen.fracture_is_valid,
            "reported_tensile_strength": specimen.reported_tensile_strength,
            "reported_elongation": specimen.reported_strain_at_max_load or specimen.reported_elongation,
        },
    }


def queue_reductions(curves: QuerySet, queue: str | None = None, *, force: bool = False) -> list[Reduction]:
    """Within a transaction, queue each curve with no reduction for its present inputs. Older ones turn stale."""
    ids = list(curves.select_for_update(no_key=True, of=["self"]).order_by("pk").values_list("pk", flat=True))
    held = dict(Reduction.objects.filter(current_of__in=ids).values_list("current_of", "inputs"))
    present = Curve.objects.filter(pk__in=ids).defer("points").select_related("specimen__wire").order_by("pk")
    due = [curve for curve in present if force or reduction_inputs(curve) != held.get(curve.pk)]
    if replaced := [curve.pk for curve in due if curve.pk in held]:
        Fit.objects.filter(reduction__current_of__in=replaced).update(updated_at=Now())
        Reduction.objects.filter(current_of__in=replaced).update(current_of=None)
    return start_reductions(due, queue)


def start_reductions(curves: Sequence[Curve], queue: str | None = None) -> list[Reduction]:
    """Queue curves that have no current reduction."""
    reductions = [
        Reduction(curve=curve, current_of=curve, sent_to=queue or "", inputs=reduction_inputs(curve))
        for curve in curves
    ]
    insert(reductions)
    enqueue(reductions)
    return reductions


def reduce_curve(curve: Curve, inputs: dict[str, Any]) -> method.Reduction:
    settings = {**inputs["settings"], "modulus_window": tuple(inputs["settings"]["modulus_window"])}
    strain, stress = curve.strain_and_stress(inputs["area"], inputs["gauge_length"])
    return method.reduce_test(strain, stress, method.ReductionSettings(**settings))


def run_reduction(reduction: Reduction) -> list[Fit]:
    # A copy holds the points, so that a batch has only one long curve's in memory at a time.
    curve: Any = copy(reduction.curve)
    curve.points = curve.few_points or read_binary(curve, "points")
    reduction.method_version = method.VERSION
    reduced = reduce_curve(curve, reduction.inputs)

    for name in PROPERTIES:
        setattr(reduction, name, getattr(reduced.properties, name))
    reduction.max_stress, reduction.toe_shift = reduced.max_stress, reduced.toe_shift
    reduction.inferred_from, reduction.trustworthy = reduced.inferred_from, reduced.trustworthy
    reduction.modulus_window = asdict(reduced.modulus_window) if reduced.modulus_window else None
    reduction.points = pack(reduced.strain, reduced.stress)
    reduction.grid = pack(on_grid(reduced.strain, reduced.stress), dtype=GRID_DTYPE)
    reduction.warn(reduced.warnings)
    return standard_fits(reduction, curve.owner_id)
