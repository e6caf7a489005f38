"""A fit as an optimiser sees it: a vector of free constants, each scaled to start near one."""

from dataclasses import dataclass

import numpy as np

from fits.methods.curves import Curve
from fits.methods.curves.base import YIELD_STRAIN, finite_array
from fits.methods.curves.constants import STRESS
from fits.methods.curves.interface import Floats
from fits.methods.curves.power import SETTLES, PowerCurve
from fits.methods.curves.straight import Linear
from fits.methods.fitting.records import FitOptions, KeyPoints
from fits.methods.fitting.window import Window
from tendonbase.notices import InputError

# With less plastic strain than this, the knee has hardly begun and any hardening would be invented.
LEAST_PLASTIC_STRAIN = 0.0005
# A point further from the test than this factor is a mistake, such as ksi for MPa.
FARTHEST = 2.0


@dataclass(frozen=True)
class Optimum:
    """A least-squares solution that no constraint shaped."""

    x: Floats
    residuals: Floats
    jacobian: Floats

    @property
    def rms_percent(self) -> float:
        return float(self.residuals @ self.residuals) ** 0.5


@dataclass(frozen=True)
class FitProblem:
    model: type[Curve]
    window: Window
    held: dict[str, float]
    names: tuple[str, ...]
    scale: Floats  # the starting values
    low: Floats
    high: Floats
    through: Floats  # rows of strain and stress
    late_cap: float | None  # an fpu that applies to the result but not while fitting

    def values(self, x: Floats) -> dict[str, float]:
        return self.held | dict(zip(self.names, (x * self.scale).tolist(), strict=True))

    def curve(self, x: Floats) -> Curve:
        return self.model.trial(self.values(x))

    def final_curve(self, x: Floats) -> Curve:
        return self.model.trial(self.values(x) | ({"fpu": self.late_cap} if self.late_cap else {}))

    def residuals(self, x: Floats) -> Floats:
        """In percent of the highest stress."""
        return self.window.residuals(self.curve(x)) * self.window.percent_of_top

    def errors_percent(self, x: Floats) -> Floats:
        return 100 * self.window.relative_errors(self.curve(x))

    def misses_percent(self, x: Floats) -> Floats:
        return 100 * (self.curve(x).stress(self.through[:, 0]) / self.through[:, 1] - 1)

    def margins(self, x: Floats) -> Floats:
        return np.array([condition.margin for condition in self.curve(x).conditions()])

    def is_feasible(self, x: Floats) -> bool:
        if not np.all((self.low <= x) & (x <= self.high)) or (self.margins(x) <= 0).any():
            return False
        return not self.through.size or bool(np.abs(self.misses_percent(x)).max() < 1e-4)

    def at_bound(self, x: Floats) -> tuple[str, ...]:
        """Free constants at an end of their range, or pressed against a condition of the model."""
        ends = (x - self.low < 1e-5) | (self.high - x < 1e-5 * self.high)
        pressed = {c.constant for c in self.curve(x).conditions() if c.margin < 1e-4}
        return tuple(name for name, end in zip(self.names, ends, strict=True) if end or name in pressed)


def fit_problem(model: type[Curve], window: Window, key_points: KeyPoints, options: FitOptions) -> FitProblem:
    held = {name: float(value) for name, value in options.fixed.items()}
    held.setdefault("yield_strain", key_points.yield_strain or YIELD_STRAIN)
    end = float(window.strain[-1])
    if held.setdefault("ultimate_strain", end) > end * (1 + 1e-6):
        detail = f"The fitted points end at a strain of {end:.4g}, so the curve cannot be said to hold beyond that."
        raise InputError("beyond_the_test", detail, "fixed.ultimate_strain")
    through = through_points(options)
    for strain, stress in through:
        _require_near(window, strain, stress, "through")
    if "fpy" in held:
        _require_near(window, held["yield_strain"], held["fpy"], "fixed.fpy")
    if model is PowerCurve:
        _complete_power(held, key_points)
    if "fpy" in held and "K" not in held:
        through = np.vstack([through, [held["yield_strain"], held["fpy"]]])
    if key_points.modulus and not options.free_modulus and model is not Linear:
        held.setdefault("E", key_points.modulus)
    if key_points.tensile_strength and "fpu" in model.CONSTANTS:
        held.setdefault("fpu", key_points.tensile_strength)
    # Under the cap, a curve that reached fpu anywhere in the gap would match the last point, however early.
    late_cap = held.pop("fpu", None) if window.ends_in_a_gap and "fpu" not in options.fixed else None

    start = model.adjustable(window.shape(), held)
    if model is not Linear and start.keys() - {"E"}:
        _require_yielding(window)
    if len(start) > window.strain.size + len(through):
        detail = f"{window.strain.size} points cannot settle {len(start)} constants. Hold some, or use a simpler model."
        raise InputError("too_few_points", detail, "model")
    if len(through) > len(start):
        detail = f"With {len(start)} free constants the curve cannot be made to pass through {len(through)} points."
        raise InputError("too_many_points", detail, "through")
    ranges = [model.CONSTANTS.get(name, STRESS) for name in start]
    scale = np.array(list(start.values()))
    low, high = np.array([c.low for c in ranges]) / scale, np.array([c.high for c in ranges]) / scale
    return FitProblem(model, window, held, tuple(start), scale, low, np.minimum(high, 1e4), through, late_cap)


def through_points(options: FitOptions) -> Floats:
    points = finite_array(options.through, "through")
    if not points.size:
        return np.empty((0, 2))
    if points.ndim != 2 or points.shape[1] != 2 or (points < 1e-9).any() or (points[:, 0] > 1).any():
        detail = "Give each point as [strain, stress], both positive, with the strain as a ratio."
        raise InputError("invalid_points", detail, "through")
    return np.unique(points, axis=0)


def _require_near(window: Window, strain: float, stress: float, field: str) -> None:
    share = stress / np.interp(strain, window.strain, np.maximum(window.stress, 1e-9))
    if window.strain[0] <= strain <= window.strain[-1] and not 1 / FARTHEST < share < FARTHEST:
        detail = f"The stress given at a strain of {strain:.4g} is {share:.3g} times the test's there. Check its unit."
        raise InputError("far_from_the_test", detail, field)


def _complete_power(held: dict[str, float], key_points: KeyPoints) -> None:
    """The two forms overlap, so some held constants imply others."""
    settling = dict(held)
    if "A" in held and "B" in held and "E" not in held:
        held["E"] = settling.pop("B") + held["A"]
    seen: dict[str, str] = {}
    for name in settling:
        if (other := seen.setdefault(SETTLES.get(name, name), name)) != name:
            detail = f"{other} and {name} settle the same feature of the curve. Hold only one of them."
            raise InputError("overlapping_constants", detail, f"fixed.{name}")
    if "K" in held and "fpy" not in held:
        if key_points.yield_strength is None:
            detail = "K multiplies the yield strength, which the test does not give. Hold fpy too."
            raise InputError("missing_key_point", detail, "fixed.K")
        held["fpy"] = key_points.yield_strength


def _require_yielding(window: Window) -> None:
    if np.max(window.strain - window.stress / window.modulus) < LEAST_PLASTIC_STRAIN:
        raise InputError(
            "no_yielding",
            f"The points are still on the elastic line at their last strain, {window.strain[-1]:.4g}, so they say "
            'nothing of yield or hardening. Only the "linear" model can be fitted.',
            "model",
        )
