"""A design curve as a table, at the strains of Devalapura and Tadros's Table 2, beside a published curve."""

from dataclasses import dataclass
from math import floor, inf

from fits.methods.bounds.curve_bound import CurveBound
from fits.methods.curves.interface import StressStrainCurve
from fits.methods.tables import published_table

TABLE_STRAINS = tuple(float(row["strain"]) for row in published_table("devalapura_table2_stress_ksi"))


@dataclass(frozen=True)
class DesignRow:
    strain: float
    stress: float
    bound: float | None
    published: float | None  # None without a published curve, or past its end.
    gain: float | None  # stress − published: negative where the published curve is the higher.
    gain_percent: float | None


def design_table(
    curve: StressStrainCurve, bound: CurveBound, published: StressStrainCurve | None = None
) -> tuple[DesignRow, ...]:
    """The paper's strains as far as the bound goes, and the bound's last strain. MPa."""
    lower = dict(zip(bound.strain, bound.bound, strict=True))
    rows = []
    for strain in [*(strain for strain in TABLE_STRAINS if strain < bound.end.strain), bound.end.strain]:
        stress = float(curve.stress(strain))
        if published is None or strain > (published.ultimate_strain or inf):
            rows.append(DesignRow(strain, stress, lower.get(strain), None, None, None))
            continue
        other = float(published.stress(strain))
        share = 100 * (stress / other - 1) if other else None
        rows.append(DesignRow(strain, stress, lower.get(strain), other, stress - other, share))
    return tuple(rows)


def displayed_stress(stress: float, bound: float | None) -> float:
    """A design stress rounded to one decimal: to the nearest, but never up across the bound. Any one stress unit."""
    nearest = round(stress, 1)
    if bound is not None and stress <= bound < nearest:
        return floor(stress * 10) / 10
    return nearest
