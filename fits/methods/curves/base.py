"""What every curve model shares: its declared constants, symmetry, the cap at fpu, and the inverse."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.curves.constants import RIDERS, Condition, Constant, checked_constants, require
from fits.methods.curves.interface import Floats, StressStrainCurve
from tendonbase.notices import InputError, Notice

YIELD_STRAIN = 0.01
# The inverse looks no further: no steel stretches to twice its length.
LARGEST_STRAIN = 1.0
# ASTM A416's least elongation of strand. A table ends here if its curve states no ultimate strain.
LEAST_ELONGATION = 0.035
# What Skogman et al. (1988) take for all tendons. A curve that states no ultimate strain is not trusted past it.
USUAL_ULTIMATE_STRAIN = 0.05


@dataclass(frozen=True)
class Shape:
    """Rough features of measured points, from which a model guesses its constants to start a fit."""

    modulus: float
    knee_stress: float  # where the elastic and hardening lines meet
    hardening_modulus: float


@dataclass(frozen=True, kw_only=True)
class Curve(ABC):
    """A model with its constants, in any one stress unit. `build_curve` checks them; the constructor does not.

    A model gives its tension branch without the cap, in `_stress` and `_tangent`.
    """

    model: ClassVar[str]
    CONSTANTS: ClassVar[dict[str, Constant]]

    fpu: float | None = None
    ultimate_strain: float | None = None
    yield_strain: float = YIELD_STRAIN

    @abstractmethod
    def _stress(self, strain: Floats) -> Floats: ...

    @abstractmethod
    def _tangent(self, strain: Floats) -> Floats: ...

    @classmethod
    def from_constants(cls, constants: Mapping[str, Any]) -> Self:
        curve = cls(**checked_constants(cls.model, cls.CONSTANTS | RIDERS, constants))
        require(curve.conditions())
        return curve

    def check(self) -> None:
        """Raise InputError unless this curve, however it was made, has constants that `build_curve` would take."""
        checked_constants(self.model, self.CONSTANTS | RIDERS, self.constants)
        require(self.conditions())

    @classmethod
    def guess(cls, shape: Shape) -> dict[str, float]:
        """Starting values of the constants that a fit adjusts."""
        raise InputError("model_not_fitted", f'The "{cls.model}" model has no constants to fit.', "model")

    @classmethod
    def adjustable(cls, shape: Shape, held: Mapping[str, float]) -> dict[str, float]:
        """The part of `guess` that is left to adjust when these constants are held."""
        return {name: value for name, value in cls.guess(shape).items() if name not in held}

    @classmethod
    def trial(cls, values: Mapping[str, Any]) -> Self:
        """The curve for the held and the adjusted constants, unchecked, as a fit needs it at every step."""
        return cls(**values)

    def conditions(self) -> list[Condition]:
        """What must hold between the constants, beyond the range of each."""
        return []

    @property
    def constants(self) -> dict[str, Any]:
        values = {name: self._value(name) for name in self.CONSTANTS | RIDERS}
        if self.yield_strain == YIELD_STRAIN:
            del values["yield_strain"]
        return {n: list(v) if isinstance(v, tuple) else float(v) for n, v in values.items() if v is not None}

    def _value(self, name: str) -> Any:
        return getattr(self, name)

    @property
    def cap(self) -> float:
        return np.inf if self.fpu is None else self.fpu

    @property
    def modulus(self) -> float:
        return float(self._tangent(np.zeros(1))[0])

    @property
    def tensile_strength(self) -> float | None:
        return self.fpu

    @property
    def yield_strength(self) -> float | None:
        return float(self.stress(self.yield_strain))

    def stress(self, strain: ArrayLike) -> Floats:
        strain = finite_array(strain, "strain")
        return np.sign(strain) * np.minimum(self._stress(np.abs(strain)), self.cap)

    def tangent(self, strain: ArrayLike) -> Floats:
        size = np.abs(finite_array(strain, "strain"))
        return np.where(self._stress(size) < self.cap, self._tangent(size), 0.0)

    def strain_at(self, stress: ArrayLike) -> Floats:
        """The smallest strain that gives each stress. Raises InputError for a stress the curve never reaches."""
        stress = finite_array(stress, "stress")
        highest = self._highest_stress()
        # A stress that came through a unit conversion may be over the cap by a rounding error.
        if (over := np.abs(stress) > highest * (1 + 1e-12)).any():
            raise InputError(
                "stress_not_reached",
                f"Stress number {np.argmax(over) + 1} is {np.abs(stress)[over][0] / highest:.6g} times the highest "
                "stress on this curve, so no strain gives it. Check its unit.",
                "stress",
            )
        return np.sign(stress) * self._strain_at(np.minimum(np.abs(stress), highest))

    def _highest_stress(self) -> float:
        return float(self.stress(LARGEST_STRAIN))

    def _strain_at(self, stress: Floats) -> Floats:
        return first_reaching(self._stress, stress, 0.0, LARGEST_STRAIN)


def first_reaching(rising: Callable[[Floats], Floats], target: Floats, low: float, high: float) -> Floats:
    """The smallest argument at which a function that never falls reaches each target, by bisection."""
    below, above = np.full_like(target, low), np.full_like(target, high)
    for _ in range(64):
        middle = (below + above) / 2
        reached = rising(middle) >= target
        below, above = np.where(reached, below, middle), np.where(reached, middle, above)
    return above


def finite_array(values: ArrayLike, field: str) -> Floats:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError("not_a_number", f"Every {field} must be a number.", field) from None
    # A value this large would overflow in a formula.
    if not (finite := np.abs(array) < 1e100).all():
        raise InputError(
            "not_finite", f"Value number {np.argmin(finite) + 1} of {field} is not a finite number.", field
        )
    return array


def range_notices(curve: StressStrainCurve, strain: ArrayLike) -> list[Notice]:
    """A warning if any of these strains lies past the strain that the curve's source supports; else nothing."""
    furthest = float(np.max(np.abs(finite_array(strain, "strain")), initial=0.0))
    if furthest <= (curve.ultimate_strain or USUAL_ULTIMATE_STRAIN) * (1 + 1e-9):
        return []
    if curve.ultimate_strain is None:
        detail = f"The curve states no ultimate strain, and at {furthest:.4g} a tendon may well have broken."
        return [Notice("beyond_valid_range", detail)]
    detail = (
        f"The curve was read at a strain of {furthest:.5g}, but its source supports it only to "
        f"{curve.ultimate_strain:.5g}. Stresses beyond that are extrapolated, and the steel may have broken."
    )
    return [Notice("beyond_valid_range", detail)]
