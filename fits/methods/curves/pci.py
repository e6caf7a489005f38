"""The form of the PCI Design Handbook: a line, then a hyperbola. Any one stress unit."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from fits.methods.curves.base import Curve, Shape
from fits.methods.curves.constants import OPTIONAL_STRAIN, OPTIONAL_STRESS, STRAIN, STRESS, TINY, Condition, Constant
from fits.methods.curves.interface import Floats
from tendonbase.notices import InputError

Point = tuple[float, float]
# Where Chen (2016) ends the elastic line of a tested wire, and the strain of the middle of the three points.
CHEN_LIMIT_STRAIN = 0.007
CHEN_MIDDLE_STRAIN = 0.015


@dataclass(frozen=True)
class PciCurve(Curve):
    """f = Eε up to the limit strain, then f* − a / (ε − b) ≤ cap_ratio × fpu. The branches need not meet."""

    model = "pci"
    CONSTANTS = {
        "E": STRESS,
        "limit_strain": STRAIN,
        "f_star": STRESS,
        "a": STRESS,
        "b": Constant(low=-1.0, high=1.0),
        "fpy": OPTIONAL_STRESS,
        "fpu": OPTIONAL_STRESS,
        "cap_ratio": OPTIONAL_STRAIN,
    }

    E: float
    limit_strain: float
    f_star: float
    a: float
    b: float
    fpy: float | None = None
    cap_ratio: float | None = None

    @property
    def cap(self) -> float:
        return super().cap * (self.cap_ratio or 1.0)

    @property
    def yield_strength(self) -> float | None:
        return self.fpy or super().yield_strength

    @property
    def step(self) -> float:
        """How far the hyperbola starts above the end of the line, as a share of the stress there."""
        return (self.f_star - self.a / max(self.limit_strain - self.b, TINY)) / (self.E * self.limit_strain) - 1

    def _past_pole(self, strain: Floats) -> Floats:
        return np.maximum(strain - self.b, TINY)

    def _stress(self, strain: Floats) -> Floats:
        return np.where(strain <= self.limit_strain, self.E * strain, self.f_star - self.a / self._past_pole(strain))

    def _tangent(self, strain: Floats) -> Floats:
        return np.where(strain <= self.limit_strain, self.E, self.a / self._past_pole(strain) ** 2)

    def _highest_stress(self) -> float:
        return max(super()._highest_stress(), float(self.stress(self.limit_strain)))

    def _strain_at(self, stress: Floats) -> Floats:
        on_hyperbola = np.maximum(self.b + self.a / np.maximum(self.f_star - stress, TINY), self.limit_strain)
        return np.where(stress <= self.E * self.limit_strain * (1 + 1e-12), stress / self.E, on_hyperbola)

    def conditions(self) -> list[Condition]:
        if self.b >= self.limit_strain:
            return [Condition(1 - self.b / self.limit_strain, "b", "b must be below limit_strain.")]
        apart = f"The two branches are {abs(self.step):.0%} apart at limit_strain. Check a, b and their units."
        return [
            Condition(0.25 - abs(self.step), "a", apart),
            Condition(1 + TINY - (self.fpy or 0.0) / (self.fpu or np.inf), "fpy", "fpy is above fpu."),
            Condition(float(self.cap_ratio is None or self.fpu is not None), "fpu", "cap_ratio needs fpu."),
        ]

    @classmethod
    def guess(cls, shape: Shape) -> dict[str, float]:
        # The line cuts the hyperbola twice. Starting high finds the upper cut, past which the curve is concave.
        limit = 0.9 * shape.knee_stress / shape.modulus
        f_star = 1.1 * shape.knee_stress
        return {"E": shape.modulus, "limit_strain": limit, "f_star": f_star, "a": 0.1 * f_star * limit}

    @classmethod
    def trial(cls, values: Mapping[str, Any]) -> Self:
        """A fitted curve is continuous: b follows from the others, or a does if b is held."""
        E, limit, f_star = values["E"], values["limit_strain"], values["f_star"]
        if "b" in values:
            return cls(**{"a": (f_star - E * limit) * (limit - values["b"]), **values})
        return cls(b=continuous_b(E, limit, f_star, values["a"]), **values)

    @classmethod
    def adjustable(cls, shape: Shape, held: Mapping[str, float]) -> dict[str, float]:
        return super().adjustable(shape, {**held, "a": 0.0} if "b" in held else held)


def continuous_b(modulus: float, limit_strain: float, f_star: float, a: float) -> float:
    """The b at which the hyperbola starts where the line ends."""
    return limit_strain - a / max(f_star - modulus * limit_strain, TINY)


def hyperbola_through(first: Point, second: Point, third: Point) -> tuple[float, float, float]:
    """f*, a and b of f = f* − a / (ε − b) through three (strain, stress) points (Chen 2016, chapter 5)."""
    (e1, f1), (e2, f2), (e3, f3) = first, second, third
    if not (e1 < e2 < e3 and f1 < f2 < f3):
        detail = f"The PCI form needs strain and stress to rise through the points at {e1:.4g}, {e2:.4g} and {e3:.4g}."
        raise InputError("points_not_rising", detail)
    # A chord's slope is a / ((εi − b)(εj − b)), so the ratio of the two slopes is (ε3 − b) / (ε1 − b).
    early, late = (f2 - f1) / (e2 - e1), (f3 - f2) / (e3 - e2)
    if early <= late * (1 + 1e-6):
        detail = f"The curve does not flatten between strains {e1:.4g} and {e3:.4g}, so no hyperbola fits it."
        raise InputError("points_not_concave", detail)
    b = (early * e1 - late * e3) / (early - late)
    a = early * (e1 - b) * (e2 - b)
    return f1 + a / (e1 - b), a, b
