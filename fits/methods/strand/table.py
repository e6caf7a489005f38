"""A strand as a stress-strain curve over its metallic area, for use wherever a curve is taken."""

from dataclasses import dataclass

import numpy as np

from fits.methods.curves import Curve, build_curve
from fits.methods.curves.interface import Floats
from fits.methods.strand.loading import LARGEST_STRAIN, Strand, load_strain
from tendonbase.notices import InputError, Notice

# ASTM A416's least elongation of strand.
DEFAULT_END = 0.035
POINTS = 501


@dataclass(frozen=True)
class StrandTable:
    """Stress in MPa is force over `metallic_area`, so use that area with `curve`."""

    strain: Floats
    stress: Floats
    metallic_area: float
    curve: Curve
    warnings: tuple[Notice, ...]


def strand_table(strand: Strand, max_strain: float | None = None) -> StrandTable:
    """From zero until the first wire reaches its ultimate strain, or to `max_strain` if that is sooner. No twist."""
    if max_strain is not None and not 1e-4 <= max_strain <= LARGEST_STRAIN:
        detail = f"max_strain is {max_strain:g}. Give a ratio from 0.0001 to {LARGEST_STRAIN}."
        raise InputError("invalid_strain", detail, "max_strain")
    helical_per_strand_strain = float(strand.geometry.helical_strain(np.ones(1))[0])
    wires = (("core", strand.core_curve, 1.0), ("helical", strand.helical_curve, helical_per_strand_strain))
    breaks = [curve.ultimate_strain / ratio for _, curve, ratio in wires if curve.ultimate_strain is not None]
    end = min([*breaks, max_strain or (LARGEST_STRAIN if breaks else DEFAULT_END)])

    notices = [
        Notice(
            "rupture_unknown",
            f"The {name} wire's curve has no ultimate strain. It is taken to last to the table's end at {end:.4g}; "
            "give its ultimate_strain if it breaks sooner, as a fibre-reinforced polymer would.",
        )
        for name, curve, _ in wires
        if curve.ultimate_strain is None
    ]
    if max_strain is not None and end < max_strain:
        notices.append(Notice("table_cut_short", f"The table ends at {end:.4g}, where a wire's curve ends."))
    # Closer points at small strain, where the knee is.
    response = load_strain(strand, end * np.linspace(0, 1, POINTS) ** 1.5)
    curve = build_curve("tabulated", {"strain": response.strain, "stress": response.stress})
    return StrandTable(response.strain, response.stress, response.metallic_area, curve, (*response.warnings, *notices))
