"""Published stress-strain curves, as printed except where the errata say otherwise. Stresses are in MPa."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from fits.methods.chen_equations import DESIGN_ULTIMATE_STRAIN, PRINTED
from fits.methods.curves import Curve, build_curve, stress_constants
from fits.methods.curves.pci import CHEN_LIMIT_STRAIN
from fits.methods.tables import published_table
from tendonbase.notices import InputError
from tendonbase.units import KSI

SKOGMAN = "Skogman, Tadros and Grasmick, PCI Journal 33(5), 1988"
DEVALAPURA = "Devalapura and Tadros, PCI Journal, 1992"
CHEN = "Y.-S. Chen, MS thesis, Kansas State University, 2016"


@dataclass(frozen=True)
class PublishedCurve:
    key: str
    title: str
    source: str
    errata: tuple[str, ...]
    kind: str  # wire, strand or bar
    grade: float  # the specified tensile strength; as tested, the measured one
    curve: Curve
    as_tested: bool = False


def _from_ksi(model: str, **constants: Any) -> Curve:
    stresses = stress_constants(model)
    return build_curve(model, {name: float(v) * (KSI if name in stresses else 1) for name, v in constants.items()})


def _skogman_and_devalapura() -> Iterator[PublishedCurve]:
    devalapura = {row["steel"]: row for row in published_table("devalapura_table1")}
    for row in published_table("skogman_table1"):
        steel, fpu = row["steel"], float(row["fpu_ksi"])
        grade, kind, ratio = steel.split("-")
        title = f"Grade {grade} {kind}, fpy/fpu = {ratio}"
        shared = {"fpu": fpu, "fpy": fpu * float(ratio), **{n: row[n] for n in ("yield_strain", "ultimate_strain")}}
        bar = ("The constants need a yield strain of 0.007 for bars.",) if kind == "bar" else ()

        curve = _from_ksi("power", E=row["E_ksi"], K=row["K"], Q=row["Q"], R=row["R"], **shared)
        errata = ("Eq. 7 prints K fpu for K fpy.", *bar)
        yield PublishedCurve(f"skogman-1988/{steel}", title, f"{SKOGMAN}, Table 1", errata, kind, fpu * KSI, curve)

        row = devalapura[steel]
        curve = _from_ksi("power", A=row["A_ksi"], B=row["B_ksi"], C=row["C"], D=row["D"], **shared)
        yield PublishedCurve(f"devalapura-1992/{steel}", title, f"{DEVALAPURA}, Table 1", (), kind, fpu * KSI, curve)


def _handbook() -> Iterator[PublishedCurve]:
    source = f"PCI Design Handbook, 2010, as quoted by {CHEN}, Eqs. 2-6 to 2-9"
    misprint = ("Chen's Eq. 2-9 prints 0.064 for 0.0064.",)
    for grade, limit, b, errata in ((270, 0.0086, 0.007, ()), (250, 0.0076, 0.0064, misprint)):
        curve = _from_ksi("pci", E=28500, limit_strain=limit, f_star=grade, a=0.04, b=b, fpy=0.9 * grade, fpu=grade)
        title = f"Grade {grade} low-relaxation strand, PCI Design Handbook"
        yield PublishedCurve(f"pci-handbook/{grade}", title, source, errata, "strand", grade * KSI, curve)

    source = f"PCI Design Handbook, 1985, as quoted by {SKOGMAN}"
    step = ("The branches do not meet: the stress drops by 5 to 6 ksi at a strain of 0.008. Kept as printed.",)
    for grade, f_star, a, b in ((270, 268, 0.075, 0.0065), (250, 248, 0.058, 0.006)):
        curve = _from_ksi("pci", E=28000, limit_strain=0.008, f_star=f_star, a=a, b=b, fpu=grade, cap_ratio=0.98)
        title = f"Grade {grade} strand, PCI Design Handbook of 1985"
        yield PublishedCurve(f"pci-handbook-1985/{grade}", title, source, step, "strand", grade * KSI, curve)


def _chen(name: str, title: str, curve: Curve, *errata: str, as_tested: bool = False) -> PublishedCurve:
    form = "power formula" if curve.model == "power" else "PCI form"
    key = f"chen-2016/{name}-{curve.model}"
    return PublishedCurve(key, f"{title}, {form}", CHEN, errata, "wire", curve.cap, curve, as_tested)


def _chen_wires() -> Iterator[PublishedCurve]:
    powers = {row["wire"]: row for row in published_table("chen_power_constants")}
    hyperbolas = {row["wire"]: row for row in published_table("chen_pci_constants")}
    for wire in published_table("chen_wire_properties"):
        name = wire["wire"]
        title = f"Tie wire {name} as tested (a mean curve, not a design curve)"
        end = round(float(wire["strain_at_fpu_percent"]) / 100, 6)
        shared = {"E": wire["E_ksi"], "fpy": wire["f_1pct_ksi"], "fpu": wire["fpu_ksi"], "ultimate_strain": end}

        row = powers[name]
        curve = _from_ksi("power", K=row["K_fitted"], Q=row["Q_fitted"], R=row["R_fitted"], **shared)
        yield _chen(name, title, curve, as_tested=True)

        row = hyperbolas[name]
        hyperbola = {"f_star": row["f_star_fitted_ksi"], "a": row["a_fitted_ksi"], "b": row["b_fitted"]}
        yield _chen(
            name,
            title,
            _from_ksi("pci", limit_strain=CHEN_LIMIT_STRAIN, **hyperbola, **shared),
            "Eq. 5-3 prints 0.15 for 0.015.",
            "b is printed to two digits, so the branches miss each other slightly at 0.007. Kept as printed.",
            as_tested=True,
        )


def _chen_grades() -> Iterator[PublishedCurve]:
    for row in published_table("chen_design_curves"):
        grade = row["fpu_ksi"]
        title = f"Grade {grade} tie wire, regressed design curve"
        shared = {"E": PRINTED.design_modulus / KSI, "fpy": row["power_fpy_ksi"], "fpu": grade}
        shared["ultimate_strain"] = DESIGN_ULTIMATE_STRAIN
        yield _chen(grade, title, _from_ksi("power", K=row["K"], Q=row["Q"], R=row["R"], **shared))

        hyperbola = {"f_star": row["pci_f_star_corrected_ksi"], "a": row["pci_a_ksi"], "b": row["pci_b"]}
        yield _chen(
            grade,
            title,
            _from_ksi("pci", limit_strain=row["pci_limit_strain"], **hyperbola, **shared),
            "Table 5.4 prints its f′pu column upside down (304.00 for grade 250), and so does Table 6.2. Corrected.",
            "Eq. 5-9 prints 1.19975; the tables use 1.1975.",
        )


PUBLISHED: dict[str, PublishedCurve] = {
    entry.key: entry
    for entry in sorted(
        (*_skogman_and_devalapura(), *_handbook(), *_chen_wires(), *_chen_grades()), key=lambda entry: entry.key
    )
}


def published_curve(key: str) -> PublishedCurve:
    if isinstance(key, str) and key in PUBLISHED:
        return PUBLISHED[key]
    asked = str(key)[:80]
    near = [k for k in PUBLISHED if asked.lower() in k.lower()][:3] or get_close_matches(asked, PUBLISHED, 3, 0.5)
    advice = f"Did you mean {' or '.join(near)}?" if near else f"Keys look like {next(iter(PUBLISHED))}."
    raise InputError("unknown_published_curve", f'There is no published curve "{asked}". {advice}', "published")
