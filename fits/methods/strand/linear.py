"""The full linear model, with bending and torsion of the helical wires (Materials 10(9) 1003, section 3.1)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.curves.interface import Floats
from fits.methods.strand.loading import (
    Strand,
    axial_forces,
    checked_strain,
    shares_percent,
    twist_per_mm,
    wire_notices,
)
from tendonbase.notices import Notice

# A wire has left its elastic line when its stress is this far off it.
NONLINEARITY = 0.01


@dataclass(frozen=True)
class LinearResponse:
    """One value for each strain. `force` is the sum of the four terms of Eq. 22 that follow it; kN and kN·m.

    `torque` is what the ends must supply, positive where it tightens the lay. The wire moments are of one wire.
    """

    strain: Floats
    force: Floats
    core_force: Floats
    helical_force: Floats
    bending_force: Floats
    torsion_force: Floats
    core_share_percent: tuple[float | None, ...]
    helical_share_percent: tuple[float | None, ...]
    bending_share_percent: tuple[float | None, ...]
    torsion_share_percent: tuple[float | None, ...]
    helical_strain: Floats
    wire_bending_moment: Floats
    wire_torsional_moment: Floats
    torque: Floats
    warnings: tuple[Notice, ...]


def linear_response(strand: Strand, strain: ArrayLike, twist_deg_per_m: float = 0.0) -> LinearResponse:
    """Eq. 7 and 13 to 22, with each curve's initial modulus and G = E / 2(1 + ν). Inside, N and mm."""
    g, strain = strand.geometry, checked_strain(strain)
    twist = twist_per_mm(g, twist_deg_per_m)
    e1, e2, r = strand.core_curve.modulus, strand.helical_curve.modulus, g.helix_radius
    sin, cos = math.sin(g.helix_angle), math.cos(g.helix_angle)

    wire_strain = g.helical_strain(strain, twist)
    angle_change = (strain - wire_strain) * sin / cos  # Eq. 7
    shrinkage = (g.core_poisson * g.core_radius * strain + g.helical_poisson * g.helical_radius * wire_strain) / r
    curvature_change = (-2 * sin * cos * angle_change + shrinkage * cos**2) / r  # Eq. 13
    twist_change = ((1 - 2 * sin**2) * angle_change + shrinkage * sin * cos) / r  # Eq. 14
    bending = e2 * math.pi * g.helical_radius**4 / 4 * curvature_change  # Eq. 15
    torsion = _torsional_stiffness(e2, g.helical_poisson, g.helical_radius) * twist_change  # Eq. 16

    core, helical = axial_forces(g, e1 * strain, e2 * wire_strain)
    from_bending = -g.count * bending * sin * cos**2 / r / 1000
    from_torsion = g.count * torsion * cos**3 / r / 1000
    force = core + helical + from_bending + from_torsion  # Eq. 22

    # The paper stops at the force. The torque is the moment of the same section forces about the strand's axis.
    shear = (torsion * cos**2 - bending * sin * cos) / r  # Eq. 17
    tension = e2 * g.helical_area * wire_strain  # Eq. 18
    torque = g.count * (torsion * sin + bending * cos + tension * r * cos - shear * r * sin)
    torque += _torsional_stiffness(e1, g.core_poisson, g.core_radius, g.core_inner_radius) * twist

    return LinearResponse(
        strain=strain,
        force=force,
        core_force=core,
        helical_force=helical,
        bending_force=from_bending,
        torsion_force=from_torsion,
        core_share_percent=shares_percent(core, force),
        helical_share_percent=shares_percent(helical, force),
        bending_share_percent=shares_percent(from_bending, force),
        torsion_share_percent=shares_percent(from_torsion, force),
        helical_strain=wire_strain,
        wire_bending_moment=bending / 1e6,
        wire_torsional_moment=torsion / 1e6,
        torque=torque / 1e6,
        warnings=(*g.warnings, *wire_notices(strand, strain, wire_strain), *_yielding(strand, strain, wire_strain)),
    )


def _torsional_stiffness(modulus: float, poisson: float, radius: float, inner_radius: float = 0.0) -> float:
    """G Ip of a round isotropic wire or tube."""
    return modulus / (2 * (1 + poisson)) * math.pi * (radius**4 - inner_radius**4) / 2


def _yielding(strand: Strand, strain: Floats, wire_strain: Floats) -> Iterator[Notice]:
    for name, curve, own in (("core", strand.core_curve, strain), ("helical", strand.helical_curve, wire_strain)):
        off = ~np.isclose(curve.stress(own), curve.modulus * own, rtol=NONLINEARITY)
        if off.any():
            yield Notice(
                "beyond_elastic_range",
                f"The {name} wire has left its elastic line at a strand strain of {strain[off].min():g}, "
                "so the linear model overstates the force there.",
            )
