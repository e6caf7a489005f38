"""The wire's power constants from a measured strand curve (Materials 10(9) 1003, Eq. 31 and 32). MPa, mm and kN."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from fits.methods.curves import Curve, build_curve, range_notices
from fits.methods.curves.base import finite_array
from fits.methods.curves.interface import Floats, StressStrainCurve
from fits.methods.curves.power import TYPICAL_SHARPNESS, abcd, power_stress
from fits.methods.fitting.uncertainty import widened_variance
from fits.methods.strand.geometry import Geometry
from fits.methods.strand.loading import axial_forces, checked_strain
from tendonbase.notices import InputError, Notice
from tendonbase.units import in_both_systems

# The constants adjusted, with their bounds. The knee stress is K fpy.
NAMES = ("E", "knee_stress", "Q", "R")
LOWER, UPPER = np.array([1e3, 10.0, 0.0, 0.5]), np.array([2e6, 2e4, 0.5, 200.0])
FEWEST_POINTS = 10
# On a flat, noisy plateau the largest force may come early by chance, so keep what follows down to this share.
NEAR_LARGEST = 0.99
# The secant at the last point, over the modulus, below which the wire has clearly yielded.
YIELDED_SECANT = 0.9
# Strain over that at the knee, short of which the hardening slope is barely seen.
WELL_PAST_KNEE = 1.5
STEEL_MODULUS = (170_000.0, 230_000.0)
POOR_FIT_PERCENT = 1.0


@dataclass(frozen=True)
class WireFit:
    """`curve` is the wire's power curve, valid to the largest wire strain in the data.

    Errors are of the strand's force, as a percentage of its largest. Standard errors are for E, knee_stress, Q and R;
    they are None, with a warning, where they cannot be had.
    """

    curve: Curve
    standard_errors: dict[str, float] | None
    rms_error_percent: float
    max_error_percent: float
    points: int
    warnings: tuple[Notice, ...]


def fit_wire(
    geometry: Geometry, strain: ArrayLike, force: ArrayLike, core_curve: StressStrainCurve | None = None
) -> WireFit:
    """Eq. 31: least squares on the force of an untwisted strand, up to its largest.

    Without `core_curve` all wires are of the one steel. With it, only the helical wires are fitted.
    """
    strain, force = _rising_branch(strain, force)
    wire_strain = geometry.helical_strain(strain)
    known_core = None if core_curve is None else core_curve.stress(strain)

    def misfit(values: Floats) -> Floats:
        constants = abcd(*values)
        core = power_stress(strain, *constants) if known_core is None else known_core
        return np.add(*axial_forces(geometry, core, power_stress(wire_strain, *constants))) - force

    start = _starting_values(strain, 1000 * force / geometry.metallic_area)
    solution = least_squares(misfit, start, bounds=(LOWER, UPPER), x_scale=[1e5, 1e3, 0.01, 5.0])
    if not solution.success:
        raise InputError("fit_failed", "The power formula does not settle on this curve. Check the test.", "curve")
    end = float((strain if core_curve is None else wire_strain).max())
    curve = build_curve("power", dict(zip("ABCD", abcd(*solution.x), strict=True)) | {"ultimate_strain": end})
    if curve.stress(end) > YIELDED_SECANT * curve.modulus * end:
        detail = f"Up to its last strain, {strain.max():.4g}, the curve does not clearly yield, so it fixes only E."
        raise InputError("no_yield", f"{detail} Use a test that goes past the knee.", "curve")

    errors = 100 * np.abs(solution.fun) / force.max()
    rms = float(np.sqrt(np.mean(errors**2)))
    at_bound = np.minimum(solution.x - LOWER, UPPER - solution.x) < 1e-6 * (UPPER - LOWER)
    standard_errors = None if at_bound.any() else _standard_errors(solution.jac, solution.fun)
    warnings = [*geometry.warnings, *_doubts(solution.x, at_bound, wire_strain, rms)]
    if standard_errors is None:
        warnings.append(Notice("no_standard_errors", "A constant is at its bound, or the data do not determine it."))
    if core_curve is not None:
        warnings += [Notice(n.code, f"Core wire: {n.detail}") for n in range_notices(core_curve, strain)]
    return WireFit(curve, standard_errors, rms, float(errors.max()), strain.size, tuple(warnings))


def _rising_branch(strain: ArrayLike, force: ArrayLike) -> tuple[Floats, Floats]:
    """The points in tension, up to the last at which the force is near its largest."""
    strain, force = finite_array(strain, "strain"), finite_array(force, "force")
    if strain.ndim != 1 or strain.shape != force.shape:
        raise InputError("unequal_lengths", "Give strain and force as two lists of the same length.", "force")
    keep = (strain > 0) & (force > 0)
    if keep.any():
        keep[np.flatnonzero(force >= NEAR_LARGEST * force.max())[-1] + 1 :] = False
    if (found := np.unique(strain[keep]).size) < FEWEST_POINTS:
        detail = (
            f"The curve has {found} distinct strains in tension up to its largest force; {FEWEST_POINTS} are needed."
        )
        raise InputError("too_few_points", detail, "curve")
    return checked_strain(strain[keep]), force[keep]


def _starting_values(strain: Floats, stress: Floats) -> Floats:
    if not LOWER[1] < stress.max() < UPPER[1]:
        detail = (
            f"The largest force is {in_both_systems(stress.max(), 'stress')} over the wires' area, which no wire "
            "carries at yield. Check the radii and the unit of force."
        )
        raise InputError("implausible_stress", detail, "curve")
    elastic = stress < 0.6 * stress.max()
    if not elastic.any():
        detail = "The curve has no point below 60 % of its largest force, so the modulus cannot be found."
        raise InputError("no_elastic_part", detail, "curve")
    modulus = stress[elastic] @ strain[elastic] / (strain[elastic] @ strain[elastic])
    return np.clip([modulus, 0.92 * stress.max(), 0.02, TYPICAL_SHARPNESS], LOWER, UPPER)


def _standard_errors(jacobian: Floats, residuals: Floats) -> dict[str, float] | None:
    """From s² (JᵀJ)⁻¹, with the columns scaled to one length."""
    lengths = np.linalg.norm(jacobian, axis=0)
    if not lengths.all() or np.linalg.cond(scaled := jacobian / lengths) > 1e6:
        return None
    variance = widened_variance(residuals, len(NAMES))
    errors = np.sqrt(variance * np.diag(np.linalg.inv(scaled.T @ scaled))) / lengths
    return dict(zip(NAMES, errors.tolist(), strict=True))


def _doubts(values: Floats, at_bound: ArrayLike, strain: Floats, rms_percent: float) -> Iterator[Notice]:
    modulus, knee_stress = values[:2]
    for index in np.flatnonzero(at_bound):
        name = NAMES[index].replace("knee_stress", "K fpy")
        yield Notice("constant_at_bound", f"{name} stopped at the edge of the range searched.")
    if not STEEL_MODULUS[0] <= modulus <= STEEL_MODULUS[1]:
        yield Notice(
            "unusual_modulus",
            f"The wire's modulus comes out at {in_both_systems(modulus, 'stress')}, unlike steel. Check the area, "
            "that radii were given and not diameters, and that the strain is not crosshead travel.",
        )
    knee = knee_stress / modulus
    if (before := np.count_nonzero(strain < knee)) < FEWEST_POINTS:
        yield Notice("sparse_curve", f"Only {before} points lie before the knee, so E and R are poorly known.")
    if strain.max() < WELL_PAST_KNEE * knee:
        yield Notice("short_curve", "The test ends soon after the knee, so the hardening ratio Q is poorly known.")
    if rms_percent > POOR_FIT_PERCENT:
        yield Notice("poor_fit", f"The fit misses the force by {rms_percent:.2g} % of its largest, root mean square.")
