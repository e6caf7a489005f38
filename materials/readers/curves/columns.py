"""What each column holds, from its heading and unit."""

import re
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache

from materials.readers.cells import quoted
from materials.readers.curves import vocabulary as words
from materials.readers.curves.options import CurveOptions
from materials.readers.headings import normalise, split_heading
from materials.readers.units import Kind, parse_unit
from tendonbase.notices import InputError

LOADS = ("force", "stress")
DEFORMATIONS = ("strain", "extension")
UNIT_OPTIONS: dict[str, tuple[str, Kind]] = {
    "force": ("load_unit", "force"),
    "stress": ("stress_unit", "stress"),
    "strain": ("strain_unit", "ratio"),
    "extension": ("extension_unit", "length"),
}
_ROLE_OF_KIND = {kind: role for role, (_, kind) in UNIT_OPTIONS.items()}


class Source(IntEnum):
    """Where a deformation was measured, the most trusted first."""

    GAUGE = 0
    UNSTATED = 1
    LIKELY_CROSSHEAD = 2
    CROSSHEAD = 3


@dataclass(frozen=True)
class Column:
    """`index` counts from 0. `title` stands above the heading. `is_named` is False if only the unit gave the role."""

    index: int
    heading: str
    name: str
    unit_text: str
    title: str = ""
    role: str | None = None
    source: Source = Source.UNSTATED
    is_true: bool = False
    is_named: bool = True

    def __str__(self) -> str:
        return quoted(self.heading) if self.heading else str(self.index + 1)

    def factor(self, options: CurveOptions) -> float | None:
        """The column's unit in stored units, or None if neither the file nor the options give one."""
        field, kind = UNIT_OPTIONS[self.role or ""]
        unit = parse_unit(getattr(options, field) or self.unit_text, kind)
        return unit.factor if unit else None


@lru_cache(maxsize=4096)
def _named_role(name: str) -> tuple[str | None, Source]:
    source = Source.UNSTATED
    if words.NOT_A_CHANNEL.search(name):
        return "other", source
    if words.CROSSHEAD.search(name):
        source = Source.CROSSHEAD
    elif words.GAUGE.search(name):
        source = Source.GAUGE
    elif words.DISPLACEMENT.search(name) and not words.EXTENSION.search(name):
        source = Source.LIKELY_CROSSHEAD
    for role, pattern in (("strain", words.STRAIN), ("force", words.FORCE), ("stress", words.STRESS)):
        if pattern.search(name):
            return role, source
    if source != Source.UNSTATED or words.EXTENSION.search(name):
        return "extension", source
    return "time" if words.TIME.search(name) else "label" if words.LABEL.search(name) else None, source


@lru_cache(maxsize=256)
def describe(index: int, heading_text: str, unit_cell: str = "", title: str = "") -> Column:
    """The name says load or deformation; the unit then says force or stress, strain or extension."""
    heading = split_heading(heading_text)
    below = re.sub(r"^[(\[]\s*(.*?)\s*[)\]]$", r"\1", unit_cell[:60])
    unit_text = heading.unit_text or below or ("microstrain" if "microstrain" in heading.name else "")
    if not unit_text and (bracket := re.search(r"[(\[]([^\W\d]{1,4})[)\]]$", heading.text)):
        unit_text = bracket[1]  # Not a unit we know, such as volts: the user is asked.
    if heading.unit and below != "-" and parse_unit(below) not in (None, heading.unit):
        unit_text = f"{heading.unit_text} or {below}"
    if unit_text and heading.multiplier:
        unit_text = f"{unit_text} with {heading.multiplier}"  # No unit either: the user is asked.
    role, source = _named_role(heading.name)
    if role == "force" and unit_text == "t":
        unit_text = "tf"  # Anywhere but after a load's name, t is as likely time or thickness.
    unit = parse_unit(unit_text)
    by_unit = _ROLE_OF_KIND.get(unit.kind) if unit else None
    is_named = role is not None
    if role is None:
        role = by_unit if by_unit in LOADS else "time" if unit and unit.kind == "time" else None
    elif role in UNIT_OPTIONS and unit and unit_text != "-":
        role = by_unit if by_unit in (LOADS if role in LOADS else DEFORMATIONS) else None
    # Instron's "Extension", over a unit in brackets, is the crosshead.
    if heading.name == "extension" and unit_cell.startswith("("):
        source = Source.LIKELY_CROSSHEAD
    is_true = role in ("stress", "strain") and bool(words.TRUE.search(heading.name) or normalise(title) == "true")
    role = None if role == "other" else role
    return Column(index, heading.text[:200], heading.name, unit_text, title, role, source, is_true, is_named)


def find_columns(columns: list[Column], wanted: str) -> list[Column]:
    """The columns that an option names: by number, else by heading with or without its unit."""
    text = wanted.strip()
    if re.fullmatch("[0-9]{1,4}", text):
        return [column for column in columns if column.index + 1 == int(text)]
    plain = normalise(text)
    return (
        [column for column in columns if column.heading == text]
        or [c for c in columns if plain and plain in (normalise(c.heading), normalise(f"{c.heading} {c.unit_text}"))]
        or [column for column in columns if plain and column.name == plain]
    )


def option_parts(columns: list[Column], field: str, wanted: str) -> list[str]:
    """An option's one column, or the several of `extension_column`. A heading may itself hold a comma."""
    return wanted.split(",") if field == "extension_column" and not find_columns(columns, wanted) else [wanted]


def listed(columns: list[Column]) -> str:
    shown = [f"{column.index + 1} {column}" if column.heading else str(column) for column in columns[:20]]
    return ", ".join(shown) + (", …" if len(columns) > 20 else "")


def apply_options(columns: list[Column], options: CurveOptions) -> tuple[list[Column], dict[str, list[int]]]:
    """The columns with the roles that the options give them, and the indexes that each option chose."""
    columns, chosen = list(columns), dict[str, list[int]]()
    for field, wanted in options.columns.items():
        family = LOADS if field in ("load_column", "stress_column") else DEFORMATIONS
        role = {"load_column": "force"}.get(field, field.removesuffix("_column"))
        for part in option_parts(columns, field, wanted):
            found = find_columns(columns, part)
            if not found:
                detail = f"The file has no column {quoted(part)}. Its columns are {listed(columns)}."
                raise InputError("unknown_column", detail, field)
            for column in found:
                if any(column.index in indexes for indexes in chosen.values()):
                    raise InputError("invalid_option", f"Column {column} is named twice.", field)
                unit = parse_unit(column.unit_text)
                by_unit = _ROLE_OF_KIND.get(unit.kind) if unit else None
                keeps_unit = by_unit in family and not getattr(options, UNIT_OPTIONS[role][0])
                columns[column.index] = replace(column, role=by_unit if keeps_unit else role, is_named=True)
                chosen.setdefault(field, []).append(column.index)
    return columns, chosen
