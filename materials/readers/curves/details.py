"""One specimen's identity and reported results, from the facts that apply to it."""

import datetime
from dataclasses import dataclass, field

from materials.readers.cells import Cell, cell_text
from materials.readers.curves.fact_names import KINDS
from materials.readers.curves.facts import Fact
from materials.readers.curves.sizes import ROUNDING
from materials.readers.dates import AmbiguousDateError, DateError, parse_date
from materials.readers.headings import normalise
from tendonbase.notices import Notice

RESULTS = tuple(key for key, kind in KINDS.items() if kind in ("stress", "ratio"))


@dataclass
class Details:
    """Numbers are in stored units."""

    label: str | None = None
    heat: str | None = None
    test_date: datetime.date | None = None
    numbers: dict[str, float] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)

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
    found = [fact for fact in facts if fact.key == key]
    return min(found, key=lambda fact: fact.rank).value if found else None


def collect_details(facts: list[Fact], day_first: bool | None) -> Details:
    """A result given twice with different values, or without its unit, is left out."""
    label, heat = (cell_text(value)[:100] if (value := _text(facts, key)) else None for key in ("label", "heat"))
    details = Details(label, heat)
    try:
        details.test_date = parse_date(_text(facts, "test_date") or "", day_first)
    except AmbiguousDateError as error:
        details.warnings.append(Notice("ambiguous_date", f"The test date was left out: {error} Give day_first."))
    except DateError:
        details.test_date = None
    for key in (*RESULTS, "maximum_force"):
        values = [fact.value for fact in facts if fact.key == key and isinstance(fact.value, float)]
        if values and max(values) <= (1 + ROUNDING) * min(values):
            details.numbers[key] = values[0]
    return details
