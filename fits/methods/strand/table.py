"""A strand as a stress-strain curve over its metallic area, for use wherever a curve is taken."""

from dataclasses import dataclass

import numpy as np

from fits.methods.curves import Curve, build_curve
from fits.methods.curves.base import LEAST_ELONGATION
from fits.methods.curves.interface import Floats
from fits.methods.strand.loading import LARGEST_STRAIN, Strand, load_strain
from tendonbase.notices import Notice

POINTS = 501


@dataclass(frozen=True)
class StrandTable:
    """The stress of `curve` is force over the metallic area, so use that area with it."""

    strain: Floats
    curve: Curve
    warnings: tuple[Notice, ...]


def strand_table(strand: Strand) -> StrandTable:
    """From zero until the first wire reaches its ultimate strain. No twist."""
    helical_per_strand_strain = float(strand.geometry.helical_strain(np.ones(1))[0])
    wires = (("core", strand.core_curve, 1.0), ("helical", strand.helical_curve, helical_per_strand_strain))
    breaks = [curve.ultimate_strain / ratio for _, curve, ratio in wires if curve.ultimate_strain is not None]
    end = min(*breaks, LARGEST_STRAIN) if breaks else LEAST_ELONGATION

    notices = [
        Notice(
            "rupture_unknown",
            f"The {name} wire's curve has no ultimate strain. It is taken to last to the table's end at {end:.4g}; "
            "give its ultimate strain if it breaks sooner, as a fibre-reinforced polymer would.",
        )
        for name, curve, _ in wires
        if curve.ultimate_strain is None
    ]
    # Closer points at small strain, where the knee is.
    response = load_strain(strand, end * np.linspace(0, 1, POINTS) ** 1.5)
    curve = build_curve("tabulated", {"strain": response.strain, "stress": response.stress})
    return StrandTable(response.strain, curve, (*response.warnings, *notices))
