"""Design-code curves at about 20 °C, as calculators and as overlays. μ is initial stress over tensile strength."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.relaxation.losses import Estimate, Losses, asked_times, curve_times, missing_value_notices, tabulate
from fits.methods.relaxation.series import Floats, check_range, check_stress_ratio
from tendonbase.notices import InputError, Notice

# Class: k₁, k₂, and the ρ₁₀₀₀ in percent that may be assumed without a certificate (EN 1992-1-1:2004, 3.3.2).
EUROCODE_CLASSES = {1: (5.39, 6.7, 8.0), 2: (0.66, 9.1, 2.5), 3: (1.98, 8.0, 4.0)}
# Variant: K, and the usual yield strength over tensile strength.
MAGURA_VARIANTS = {"stress_relieved": (10.0, 0.85), "low_relaxation_40": (40.0, 0.9), "low_relaxation_45": (45.0, 0.9)}
MAGURA_THRESHOLD = 0.55
HIGHEST_USUAL_RATIO = 0.85
CODE_TEMPERATURE_C = 20.0
CODE_CURVES = (*(f"eurocode_{number}" for number in EUROCODE_CLASSES), *(f"magura_{name}" for name in MAGURA_VARIANTS))


@dataclass(frozen=True)
class CodeCurve:
    name: str
    formula: str
    constants: dict[str, float]
    losses: Losses
    curve: Losses
    warnings: tuple[Notice, ...]


def _code_curve(
    name: str, formula: str, constants: dict[str, float], losses_at: Callable[[Floats], Losses], times: Floats
) -> CodeCurve:
    losses = losses_at(times)
    notices = missing_value_notices(losses, name)
    if constants["mu"] > HIGHEST_USUAL_RATIO:
        detail = f"A stress ratio of {constants['mu']:g} is above the usual range of prestress, and of this formula."
        notices.append(Notice("high_stress_ratio", detail))
    return CodeCurve(name, formula, constants, losses, losses_at(curve_times((1, 1000), times)), tuple(notices))


def eurocode(
    relaxation_class: int,
    initial_stress_ratio: float,
    *,
    rho_1000_percent: float | None = None,
    times_h: ArrayLike | None = None,
) -> CodeCurve:
    """EN 1992-1-1:2004, Eqs. 3.28 to 3.30: loss ratio = k₁ ρ₁₀₀₀ exp(k₂ μ) (t / 1000)^(0.75 (1 − μ)) 10⁻⁵.

    As printed, it does not return ρ₁₀₀₀ at 1000 h and μ = 0.7.
    """
    if relaxation_class not in EUROCODE_CLASSES:
        detail = f"The class is {relaxation_class}; give 1 (ordinary wire or strand), 2 (low relaxation) or 3 (bars)."
        raise InputError("unknown_class", detail, "relaxation_class")
    check_stress_ratio(initial_stress_ratio)
    k1, k2, assumed = EUROCODE_CLASSES[relaxation_class]
    mu, rho = float(initial_stress_ratio), assumed if rho_1000_percent is None else float(rho_1000_percent)
    check_range(rho, 0.1, 100, "rho_1000_percent", "Give 2.5 % as 2.5.")

    def losses_at(times: Floats) -> Losses:
        ratio = k1 * rho * np.exp(k2 * mu) * (times / 1000) ** (0.75 * (1 - mu)) * 1e-5
        return tabulate(times, Estimate.without_interval(100 * ratio), None)

    return _code_curve(
        f"EN 1992-1-1:2004, class {relaxation_class}",
        "R = 100 k1 rho_1000 exp(k2 mu) (t / 1000)^(0.75 (1 − mu)) 10⁻⁵",
        {"k1": k1, "k2": k2, "rho_1000": rho, "mu": mu},
        losses_at,
        asked_times(times_h),
    )


def magura(
    variant: str, initial_stress_ratio: float, *, yield_ratio: float | None = None, times_h: ArrayLike | None = None
) -> CodeCurve:
    """Magura's form: loss ratio = log t / K × (fpi / fpy − 0.55), where fpi / fpy = μ / yield_ratio."""
    if variant not in MAGURA_VARIANTS:
        raise InputError("unknown_variant", f'"{variant}" is not one of {", ".join(MAGURA_VARIANTS)}.', "variant")
    check_stress_ratio(initial_stress_ratio)
    k, usual = MAGURA_VARIANTS[variant]
    yield_ratio = usual if yield_ratio is None else float(yield_ratio)
    check_range(yield_ratio, 0.5, 1, "yield_ratio", "It is yield strength over tensile strength, such as 0.9.")
    to_yield = initial_stress_ratio / yield_ratio
    if to_yield > 1:
        detail = f"A stress ratio of {initial_stress_ratio:g} is above yield, {yield_ratio:g}; the formula ends there."
        raise InputError("above_yield", detail, "initial_stress_ratio")

    def losses_at(times: Floats) -> Losses:
        ratio = np.log10(np.maximum(times, 1)) / k * (to_yield - MAGURA_THRESHOLD)
        too_low = np.full(times.size, to_yield < MAGURA_THRESHOLD - 1e-15)
        withheld = {"below_stress_threshold": too_low, "before_1_h": times < 1}
        return tabulate(times, Estimate.without_interval(100 * ratio), None, withheld)

    return _code_curve(
        f"Magura, {variant.rstrip('_0123456789').replace('_', '-')} (K = {k:g})",
        "R = 100 log t / K × (mu / yield_ratio − 0.55)",
        {"K": k, "mu": float(initial_stress_ratio), "yield_ratio": yield_ratio},
        losses_at,
        asked_times(times_h),
    )


def code_curve(
    key: str,
    initial_stress_ratio: float,
    *,
    rho_1000_percent: float | None = None,
    yield_ratio: float | None = None,
    times_h: ArrayLike | None = None,
) -> CodeCurve:
    """One of CODE_CURVES. Each code takes the option that is its own."""
    code, _, variant = key.partition("_")
    if code == "eurocode":
        return eurocode(int(variant), initial_stress_ratio, rho_1000_percent=rho_1000_percent, times_h=times_h)
    return magura(variant, initial_stress_ratio, yield_ratio=yield_ratio, times_h=times_h)
