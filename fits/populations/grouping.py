"""The facets that a population's members can be grouped by."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from fits.populations.criteria import NOMINAL_FACETS
from fits.populations.members import Member, Members
from fits.populations.reporting import nominal_classes
from tendonbase.units import Dimension, in_both_systems


@dataclass(frozen=True)
class Grouping:
    label: str
    column: str | None = None  # Of the specimen, where a member does not carry it anyway.
    dimension: Dimension | None = None
    names_records: bool = False  # Its values are users' own words, which stay as private as the records.


GROUPINGS = {
    "wire": Grouping("Wire", names_records=True),
    "manufacturer": Grouping("Manufacturer", names_records=True),
    "heat": Grouping("Heat", names_records=True),
    "kind": Grouping("Kind"),
    "grade": Grouping("Grade", dimension="stress"),
    "nominal_diameter": Grouping("Nominal diameter", dimension="length"),
    "specification": Grouping("Specification", names_records=True),
    "relaxation_class": Grouping("Relaxation class"),
    "indentation_type": Grouping("Indentation", names_records=True),
    "laboratory": Grouping("Laboratory", "laboratory", names_records=True),
    "tested_by": Grouping("Tested by", "tested_by"),
    "grip": Grouping("Grip", "grip", names_records=True),
    "fracture_location": Grouping("Fracture location", "fracture_location"),
    "area_basis": Grouping("Area basis", "area_basis"),
    "month": Grouping("Month", "test_date"),
    "year": Grouping("Year", "test_date"),
}
_NOT_STATED = (None, None, "Not stated")


@dataclass
class Group:
    """`key` is what the facet's filter takes: an id, a text or a nominal figure. None where none is stated."""

    key: Any
    label: str
    rows: list[Member] = field(default_factory=list)


def grouped(members: Members, by: str) -> list[Group]:
    """In order of label or size, with the members that do not state the facet last."""
    nominal = nominal_classes(getattr(wire, by) for wire in members.wires.values()) if by in NOMINAL_FACETS else {}
    groups: dict[Hashable, Group] = {}
    for row in members.rows:
        identity, key, label = _place(members, row, by, nominal)
        if identity not in groups:
            groups[identity] = Group(key, label)
        groups[identity].rows.append(row)
    return sorted(groups.values(), key=lambda g: (g.key is None, (g.key or 0) if nominal else g.label.casefold()))


def _place(members: Members, row: Member, by: str, nominal: dict[float, float]) -> tuple[Hashable, Any, str]:
    wire, grouping = members.wires[row.wire_id], GROUPINGS[by]
    if by == "wire":
        return wire.pk, wire.pk, wire.label
    if by == "manufacturer":
        return (
            (wire.manufacturer_id, wire.manufacturer_id, str(wire.manufacturer)) if wire.manufacturer else _NOT_STATED
        )
    if by == "heat":
        label = f"{row.heat} ({wire.manufacturer})" if wire.manufacturer else row.heat
        return (members.batch(row, "heat"), row.heat, label) if row.heat else _NOT_STATED
    value = row.values[grouping.column] if grouping.column else getattr(wire, by)
    if not value:
        return _NOT_STATED
    if grouping.dimension:
        return nominal[value], nominal[value], in_both_systems(nominal[value], grouping.dimension)
    text = value.isoformat()[: 7 if by == "month" else 4] if grouping.column == "test_date" else value
    return text, text, text
