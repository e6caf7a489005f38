"""The power formula and Mattock's procedure for its constants. Any one stress unit."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from fits.methods.curves.base import YIELD_STRAIN, Curve, Shape
from fits.methods.curves.constants import (
    OPTIONAL_STRESS,
    RIDERS,
    SLOPE,
    STRAIN,
    STRESS,
    Condition,
    Constant,
    check_number,
    checked_constants,
)
from fits.methods.curves.interface import Floats
from tendonbase.notices import InputError

SHARPNESS = Constant(low=0.1, high=1000.0)
HARDENING = Constant(low=0.0, high=0.999)
TYPICAL_SHARPNESS = 7.0
DEVALAPURA_FORM = {"A": SLOPE, "B": STRESS, "C": Constant(), "D": SHARPNESS}
MATTOCK_FORM = {"E": STRESS, "K": Constant(), "Q": HARDENING, "R": SHARPNESS, "fpy": STRESS}
# A fit adjusts E, Q, the knee stress and R. Holding one of these other constants settles one of them.
SETTLES = {"A": "Q", "B": "Q", "C": "knee_stress", "K": "knee_stress", "D": "R"}
# Two forms printed to three or four digits agree about this well in stress.
FORMS_AGREE_WITHIN = 0.003


def knee_logs(strain: Floats, C: float, D: float) -> tuple[Floats, Floats]:
    """ln (Cε)^D and ln (1 + (Cε)^D). In logs, because a sharp knee drives D past 100."""
    power = D * np.log(np.maximum(C * np.abs(strain), 1e-300))
    return power, np.logaddexp(0.0, power)


def power_stress(strain: ArrayLike, A: float, B: float, C: float, D: float) -> Floats:
    """f = ε [A + B / (1 + (Cε)^D)^(1/D)], without the cap at fpu (Devalapura and Tadros 1992). Odd in ε."""
    strain = np.asarray(strain, dtype=float)
    return strain * (A + B * np.exp(-knee_logs(strain, C, D)[1] / D))


def power_tangent(strain: ArrayLike, A: float, B: float, C: float, D: float) -> Floats:
    """df/dε = A + B / (1 + (Cε)^D)^(1 + 1/D)."""
    return A + B * np.exp(-knee_logs(np.asarray(strain, dtype=float), C, D)[1] * (1 + 1 / D))


def abcd(modulus: float, knee_stress: float, Q: float, R: float) -> tuple[float, float, float, float]:
    """A = EQ, B = E − A, C = E / (K fpy), D = R."""
    return modulus * Q, modulus * (1 - Q), modulus / knee_stress, R


@dataclass(frozen=True)
class PowerFamily(Curve):
    """A curve that is the power formula under some naming of its constants."""

    @property
    @abstractmethod
    def abcd(self) -> tuple[float, float, float, float]: ...

    def _stress(self, strain: Floats) -> Floats:
        return power_stress(strain, *self.abcd)

    def _tangent(self, strain: Floats) -> Floats:
        return power_tangent(strain, *self.abcd)

    def conditions(self) -> list[Condition]:
        detail = "The elastic and hardening lines meet at a strain over 1. Check the units of the constants."
        return [Condition(1 - 1 / self.abcd[2], "C" if "C" in self.CONSTANTS else "E", detail)]


@dataclass(frozen=True)
class PowerCurve(PowerFamily):
    """f = ε [A + B / (1 + (Cε)^D)^(1/D)] = Eε [Q + (1 − Q) / (1 + (Eε / (K fpy))^R)^(1/R)] ≤ fpu.

    Only the product K fpy shapes the curve. Where no fpy is stated, it is the curve's stress at the yield strain.
    """

    model = "power"
    CONSTANTS = DEVALAPURA_FORM | MATTOCK_FORM | {"fpu": OPTIONAL_STRESS}

    A: float
    B: float
    C: float
    D: float
    stated_yield: float | None = None

    @property
    def abcd(self) -> tuple[float, float, float, float]:
        return self.A, self.B, self.C, self.D

    @property
    def E(self) -> float:
        return self.A + self.B

    @property
    def knee_stress(self) -> float:
        """K fpy, where the elastic and hardening lines meet."""
        return self.E / self.C

    @property
    def K(self) -> float:
        return self.knee_stress / self.fpy

    @property
    def Q(self) -> float:
        return self.A / self.E

    @property
    def R(self) -> float:
        return self.D

    @cached_property
    def fpy(self) -> float:
        return self.stated_yield or min(float(power_stress(self.yield_strain, *self.abcd)), self.cap)

    @property
    def yield_strength(self) -> float:
        return self.fpy

    @classmethod
    def from_mattock_form(cls, E: float, K: float, Q: float, R: float, fpy: float, **riders: Any) -> Self:
        return cls(*abcd(E, K * fpy, Q, R), stated_yield=fpy, **riders)

    @classmethod
    def from_constants(cls, constants: Mapping[str, Any]) -> Self:
        """From either form. Whatever is given of the other form must describe the same curve."""
        form = _form_given(constants)
        declared = {name: replace(c, required=name in form) for name, c in (cls.CONSTANTS | RIDERS).items()}
        given = checked_constants(cls.model, declared, constants)
        own = {name: value for name, value in given.items() if name in form or name == "fpu" or name in RIDERS}
        curve = cls(**own, stated_yield=given.get("fpy")) if "A" in form else cls.from_mattock_form(**own)
        curve.check()
        curve._require_agreement({name: value for name, value in given.items() if name not in own})
        return curve

    def _require_agreement(self, others: dict[str, float]) -> None:
        own = self.constants
        strain = np.array([0.1, 0.5, 1, 1.5, 2, 5]) / self.C
        for name, value in others.items():
            values = own | {name: value}
            if name in DEVALAPURA_FORM:
                other = tuple(values[key] for key in DEVALAPURA_FORM)
            else:
                other = abcd(values["E"], values["K"] * values["fpy"], values["Q"], values["R"])
            if not np.allclose(power_stress(strain, *other), self._stress(strain), rtol=FORMS_AGREE_WITHIN, atol=0):
                raise InputError(
                    "inconsistent_constants",
                    f"{name} does not describe the same curve as the other constants. "
                    "Give either A, B, C, D or E, K, Q, R, fpy.",
                    f"constants.{name}",
                )

    def conditions(self) -> list[Condition]:
        detail = "The yield strength fpy is above the tensile strength fpu."
        return [*super().conditions(), Condition(1 + 1e-9 - (self.stated_yield or 0.0) / self.cap, "fpy", detail)]

    @classmethod
    def guess(cls, shape: Shape) -> dict[str, float]:
        Q = shape.hardening_modulus / shape.modulus
        return {"E": shape.modulus, "Q": Q, "knee_stress": shape.knee_stress, "R": TYPICAL_SHARPNESS}

    @classmethod
    def adjustable(cls, shape: Shape, held: Mapping[str, float]) -> dict[str, float]:
        settled = {SETTLES.get(name, name) for name in held}
        return {name: value for name, value in cls.guess(shape).items() if name not in settled}

    @classmethod
    def trial(cls, values: Mapping[str, Any]) -> Self:
        E = values["E"]
        A = values["A"] if "A" in values else E - values["B"] if "B" in values else E * values["Q"]
        C = values.get("C") or E / (values.get("knee_stress") or values["K"] * values["fpy"])
        riders = {name: values[name] for name in ("fpu", *RIDERS) if name in values}
        return cls(A, E - A, C, values.get("D") or values["R"], values.get("fpy"), **riders)


def _form_given(constants: Mapping[str, Any]) -> dict[str, Constant]:
    """The form with fewer constants missing; A, B, C, D on a tie."""
    names = {name for name in constants if constants[name] is not None} if isinstance(constants, Mapping) else set()
    return min(DEVALAPURA_FORM, MATTOCK_FORM, key=lambda form: len(form.keys() - names))


def hardening_ratio(modulus: float, knee_stress: float, tensile_strength: float, ultimate_strain: float) -> float:
    """Mattock's Q: the hardening slope over the elastic slope (Chen 2016, Eq. 2-32)."""
    return (tensile_strength - knee_stress) / (ultimate_strain * modulus - knee_stress)


def knee_sharpness(
    modulus: float, knee_stress: float, Q: float, yield_strength: float, yield_strain: float = YIELD_STRAIN
) -> float:
    """Mattock's R: the root of f(εpy) = fpy. As R grows, f rises towards the lower of the two straight lines."""
    if yield_strength >= modulus * yield_strain:
        raise InputError(
            "yield_above_elastic_line",
            f"The yield strength is {yield_strength / (modulus * yield_strain):.4g} times the modulus times the yield "
            f"strain ({yield_strain:g}), so no curve passes through it. Check the modulus and the units.",
            "yield_strength",
        )
    if yield_strength >= knee_stress + Q * (modulus * yield_strain - knee_stress):
        raise InputError(
            "yield_above_hardening_line",
            f"With K = {knee_stress / yield_strength:.4g} the hardening line does not pass above the yield point, "
            "so no curve passes through it. Use a larger K.",
            "K",
        )

    def miss(R: float) -> float:
        return float(power_stress(yield_strain, *abcd(modulus, knee_stress, Q, R))) - yield_strength

    if not miss(SHARPNESS.low) < 0 < miss(SHARPNESS.high):
        detail = f"No R from {SHARPNESS.low:g} to {SHARPNESS.high:g} takes the curve through the yield point."
        raise InputError("no_knee_sharpness", f"{detail} Check it, the modulus and K.", "yield_strength")
    return float(brentq(miss, SHARPNESS.low, SHARPNESS.high, xtol=1e-12))


def mattock_constants(
    modulus: float,
    yield_strength: float,
    tensile_strength: float,
    ultimate_strain: float,
    K: float = 1.04,
    yield_strain: float = YIELD_STRAIN,
) -> PowerCurve:
    """Mattock's procedure (Devalapura and Tadros 1992, appendix B). K = 1.04 suits strand when no curve exists."""
    for field, kind, value in (
        ("modulus", STRESS, modulus),
        ("yield_strength", STRESS, yield_strength),
        ("tensile_strength", STRESS, tensile_strength),
        ("ultimate_strain", STRAIN, ultimate_strain),
        ("K", Constant(), K),
        ("yield_strain", STRAIN, yield_strain),
    ):
        check_number(value, kind, field)
    knee = K * yield_strength
    if yield_strength >= tensile_strength:
        detail = "The yield strength must be below the tensile strength."
        raise InputError("yield_above_strength", detail, "yield_strength")
    if ultimate_strain <= yield_strain:
        detail = f"The ultimate strain ({ultimate_strain:g}) must be beyond the yield strain ({yield_strain:g})."
        raise InputError("ultimate_before_yield", detail, "ultimate_strain")
    if tensile_strength >= HARDENING.high * modulus * ultimate_strain:
        detail = "The tensile strength is not below the modulus times the ultimate strain. Check the modulus's unit."
        raise InputError("strength_above_elastic_line", detail, "modulus")
    if knee > tensile_strength:
        detail = f"With K = {K:.4g}, K fpy is above the tensile strength and the hardening line would fall."
        raise InputError("knee_above_strength", f"{detail} Use K below {tensile_strength / yield_strength:.4g}.", "K")
    Q = hardening_ratio(modulus, knee, tensile_strength, ultimate_strain)
    R = knee_sharpness(modulus, knee, Q, yield_strength, yield_strain)
    riders = {"fpu": tensile_strength, "ultimate_strain": ultimate_strain, "yield_strain": yield_strain}
    return PowerCurve.from_mattock_form(modulus, K, Q, R, yield_strength, **riders)
