"""A specimen's area and gauge length, where a file gives several: actual and nominal, L0 and the extensometer's."""

import math
from dataclasses import dataclass, field

from materials.readers.curves.fact_names import SIZES
from materials.readers.curves.facts import Fact
from tendonbase.notices import Notice
from tendonbase.units import in_both_systems

# The most trusted first.
_PREFIXES = ("actual_", "", "nominal_")
SIZE_KEYS = tuple(prefix + name for name in SIZES for prefix in _PREFIXES)
# Values this close are one value, rounded in two ways.
ROUNDING = 0.005
# A section whose outline is this far from its nominal area is not solid.
_SOLID = 0.1


def circle_area(diameter: float) -> float:
    return math.pi / 4 * diameter**2


@dataclass(frozen=True)
class Area:
    """`warnings` hold if this area is the one used."""

    value: float | None = None
    is_nominal: bool = False
    warnings: list[Notice] = field(default_factory=list)


class Sizes:
    """`values` holds each size under its most trusted name. `doubts` says why a size that is given has no value."""

    def __init__(self, facts: list[Fact]) -> None:
        self.values: dict[str, float] = {}
        self.doubts: dict[str, str] = {}
        self._prefixes: dict[str, str] = {}
        self._given = {key: [fact.value for fact in facts if fact.key == key] for key in SIZE_KEYS}
        for name in SIZES:
            if (prefix := next((prefix for prefix in _PREFIXES if self._given[prefix + name]), None)) is not None:
                self._prefixes[name] = prefix
                self._settle(name, self._numbers(prefix + name))

    def _numbers(self, key: str) -> list[float]:
        return [value for value in self._given[key] if isinstance(value, float)]

    def _settle(self, name: str, values: list[float]) -> None:
        if values and max(values) <= (1 + ROUNDING) * min(values):
            self.values[name] = values[0]
            return
        fault = "without a unit or not as a plain number"
        if values:
            least, most = (in_both_systems(pick(values), "area" if name == "area" else "length") for pick in (min, max))
            fault = f"as both {least} and {most}"
        self.doubts[name] = f"The file gives the {name.replace('_', ' ')} {fault}, so it was not used."

    @property
    def diameters(self) -> list[float]:
        return [value for prefix in _PREFIXES for value in self._numbers(f"{prefix}diameter")]

    def gauge_name(self, is_crosshead: bool) -> str:
        """An extensometer measures over its own length, Le. L0 is between the marks for elongation after fracture."""
        order = ("gauge_length", "extensometer_length")[:: 1 if is_crosshead else -1]
        return next((name for name in order if name in self._prefixes), "gauge_length")

    def area(self, is_strand: bool, implied: float | None = None) -> Area:
        """The stated area, else force over stress, else the outline's. A measured outline beats a nominal area."""
        outline, stated = self._outline(is_strand), self.values.get("area")
        is_measured = any(self._prefixes.get(name) == "actual_" for name in ("diameter", "width", "thickness"))
        nominals = self._numbers("nominal_area") + [circle_area(d) for d in self._numbers("nominal_diameter")]
        if stated:
            found = Area(stated, self._prefixes["area"] == "nominal_")
        elif implied:
            found = Area(implied, any(math.isclose(implied, nominal, rel_tol=ROUNDING) for nominal in nominals))
        else:
            return outline
        is_solid = outline.value and abs(outline.value / (stated or implied or math.inf) - 1) <= _SOLID
        return outline if found.is_nominal and is_measured and is_solid else found

    def _outline(self, is_strand: bool) -> Area:
        diameter, width, thickness = (self.values.get(name) for name in ("diameter", "width", "thickness"))
        if width and thickness:
            is_nominal = "nominal_" in (self._prefixes["width"], self._prefixes["thickness"])
            return Area() if diameter else Area(width * thickness, is_nominal)
        if not diameter:
            return Area()
        size = in_both_systems(diameter, "length")
        if is_strand:
            detail = f"The file gives a diameter of {size} but no area, and a strand is not a solid circle."
            return Area(warnings=[Notice("area_not_from_diameter", detail)])
        detail = f"The area is that of a solid circle of {size}. For a strand or a ribbed bar, give the area."
        is_nominal = self._prefixes["diameter"] == "nominal_"
        return Area(circle_area(diameter), is_nominal, warnings=[Notice("area_from_diameter", detail)])
