"""A strand's force from its strain, for wires of any materials (Materials 10(9) 1003, Eq. 29). MPa, mm and kN."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.curves import range_notices
from fits.methods.curves.base import finite_array
from fits.methods.curves.interface import Floats, StressStrainCurve
from fits.methods.strand.geometry import Geometry
from tendonbase.notices import InputError, Notice

LARGEST_STRAIN = 0.2
# The paper linearises the helix. Refuse a twist that changes the lay by more than this share.
LARGEST_LAY_CHANGE = 0.25


@dataclass(frozen=True)
class Strand:
    geometry: Geometry
    core_curve: StressStrainCurve
    helical_curve: StressStrainCurve


@dataclass(frozen=True)
class StrandResponse:
    """One value for each strain. Forces are along the strand, in kN; `helical_force` is that of all helical wires.

    `stress` is the force over `metallic_area`. A share is None where there is no tensile force to share.
    """

    strain: Floats
    force: Floats
    stress: Floats
    core_force: Floats
    helical_force: Floats
    core_share_percent: tuple[float | None, ...]
    helical_share_percent: tuple[float | None, ...]
    core_stress: Floats
    helical_strain: Floats
    helical_stress: Floats
    metallic_area: float
    warnings: tuple[Notice, ...]


def load_strain(strand: Strand, strain: ArrayLike, twist_deg_per_m: float = 0.0) -> StrandResponse:
    """Eq. 29: F = A₁ σ₁(ε) + m A₂ σ₂(ε₂) sin α. A positive twist tightens the lay; zero is ends held from turning."""
    geometry, strain = strand.geometry, checked_strain(strain)
    helical_strain = geometry.helical_strain(strain, twist_per_mm(geometry, twist_deg_per_m))
    core_stress, helical_stress = strand.core_curve.stress(strain), strand.helical_curve.stress(helical_strain)
    core, helical = axial_forces(geometry, core_stress, helical_stress)
    force = core + helical
    return StrandResponse(
        strain=strain,
        force=force,
        stress=1000 * force / geometry.metallic_area,
        core_force=core,
        helical_force=helical,
        core_share_percent=shares_percent(core, force),
        helical_share_percent=shares_percent(helical, force),
        core_stress=core_stress,
        helical_strain=helical_strain,
        helical_stress=helical_stress,
        metallic_area=geometry.metallic_area,
        warnings=(*geometry.warnings, *wire_notices(strand, strain, helical_strain)),
    )


def axial_forces(geometry: Geometry, core_stress: Floats, helical_stress: Floats) -> tuple[Floats, Floats]:
    """The two terms of Eq. 29, in kN."""
    helical = geometry.count * geometry.helical_area * helical_stress * math.sin(geometry.helix_angle)
    return geometry.core_area * core_stress / 1000, helical / 1000


def shares_percent(part: Floats, force: Floats) -> tuple[float | None, ...]:
    return tuple(float(100 * own / total) if total > 1e-12 else None for own, total in zip(part, force, strict=True))


def checked_strain(strain: ArrayLike) -> Floats:
    values = np.atleast_1d(finite_array(strain, "strain"))
    if values.ndim != 1 or not values.size:
        raise InputError("invalid_strain", "Give strain as a list of at least one number.", "strain")
    if (outside := (values < 0) | (values > LARGEST_STRAIN)).any():
        raise InputError(
            "invalid_strain",
            f"Strain number {np.argmax(outside) + 1} is {values[outside][0]:g}. The model is for tension: give "
            f"a ratio from 0 to {LARGEST_STRAIN}, not a percentage.",
            "strain",
        )
    return values


def twist_per_mm(geometry: Geometry, twist_deg_per_m: float) -> float:
    """In radians."""
    limit = LARGEST_LAY_CHANGE * 360_000 / geometry.pitch
    if not abs(twist_deg_per_m) <= limit:
        raise InputError(
            "invalid_twist",
            f"The twist is {twist_deg_per_m:g}°/m. The model is for small twists: at this pitch, up to {limit:.3g}°/m.",
            "twist_deg_per_m",
        )
    return math.radians(twist_deg_per_m) / 1000


def wire_notices(strand: Strand, strain: Floats, helical_strain: Floats) -> Iterator[Notice]:
    for name, curve, own in (("Core", strand.core_curve, strain), ("Helical", strand.helical_curve, helical_strain)):
        for notice in range_notices(curve, own):
            yield Notice(notice.code, f"{name} wire: {notice.detail}")
    if helical_strain.min() < 0:
        detail = "The twist unwinds the helical wires into compression. They would lift off, and the model fails there."
        yield Notice("helical_wires_slack", detail)
