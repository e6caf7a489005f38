"""Curves made of straight lines. Any one stress unit."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from fits.methods.curves.base import Curve, Shape
from fits.methods.curves.constants import (
    OPTIONAL_STRESS,
    RIDERS,
    SLOPE,
    STRESS,
    TINY,
    Condition,
    Constant,
    checked_constants,
    require,
)
from fits.methods.curves.interface import Floats
from tendonbase.notices import InputError

# A table that ends above this share of its elastic line is of a material that does not yield.
STILL_ELASTIC = 0.99


@dataclass(frozen=True)
class Linear(Curve):
    """f = Eε, as for a fibre-reinforced polymer. It breaks at the ultimate strain, if one is given."""

    model = "linear"
    CONSTANTS = {"E": STRESS}

    E: float

    @property
    def yield_strength(self) -> None:
        return None

    @property
    def tensile_strength(self) -> float | None:
        return None if self.ultimate_strain is None else self.E * self.ultimate_strain

    def _stress(self, strain: Floats) -> Floats:
        return self.E * strain

    def _tangent(self, strain: Floats) -> Floats:
        return np.full_like(strain, self.E)

    @classmethod
    def guess(cls, shape: Shape) -> dict[str, float]:
        return {"E": shape.modulus}


@dataclass(frozen=True)
class Bilinear(Curve):
    """f = Eε up to fy, then a line of slope Eh."""

    model = "bilinear"
    CONSTANTS = {"E": STRESS, "fy": STRESS, "Eh": SLOPE, "fpu": OPTIONAL_STRESS}

    E: float
    fy: float
    Eh: float = 0.0

    @property
    def yield_strength(self) -> float:
        return self.fy

    def _stress(self, strain: Floats) -> Floats:
        return np.minimum(self.E * strain, self.fy + self.Eh * (strain - self.fy / self.E))

    def _tangent(self, strain: Floats) -> Floats:
        return np.where(self.E * strain < self.fy, self.E, self.Eh)

    def conditions(self) -> list[Condition]:
        return [
            Condition(1 - self.fy / self.E, "fy", "fy must be below the modulus E. Check their units."),
            Condition(1 - self.Eh / self.E, "Eh", "The hardening slope Eh must be below the modulus E."),
            Condition(1 + TINY - self.fy / self.cap, "fy", "The yield strength fy is above the tensile strength fpu."),
        ]

    @classmethod
    def guess(cls, shape: Shape) -> dict[str, float]:
        return {"E": shape.modulus, "fy": shape.knee_stress, "Eh": shape.hardening_modulus}


@dataclass(frozen=True)
class ElasticPlastic(Bilinear):
    """f = Eε ≤ fy, as for reinforcing bars."""

    model = "elastic_plastic"
    CONSTANTS = {"E": STRESS, "fy": STRESS}

    @property
    def tensile_strength(self) -> float:
        return self.fy

    @classmethod
    def guess(cls, shape: Shape) -> dict[str, float]:
        return {"E": shape.modulus, "fy": shape.knee_stress}


@dataclass(frozen=True)
class Tabulated(Curve):
    """Straight lines from the origin through the points. Past the last one the stress stays level."""

    model = "tabulated"
    CONSTANTS = {
        "strain": Constant(low=0.0, high=1.0, is_list=True),
        "stress": Constant(is_stress=True, low=0.0, is_list=True),
    }

    strains: tuple[float, ...]
    stresses: tuple[float, ...]

    @classmethod
    def from_constants(cls, constants: Mapping[str, Any]) -> Self:
        given = checked_constants(cls.model, cls.CONSTANTS | RIDERS, constants)
        strain, stress = given.pop("strain"), given.pop("stress")
        if len(strain) != len(stress):
            detail = f"There are {len(strain)} strains and {len(stress)} stresses; give one of each for every point."
            raise InputError("invalid_constant", detail, "constants.stress")
        if strain[:1] != (0.0,):
            strain, stress = (0.0, *strain), (0.0, *stress)
        rising = len(strain) > 1 and np.diff(strain).min() > 1e-15
        require([Condition(float(rising), "strain", "Give at least one point past the origin, in rising strain.")])
        loaded = stress[0] == 0 and stress[1] > 0
        require([Condition(float(loaded), "stress", "The stress must be zero at zero strain, and rise from there.")])
        given["ultimate_strain"] = min(given.get("ultimate_strain", np.inf), strain[-1])
        return cls(strain, stress, **given)

    def _value(self, name: str) -> Any:
        return {"strain": self.strains, "stress": self.stresses}.get(name) or super()._value(name)

    @cached_property
    def _points(self) -> Floats:
        return np.array([self.strains, self.stresses])

    @property
    def tensile_strength(self) -> float:
        return self._highest_stress()

    @property
    def yield_strength(self) -> float | None:
        stays_elastic = self.stresses[-1] >= STILL_ELASTIC * self.modulus * self.strains[-1]
        return None if stays_elastic or self.yield_strain > self.strains[-1] else super().yield_strength

    def _highest_stress(self) -> float:
        return float(self._points[1].max())

    def _stress(self, strain: Floats) -> Floats:
        return np.interp(strain, *self._points)

    def _tangent(self, strain: Floats) -> Floats:
        x, y = self._points
        return np.append(np.diff(y) / np.diff(x), 0.0)[np.searchsorted(x, strain, side="right") - 1]

    def _strain_at(self, stress: Floats) -> Floats:
        x, y = self._points
        i = np.maximum(np.searchsorted(np.maximum.accumulate(y), stress), 1)
        return x[i - 1] + (stress - y[i - 1]) * (x[i] - x[i - 1]) / (y[i] - y[i - 1])
