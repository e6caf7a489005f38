"""One specimen's geometry, identity and reported results, from the facts that apply to it."""

import datetime
import math
from dataclasses import dataclass, field

from materials.readers.cells import Cell, cell_text
from materials.readers.curves.fact_names import KINDS
from materials.readers.curves.facts import Fact
from materials.readers.dates import AmbiguousDateError, DateError, parse_date
from materials.readers.headings import normalise
from tendonbase.notices import Notice
from tendonbase.units import in_both_systems

GEOMETRY = ("area", "gauge_length", "diameter", "width", "thickness")
RESULTS = tuple(key for key, kind in KINDS.items() if kind in ("stress", "ratio"))


@dataclass
class Details:
    """Numbers are in stored units. `area` is stated; `shape_area` is worked out from the dimensions."""

    label: str | None = None
    heat: str | None = None
    test_date: datetime.date | None = None
    numbers: dict[str, float] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)

    def shape_area(self, is_strand: bool) -> tuple[float | None, list[Notice]]:
        diameter, width, thickness = (self.numbers.get(key) for key in ("diameter", "width", "thickness"))
        if width and thickness:
            return (None if diameter else width * thickness), []
        if not diameter:
            return None, []
        size = in_both_systems(diameter, "length")
        if is_strand:
            detail = f"The file gives a diameter of {size} but no area, and a strand is not a solid circle."
            return None, [Notice("area_not_from_diameter", detail)]
        detail = f"The area is that of a solid circle of {size}. For a strand or a ribbed bar, give the area."
        return math.pi / 4 * diameter**2, [Notice("area_from_diameter", detail)]

    def reported(self, area: float | None) -> dict[str, float]:
        results = {key: self.numbers[key] for key in RESULTS if key in self.numbers}
        if area and "maximum_force" in self.numbers:
            results.setdefault("tensile_strength", self.numbers["maximum_force"] * 1000 / area)
        return results


def own_facts(facts: list[Fact], names: list[str], place: tuple[int, int]) -> list[Fact]:
    """Of a table with a row for each specimen, the row with this one's name; failing that, the row in its place."""
    wanted = {normalise(name) for name in names}
    wanted |= {name.partition(" ")[2] for name in wanted} - {""}  # The sheet "Values A1" holds specimen A1.
    rows = [fact for fact in facts if fact.place]
    named = [fact for fact in rows if normalise(fact.owner or "") in wanted]
    return [fact for fact in facts if not fact.place] + (named or [fact for fact in rows if fact.place == place])


def _text(facts: list[Fact], key: str) -> Cell | None:
    return min((fact for fact in facts if fact.key == key), key=lambda fact: fact.rank, default=Fact(key, None)).value


def collect_details(facts: list[Fact], day_first: bool | None) -> Details:
    """A quantity given twice with different values, or without its unit, is left out."""
    label, heat = (cell_text(value)[:100] if (value := _text(facts, key)) else None for key in ("label", "heat"))
    details = Details(label, heat)
    try:
        details.test_date = parse_date(_text(facts, "test_date") or "", day_first)
    except AmbiguousDateError as error:
        details.warnings.append(Notice("ambiguous_date", f"The test date was left out: {error} Give day_first."))
    except DateError:
        details.test_date = None
    for key in (key for key, kind in KINDS.items() if kind):
        given = [fact.value for fact in facts if fact.key == key]
        values = [value for value in given if isinstance(value, float)]
        if values and max(values) <= 1.005 * min(values):
            details.numbers[key] = values[0]
        elif given and key in GEOMETRY:
            fault = "more than once, with different values" if values else "without a unit"
            detail = f"The file gives the {key.replace('_', ' ')} {fault}, so it was not used."
            details.warnings.append(Notice("geometry_ignored", detail))
    return details
