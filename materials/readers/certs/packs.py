"""The records of one cert as its packs."""

from dataclasses import dataclass, field
from typing import Any

from materials.readers.cells import quoted
from materials.readers.certs.layout import Findings
from materials.readers.certs.ranges import PACK_RANGES, pack_problems
from materials.readers.certs.records import PackReading, Place
from materials.readers.certs.synonyms import ID_FIELDS, STRESS_OF_LOAD, field_label
from materials.readers.certs.values import Value

SYSTEM_FROM = ("breaking_load", "load_at_1_percent", "tensile_strength", "yield_strength", "area", "modulus")


@dataclass
class Entry:
    """One row's values by field. `shape` is the fields of its table, which tells one kind of table from another."""

    place: Place
    shape: frozenset[str]
    values: dict[str, Value]
    points: list[tuple[float, float]] = field(default_factory=list)

    def get(self, name: str) -> Any:
        return self.values[name].value if name in self.values else None

    def figures(self) -> dict[str, Any]:
        return {name: value.value for name, value in self.values.items()}


def packs_of(entries: list[Entry], findings: Findings, nominal_area: float | None) -> tuple[PackReading, ...]:
    """Join what several tables say of a pack, such as its loads, its heat's chemistry and its load-strain points."""
    packs: list[Entry] = []
    named: dict[str, Entry] = {}
    extras = [entry for entry in entries if _is_extra(entry)]
    if all("strain" not in entry.shape for entry in extras) and len(extras) == len(entries):
        extras = []
    left_over = {id(entry) for entry in extras}
    for entry in (entry for entry in entries if id(entry) not in left_over):
        name = entry.get("pack")
        if name in named:
            _join(named[name], entry, findings)
        elif name is None and "pack" in entry.shape and named and not entry.get("heat"):
            detail = f"{entry.place.label} has results but no pack or heat. Name the pack; name a total as Total."
            findings.refuse("missing_pack", detail)
        else:
            packs.append(entry)
            named |= {name: entry} if name else {}
    by_heat: dict[str | None, list[Entry]] = {}
    for pack in packs:
        by_heat.setdefault(pack.get("heat"), []).append(pack)
    for entry in extras:
        _attach(entry, _owners(entry, packs, named, by_heat), findings)
    if None in by_heat and len(by_heat) > 1:
        places = "; ".join(pack.place.label for pack in by_heat[None][:10])
        findings.warn("missing_heat", f"A blank heat is not filled in from the row above. No heat in: {places}.")
    return tuple(_pack(entry, findings, nominal_area) for entry in packs)


def _is_extra(entry: Entry) -> bool:
    """A load-strain point, or a heat's chemistry."""
    measured = entry.shape - set(ID_FIELDS)
    is_chemistry = bool(measured) and all(name.startswith("chemistry.") for name in measured)
    return "strain" in measured or is_chemistry


def _owners(
    entry: Entry, packs: list[Entry], named: dict[str, Entry], by_heat: dict[str | None, list[Entry]]
) -> list[Entry]:
    if name := entry.get("pack"):
        return [named[name]] if name in named else []
    owners = by_heat.get(entry.get("heat"), []) if entry.get("heat") else packs if len(by_heat) == 1 else []
    return [] if "strain" in entry.shape and len(owners) > 1 else owners


def _attach(entry: Entry, owners: list[Entry], findings: Findings) -> None:
    if not owners:
        findings.warn("row_skipped", f"{entry.place.label} was left out: it is not clear which pack it belongs to.")
    for owner in owners:
        if "strain" not in entry.shape:
            _join(owner, entry, findings)
        elif entry.get("strain") is not None and entry.get("load") is not None:
            owner.points.append((entry.get("strain"), entry.get("load")))
            owner.values.setdefault("load", entry.values["load"])
        else:
            findings.warn("row_skipped", f"{entry.place.label} was left out: a point needs a strain and a load.")


def _join(pack: Entry, other: Entry, findings: Findings) -> None:
    name = quoted(pack.get("pack") or pack.get("heat") or "")
    differing = [key for key, value in other.figures().items() if key in pack.values and pack.get(key) != value]
    if differing:
        labels = ", ".join(map(field_label, differing))
        detail = f"{other.place.label} gives {name} another {labels} than {pack.place.label.lower()} does."
        findings.refuse("duplicate_pack", f"{detail} Keep one, or give each its own pack number.")
        return
    if other.shape == pack.shape:
        findings.warn("duplicate_pack", f"{other.place.label} repeats pack {name}, which is read once.")
    pack.values |= {key: value for key, value in other.values.items() if key not in pack.values}


def _pack(entry: Entry, findings: Findings, nominal_area: float | None) -> PackReading:
    figures = entry.figures()
    sources = {name: value.source for name, value in entry.values.items()}
    values = {name: figures[name] for name in (*ID_FIELDS, *PACK_RANGES) if name in figures}
    values["chemistry"] = {key.partition(".")[2]: value for key, value in figures.items() if "chemistry." in key}
    for load in ("proof_load_0_1", "proof_load_0_2"):
        stress, area = STRESS_OF_LOAD[load], figures.get("area") or nominal_area
        if load in figures and stress not in figures:
            heading = quoted(sources[load].heading)
            if area:
                values[stress], sources[stress] = 1000 * figures[load] / area, sources[load]
                basis = "pack's" if "area" in figures else "nominal"
                findings.warn("proof_stress_derived", f"{heading} is kept as a proof stress, over the {basis} area.")
            else:
                findings.warn("value_left_out", f"{heading} was left out: without an area it gives no proof stress.")
    at = [(float(key.partition(".")[2]), load) for key, load in figures.items() if key.startswith("load_at.")]
    if at and "load_at_1_percent" in figures:
        at.append((1.0, figures["load_at_1_percent"]))
    points = sorted({*entry.points, *at})
    values["strain"], values["load"] = tuple(p / 100 for p, _ in points), tuple(load for _, load in points)

    for problem in pack_problems(values):
        findings.refuse(problem.code, f"{entry.place.label}: {problem.detail}")
    systems = (entry.values[name].system for name in (*SYSTEM_FROM, *entry.values) if name in entry.values)
    return PackReading(**values, unit_system=next(filter(None, systems), None), row=entry.place.row, sources=sources)
