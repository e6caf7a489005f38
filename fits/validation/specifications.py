"""The limits that a mill cert is checked against."""

from collections.abc import Iterator

from fits.methods.conformance import LimitSet, built_in_limits
from fits.methods.conformance.astm import LBF
from fits.methods.tables import published_table
from fits.validation.checks import Check, Tolerance, as_printed, numbers, worst
from tendonbase.units import INCH, KSI


def _minimum(limits: LimitSet, name: str, unit: float = 1.0) -> float | None:
    return next((limit.minimum / unit for limit in limits.limits if limit.property == name and limit.minimum), None)


def _a416(system: str, grade: float, inches: float, low_relaxation: bool = True) -> LimitSet:
    return built_in_limits(
        "astm-a416", system=system, grade=grade * KSI, nominal_diameter=inches * INCH, low_relaxation=low_relaxation
    )


def checks() -> Iterator[Check]:
    source, sizes = "ASTM A416, from a published extract", [numbers(row) for row in published_table("astm_a416_sizes")]
    for name, what, column in (
        ("breaking_load", "breaking load", "min_break"),
        ("load_at_1_percent", "load at 1 %", "min_1pct"),
    ):
        for system, label, unit, digit in (("us", "lbf", LBF, 1), ("si", "kN", 1.0, 0.1)):
            rows = [
                (
                    f"grade {v['grade']:g}, {v['d_in']} in",
                    v[f"{column}_{label}"],
                    _minimum(_a416(system, v["grade"], v["d_in"]), name, unit),
                )
                for v in sizes
            ]
            yield worst(f"Least {what}, {label}", source, Tolerance(digit / 2), rows)
    relieved, source = _a416("us", 270, 0.5, low_relaxation=False), "ASTM A416, second-hand"
    yield as_printed(
        "Stress-relieved, 85 % of 41,300 lbf", source, "35105", _minimum(relieved, "load_at_1_percent", LBF)
    )
    yield as_printed("Least elongation of strand, %", source, "3.5", _minimum(relieved, "elongation_percent"))

    wire, source = (
        built_in_limits("astm-a881", system="us", nominal_diameter=0.2094 * INCH),
        "ASTM A881, as Chen quotes it",
    )
    yield as_printed("Tie wire, least breaking load, lbf", source, "9000", _minimum(wire, "breaking_load", LBF))
    yield as_printed("Tie wire, least load at 1 %, lbf", source, "8100", _minimum(wire, "load_at_1_percent", LBF))
    yield as_printed("Tie wire, least elongation, %", source, "3.0", _minimum(wire, "elongation_percent"))
    yield as_printed("Tie wire, least diameter, in", source, "0.2064", _minimum(wire, "diameter", INCH))
