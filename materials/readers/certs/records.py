"""What reading a mill cert takes and gives. Numbers are in stored units."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from materials.readers.certs.ranges import PACK_RANGES
from tendonbase.notices import InputError, Notice


@dataclass(frozen=True)
class CertOptions:
    """Answers to what a file leaves open.

    `columns` maps a heading to a field name or "ignore"; `column_units` maps a heading or a field name to a unit.
    `unit_system` applies to columns that state no unit, and `number` to packs for which the file gives none.
    """

    number: str | None = None
    unit_system: str | None = None
    day_first: bool | None = None
    decimal_mark: str | None = None
    separator: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    column_units: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, allowed in (("unit_system", ("si", "us")), ("decimal_mark", (".", ","))):
            if getattr(self, name) not in (None, *allowed):
                raise InputError("invalid_option", f'{name} must be "{allowed[0]}" or "{allowed[1]}".', name)


@dataclass(frozen=True)
class Place:
    """`label` is for messages: 'Sheet "May", row 4' or "Page 2". `text` is the whole row."""

    label: str
    row: int | None = None
    page: int | None = None
    text: str = ""


@dataclass(frozen=True)
class Source:
    """Where one value was written, and how."""

    place: Place
    heading: str
    text: str


@dataclass(frozen=True)
class ColumnReading:
    """How a column or a labelled value was understood. `field` is None for a column that was not used."""

    heading: str
    field: str | None
    unit: str | None = None


@dataclass(frozen=True)
class PackReading:
    """`yield_strength` is the stress at 1 % strain, and nothing else. `sources` is by field, or as "chemistry.C"."""

    pack: str | None = None
    heat: str | None = None
    area: float | None = None
    diameter: float | None = None
    modulus: float | None = None
    breaking_load: float | None = None
    load_at_1_percent: float | None = None
    tensile_strength: float | None = None
    yield_strength: float | None = None
    proof_stress_0_1: float | None = None
    proof_stress_0_2: float | None = None
    elongation_percent: float | None = None
    lay_length: float | None = None
    relaxation_1000h_percent: float | None = None
    chemistry: dict[str, float] = field(default_factory=dict)
    strain: tuple[float, ...] = ()
    load: tuple[float, ...] = ()
    unit_system: str | None = None
    row: int | None = field(default=None, compare=False)
    sources: dict[str, Source] = field(default_factory=dict, compare=False, repr=False)

    def values(self) -> dict[str, Any]:
        """What the cert says of the pack, by field name, without what is missing."""
        names = ("pack", "heat", *PACK_RANGES, "chemistry", "strain", "load")
        return {name: getattr(self, name) for name in names if getattr(self, name)}


@dataclass(frozen=True)
class CertReading:
    """`specification` is "astm-a416" or "astm-a881" where the cert names one of them, else its own words."""

    number: str | None = None
    date: datetime.date | None = None
    manufacturer: str | None = None
    wire: str | None = None
    specification: str | None = None
    grade: float | None = None
    nominal_diameter: float | None = None
    nominal_area: float | None = None
    low_relaxation: bool | None = None
    unit_system: str = "si"
    packs: tuple[PackReading, ...] = ()
    columns: tuple[ColumnReading, ...] = field(default=(), compare=False)
    warnings: tuple[Notice, ...] = field(default=(), compare=False)
    sources: dict[str, Source] = field(default_factory=dict, compare=False, repr=False)
