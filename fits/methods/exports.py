"""A curve (in MPa) as other programs take it. Nothing here imports those programs: the exports are text and numbers."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.curves import Curve, range_notices
from fits.methods.curves.base import finite_array, first_reaching
from fits.methods.curves.interface import Floats
from fits.methods.curves.pci import PciCurve
from fits.methods.curves.power import PowerFamily
from fits.methods.curves.straight import Tabulated
from tendonbase.notices import InputError, Notice
from tendonbase.units import UnitSystem

# Where a table ends if the curve states no ultimate strain: the least elongation of ASTM A416 strand.
DEFAULT_END = 0.035
# Straight lines between exported points stay within this share of the curve's stress.
CHORD_TOLERANCE = 0.0005
# The plastic table starts where the curve falls this share below its elastic line.
PROPORTIONAL_TOLERANCE = 0.001
POISSON_RATIO = 0.3
# The usual cR1 and cR2 of the OpenSees manual. They act only after a reversal of load.
CYCLIC_CONSTANTS = (0.925, 0.15)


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


def opensees_tcl(curve: Curve, name: str, units: UnitSystem, tag: int = 1) -> Script:
    comments, arguments, warnings = _steel02(curve, name, units, tag)
    return Script(f"{comments}uniaxialMaterial Steel02 {' '.join(arguments)}\n", warnings)


def opensees_python(curve: Curve, name: str, units: UnitSystem, tag: int = 1) -> Script:
    comments, arguments, warnings = _steel02(curve, name, units, tag)
    call = f'ops.uniaxialMaterial("Steel02", {", ".join(arguments)})'
    return Script(f"{comments}import openseespy.opensees as ops\n\n{call}\n", warnings)


def _steel02(curve: Curve, name: str, units: UnitSystem, tag: int) -> tuple[str, list[str], tuple[Notice, ...]]:
    """Steel02's first loading is the power formula with Fy = K fpy (not fpy), E0 = E, b = Q and R0 = R."""
    if not isinstance(curve, PowerFamily):
        detail = f'Steel02 is the power formula, and this is a "{curve.model}" curve.'
        raise InputError("not_a_power_curve", f"{detail} Fit the power formula, or export a table.", "curve")
    if isinstance(tag, bool) or not isinstance(tag, int) or not 0 < tag < 2**31:
        raise InputError("invalid_tag", "The material tag must be a positive whole number.", "tag")
    A, B, C, D = curve.abcd
    E = (A + B) / units.factor("stress")
    limits = "Steel02 has no cap at fpu and no rupture."
    if curve.fpu is not None and curve.tangent(_end(curve)) == 0:
        limits += f" It passes fpu at a strain of {float(curve.strain_at(curve.fpu)):.4g} and keeps rising."
    limits += " Wrap it in a MinMax material to limit the strain."
    lines = (
        _title(name),
        f"Stresses in {units.label('stress')}. Arguments: tag Fy E0 b R0 cR1 cR2, where Fy is K fpy, not fpy.",
        "cR1 and cR2 are customary values, not fitted ones; they act only after a reversal of load.",
        limits,
    )
    arguments = [str(tag), *(f"{value:.10g}" for value in (E / C, E, A / (A + B), D, *CYCLIC_CONSTANTS))]
    return "".join(f"# {line}\n" for line in lines), arguments, (Notice("no_cap_or_rupture", limits),)


def abaqus_plastic(curve: Curve, name: str, units: UnitSystem) -> Script:
    """*ELASTIC and *PLASTIC, with true stress σ = f (1 + ε) and plastic strain ln(1 + ε) − σ / E."""
    E, end = curve.modulus, _end(curve)

    def softening(strain: Floats) -> Floats:
        return 1 - curve.stress(strain) / (E * strain)

    if softening(np.array(end)) <= PROPORTIONAL_TOLERANCE:
        raise InputError("no_plastic_range", "This curve stays elastic, so it has no *PLASTIC table.", "curve")
    limit = float(first_reaching(softening, np.array(PROPORTIONAL_TOLERANCE), 0.0, end))
    strain = _following_strains(curve)
    strain = np.append(limit, strain[strain > limit * (1 + 1e-6)])
    true_stress = curve.stress(strain) * (1 + strain)
    # Abaqus wants the first plastic strain to be zero and the others to rise.
    plastic = np.log1p(strain) - true_stress / E
    plastic[0] = 0.0
    rising = np.append(True, plastic[1:] > np.maximum.accumulate(plastic)[:-1] + 1e-9)
    factor = units.factor("stress")
    lines = [
        f"** {_title(name)}",
        f"** True stress in {units.label('stress')}, and true plastic strain, to an engineering strain of {end:.4g}.",
        "** Abaqus holds the last stress beyond that; there is no rupture. Poisson's ratio is assumed.",
        "*MATERIAL, NAME=TENDON",
        "*ELASTIC",
        f"{E / factor:.8g}, {POISSON_RATIO}",
        "*PLASTIC",
        *(f"{s / factor:.8g}, {p:.8g}" for s, p in zip(true_stress[rising], plastic[rising], strict=True)),
    ]
    return Script("\n".join(lines) + "\n", _end_notices(curve))


def strand_profile(curve: Curve, units: UnitSystem) -> StrandProfilePoints:
    table = curve_table(curve, units)
    strains, stresses = ([-v for v in values[:0:-1]] + values for values in (table.strain, table.stress))
    warnings = table.warnings
    if curve.yield_strength is None:
        warnings += (Notice("no_yield_strength", "The curve has no yield strength; its highest stress stands in."),)
    fy = curve.yield_strength / units.factor("stress") if curve.yield_strength else max(stresses)
    return StrandProfilePoints(strains, stresses, fy, table.stress_unit, warnings)


def _end(curve: Curve) -> float:
    return curve.ultimate_strain or DEFAULT_END


def _end_notices(curve: Curve) -> tuple[Notice, ...]:
    detail = f"The curve states no ultimate strain, so the export ends at {DEFAULT_END}."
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
    plain = "".join(c if c.isascii() and (c.isalnum() or c in "-_.,/()%+") else " " for c in name[:120])
    return f"Curve {' '.join(plain.split()) or 'without a name'}, from Tendonbase."
