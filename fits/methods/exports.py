"""A curve (in MPa) as other programs take it. Nothing here imports those programs: the exports are text and numbers."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.curves import Curve, model_title, range_notices
from fits.methods.curves.base import LEAST_ELONGATION, finite_array, first_reaching
from fits.methods.curves.interface import Floats
from fits.methods.curves.pci import PciCurve
from fits.methods.curves.power import PowerCurve, PowerFamily, power_stress
from fits.methods.curves.straight import Tabulated
from fits.methods.fitting import KeyPoints, fit_curve
from tendonbase.notices import InputError, Notice
from tendonbase.units import UnitSystem

# Straight lines between exported points stay within this share of the curve's stress.
CHORD_TOLERANCE = 0.0005
# The plastic table starts where the curve falls this share below its elastic line.
PROPORTIONAL_TOLERANCE = 0.001
POISSON_RATIO = 0.3
# An Abaqus material that is further than this below its curve says so.
LARGEST_SILENT_SHORTFALL_PERCENT = 1.0
# The usual cR1 and cR2 of the OpenSees manual. They act only after a reversal of load.
CYCLIC_CONSTANTS = (0.925, 0.15)
# Steel02 raises strain over yield strain to the power R0. Past 1e308 that overflows, and the stress drops to about zero
# without an error. With this R0 the ratio may reach 1,200.
SHARPEST_STEEL02 = 100.0
# A power curve that is further than this from another model's curve cannot stand in for it.
LARGEST_STAND_IN_ERROR_PERCENT = 5.0


@dataclass(frozen=True)
class Table:
    strain: list[float]
    stress: list[float]
    stress_unit: str
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class Script:
    text: str
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class StrandProfilePoints:
    """The arguments of concreteproperties' StrandProfile, from full tension to full compression."""

    strains: list[float]
    stresses: list[float]
    yield_strength: float
    stress_unit: str
    warnings: tuple[Notice, ...]


def curve_table(curve: Curve, units: UnitSystem, strain: ArrayLike | None = None) -> Table:
    """The stress at the given strains, or else at enough strains for straight lines to follow the curve."""
    if strain is None:
        at, warnings = _following_strains(curve), _end_notices(curve)
    else:
        at = np.atleast_1d(finite_array(strain, "strain"))
        warnings = tuple(range_notices(curve, at))
    return Table(at.tolist(), (curve.stress(at) / units.factor("stress")).tolist(), units.label("stress"), warnings)


def opensees_tcl(curve: Curve, name: str, units: UnitSystem, tag: int = 1, doubts: Iterable[Notice] = ()) -> Script:
    comments, arguments, warnings = _steel02(curve, name, units, tag, doubts)
    return Script(f"{comments}uniaxialMaterial Steel02 {' '.join(arguments)}\n", warnings)


def opensees_python(curve: Curve, name: str, units: UnitSystem, tag: int = 1, doubts: Iterable[Notice] = ()) -> Script:
    comments, arguments, warnings = _steel02(curve, name, units, tag, doubts)
    call = f'ops.uniaxialMaterial("Steel02", {", ".join(arguments)})'
    return Script(f"{comments}import openseespy.opensees as ops\n\n{call}\n", warnings)


def _as_steel02(curve: Curve) -> tuple[PowerFamily, tuple[Notice, ...]]:
    """The curve itself if Steel02 can follow it; else the closest power curve that it can, with how close that is."""
    if isinstance(curve, PowerFamily) and curve.abcd[3] <= SHARPEST_STEEL02:
        return curve, ()
    refusal = InputError(
        "not_a_power_curve", "Steel02 is the power formula, which cannot follow this curve. Export a table.", "curve"
    )
    if curve.yield_strength is None:
        raise refusal
    end = _end(curve)
    strain = np.linspace(0, end, 401)
    try:
        fit = fit_curve(strain, curve.stress(strain), KeyPoints(modulus=curve.modulus), "power", "minimax")
    except InputError:
        raise refusal from None
    A, B, C, D = (fit.curve.constants[name] for name in "ABCD")
    stand_in = PowerCurve(A, B, C, min(D, SHARPEST_STEEL02), ultimate_strain=end)
    # The error is largest at a corner of either curve, which even steps pass over.
    strain = np.union1d(_following_strains(curve), _following_strains(stand_in))[1:]
    error = 100 * float(np.abs(stand_in.stress(strain) / curve.stress(strain) - 1).max())
    if error > LARGEST_STAND_IN_ERROR_PERCENT:
        raise refusal
    detail = (
        f"Steel02 is the power formula with R0 of at most {SHARPEST_STEEL02:g}, so that was fitted to this curve "
        f"({model_title(curve.model)}). It is within {error:.2f} % of it, above or below, up to a strain of {end:.4g}."
    )
    return replace(stand_in, fpu=curve.fpu), (Notice("approximated_by_power_formula", detail),)


def _steel02(
    given: Curve, name: str, units: UnitSystem, tag: int, doubts: Iterable[Notice]
) -> tuple[str, list[str], tuple[Notice, ...]]:
    """Steel02's first loading is the power formula with Fy = K fpy (not fpy), E0 = E, b = Q and R0 = R."""
    curve, approximation = _as_steel02(given)
    A, B, C, D = curve.abcd
    E = (A + B) / units.factor("stress")
    limits = "Steel02 has no cap at fpu and no rupture. Wrap it in a MinMax material to limit the strain."
    warnings = (Notice("no_cap_or_rupture", limits), *_lost_cap(curve), *approximation, *doubts)
    lines = (
        _title(name),
        f"Stresses in {units.label('stress')}. Arguments: tag Fy E0 b R0 cR1 cR2, where Fy is K fpy, not fpy.",
        "cR1 and cR2 are customary values, not fitted ones; they act only after a reversal of load.",
        *_warning_lines(warnings),
    )
    arguments = [f"{tag:d}", *(f"{value:.10g}" for value in (E / C, E, A / (A + B), D, *CYCLIC_CONSTANTS))]
    return "".join(f"# {line}\n" for line in lines), arguments, warnings


def _lost_cap(curve: PowerFamily) -> Iterator[Notice]:
    end = _end(curve)
    if (excess := float(power_stress(end, *curve.abcd)) / curve.cap - 1) > CHORD_TOLERANCE:
        reached = float(curve.strain_at(curve.cap))
        yield Notice(
            "cap_needed",
            f"These constants rely on the cap. Steel02 passes fpu at a strain of {reached:.4g} and keeps rising: at "
            f"{end:.4g} it is {100 * excess:.1f} % too strong. Past {reached:.4g} it is not this curve, nor a lower "
            f"bound if this curve is one. Give MinMax -max {reached:.4g}, or export a table.",
        )


def abaqus_plastic(curve: Curve, name: str, units: UnitSystem, doubts: Iterable[Notice] = ()) -> Script:
    """*ELASTIC and *PLASTIC, with true stress σ = f (1 + ε) and plastic strain ln(1 + ε) − σ / E."""
    E, end = curve.modulus, _end(curve)

    def softening(strain: Floats) -> Floats:
        return 1 - curve.stress(strain) / (E * strain)

    if softening(np.array(end)) <= PROPORTIONAL_TOLERANCE:
        raise InputError("no_plastic_range", "This curve stays elastic, so it has no *PLASTIC table.", "curve")
    limit = float(first_reaching(softening, np.array(PROPORTIONAL_TOLERANCE), 0.0, end))
    following = _following_strains(curve)
    strain = np.append(limit, following[following > limit * (1 + 1e-6)])
    true_stress = curve.stress(strain) * (1 + strain)
    # Abaqus wants the first plastic strain to be zero and the others to rise.
    plastic = np.log1p(strain) - true_stress / E
    plastic[0] = 0.0
    rising = np.append(True, plastic[1:] > np.maximum.accumulate(plastic)[:-1] + 1e-9)
    true_stress, plastic = true_stress[rising], plastic[rising]
    warnings = (*_end_notices(curve), *_shortfall(curve, following[1:], true_stress, plastic), *doubts)
    factor = units.factor("stress")
    lines = [
        f"** {_title(name)}",
        f"** True stress in {units.label('stress')}, and true plastic strain, to an engineering strain of {end:.4g}.",
        "** Abaqus holds the last stress beyond that; there is no rupture. Poisson's ratio is assumed.",
        *(f"** {line}" for line in _warning_lines(warnings)),
        "*MATERIAL, NAME=TENDON",
        "*ELASTIC",
        f"{E / factor:.8g}, {POISSON_RATIO}",
        "*PLASTIC",
        *(f"{s / factor:.8g}, {p:.8g}" for s, p in zip(true_stress, plastic, strict=True)),
    ]
    return Script("\n".join(lines) + "\n", warnings)


def _shortfall(curve: Curve, strain: Floats, true_stress: Floats, plastic: Floats) -> tuple[Notice, ...]:
    """Abaqus takes E as the slope of true stress over true strain, and no table can rise above that line."""
    true_strain = plastic + true_stress / curve.modulus
    followed = np.interp(np.log1p(strain), np.append(0, true_strain), np.append(0, true_stress)) / (1 + strain)
    percent = 100 * (1 - followed / curve.stress(strain))
    if percent.max() <= LARGEST_SILENT_SHORTFALL_PERCENT:
        return ()
    worst = percent.argmax()
    detail = (
        f"This material is about {percent[worst]:.1f} % below the curve near a strain of {strain[worst]:.4f}. "
        "In true stress and strain the curve rises above its elastic line there, which a plastic table cannot follow."
    )
    return (Notice("below_curve", detail),)


def strand_profile(curve: Curve, units: UnitSystem) -> StrandProfilePoints:
    table = curve_table(curve, units)
    strains, stresses = ([-v for v in values[:0:-1]] + values for values in (table.strain, table.stress))
    warnings = table.warnings
    if curve.yield_strength is None:
        warnings += (Notice("no_yield_strength", "The curve has no yield strength; its highest stress stands in."),)
    fy = curve.yield_strength / units.factor("stress") if curve.yield_strength else max(stresses)
    return StrandProfilePoints(strains, stresses, fy, table.stress_unit, warnings)


def _end(curve: Curve) -> float:
    return curve.ultimate_strain or LEAST_ELONGATION


def _end_notices(curve: Curve) -> tuple[Notice, ...]:
    detail = f"The curve states no ultimate strain, so the export ends at {LEAST_ELONGATION}."
    return () if curve.ultimate_strain else (Notice("assumed_ultimate_strain", detail),)


def _following_strains(curve: Curve) -> Floats:
    """Every 0.1 %, with each step halved until its chord follows the curve."""
    end = _end(curve)
    corners = curve.strains if isinstance(curve, Tabulated) else np.arange(1000) / 1000
    strain = np.union1d(corners, [curve.limit_strain] if isinstance(curve, PciCurve) else [])
    strain = np.append(strain[strain < end * (1 - 1e-9)], end)
    for _ in range(10):
        middle, stress = (strain[:-1] + strain[1:]) / 2, curve.stress(strain)
        # At a corner, a chord's largest error is up to twice that at its middle.
        off = np.abs((stress[:-1] + stress[1:]) / 2 - curve.stress(middle)) > CHORD_TOLERANCE / 2 * curve.stress(middle)
        strain = np.union1d(strain, middle[off].round(12))
    return strain


def _title(name: str) -> str:
    """One comment line. Tcl continues a comment after a backslash and counts braces inside it; Python reads
    "coding:" or "coding=" in a first line as the file's encoding."""
    return f"From Tendonbase - {_plain(name[:120]) or 'a curve without a name'}."


def _warning_lines(warnings: Iterable[Notice]) -> Iterator[str]:
    for notice in warnings:
        yield from textwrap.wrap(_plain(f"WARNING ({notice.code}): {notice.detail}", also=":'"), 116)


def _plain(text: str, also: str = "") -> str:
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(
        "".join(c if c.isascii() and (c.isalnum() or c in f"-_.,/()%+{also}") else " " for c in letters).split()
    )
