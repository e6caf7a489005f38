"""What a reduction is asked for and what it gives. Stress is in MPa; strain is a ratio."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

from tendonbase.notices import InputError, Notice

Floats = NDArray[np.float64]
ModulusMethod = Literal["auto", "fixed_window", "secant"]


@dataclass(frozen=True)
class ReductionSettings:
    """Choices, and facts about the test that its points cannot show.

    `modulus_window` is in fractions of the maximum stress and serves `fixed_window` only. `strength_valid` is False
    for a break in the grip or outside the gauge length, or a test stopped at the machine's capacity. The reported
    values are a mill's end point, used only when the points stop well short of it.
    """

    modulus_method: ModulusMethod = "auto"
    modulus_window: tuple[float, float] = (0.2, 0.7)
    yield_strain: float = 0.01
    crosshead: bool = False
    strength_valid: bool = True
    reported_tensile_strength: float | None = None
    reported_elongation: float | None = None

    def __post_init__(self) -> None:
        methods, window = get_args(ModulusMethod), self.modulus_window
        if self.modulus_method not in methods:
            self._refuse("modulus_method", f"one of {', '.join(methods)}")
        if len(window) != 2 or not 0 <= window[0] < window[1] <= 1:
            self._refuse("modulus_window", "two rising fractions of the maximum stress, such as 0.2 and 0.7")
        if not 0 < self.yield_strain < 0.1:
            self._refuse("yield_strain", "a ratio, such as 0.01 for 1 %")
        for name in ("reported_tensile_strength", "reported_elongation"):
            value = getattr(self, name)
            if value is not None and not 0 < value < math.inf:
                self._refuse(name, "a positive number, or leave it out")

    def _refuse(self, name: str, wanted: str) -> None:
        raise InputError("invalid_setting", f"{name} is {getattr(self, name)!r}. Give {wanted}.", name)


@dataclass(frozen=True)
class Properties:
    """Each is None where the data cannot say. `elongation` is the total strain at fracture."""

    modulus: float | None = None
    stress_at_1_percent: float | None = None
    stress_at_1_5_percent: float | None = None
    stress_at_4_percent: float | None = None
    yield_strength: float | None = None
    proof_stress_0_1: float | None = None
    proof_stress_0_2: float | None = None
    tensile_strength: float | None = None
    strain_at_max_load: float | None = None
    elongation: float | None = None


@dataclass(frozen=True)
class ModulusWindow:
    """The points behind the modulus, in toe-corrected strain.

    `standard_error_percent` is that of the modulus, from the scatter; two points have none.
    """

    strain_from: float
    strain_to: float
    stress_from: float
    stress_to: float
    points: int
    r_squared: float
    standard_error_percent: float | None


@dataclass(frozen=True, eq=False)
class Reduction:
    """A reduced test.

    `strain` rises strictly from (0, 0) to maximum load, or to the last strain that can be trusted; beyond
    `inferred_from` nothing was measured. `toe_shift` was subtracted from the recorded strain. `max_stress` is the
    highest stress recorded, whether or not it is a valid tensile strength.
    """

    properties: Properties
    strain: Floats
    stress: Floats
    inferred_from: float | None
    max_stress: float
    toe_shift: float
    modulus_window: ModulusWindow | None
    trustworthy: bool
    warnings: tuple[Notice, ...]
