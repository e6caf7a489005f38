"""Chen's regressions across wires, and the curves that they give. In ksi."""

from collections.abc import Iterator, Mapping

from fits.methods import chen_equations as chen
from fits.methods.regression.ranking import regress_variables
from fits.validation.checks import Check, Tolerance, as_printed, keyed_table, worst
from fits.validation.curves import chen_mattock
from tendonbase.units import KSI

# x, y, then slope, intercept and R²: as printed, and as computed apart from this program from the printed tables.
EQUATIONS = {
    "4-2": ("yield_strength", "knee_stress", ("1.1007", "-15.2707", "0.8849"), ("1.1057", "-16.54", "0.8832")),
    "4-3": ("elastic_ratio", "R", ("-34.6269", "46.9037", "0.9472"), ("-34.61", "46.88", "0.9469")),
    "5-6": ("tensile_strength", "f_star", ("0.9214", "27.5165", "0.9872"), ("0.9212", "27.55", "0.9873")),
    "5-7": ("strength_gain", "a", ("0.0163", "-0.0281", "0.9479"), ("0.0182", "-0.0608", "0.9451")),
}
Table = Mapping[str, Mapping[str, float]]


def checks() -> Iterator[Check]:
    wires = keyed_table("chen_wire_properties", "wire")
    powers, hyperbolas = keyed_table("chen_power_constants", "wire"), keyed_table("chen_pci_constants", "wire")
    rows = []
    for name, wire in wires.items():
        fpy = wire["f_1pct_ksi"]
        knee = chen.PRINTED.knee_from_yield(fpy * KSI) / KSI
        rows.append(
            {
                "yield_strength": fpy,
                "knee_stress": powers[name]["K_fitted"] * fpy,
                "elastic_ratio": 0.01 * wire["E_ksi"] / knee,
                "R": chen_mattock(wire, knee / fpy).R,
                "tensile_strength": wire["fpu_ksi"],
                "f_star": hyperbolas[name]["f_star_fitted_ksi"],
                "strength_gain": wire["fpu_ksi"] - wire["f_1p5pct_ksi"],
                "a": hyperbolas[name]["a_fitted_ksi"],
            }
        )
    for number, (x, y, printed, recomputed) in EQUATIONS.items():
        result, _ = regress_variables(rows, x, y)
        ours = result.line.slope, result.line.intercept, result.r_squared
        for part, in_print, expected, value in zip(
            ("slope", "intercept", "R²"), printed, recomputed, ours, strict=True
        ):
            yield as_printed(
                f"Eq. {number}, {part} (printed: {in_print})", "Recomputed from Chen's tables", expected, value
            )

    def key_values(wire: Mapping[str, float], stress: str) -> tuple[float, float, float, float]:
        return wire["E_ksi"] * KSI, wire[stress] * KSI, wire["fpu_ksi"] * KSI, wire["strain_at_fpu_percent"] / 100

    ours_power = {name: chen.wire_power_curve(*key_values(wire, "f_1pct_ksi")) for name, wire in wires.items()}
    ours_pci = {name: chen.wire_pci_curve(*key_values(wire, "f_1p5pct_ksi")) for name, wire in wires.items()}
    yield from _constants(
        "Regressed", powers, ours_power, K=("K_regressed", 0.001), Q=("Q_regressed", 0.001), R=("R_regressed", 0.002)
    )
    yield from _constants(
        "Regressed",
        hyperbolas,
        ours_pci,
        f_star=("f_star_regressed_ksi", 0.03),
        a=("a_regressed_ksi", 0.0005),
        b=("b_regressed", 0.0001),
    )

    grades = keyed_table("chen_design_curves", "fpu_ksi")
    ours_power = {grade: chen.grade_power_curve(float(grade) * KSI) for grade in grades}
    ours_pci = {grade: chen.grade_pci_curve(float(grade) * KSI) for grade in grades}
    yield from _constants("By grade,", grades, ours_power, K=("K", 0.0001), Q=("Q", 0.0001), R=("R", 0.05))
    yield from _constants(
        "By grade,", grades, ours_pci, f_star=("pci_f_star_corrected_ksi", 0.02), a=("pci_a_ksi", 0.001)
    )


def _constants(
    what: str, printed: Table, ours: Mapping[str, chen.RegressedCurve], **columns: tuple[str, float]
) -> Iterator[Check]:
    for name, (column, tolerance) in columns.items():
        unit, label = (KSI, f"{name.replace('_star', '*')}, ksi") if column.endswith("_ksi") else (1.0, name)
        rows = [(key, row[column], ours[key].curve.constants[name] / unit) for key, row in printed.items()]
        yield worst(f"{what} {label}", "Chen, chapters 4 and 5", Tolerance(tolerance), rows)
