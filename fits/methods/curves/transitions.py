"""Ramberg-Osgood, and the two models of three pieces that Chen (2016) reviews. Any one stress unit."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from fits.methods.curves.base import Curve, Shape
from fits.methods.curves.constants import (
    OPTIONAL_STRAIN,
    OPTIONAL_STRESS,
    SLOPE,
    STRAIN,
    STRESS,
    TINY,
    Condition,
    Constant,
)
from fits.methods.curves.interface import Floats

EXPONENT = Constant(low=1.0, high=1000.0)
PROOF_OFFSET = 0.002


def solve_line_plus_power(total: Floats, slope: float, factor: float, n: float) -> Floats:
    """The x ≥ 0 at which slope·x + factor·xⁿ = total. The sum is convex, so Newton's method from above converges."""
    x = np.minimum(total / slope, (total / factor) ** (1 / n))
    for _ in range(100):
        step = (slope * x + factor * x**n - total) / (slope + n * factor * x ** (n - 1))
        x = np.maximum(x - step, 0.0)
        if np.all(np.abs(step) <= 1e-14 * x):
            break
    return x


@dataclass(frozen=True)
class RambergOsgood(Curve):
    """ε = f / E + K (f / fy)ⁿ (Chen Eq. 2-10). With the default K, fy is the 0.2 % proof stress."""

    model = "ramberg_osgood"
    CONSTANTS = {"E": STRESS, "fy": STRESS, "n": EXPONENT, "K": OPTIONAL_STRAIN, "fpu": OPTIONAL_STRESS}

    E: float
    fy: float
    n: float
    K: float = PROOF_OFFSET

    def _stress(self, strain: Floats) -> Floats:
        return self.fy * solve_line_plus_power(strain, self.fy / self.E, self.K, self.n)

    def _tangent(self, strain: Floats) -> Floats:
        return 1 / (1 / self.E + self.n * self.K / self.fy * (self._stress(strain) / self.fy) ** (self.n - 1))

    def conditions(self) -> list[Condition]:
        return [Condition(1 - self.fy / self.E, "fy", "fy must be below the modulus E. Check their units.")]

    @classmethod
    def guess(cls, shape: Shape) -> dict[str, float]:
        return {"E": shape.modulus, "fy": shape.knee_stress, "n": 20.0}


@dataclass(frozen=True)
class ThreePieces(Curve):
    """A line of slope E up to fp, a transition up to fl, where the plastic strain is `offset`, then a slope Eh."""

    CONSTANTS = {"E": STRESS, "fp": STRESS, "fl": STRESS, "offset": STRAIN, "Eh": SLOPE, "fpu": OPTIONAL_STRESS}

    E: float
    fp: float
    fl: float
    offset: float
    Eh: float

    @abstractmethod
    def _transition(self, past_start: Floats) -> tuple[Floats, Floats]:
        """The stress above fp, and the slope, at a strain this far past fp / E."""

    @property
    def _rise(self) -> float:
        return max(self.fl - self.fp, TINY)

    @property
    def _span(self) -> float:
        return self._rise / self.E + self.offset

    def _pieces(self, strain: Floats) -> tuple[Floats, Floats]:
        past = strain - self.fp / self.E
        rise, slope = self._transition(np.clip(past, 0.0, self._span))
        on_line = [past <= 0, past >= self._span]
        stress = np.select(on_line, [self.E * strain, self.fl + self.Eh * (past - self._span)], self.fp + rise)
        return stress, np.select(on_line, [self.E, self.Eh], slope)

    def _stress(self, strain: Floats) -> Floats:
        return self._pieces(strain)[0]

    def _tangent(self, strain: Floats) -> Floats:
        return self._pieces(strain)[1]

    def conditions(self) -> list[Condition]:
        return [
            Condition(1 - self.fp / self.fl, "fp", "The proportional limit fp must be below fl."),
            Condition(1 - self.fl / self.E, "fl", "fl must be below the modulus E. Check their units."),
            Condition(1 + TINY - self.fl / self.cap, "fl", "fl is above the tensile strength fpu."),
            Condition(1 - self.Eh / self.E, "Eh", "The hardening slope Eh must be below the modulus E."),
        ]

    @classmethod
    def guess(cls, shape: Shape) -> dict[str, float]:
        knee, E = shape.knee_stress, shape.modulus
        return {"E": E, "fp": 0.7 * knee, "fl": knee, "offset": 0.45 * knee / E, "Eh": shape.hardening_modulus}


@dataclass(frozen=True)
class WarwarukSozenSiess(ThreePieces):
    """The transition is ε = f / E + K (f − fp)ⁿ (Chen Eq. 2-12), with K = offset / (fl − fp)ⁿ to keep K's unit out."""

    model = "warwaruk_sozen_siess"
    CONSTANTS = ThreePieces.CONSTANTS | {"n": EXPONENT}

    n: float

    def _transition(self, past_start: Floats) -> tuple[Floats, Floats]:
        share = solve_line_plus_power(past_start, self._rise / self.E, self.offset, self.n)
        return self._rise * share, 1 / (1 / self.E + self.n * self.offset / self._rise * share ** (self.n - 1))

    @classmethod
    def guess(cls, shape: Shape) -> dict[str, float]:
        return super().guess(shape) | {"n": 4.0}


@dataclass(frozen=True)
class Naaman(ThreePieces):
    """The transition is a polynomial. Chen gives no degree; this is the cubic that is tangent to both lines."""

    model = "naaman"

    @property
    def _cubic(self) -> tuple[float, float]:
        """c2 and c3 of f − fp = span (E t + c2 t² + c3 t³), where t runs from 0 to 1."""
        chord = self._rise / self._span
        return 3 * chord - 2 * self.E - self.Eh, self.E + self.Eh - 2 * chord

    def _transition(self, past_start: Floats) -> tuple[Floats, Floats]:
        t, (c2, c3) = past_start / self._span, self._cubic
        return past_start * (self.E + c2 * t + c3 * t**2), self.E + 2 * c2 * t + 3 * c3 * t**2

    def conditions(self) -> list[Condition]:
        # A cubic between slopes E and Eh never falls while its chord is at least this steep (Fritsch and Carlson 1980).
        least_chord = (self.E + self.Eh - np.sqrt(self.E * self.Eh)) / 3
        detail = "The cubic between fp and fl would fall. Use a smaller offset or a lower fp."
        return [*super().conditions(), Condition((self._rise / self._span - least_chord) / self.E, "offset", detail)]
