"""The shape of a strand: helical wires laid round a straight core (Materials 10(9) 1003, section 2). mm."""

import math
from dataclasses import dataclass

import numpy as np

from fits.methods.curves.interface import Floats
from tendonbase.notices import InputError, Notice
from tendonbase.units import in_both_systems

RADIUS = (0.01, 100.0)
LONGEST_PITCH = 1e6
COUNT = range(2, 61)
STEEPEST_LAY_DEGREES = 45
# Real wires flatten a little where they touch, and the paper's own Table 1 has a shape that overlaps by 0.3 %.
TOLERATED_OVERLAP = 0.05
# Lay length over strand diameter. The paper checks its simplification from 12 to 18.
USUAL_LAY_RATIO = (10.0, 22.0)


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """Checked when made. These are radii, although section 4 of the paper calls them diameters.

    `pitch` is the lay length: the distance along the strand of one turn. A `core_inner_radius` makes the core a tube.
    """

    core_radius: float
    helical_radius: float
    pitch: float
    count: int = 6
    core_poisson: float = 0.3
    helical_poisson: float = 0.3
    core_inner_radius: float = 0.0

    def __post_init__(self) -> None:
        self._check_wires()
        shortest = 2 * math.pi * self.helix_radius / math.tan(math.radians(STEEPEST_LAY_DEGREES))
        _check_length(self.pitch, shortest, LONGEST_PITCH, "pitch")
        if self.overlap > TOLERATED_OVERLAP:
            raise InputError(
                "wires_overlap",
                f"{self.count} wires of radius {in_both_systems(self.helical_radius, 'length')} do not fit round a "
                f"core of radius {in_both_systems(self.core_radius, 'length')} at this pitch: they overlap by "
                f"{self.overlap:.0%}. Use fewer or thinner wires, a thicker core or a longer pitch.",
                "helical.radius",
            )

    def _check_wires(self) -> None:
        _check_length(self.core_radius, *RADIUS, "core.radius")
        _check_length(self.helical_radius, *RADIUS, "helical.radius")
        _check_length(self.core_inner_radius, 0.0, 0.99 * self.core_radius, "core.inner_radius")
        if self.count not in COUNT:
            detail = f"There are {self.count} helical wires. Give a whole number from {COUNT[0]} to {COUNT[-1]}."
            raise InputError("invalid_count", detail, "helical.count")
        for field, ratio in (("core.poisson", self.core_poisson), ("helical.poisson", self.helical_poisson)):
            if not 0 <= ratio <= 0.5:
                raise InputError("invalid_poisson", f"Poisson's ratio is {ratio}. Give one from 0 to 0.5.", field)

    @property
    def helix_radius(self) -> float:
        """Eq. 1: r = R₁ + R₂."""
        return self.core_radius + self.helical_radius

    @property
    def helix_angle(self) -> float:
        """Eq. 2: tan α = p / 2πr. In radians from the cross-section, so a straight wire has π/2."""
        return math.atan2(self.pitch, 2 * math.pi * self.helix_radius)

    @property
    def lay_angle_degrees(self) -> float:
        """From the strand's axis."""
        return 90 - math.degrees(self.helix_angle)

    @property
    def diameter(self) -> float:
        return 2 * (self.core_radius + 2 * self.helical_radius)

    @property
    def core_area(self) -> float:
        return math.pi * (self.core_radius**2 - self.core_inner_radius**2)

    @property
    def helical_area(self) -> float:
        """Of one wire, square to its own axis."""
        return math.pi * self.helical_radius**2

    @property
    def metallic_area(self) -> float:
        """The sum of the wires' areas, whatever they are made of."""
        return self.core_area + self.count * self.helical_area

    @property
    def overlap(self) -> float:
        """How much larger the helix must be for neighbours just to touch, as a ratio. Negative if there is a gap.

        Cut square to the strand, a wire is an ellipse of half-axes R₂ and R₂ / sin α. It must stay in its own sector.
        """
        spread = math.tan(math.pi / self.count) * math.sin(self.helix_angle)
        return self.helical_radius * math.sqrt(1 + 1 / spread**2) / self.helix_radius - 1

    def helical_strain(self, strain: Floats, twist: float = 0.0) -> Floats:
        """Eq. 9, 11 and 12: ε₂ = C₁ ε + C₂. Twist is in radians per mm, positive where it tightens the lay."""
        r, tan = self.helix_radius, math.tan(self.helix_angle)
        n = r * tan**2 + r + self.helical_poisson * self.helical_radius
        c1 = (r * tan**2 - self.core_poisson * self.core_radius) / n
        c2 = r**2 * twist * tan / n
        return c1 * np.asarray(strain) + c2

    @property
    def warnings(self) -> tuple[Notice, ...]:
        notices = []
        if self.overlap > 0:
            detail = (
                f"The helical wires overlap by {self.overlap:.2%}, so they bear on each other. "
                "The model has them bear on the core alone."
            )
            notices.append(Notice("wires_touch", detail))
        ratio, (low, high) = self.pitch / self.diameter, USUAL_LAY_RATIO
        if not low <= ratio <= high:
            detail = (
                f"The pitch is {ratio:.3g} strand diameters; the model was checked from 12 to 18. The strand is "
                f"{in_both_systems(self.diameter, 'length')} across: make sure that radii were given, not diameters."
            )
            notices.append(Notice("unusual_lay", detail))
        if self.core_inner_radius:
            detail = "The tube is taken to stay round. Flattening under the helical wires would lower the force."
            notices.append(Notice("tube_core", detail))
        return tuple(notices)


def _check_length(value: float, low: float, high: float, field: str) -> None:
    if not low <= value <= high:
        found, least, most = (in_both_systems(length, "length") for length in (value, low, high))
        name = field.replace(".", " ").replace("_", " ")
        raise InputError("invalid_dimension", f"The {name} is {found}. It must lie between {least} and {most}.", field)
