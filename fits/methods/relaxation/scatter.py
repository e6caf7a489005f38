"""Least squares and its prediction interval, shared by all the fitted functions."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyvander
from scipy.special import stdtrit

from fits.methods.relaxation.series import Floats, check_range
from tendonbase.notices import InputError

DEFAULT_CONFIDENCE = 0.95


@dataclass(frozen=True)
class Interval:
    """What `low_percent` and `high_percent` mean."""

    confidence: float
    covers: str = (
        "A prediction interval for the scatter of the readings only, taken as independent. It does not cover the "
        "choice of function, which matters far more at long times, nor the difference between specimens."
    )

    def __post_init__(self) -> None:
        check_range(self.confidence, 0.5, 0.999, "confidence", "Give 95 % as 0.95.")


@dataclass(frozen=True, eq=False)
class Scatter:
    """Residual deviation s, its degrees of freedom, and a matrix M with M Mᵀ = (JᵀJ)⁻¹."""

    deviation: float
    freedom: int
    root_covariance: Floats

    @classmethod
    def of(cls, jacobian: Floats, residuals: Floats) -> "Scatter":
        freedom = jacobian.shape[0] - jacobian.shape[1]
        deviation = float(np.sqrt(residuals @ residuals / freedom))
        return cls(deviation, freedom, np.linalg.pinv(np.linalg.qr(jacobian, mode="r")))

    def half_width(self, gradient: Floats, confidence: float, *, of_reading: bool = True) -> Floats:
        """t s √(1 + gᵀ(JᵀJ)⁻¹g) for each row g; without the 1 it is the uncertainty of the curve alone."""
        leverage = np.sum((gradient @ self.root_covariance) ** 2, axis=1)
        return stdtrit(self.freedom, (1 + confidence) / 2) * self.deviation * np.sqrt(of_reading + leverage)


def fit_polynomial(x: Floats, y: Floats, degree: int) -> Polynomial:
    """Least squares, refusing points too close together to fix every constant."""
    polynomial, (_, rank, _, _) = Polynomial.fit(x, y, degree, rcond=1e-8, full=True)
    if rank <= degree:
        detail = f"The readings are too close in time to fix {degree + 1} constants. Widen the window."
        raise InputError("too_few_readings", detail, "from_h")
    return polynomial


def powers(polynomial: Polynomial, x: Floats) -> Floats:
    """The polynomial's gradient in its own constants: 1, x, x², … on its well-conditioned scale."""
    offset, scale = polynomial.mapparms()
    return np.asarray(polyvander(offset + scale * x, polynomial.degree()), dtype=float)


def named_constants(polynomial: Polynomial) -> dict[str, float]:
    """a, b, c, … of a + b x + c x² + …"""
    coefficients = polynomial.convert().coef
    padded = np.pad(coefficients, (0, polynomial.degree() + 1 - coefficients.size))
    return {name: float(value) for name, value in zip("abcd", padded, strict=False)}
