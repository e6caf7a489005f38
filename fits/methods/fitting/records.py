"""What goes into a fit and what comes out. Any one stress unit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fits.methods.curves import Curve
from tendonbase.notices import Notice


@dataclass(frozen=True)
class KeyPoints:
    """The measured properties of the curve being fitted; None where the test cannot say."""

    modulus: float | None = None
    yield_strength: float | None = None
    yield_strain: float | None = None
    stress_at_1_5_percent: float | None = None
    tensile_strength: float | None = None
    strain_at_max_load: float | None = None


@dataclass(frozen=True)
class FitOptions:
    """A strain window, constants to hold, (strain, stress) points to pass through, and whether to fit E too."""

    strain_from: float | None = None
    strain_to: float | None = None
    fixed: Mapping[str, float] = field(default_factory=dict)
    through: Sequence[Sequence[float]] = ()
    free_modulus: bool = False


@dataclass(frozen=True)
class FitResult:
    """`max_error_percent` holds from `strain_from` to `strain_to`. `rms_error` is a stress, over all fitted points."""

    curve: Curve
    method: str
    max_error_percent: float
    rms_error: float
    strain_from: float
    strain_to: float
    standard_errors: dict[str, float] | None  # named and dimensioned like the constants
    why_no_standard_errors: str | None
    at_bound: tuple[str, ...]
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class Solution:
    """What a method finds, before its error is measured."""

    curve: Curve
    standard_errors: dict[str, float] | None = None
    why_no_standard_errors: str | None = None
    at_bound: tuple[str, ...] = ()
    rms_error: float | None = None  # if the method has it already


@dataclass(frozen=True)
class RankedModel:
    """A model's fit and how many constants shape it, or the reason it has none."""

    model: str
    result: FitResult | None
    constant_count: int
    error: str | None = None
