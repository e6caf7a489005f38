"""The power formula closest to a lower bound, held to a specification (after Devalapura and Tadros 1992). MPa."""

from dataclasses import dataclass
from math import ceil, exp, expm1, isfinite, log

import numpy as np
from scipy import optimize

from fits.methods.bounds.cautions import batch_shortage
from fits.methods.bounds.curve_bound import CurveBound
from fits.methods.bounds.estimate import ANOVA_METHODS, BATCHES_NEEDED, plural
from fits.methods.curves.interface import Floats
from fits.methods.curves.power import PowerCurve, power_stress
from fits.methods.samples import percent
from tendonbase.notices import Notice
from tendonbase.units import in_both_systems

# The curve stays this share under the bound, so that constants rounded to five figures are still under it.
MARGIN = 1e-4
# The bound is straight between its strains and the curve is not, so it is checked at this step between them.
_CHECK_STEP = 2e-5
# A bound may dip by this share and still count as rising: it is an estimate, and curves flatten before they end.
_ALLOWED_DIP = 0.01
_ROOM_TO_RISE = 0.002
# Uncapped stress over fpu from which the constants, read without their cap, mislead badly.
_RUNAWAY = 1.1
_SHARPNESSES = np.geomspace(1.5, 60, 28)
_Abcd = tuple[float, float, float, float]


@dataclass(frozen=True)
class DesignCurve:
    """A curve, or the reason that there is none. The curve's `ultimate_strain` is the bound's last strain."""

    curve: PowerCurve | None
    reason: Notice | None = None
    pinned_to_bound: bool = False  # At the yield strain, because the bound does not allow the specified yield.
    largest_gap_percent: float | None = None  # Under min(bound, fpu), from the yield strain on.
    excess_below_yield_percent: float | None = None  # Over the bound, from half the yield strain to it.
    warnings: tuple[Notice, ...] = ()


def design_curve(
    bound: CurveBound, *, modulus: float | None, yield_strength: float, tensile_strength: float
) -> DesignCurve:
    """Least squares on min(bound, fpu), with `modulus` the population's mean and the strengths specified minimums.

    The curve passes through (εpy, fpy), is capped at fpu, and is nowhere above the bound from εpy to the bound's end.
    """
    if not modulus:
        return _none("no_modulus", "A design curve needs a modulus, and none of the curves gives one.")
    if not (isfinite(modulus + tensile_strength) and 0 < yield_strength < tensile_strength):
        return _none("no_specification", "The specified yield strength must be between zero and the tensile strength.")
    if refusal := _unusable(bound, tensile_strength):
        return refusal

    strain, lower = _known_points(bound)
    at_yield = float(np.interp(bound.yield_strain, strain, lower))
    pin = min(yield_strength, at_yield * (1 - MARGIN))
    if pin >= modulus * bound.yield_strain * (1 - MARGIN):
        return _none(
            "yield_above_elastic_line",
            f"With the mean modulus of {in_both_systems(modulus, 'stress')}, no curve reaches "
            f"{in_both_systems(pin, 'stress')} at {percent(bound.yield_strain)} strain. Check the strain measurements.",
        )
    constants = _closest(_PinnedFamily(modulus, bound.yield_strain, pin), strain, lower, tensile_strength)
    if constants is None:
        # The bound dips a little after yield, and the formula cannot: start from under the dip.
        pin = min(pin, float(lower[strain > bound.yield_strain].min()) * (1 - _ROOM_TO_RISE))
        constants = _closest(_PinnedFamily(modulus, bound.yield_strain, pin), strain, lower, tensile_strength)
    if constants is None:
        return _none(
            "bound_not_rising",
            "The bound hardly rises after the yield strain, so no rising curve stays under it. Test more "
            f"{plural(bound.batch_name)}, or look for faulty curves.",
        )
    curve = PowerCurve(
        *constants,
        stated_yield=pin,
        fpu=tensile_strength,
        ultimate_strain=bound.end.strain,
        yield_strain=bound.yield_strain,
    )
    return _described(curve, bound, at_yield, yield_strength)


def _none(code: str, detail: str) -> DesignCurve:
    return DesignCurve(None, Notice(code, detail))


def _known_points(bound: CurveBound) -> tuple[Floats, Floats]:
    strain, lower = np.array([(e, f) for e, f in zip(bound.strain, bound.bound, strict=True) if f is not None]).T
    return strain, lower


def _unusable(bound: CurveBound, tensile_strength: float) -> DesignCurve | None:
    by_batch = bound.requested_method in ("auto", *ANOVA_METHODS)
    if by_batch and bound.batches is not None and bound.batches < BATCHES_NEEDED:
        otherwise = (
            f"For a curve that speaks only for the tested {plural(bound.batch_name)}, ask for the normal method."
        )
        return _none("too_few_batches", f"{batch_shortage(bound.batches, bound.batch_name)} {otherwise}")
    if not bound.strain[0] <= bound.yield_strain < bound.end.strain:
        return _none("ends_before_yield", f"A design curve needs a bound past the yield strain. {bound.end.detail}")
    # Near the origin, a gauge's noise is as large as the stress, and says nothing about the steel.
    first = int(np.searchsorted(bound.strain, bound.yield_strain / 2))
    if None in bound.bound[first:]:
        return DesignCurve(None, next(notice for notice in bound.warnings if notice.code == "bound_not_positive"))
    capped = np.minimum(np.array(bound.bound[first:]), tensile_strength)
    if (dips := capped < np.maximum.accumulate(capped) * (1 - _ALLOWED_DIP)).any():
        return _none(
            "bound_not_rising",
            f"The bound falls at {percent(bound.strain[first + dips.argmax()])} strain, where the scatter grows faster "
            f"than the stress. Test more {plural(bound.batch_name)}, or look for mixed products and faulty curves.",
        )
    return None


@dataclass(frozen=True)
class _PinnedFamily:
    """Power formulas with one modulus through one point. Q and R are free."""

    modulus: float
    strain: float
    stress: float

    @property
    def secant_ratio(self) -> float:
        return self.stress / (self.modulus * self.strain)

    def abcd(self, Q: float, R: float) -> _Abcd:
        """f(εpy) = fpy solved for C: (C εpy)^R = s^−R − 1, with s = (fpy / (E εpy) − Q) / (1 − Q)."""
        s = (self.secant_ratio - Q) / (1 - Q)
        C = exp(log(-expm1(R * log(s))) / R) / (s * self.strain)
        return self.modulus * Q, self.modulus * (1 - Q), C, R


def _closest(family: _PinnedFamily, strain: Floats, lower: Floats, fpu: float) -> _Abcd | None:
    """For each R, stress past the pin grows with Q: find the largest Q under the bound, then the best Q up to it."""
    target, weights = np.minimum(lower, fpu), np.gradient(strain)
    checked, ceiling = _ceiling(strain, lower, family.strain, fpu)

    def overshoot(Q: float, R: float) -> float:
        return float(np.max(power_stress(checked, *family.abcd(Q, R)) - ceiling, initial=-1.0))

    def misfit(Q: float, R: float) -> float:
        return float(weights @ (np.minimum(power_stress(strain, *family.abcd(Q, R)), fpu) - target) ** 2)

    def best(R: float) -> tuple[float, float, float]:
        if overshoot(0, R) > 0:
            return np.inf, 0, R
        top = 0.9 * family.secant_ratio
        if overshoot(top, R) > 0:
            top = max(optimize.brentq(overshoot, 0, top, args=(R,), xtol=1e-10) - 1e-9, 0)
        inside = optimize.minimize_scalar(misfit, bounds=(0, top), args=(R,), method="bounded").x
        return min((misfit(Q, R), Q, R) for Q in (top, inside))

    coarse = [best(R) for R in _SHARPNESSES]
    i = coarse.index(min(coarse))
    around = _SHARPNESSES[max(i - 1, 0) : i + 2]
    error, Q, R = min(coarse[i], *(best(R) for R in np.geomspace(around[0], around[-1], 24)))
    return family.abcd(float(Q), float(R)) if isfinite(error) else None


def _ceiling(strain: Floats, lower: Floats, yield_strain: float, fpu: float) -> tuple[Floats, Floats]:
    """The strains past yield at which the uncapped formula must stay under the bound, and the bound there.

    Where the bound is above fpu, the cap does that work. The strains at which it crosses fpu are included.
    """
    steps = min(ceil((strain[-1] - yield_strain) / _CHECK_STEP), 10_000)
    under = lower < fpu * (1 - 1e-12)
    i = np.flatnonzero(under[:-1] != under[1:])
    crossings = strain[i] + np.clip((fpu - lower[i]) / np.diff(lower)[i], 0, 1) * np.diff(strain)[i]
    points = np.r_[np.linspace(yield_strain, strain[-1], steps + 1), strain]
    points = np.r_[points[np.interp(points, strain, lower) < fpu * (1 - 1e-12)], crossings]
    points = points[points > yield_strain * (1 + 1e-9)]
    return points, np.asarray(np.interp(points, strain, lower * (1 - MARGIN)))


def _described(curve: PowerCurve, bound: CurveBound, at_yield: float, specified_yield: float) -> DesignCurve:
    strain, lower = _known_points(bound)
    knee, yielded = strain >= bound.yield_strain / 2, strain >= bound.yield_strain
    excess = 100 * float(np.max(curve.stress(strain[knee]) / lower[knee] - 1, initial=0.0))
    gap = 100 * float(np.max(1 - curve.stress(strain[yielded]) / np.minimum(lower[yielded], curve.cap)))
    yield_strain, last = percent(bound.yield_strain), bound.end.strain

    warnings = [notice for notice in bound.warnings if notice.code != "bound_not_positive"]
    if under_dip := curve.fpy < min(specified_yield, at_yield * (1 - MARGIN)):
        detail = (
            f"The bound dips or lies flat after {yield_strain} strain. To stay under it, the design curve gives only "
            f"{in_both_systems(curve.fpy, 'stress')} there; the specified yield is "
            f"{in_both_systems(specified_yield, 'stress')}."
        )
        warnings.append(Notice("bound_dips_after_yield", detail))
    if pinned := at_yield < specified_yield:
        detail = (
            f"At {yield_strain} strain the bound is {in_both_systems(at_yield, 'stress')}, under the specified yield "
            f"of {in_both_systems(specified_yield, 'stress')}. The design curve is held to the bound instead."
        )
        warnings.append(Notice("bound_below_specified_yield", detail))
    if (reached := float(curve.stress(last))) < curve.cap:
        detail = (
            f"The tests support the design curve to {percent(last)} strain, where it gives "
            f"{in_both_systems(reached, 'stress')}. Beyond that the formula goes on rising to its cap of "
            f"{in_both_systems(curve.cap, 'stress')} with no bound above it: do not use it there."
        )
        warnings.append(Notice("cap_not_reached", detail))
    if (uncapped := float(power_stress(last, *curve.abcd))) > max(lower[-1], _RUNAWAY * curve.cap):
        detail = (
            f"Use these constants only with their cap of {in_both_systems(curve.cap, 'stress')}. Without it, as in "
            f"OpenSees Steel02, they give {in_both_systems(uncapped, 'stress')} at {percent(last)} strain."
        )
        warnings.append(Notice("cap_required", detail))
    if excess > 0.05:
        detail = (
            f"Below {yield_strain} strain the design curve follows the mean modulus and is no lower bound: from "
            f"{percent(bound.yield_strain / 2)} strain it lies up to {excess:.1f} % above the bound."
        )
        warnings.append(Notice("above_bound_before_yield", detail))
    return DesignCurve(curve, None, pinned or under_dip, gap, excess, tuple(warnings))
