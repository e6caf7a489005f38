"""Older models that are the power formula under other names (Chen 2016, section 2.2)."""

from dataclasses import dataclass

from fits.methods.curves.base import Shape
from fits.methods.curves.constants import OPTIONAL_STRESS, STRESS
from fits.methods.curves.power import HARDENING, SHARPNESS, TYPICAL_SHARPNESS, PowerFamily, abcd


@dataclass(frozen=True)
class MenegottoPinto(PowerFamily):
    """f = Eε [b + (1 − b) / (1 + (Eε / fy)^R)^(1/R)], the monotonic branch (Chen Eq. 2-26). fy is K fpy."""

    model = "menegotto_pinto"
    CONSTANTS = {"E": STRESS, "fy": STRESS, "b": HARDENING, "R": SHARPNESS, "fpu": OPTIONAL_STRESS}

    E: float
    fy: float
    b: float
    R: float

    @property
    def abcd(self) -> tuple[float, float, float, float]:
        return abcd(self.E, self.fy, self.b, self.R)

    @classmethod
    def guess(cls, shape: Shape) -> dict[str, float]:
        b = shape.hardening_modulus / shape.modulus
        return {"E": shape.modulus, "fy": shape.knee_stress, "b": b, "R": TYPICAL_SHARPNESS}


@dataclass(frozen=True)
class GiuffrePinto(PowerFamily):
    """f = Eε / (1 + (Eε / fy)^R)^(1/R) (Chen Eq. 2-20): no hardening, so the stress tends to fy."""

    model = "giuffre_pinto"
    CONSTANTS = {"E": STRESS, "fy": STRESS, "R": SHARPNESS, "fpu": OPTIONAL_STRESS}

    E: float
    fy: float
    R: float

    @property
    def abcd(self) -> tuple[float, float, float, float]:
        return abcd(self.E, self.fy, 0.0, self.R)

    @classmethod
    def guess(cls, shape: Shape) -> dict[str, float]:
        return {"E": shape.modulus, "fy": shape.knee_stress, "R": TYPICAL_SHARPNESS}


@dataclass(frozen=True)
class GoldbergRichard(GiuffrePinto):
    """The same function, published earlier (Chen Eq. 2-14, which calls the asymptote fu)."""

    model = "goldberg_richard"
