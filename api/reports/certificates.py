"""The report of a mill cert: its verdict, each pack's checks and constants, and the comparison with tests."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from api.base.plotting import axis_label
from api.certificates.results import ComparisonSerializer
from api.certificates.serializers import CertSerializer
from api.reports.blocks import (
    SYNTHETIC,
    Alert,
    Block,
    Column,
    Facts,
    Grid,
    Heading,
    Report,
    Text,
    bullets,
    notes_section,
    numeric,
    warnings_section,
)
from api.reports.wording import (
    ABCD_FORMULA,
    ABSENT,
    MATTOCK_FORMULA,
    capital,
    constants_grid,
    figures,
    fixed,
    quantity,
    strain_percent,
    words,
)
from fits.certificates.heats import compare_heats
from fits.methods.conformance.astm import SPECIFICATIONS
from materials.models.certificates import MillCert
from materials.readers.certs.ranges import PACK_RANGES
from tendonbase.units import UnitSystem

MOST_PACKS = 200
VERDICTS = {
    "pass": "Pass. Every pack meets every limit that was checked.",
    "fail": "Fail. At least one pack misses a limit.",
    "incomplete": "Incomplete. No limit is missed, but not everything could be checked.",
}
Served = Mapping[str, Any]


def cert_report(cert: MillCert, context: dict[str, Any]) -> Report:
    system, served = context["units"], CertSerializer(cert, context=context).data
    heats = [asdict(heat) for heat in compare_heats(cert, context["request"].user)]
    packs = [{**pack, "pack": pack["pack"] or f"no. {place}"} for place, pack in enumerate(served["packs"], 1)]
    blocks = [*_summary(served, system), *warnings_section(served["warnings"])]
    if len(packs) > 1 and (governing := served["conformance"]["checks"]):
        blocks += [Heading("The worst pack against each limit"), _checks(governing, system)]
    blocks.append(Heading("Packs"))
    if len(packs) > MOST_PACKS:
        worst_first = ["fail", "incomplete", "pass"]
        packs = sorted(packs, key=lambda pack: worst_first.index(pack["conformance"]["verdict"]))[:MOST_PACKS]
        shown = f"{MOST_PACKS} of the {len(served['packs']):,} packs are shown, those that do not pass first."
        blocks.append(Text(f"{shown} The verdict covers them all, as does the export of certs."))
    blocks += [block for pack in packs for block in _pack(pack, system)]
    blocks += _constants(packs, system)
    blocks += _comparison(ComparisonSerializer({"heats": heats}, context=context).data["heats"], system)
    blocks += notes_section(cert.notes)
    subject = f"{cert.number}, {cert.wire.label}"
    return Report(f"Mill cert review {cert.pk}", subject, [SYNTHETIC] * cert.synthetic, blocks)


def _summary(cert: Served, system: UnitSystem) -> Iterator[Block]:
    conformance, file = cert["conformance"], cert["file"] or {}
    specification = conformance["specification"]
    yield Text(f"Verdict: {VERDICTS[conformance['verdict']]}", "lead" if conformance["verdict"] == "pass" else "alert")
    yield from bullets(conformance["reasons"])
    yield Text("This is a check of the values on the mill's certificate. It does not replace that certificate.")
    yield Facts(
        {
            "Cert number": cert["number"],
            "Date": cert["date"],
            "Manufacturer": cert["manufacturer_name"],
            "Wire": cert["wire_label"],
            "Specification": SPECIFICATIONS.get(specification, specification) or "None named",
            "Packs": f"{len(cert['packs']):,}",
            "Grade on the cert": quantity(cert["grade"], "stress", system),
            "Nominal diameter": quantity(cert["nominal_diameter"], "length", system),
            "Nominal area": quantity(cert["nominal_area"], "area", system),
            "Relaxation class": words(cert["relaxation_class"]),
            "File": file.get("name"),
        }
    )
    if file:
        yield Text(f"SHA-256 of the file: {file['sha256']}", "note")


def _property(name: str, system: UnitSystem) -> str:
    if known := PACK_RANGES.get(name):
        label = capital(known.label)
        return axis_label(label, known.dimension, system) if known.dimension else f"{label} (%)"
    return f"{name.removeprefix('chemistry.')} (% by mass)"


def _checks(checks: Sequence[Served], system: UnitSystem) -> Grid:
    rows = []
    for check in checks:
        limit, value, margin = check["limit"], check["value"], check["margin"]
        # A near miss must not print as the limit itself.
        count = next((n for n in range(5, 12) if not margin or figures(value, n) != figures(limit, n)), 12)
        verdict = words(check["verdict"])
        rows.append(
            [
                _property(check["property"], system),
                *([check["pack"] or ABSENT] if "pack" in check else []),
                f"{'≥' if check['bound'] == 'minimum' else '≤'} {figures(limit, count)}",
                figures(value, count),
                figures(margin, 3, signed=True),
                verdict if check["verdict"] == "pass" else Alert(verdict),
                " ".join(filter(None, [check["source"], check["note"] and f"({check['note']})"])),
            ]
        )
    named = [Column("Pack")] * ("pack" in checks[0])
    ends = [Column("Verdict", 1.15), Column("Source of the limit", 4 - len(named))]
    return Grid([Column("Property", 2.2), *named, *numeric("Limit", "Value", "Margin"), *ends], rows)


def _pack(pack: Served, system: UnitSystem) -> Iterator[Block]:
    conformance = pack["conformance"]
    names = f"Pack {pack['pack']}, heat {pack['heat'] or 'not stated'}"
    yield Heading(f"{names}: {conformance['verdict']}{'; excluded from populations' * pack['excluded']}", minor=True)
    if conformance["checks"]:
        yield _checks(conformance["checks"], system)
    yield from bullets(conformance["reasons"])
    values = {name: pack[name] for name in PACK_RANGES} | {f"chemistry.{k}": v for k, v in pack["chemistry"].items()}
    checked = {check["property"] for check in conformance["checks"]}
    others = [
        f"{_property(name, system)} {figures(value)}"
        for name, value in values.items()
        if value is not None and name not in checked
    ]
    if others:
        yield Text(f"Also on the cert: {'; '.join(others)}.", "note")


def _constants(packs: Sequence[Served], system: UnitSystem) -> Iterator[Block]:
    yield Heading("Power formula constants")
    rows, remarks = [], dict[str, list[str]]()
    for pack in packs:
        formula, name = pack["power_formula"], pack["pack"]
        if curve := formula["curve"]:
            rows.append(([name, strain_percent(curve["constants"].get("ultimate_strain"))], curve["constants"]))
        missing = [] if curve else [f"No constants. {formula['error'] or 'They are still being computed.'}"]
        for remark in (*missing, *formula["assumptions"]):
            remarks.setdefault(remark, []).append(name)
    if rows:
        yield Text("Each curve describes one pack. It is no lower bound, and design use needs an engineer's review.")
        yield from (Text(formula, "formula") for formula in (ABCD_FORMULA, MATTOCK_FORMULA))
        yield constants_grid([Column("Pack"), *numeric("To strain")], rows, system)
        yield Text(f"Strain ε is a ratio. Method version {packs[0]['power_formula']['method_version']}.", "note")
    if remarks:
        yield Heading("Assumptions", minor=True)
    for remark, names in remarks.items():
        which = "All packs" if len(names) == len(packs) else f"Pack{'s' * (len(names) > 1)} {', '.join(names)}"
        yield Text(f"{which}: {remark}", "bullet")


def _comparison(heats: Sequence[Served], system: UnitSystem) -> Iterator[Block]:
    yield Heading("Comparison with tests")
    rows = [
        [
            heat["heat"] or ABSENT,
            _property(found["property"], system),
            *(figures(found[name]) for name in ("cert", "packs", "tested", "tests")),
            fixed(found["difference_percent"], signed=True),
        ]
        for heat in heats
        for found in heat["differences"]
    ]
    if rows:
        headings = numeric("Cert's mean", "Packs", "Tests' mean", "Tests", "Tests − cert (%)")
        yield Grid([Column("Heat"), Column("Property", 2), *headings], rows)
    for reason in dict.fromkeys(heat["reason"] for heat in heats if heat["reason"]):
        names = [heat["heat"] or "not stated" for heat in heats if heat["reason"] == reason]
        which = ", ".join(names) if len(names) <= MOST_PACKS else f"({len(names):,} of them)"
        yield Text(f"Heat{'s' * (len(names) > 1)} {which}: {reason}", "bullet")
