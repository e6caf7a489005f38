"""Curve models and their constants, in ksi."""

from collections.abc import Iterator
from pathlib import Path

from fits.methods.curves import build_curve
from fits.methods.curves.pci import CHEN_LIMIT_STRAIN, CHEN_MIDDLE_STRAIN, hyperbola_through
from fits.methods.curves.power import PowerCurve, mattock_constants
from fits.methods.exports import opensees_tcl
from fits.methods.published import published_curve
from fits.validation.checks import Check, Tolerance, keyed_table, reference_table, worst
from tendonbase.units import KSI, US

STRAND = "devalapura-1992/270-strand-0.90"


def published_ksi(key: str, strain: float) -> float:
    return float(published_curve(key).curve.stress(strain)) / KSI


def chen_mattock(wire: dict[str, float], K: float) -> PowerCurve:
    return mattock_constants(wire["E_ksi"], wire["f_1pct_ksi"], wire["fpu_ksi"], wire["strain_at_fpu_percent"] / 100, K)


def checks() -> Iterator[Check]:
    yield from _skogman()
    stresses = [
        (f"{steel} at {strain}", stress, published_ksi(f"devalapura-1992/{steel}", float(strain)))
        for strain, row in keyed_table("devalapura_table2_stress_ksi", "strain").items()
        for steel, stress in row.items()
    ]
    yield worst("Stress, ksi", "Devalapura, Table 2", Tolerance(0.1), stresses)
    yield Check("Grade 270 strand at 0.017, ksi", "Devalapura", 260.5, published_ksi(STRAND, 0.017), Tolerance(0.1))
    yield from _chen()
    equations = {
        "pci-handbook/270": 270 - 0.04 / (0.02 - 0.007),
        "pci-handbook/250": 250 - 0.04 / (0.02 - 0.0064),
        "pci-handbook-1985/270": 268 - 0.075 / (0.02 - 0.0065),
        "pci-handbook-1985/250": 248 - 0.058 / (0.02 - 0.006),
    }
    handbook = [(key, round(stress, 2), published_ksi(key, 0.02)) for key, stress in equations.items()]
    yield worst("Stress at 0.02, ksi", "PCI Design Handbook's equations", Tolerance(0.005), handbook)


def _skogman() -> Iterator[Check]:
    table = keyed_table("skogman_table1", "steel")
    ours = {
        steel: mattock_constants(
            v["E_ksi"], v["fpy_over_fpu"] * v["fpu_ksi"], v["fpu_ksi"], v["ultimate_strain"], v["K"], v["yield_strain"]
        )
        for steel, v in table.items()
    }
    for name, tolerance in (("Q", 0.0001), ("R", 0.002)):
        rows = [(steel, row[name], ours[steel].constants[name]) for steel, row in table.items()]
        yield worst(f"Mattock's {name}", "Skogman, Table 1", Tolerance(tolerance), rows)


def _chen() -> Iterator[Check]:
    wires, powers = keyed_table("chen_wire_properties", "wire"), keyed_table("chen_power_constants", "wire")
    for name, tolerance in (("Q", 0.0006), ("R", 0.07)):
        rows = [
            (wire, row[f"{name}_fitted"], chen_mattock(wires[wire], row["K_fitted"]).constants[name])
            for wire, row in powers.items()
        ]
        yield worst(f"Mattock's {name}", "Chen, chapter 4", Tolerance(tolerance), rows)
    hyperbolas = {
        wire: hyperbola_through(
            (CHEN_LIMIT_STRAIN, CHEN_LIMIT_STRAIN * v["E_ksi"]),
            (CHEN_MIDDLE_STRAIN, v["f_1p5pct_ksi"]),
            (v["strain_at_fpu_percent"] / 100, v["fpu_ksi"]),
        )
        for wire, v in wires.items()
    }
    columns = (("f*, ksi", "f_star_fitted_ksi", 0.03), ("a, ksi", "a_fitted_ksi", 0.0005), ("b", "b_fitted", 0.0001))
    printed = keyed_table("chen_pci_constants", "wire")
    for place, (name, column, tolerance) in enumerate(columns):
        rows = [(wire, row[column], hyperbolas[wire][place]) for wire, row in printed.items()]
        yield worst(f"PCI form by three points, {name}", "Chen, chapter 5", Tolerance(tolerance), rows)


def opensees_checks(folder: Path) -> Iterator[Check]:
    command = opensees_tcl(published_curve(STRAND).curve, STRAND, US).text.splitlines()[-1]
    steel02 = build_curve(
        "menegotto_pinto", dict(zip(("fy", "E", "b", "R"), map(float, command.split()[3:7]), strict=True))
    )
    rows = [
        (f"at {row['strain']}", float(row["steel02_ksi"]), float(steel02.stress(float(row["strain"]))))
        for row in reference_table(folder, "opensees_steel02_270.csv")
    ]
    yield worst("Stress from the exported Steel02 arguments, ksi", "OpenSees", Tolerance(0.00001), rows)
