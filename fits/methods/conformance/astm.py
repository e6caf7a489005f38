"""The built-in limits: ASTM A416 strand and ASTM A881 tie wire. All are second-hand, and each names its source."""

import math
from functools import cache

from fits.methods.conformance.limits import Limit, LimitSet
from fits.methods.tables import published_table
from tendonbase.notices import InputError
from tendonbase.units import INCH, KIP, KSI, in_both_systems

SPECIFICATIONS = {"astm-a416": "ASTM A416", "astm-a881": "ASTM A881"}

LBF = KIP / 1000
# Wide enough for the rounding between the two systems (1860 MPa is 269.8 ksi; 15.2 mm is 0.598 in),
# and too narrow to take a neighbour that has other limits (12.9 mm, 0.52 in, 15.7 mm) for a listed size.
GRADE_TOLERANCE, DIAMETER_TOLERANCE, AREA_TOLERANCE = 0.005, 0.01, 0.025

A881_DIAMETER, A881_AREA = 0.2094 * INCH, 0.0344 * INCH**2
RELAXATION = Limit(
    "relaxation_1000h_percent",
    maximum=2.5,
    required=False,
    source="The usual limit for low-relaxation steel, from 70 % of strength (second-hand; not read in the standard)",
)


def built_in_limits(
    specification: str | None,
    *,
    system: str,
    grade: float | None = None,
    nominal_diameter: float | None = None,
    nominal_area: float | None = None,
    low_relaxation: bool = True,
) -> LimitSet:
    """The limits for a product (MPa, mm, mm²), from the set of the system that its cert is written in: si or us.

    Where the grade or size is unknown, the limits that do not depend on it are returned with the reason.
    """
    if system not in ("si", "us"):
        raise InputError("invalid_unit_system", f'The unit system is "{system}"; give "si" or "us".', "unit_system")
    if specification == "astm-a416":
        return _a416(system, grade, nominal_diameter, nominal_area, low_relaxation)
    if specification == "astm-a881":
        return _a881(system, nominal_diameter, nominal_area, low_relaxation)
    if not specification:
        return LimitSet(())
    return LimitSet((), f'No limits are built in for "{specification}". Define it as your own specification.')


@cache
def _a416_sizes() -> list[dict[str, float]]:
    return [{key: float(text) for key, text in row.items()} for row in published_table("astm_a416_sizes")]


def _a416(
    system: str, grade: float | None, diameter: float | None, area: float | None, low_relaxation: bool
) -> LimitSet:
    name = "ASTM A416M" if system == "si" else "ASTM A416"
    common = [Limit("elongation_percent", 3.5, source=f"{name}, total elongation (second-hand)")]
    if low_relaxation:
        common.append(RELAXATION)
    if not grade:
        return LimitSet(tuple(common), "The grade is not given, so the load limits of ASTM A416 are unknown.")
    rows = [row for row in _a416_sizes() if math.isclose(row["grade"] * KSI, grade, rel_tol=GRADE_TOLERANCE)]
    if not rows:
        found = in_both_systems(grade, "stress")
        return LimitSet(tuple(common), f"ASTM A416 has grades 250 [1725] and 270 [1860]; this product's is {found}.")
    row = next((row for row in rows if _is_size(diameter, area, row["d_in"] * INCH, row["area_in2"] * INCH**2)), None)
    if row is None:
        return LimitSet(tuple(common), _unknown_size("ASTM A416", diameter, area))

    if system == "si":
        size, nominal, breaking, at_1_percent = (
            f"{row['d_mm']:g} mm",
            row["d_mm"],
            row["min_break_kN"],
            row["min_1pct_kN"],
        )
    else:
        size, nominal = f"{row['d_in']:g} in", row["d_in"] * INCH
        breaking, at_1_percent = row["min_break_lbf"] * LBF, row["min_1pct_lbf"] * LBF
    product = f"grade {row['grade']:g}, {size}"
    yield_source = f"{name} Table 2, {product}, low-relaxation (from a published extract)"
    if not low_relaxation:
        at_1_percent = 0.85 * breaking
        yield_source = f"{name}, {product}, stress-relieved: 85 % of the minimum breaking load (second-hand)"
    return LimitSet(
        (
            Limit("breaking_load", breaking, source=f"{name} Table 1, {product} (from a published extract)"),
            Limit("load_at_1_percent", at_1_percent, source=yield_source),
            *common,
            Limit("lay_length", 12 * nominal, 16 * nominal, False, "ASTM A416/A416M-12a, 3.1.1: 12 to 16 diameters"),
        )
    )


def _a881(system: str, diameter: float | None, area: float | None, low_relaxation: bool) -> LimitSet:
    if not low_relaxation:
        return LimitSet((), "The built-in limits of ASTM A881 are for low-relaxation wire only.")
    source = "ASTM A881-15, as quoted by Chen (2016)"
    common = (Limit("elongation_percent", 3.0, source=source), RELAXATION)
    # Chen's wires weighed up to 5.5 % under the nominal area, so a stated diameter decides alone.
    if not _is_size(diameter, None if diameter else area, A881_DIAMETER, A881_AREA):
        return LimitSet(common, _unknown_size("ASTM A881", diameter, area))
    if system == "si":
        source += "; converted from inch-pound units, as the rounded SI figure is not quoted"
    return LimitSet(
        (
            Limit("breaking_load", 9000 * LBF, source=source),
            Limit("load_at_1_percent", 8100 * LBF, source=source),
            *common,
            Limit("diameter", A881_DIAMETER - 0.003 * INCH, A881_DIAMETER + 0.003 * INCH, False, source),
        )
    )


def _is_size(diameter: float | None, area: float | None, listed_diameter: float, listed_area: float) -> bool:
    """Both must agree when both are given: "1/2 inch special" strand has the name of one size and a larger area."""
    return (
        bool(diameter or area)
        and (not diameter or math.isclose(diameter, listed_diameter, rel_tol=DIAMETER_TOLERANCE))
        and (not area or math.isclose(area, listed_area, rel_tol=AREA_TOLERANCE))
    )


def _unknown_size(name: str, diameter: float | None, area: float | None) -> str:
    given = [f"diameter {in_both_systems(diameter, 'length')}"] if diameter else []
    given += [f"area {in_both_systems(area, 'area')}"] if area else []
    if not given:
        return f"Neither a nominal diameter nor a nominal area is given, so the load limits of {name} are unknown."
    return (
        f"No built-in size of {name} has {' and '.join(given)} at this grade. "
        "Correct the size, or define its limits as your own specification."
    )
