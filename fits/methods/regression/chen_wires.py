"""One wire in Chen's study: its key values, both models fitted to it, and the error of a curve for it. MPa."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.chen_equations import DESIGN_ULTIMATE_STRAIN
from fits.methods.curves import Curve, build_curve
from fits.methods.curves.base import YIELD_STRAIN
from fits.methods.curves.pci import CHEN_LIMIT_STRAIN, CHEN_MIDDLE_STRAIN, hyperbola_through
from fits.methods.curves.power import mattock_constants
from fits.methods.fitting import FitOptions, KeyPoints, fit_curve
from fits.methods.fitting.window import fit_window
from fits.methods.regression.chen_prediction import ModelCurve
from fits.methods.regression.variables import PCI_KEY_VALUES, VARIABLES
from tendonbase.notices import InputError, Notice


@dataclass(frozen=True)
class StudyWire:
    """A wire's mean key values, with its mean curve if it has one. Yield is the stress at 1 % strain."""

    label: str
    modulus: float | None = None
    yield_strength: float | None = None
    stress_at_1_5_percent: float | None = None
    stress_at_4_percent: float | None = None
    tensile_strength: float | None = None
    strain_at_max_load: float | None = None
    K: float | None = None  # Key values cannot give it. If given, it is used in place of the curve's.
    strain: ArrayLike | None = None
    stress: ArrayLike | None = None

    @property
    def key_points(self) -> KeyPoints:
        return KeyPoints(
            modulus=self.modulus,
            yield_strength=self.yield_strength,
            yield_strain=YIELD_STRAIN,
            stress_at_1_5_percent=self.stress_at_1_5_percent,
            tensile_strength=self.tensile_strength,
            strain_at_max_load=self.strain_at_max_load,
        )

    @property
    def values(self) -> dict[str, float | None]:
        return {name: value for name, value in vars(self).items() if name in VARIABLES}

    def needed(self, *names: str) -> list[float]:
        if missing := [VARIABLES[name].label.lower() for name in names if getattr(self, name) is None]:
            raise InputError("missing_key_point", f"The wire lacks: {', '.join(missing)}.")
        return [getattr(self, name) for name in names]


POWER_KEY_VALUES = ("modulus", "yield_strength", "tensile_strength", "strain_at_max_load")
_READ_AT = {
    "yield_strength": YIELD_STRAIN,
    "stress_at_1_5_percent": CHEN_MIDDLE_STRAIN,
    "stress_at_4_percent": DESIGN_ULTIMATE_STRAIN,
}


def completed(wire: StudyWire) -> StudyWire:
    """The wire with any missing stress read from its mean curve, where the curve reaches that strain."""
    for name, value in wire.values.items():
        if value is not None and not 0 < value < np.inf:
            raise InputError("invalid_key_point", f'Wire "{wire.label}": {name} is {value:g}, not above zero.', name)
    if wire.strain is None or wire.stress is None:
        return wire
    strain, stress = np.asarray(wire.strain, dtype=float), np.asarray(wire.stress, dtype=float)
    if strain.ndim != 1 or strain.shape != stress.shape:
        raise InputError("bad_curve", f'Wire "{wire.label}": the mean curve needs one stress for each strain.')
    strain, stress = strain[np.isfinite(stress)], stress[np.isfinite(stress)]
    wire = replace(wire, strain=strain, stress=stress)
    for name, at in _READ_AT.items():
        if getattr(wire, name) is None and strain.size and strain[-1] >= at:
            wire = replace(wire, **{name: float(np.interp(at, strain, stress))})  # type: ignore[arg-type]
    return wire


def fit_power(wire: StudyWire) -> ModelCurve:
    """Mattock's procedure."""

    def fit() -> Curve:
        modulus, fpy, fpu, end = wire.needed(*POWER_KEY_VALUES)
        if wire.K is not None:
            return mattock_constants(modulus, fpy, fpu, end, wire.K)
        if wire.strain is None or wire.stress is None:
            raise InputError("no_curve", "K is read from a curve, and this wire has none.")
        return fit_curve(wire.strain, wire.stress, wire.key_points, "power", "mattock").curve

    return _attempt("power", fit, wire)


def fit_pci(wire: StudyWire) -> ModelCurve:
    """Chen's three points, which need no curve."""

    def fit() -> Curve:
        E, middle, fpu, end = wire.needed(*PCI_KEY_VALUES)
        limit = CHEN_LIMIT_STRAIN
        f_star, a, b = hyperbola_through((limit, E * limit), (CHEN_MIDDLE_STRAIN, middle), (end, fpu))
        constants = {"E": E, "limit_strain": limit, "f_star": f_star, "a": a, "b": b}
        return build_curve("pci", constants | {"fpu": fpu, "ultimate_strain": end})

    return _attempt("pci", fit, wire)


def _attempt(model: str, fit: Callable[[], Curve], wire: StudyWire) -> ModelCurve:
    try:
        return with_errors(ModelCurve(model, fit().constants), wire)
    except InputError as error:
        return ModelCurve(model, None, error.detail)


def with_errors(result: ModelCurve, wire: StudyWire) -> ModelCurve:
    """The largest error against the wire's key values and, as for any fit, against its mean curve."""
    if result.constants is None:
        return result
    curve = build_curve(result.model, result.constants)
    points = [(at, getattr(wire, name)) for name, at in _READ_AT.items()]
    points.append((wire.strain_at_max_load or 0.0, wire.tensile_strength))
    misses = [100 * abs(float(curve.stress(at)) / stress - 1) for at, stress in points if at and stress]
    result = replace(result, key_point_error_percent=max(misses, default=None))
    if wire.strain is None or wire.stress is None:
        return result
    try:
        window = fit_window(wire.strain, wire.stress, wire.key_points, FitOptions())
    except InputError as error:
        return replace(result, warnings=(*result.warnings, Notice("no_error_measured", error.detail)))
    return replace(result, max_error_percent=100 * float(np.abs(window.relative_errors(curve)).max()))
