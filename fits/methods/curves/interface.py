"""What a calculation may ask of any stress-strain curve."""

from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


class StressStrainCurve(Protocol):
    """Odd in strain: compression mirrors tension."""

    @property
    def modulus(self) -> float:
        """The slope at the origin."""

    @property
    def tensile_strength(self) -> float | None:
        """The stress that the curve is capped at or ends at, if it has one."""

    @property
    def yield_strength(self) -> float | None:
        """The stated yield stress, else the stress at the yield strain. None for a material that does not yield."""

    @property
    def ultimate_strain(self) -> float | None:
        """The strain beyond which the curve is not supported by its source, if known."""

    def stress(self, strain: ArrayLike) -> Floats: ...

    def tangent(self, strain: ArrayLike) -> Floats: ...

    def strain_at(self, stress: ArrayLike) -> Floats:
        """The smallest strain that gives each stress. Raises InputError for a stress the curve never reaches."""
