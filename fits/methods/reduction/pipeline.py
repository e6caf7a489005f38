"""The stages of a reduction, in order."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.reduction.channels import Record, not_a_tensile_test, read_channels
from fits.methods.reduction.clean_curve import WORKING_POINTS, CleanCurve, averaged, single_valued, smoothed
from fits.methods.reduction.ending import Ending, find_ending
from fits.methods.reduction.extensometer import Loading, follow_loading
from fits.methods.reduction.modulus import ElasticLine, fixed_window_line, straightest_line
from fits.methods.reduction.plausibility import is_steel, kink_notices, modulus_notices, toe_notices, window_notices
from fits.methods.reduction.results import Floats, ModulusWindow, Properties, Reduction, ReductionSettings
from fits.methods.reduction.saturation import find_flat_top
from fits.methods.reduction.strength import EARLY, Reach, flat_top_notice, judge_strength
from fits.methods.reduction.thinning import thin
from tendonbase.notices import InputError, Notice

MAX_POINTS = 5000
CROOKED = 0.97  # Below this r², the elastic line is not a line.
UNSURE = 3  # Percent: a modulus with a larger standard error says nothing about the steel.
SECANT_STRAIN = 0.007
DEFAULTS = ReductionSettings()


def reduce_test(strain: ArrayLike, stress: ArrayLike, settings: ReductionSettings = DEFAULTS) -> Reduction:
    """Reduce engineering strain (a ratio; NaN where there is no reading) and stress (MPa), in recorded order.

    Raises InputError if the points are not a tensile curve.
    """
    notices: list[Notice] = []
    record = read_channels(strain, stress, notices)
    ending = _ending_within_range(record, notices)
    loading = follow_loading(record, ending)
    if len(loading.indices) < 2:
        raise not_a_tensile_test()

    x, y, strain_noise, stress_noise = _working_points(record, loading)
    x, y = _with_origin(x, y, record.max_stress, notices)
    if settings.modulus_method == "fixed_window":
        low, high = settings.modulus_window
        line = fixed_window_line(x, y, low * record.max_stress, high * record.max_stress)
    else:
        line = straightest_line(x, y)

    smooth_x, smooth_y = smoothed(x - line.origin, y, strain_noise, stress_noise, line.modulus)
    curve = CleanCurve(*single_valued(smooth_x[line.first :], smooth_y[line.first :]))
    if len(curve.strain) < 2 or _erratic(curve, line.modulus):
        raise not_a_tensile_test()
    modulus, window = _secant(curve, line) if settings.modulus_method == "secant" else (line.modulus, line.window)
    inferred_from = _gap_before_end_point(curve, notices)
    if inferred_from is not None and ending.kind == "stopped":
        ending = replace(ending, kind="fracture")
    properties = _read_stresses(curve, modulus, settings.yield_strain, inferred_from, notices)

    peak = _last_at_maximum(curve.stress, stress_noise) if _gauge_saw_maximum(record, loading) else None
    reach = Reach(
        max_stress=record.max_stress,
        strain_at_max_load=None if peak is None else float(curve.strain[peak]),
        last_strain=None if loading.fault else float(curve.strain[-1]),
        yielded=bool((curve.strain - curve.stress / modulus).max() >= 0.001),
    )
    strength = judge_strength(ending, reach, settings, notices)
    # With no maximum load to end at, as on a yield plateau, the curve runs to its last strain.
    to_the_end = strength.inferred or not (ending.broke or strength.tensile_strength)
    stop = None if peak is None or to_the_end else peak + 1
    kept = thin(curve.strain[:stop], curve.stress[:stop], MAX_POINTS - 1)
    clean_strain, clean_stress = curve.strain[kept], curve.stress[kept]
    if strength.inferred:
        inferred_from = float(clean_strain[-1])
        clean_strain = np.append(clean_strain, [strength.elongation or 0.0])
        clean_stress = np.append(clean_stress, [strength.tensile_strength or 0.0])

    notices += _gauge_notices(loading, curve, reach, settings.crosshead)
    notices += modulus_notices(modulus, record.max_stress, settings.crosshead)
    notices += window_notices(window)
    knee, scatter = properties.proof_stress_0_1 or float(y.max()), math.hypot(strain_noise, stress_noise / line.modulus)
    notices += kink_notices(x, y, knee, strain_noise) or toe_notices(x, y, line.modulus, knee, scatter)
    return Reduction(
        properties=replace(
            properties,
            tensile_strength=strength.tensile_strength,
            strain_at_max_load=strength.strain_at_max_load,
            elongation=strength.elongation,
        ),
        strain=clean_strain,
        stress=clean_stress,
        inferred_from=inferred_from if inferred_from is not None and inferred_from < clean_strain[-1] else None,
        max_stress=record.max_stress,
        toe_shift=line.origin,
        modulus_window=window,
        trustworthy=is_steel(modulus) and _line_is_sound(window, record, loading) and not settings.crosshead,
        warnings=tuple(notices),
    )


def _ending_within_range(record: Record, notices: list[Notice]) -> Ending:
    """How the test ended, or where the load cell stopped following it."""
    ending = find_ending(record)
    flat = find_flat_top(record, ending.broke)
    if flat is None:
        return ending
    if flat.saturated:
        return Ending("saturated", flat.first - 1)
    notices.append(flat_top_notice(record.max_stress))
    return ending


def _working_points(record: Record, loading: Loading) -> tuple[Floats, Floats, float, float]:
    """Strain, stress and the noise of each on the loading curve; a very long record is averaged in blocks."""
    block = math.ceil(len(loading.indices) / WORKING_POINTS)
    strain, stress = (averaged(channel[loading.indices], block) for channel in (record.strain, record.stress))
    return strain, stress, record.strain_noise / block**0.5, record.stress_noise / block**0.5


def _with_origin(strain: Floats, stress: Floats, max_stress: float, notices: list[Notice]) -> tuple[Floats, Floats]:
    """A mill's few points often leave (0, 0) unsaid, and start too high to show the elastic line without it."""
    if strain[0] <= 0 or stress[0] < 0.3 * max_stress or not is_steel(stress[0] / strain[0]):
        return strain, stress
    detail = f"The points start at {stress[0] / max_stress:.0%} of the highest stress; (0, 0) was put before them."
    notices.append(Notice("origin_assumed", detail))
    return np.append(0.0, strain), np.append(0.0, stress)


def _line_is_sound(window: ModulusWindow, record: Record, loading: Loading) -> bool:
    """Whether the elastic line is straight and sure, and not a few points left over from a record mostly discarded."""
    left_over = window.points < 4 and len(loading.indices) < np.isfinite(record.strain).sum() / 2
    return window.r_squared >= CROOKED and (window.standard_error_percent or 0) <= UNSURE and not left_over


def _erratic(curve: CleanCurve, modulus: float) -> bool:
    """Whether the load collapses on the way to its maximum, or climbs far above the elastic line."""
    peak = int(curve.stress.argmax())
    strain, stress = curve.strain[: peak + 1], curve.stress[: peak + 1]
    collapse = (np.maximum.accumulate(stress) - stress).max()
    return bool(max(collapse, (stress - modulus * strain).max()) > 0.3 * stress[-1])


def _secant(curve: CleanCurve, line: ElasticLine) -> tuple[float, ModulusWindow]:
    """Chen's modulus: the stress at 0.7 % strain over that strain, here after toe correction."""
    point = curve.stress_at(SECANT_STRAIN)
    if point is None:
        detail = f"The secant is taken at 0.7 % strain, but the curve ends at {curve.strain[-1]:.2%}. Use auto."
        raise InputError("curve_too_short", detail, "modulus_method")
    window = replace(line.window, strain_from=0.0, strain_to=point[0], stress_from=0.0, stress_to=point[1])
    return point[1] / point[0], window


def _gap_before_end_point(curve: CleanCurve, notices: list[Notice]) -> float | None:
    """Where the measured points stop, if the last point is a mill's breaking load far beyond them."""
    before, last = curve.strain[-2:]
    if not (0.006 < before < EARLY < last and last > 1.8 * before):
        return None
    detail = f"There are no points between {before:.2%} and {last:.2%} strain. That span is inferred, not measured."
    notices.append(Notice("inferred_span", detail))
    return float(before)


def _read_stresses(
    curve: CleanCurve, modulus: float, yield_strain: float, gap_from: float | None, notices: list[Notice]
) -> Properties:
    if gap_from is not None:
        curve = CleanCurve(curve.strain[:-1], curve.stress[:-1])
    points = {
        "stress_at_1_percent": curve.stress_at(0.01),
        "stress_at_1_5_percent": curve.stress_at(0.015),
        "stress_at_4_percent": curve.stress_at(0.04),
        "yield_strength": curve.stress_at(yield_strain),
        "proof_stress_0_1": curve.proof_stress(modulus, 0.001),
        "proof_stress_0_2": curve.proof_stress(modulus, 0.002),
    }
    doubts = {name: curve.doubt(point[0]) for name, point in points.items() if point}
    if rough := sorted({point[0] for name, point in points.items() if point and doubts[name] > 0.005}):
        detail = (
            f"No point lies near a strain of {' or '.join(f'{strain:.2%}' for strain in rough)}. "
            "The stresses read there are interpolated, or left empty if the gap is too wide."
        )
        notices.append(Notice("sparse_points", detail))
    return Properties(modulus, **{name: point[1] for name, point in points.items() if point and doubts[name] <= 0.06})


def _last_at_maximum(stress: Floats, noise: float) -> int:
    """The last point that noise cannot tell from the highest."""
    return int(np.flatnonzero(stress >= stress.max() - noise)[-1])


def _gauge_saw_maximum(record: Record, loading: Loading) -> bool:
    """The gauge lasted the test, or at least until the load had clearly turned down."""
    if loading.fault is None:
        return True
    return bool(record.stress[loading.indices[-1] :].max() < record.max_stress - 2 * record.stress_noise)


def _gauge_notices(loading: Loading, curve: CleanCurve, reach: Reach, crosshead: bool) -> list[Notice]:
    notices = []
    if crosshead:
        detail = (
            "Strain comes from crosshead travel, which includes the stretch of the machine and grips. "
            "The modulus, the strains and the stresses at set strains are not the steel's."
        )
        notices.append(Notice("crosshead_strain", detail))
    if loading.loops:
        notices.append(Notice("unloading_loops", f"Unloading loops left out of the curve: {loading.loops}."))
    if loading.fault:
        lost = "elongation" if reach.strain_at_max_load is not None else "strain at maximum load and no elongation"
        detail = (
            f"The strain {loading.fault} after {curve.strain[-1]:.2%}, as when an extensometer is removed or slips. "
            f"Later loads still count, but there is no {lost}."
        )
        notices.append(Notice("extensometer_removed", detail))
    if not reach.yielded:
        notices.append(Notice("elastic_only", "The measured strain ends before the steel yields."))
    return notices
