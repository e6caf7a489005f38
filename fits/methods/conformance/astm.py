"""The built-in limits: ASTM A416 strand and ASTM A881 tie wire. All are second-hand, and each names its source."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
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
# The two grades of one size differ in area by 6 % (0.6 in strand: by 0.5 %). An area between them settles nothing.
OTHER_GRADE_AREA = 0.045
# How far a pack's second measurement may stray when its first fits a size. Neighbouring sizes are 12 % and more apart.
MEASURED_TOLERANCE = 0.06

A881_DIAMETER, A881_AREA = 0.2094 * INCH, 0.0344 * INCH**2
LOW_RELAXATION_PERCENT = 2.5
RELAXATION = Limit(
    "relaxation_1000h_percent",
    maximum=LOW_RELAXATION_PERCENT,
    required=False,
    source="The usual limit for low-relaxation steel, from 70 % of strength (second-hand; not read in the standard)",
)


@dataclass(frozen=True)
class _Size:
    """Nominal or measured, in mm and mm². It is false when neither is known."""

    diameter: float | None
    area: float | None

    def __bool__(self) -> bool:
        return bool(self.diameter or self.area)

    def __str__(self) -> str:
        given = [f"diameter {in_both_systems(self.diameter, 'length')}"] if self.diameter else []
        return " and ".join(given + ([f"area {in_both_systems(self.area, 'area')}"] if self.area else []))

    def fits(
        self,
        diameter: float,
        area: float,
        diameter_within: float = DIAMETER_TOLERANCE,
        area_within: float = AREA_TOLERANCE,
    ) -> bool:
        """Both must agree when both are given: "1/2 inch special" strand has the name of one size and a larger area."""
        return (
            bool(self)
            and (not self.diameter or math.isclose(self.diameter, diameter, rel_tol=diameter_within))
            and (not self.area or math.isclose(self.area, area, rel_tol=area_within))
        )

    def measures(self, diameter: float, area: float) -> bool:
        """A pack's area decides where it has one, since a measured diameter may be some percent over the nominal."""
        return self.fits(diameter, area, MEASURED_TOLERANCE if self.area else DIAMETER_TOLERANCE)


def built_in_limits(
    specification: str,
    *,
    system: str,
    grade: float | None = None,
    nominal_diameter: float | None = None,
    nominal_area: float | None = None,
    low_relaxation: bool = True,
    pack_diameter: float | None = None,
    pack_area: float | None = None,
) -> LimitSet:
    """The limits for a product (MPa, mm, mm²), from the set of the system that its cert is written in: si or us.

    A size or grade that is not stated is taken from the pack's own measurements if they fit just one, and the sources
    say so. Failing that, the limits that do not depend on it are returned with the reason.
    """
    if system not in ("si", "us"):
        raise InputError("invalid_unit_system", f'The unit system is "{system}"; give "si" or "us".', "unit_system")
    nominal, pack = _Size(nominal_diameter, nominal_area), _Size(pack_diameter, pack_area)
    if specification == "astm-a416":
        return _a416(system, grade, nominal, pack, low_relaxation)
    if specification == "astm-a881":
        return _a881(system, nominal, pack, low_relaxation)
    return LimitSet((), f'No limits are built in for "{specification}". Define it as your own specification.')


def listed_area(
    specification: str, grade: float | None, nominal_diameter: float | None, pack_areas: Iterable[float]
) -> float | None:
    """The nominal area in mm² that a built-in specification gives this grade and size, unless a pack contradicts it."""
    sizes = [(A881_DIAMETER, A881_AREA)] if specification == "astm-a881" else []
    if specification == "astm-a416" and grade:
        sizes = [_listed(row) for row in _a416_rows(grade)]
    area = next((area for diameter, area in sizes if _Size(nominal_diameter, None).fits(diameter, area)), None)
    return area if area and all(abs(own / area - 1) <= MEASURED_TOLERANCE for own in pack_areas) else None


@cache
def _a416_sizes() -> list[dict[str, float]]:
    return [{key: float(text) for key, text in row.items()} for row in published_table("astm_a416_sizes")]


def _a416_rows(grade: float | None) -> list[dict[str, float]]:
    """Those of a grade, or all if it is not known."""
    rows = _a416_sizes()
    return [row for row in rows if not grade or math.isclose(row["grade"] * KSI, grade, rel_tol=GRADE_TOLERANCE)]


def _listed(row: dict[str, float]) -> tuple[float, float]:
    return row["d_in"] * INCH, row["area_in2"] * INCH**2


def _a416_row(grade: float | None, stated: _Size, pack: _Size) -> tuple[dict[str, float] | None, str]:
    """The product's row, with a remark on what was not stated; or None, with the reason."""
    rows = _a416_rows(grade)
    if grade and not rows:
        return (
            None,
            f"ASTM A416 has grades 250 [1725] and 270 [1860]; this product's is {in_both_systems(grade, 'stress')}.",
        )
    fitting = [row for row in rows if (stated.fits if stated else pack.measures)(*_listed(row))]
    if grade:
        if len(fitting) != 1:
            return None, _unknown_size("ASTM A416", stated, pack)
        return fitting[0], "" if stated else f"; size taken from the pack's {pack}"
    area = _Size(None, stated.area or pack.area)
    near = [row for row in rows if area.fits(*_listed(row), area_within=OTHER_GRADE_AREA)]
    if len(near) != 1 or near[0] not in fitting or not area.fits(*_listed(near[0])):
        unsettled = f", and the {area} does not settle it" if area else ""
        return None, (
            f"The grade is not given{unsettled}, so the load limits of ASTM A416 are unknown. "
            f"Set the wire's grade{'' if stated else ' and nominal diameter'}."
        )
    taken = "grade" if stated else "grade and size"
    whose = "nominal" if stated.area else "pack's"
    return near[0], f"; {taken} taken from the {whose} {area}"


def _a416(system: str, grade: float | None, stated: _Size, pack: _Size, low_relaxation: bool) -> LimitSet:
    name = "ASTM A416M" if system == "si" else "ASTM A416"
    common = [Limit("elongation_percent", 3.5, source=f"{name}, total elongation (second-hand)")]
    if low_relaxation:
        common.append(RELAXATION)
    row, remark = _a416_row(grade, stated, pack)
    if row is None:
        return LimitSet(tuple(common), remark)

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
            Limit("breaking_load", breaking, source=f"{name} Table 1, {product} (from a published extract){remark}"),
            Limit("load_at_1_percent", at_1_percent, source=yield_source + remark),
            *common,
            Limit(
                "lay_length",
                12 * nominal,
                16 * nominal,
                False,
                "ASTM A416/A416M-12a, 3.1.1: 12 to 16 diameters" + remark,
            ),
        )
    )


def _a881(system: str, stated: _Size, pack: _Size, low_relaxation: bool) -> LimitSet:
    if not low_relaxation:
        return LimitSet((), "The built-in limits of ASTM A881 are for low-relaxation wire only.")
    source = "ASTM A881-15, as quoted by Chen (2016)"
    common = (Limit("elongation_percent", 3.0, source=source), RELAXATION)
    # Chen's wires weighed up to 5.5 % under the nominal area, so a stated diameter decides alone.
    listed = A881_DIAMETER, A881_AREA
    if stated:
        known = _Size(stated.diameter, None if stated.diameter else stated.area).fits(*listed)
    else:
        known = pack.measures(*listed) or bool(pack.diameter and pack.fits(*listed, area_within=MEASURED_TOLERANCE))
    if not known:
        return LimitSet(common, _unknown_size("ASTM A881", stated, pack))
    if system == "si":
        source += "; converted from inch-pound units, as the rounded SI figure is not quoted"
    if not stated:
        source += f"; size taken from the pack's {pack}"
    return LimitSet(
        (
            Limit("breaking_load", 9000 * LBF, source=source),
            Limit("load_at_1_percent", 8100 * LBF, source=source),
            *common,
            Limit("diameter", A881_DIAMETER - 0.003 * INCH, A881_DIAMETER + 0.003 * INCH, False, source),
        )
    )


def _unknown_size(name: str, stated: _Size, pack: _Size) -> str:
    if not stated:
        unfit = f", and the pack's {pack} fits no built-in size" if pack else ""
        return (
            f"Neither a nominal diameter nor a nominal area is given{unfit}, so the load limits of {name} are unknown. "
            "Set the wire's nominal diameter or nominal area."
        )
    return (
        f"No built-in size of {name} has {stated} at this grade. "
        "Correct the size, or define its limits as your own specification."
    )
