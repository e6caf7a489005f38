"""Reasons to doubt a modulus, and the likely cause of one that is not steel's."""

import statistics

import numpy as np

from fits.methods.reduction.results import Floats, ModulusWindow
from tendonbase.notices import Notice
from tendonbase.units import KIP, KSI, POUND, in_both_systems

STEEL = 200_000.0
USUAL = (175_000.0, 225_000.0)
POSSIBLE = (150_000.0, 250_000.0)
KINK = 0.12
LONG_TOE = 0.04  # Extra compliance near a quarter of the highest stress; it costs the modulus about 1 %.

_KGF = KIP * 1000 / POUND  # Newtons in a kilogram-force.
# Modulus found over steel's, and the mistake that gives it.
_CAUSES = (
    (1 / 100, "strain in percent was read as a ratio"),
    (100, "strain given as a ratio was read as percent"),
    (1 / KSI, "stress in ksi was read as MPa"),
    (KSI, "stress in MPa was read as ksi"),
    (1 / 1000, "load in kN was read as N (or kip as lbf), or strain is in mm/m"),
    (1000, "load in N was read as kN (or lbf as kip)"),
    (1000 / KSI, "stress in psi was read as MPa"),
    (1e-6, "strain in microstrain was read as a ratio"),
    (1e6, "stress in Pa was read as MPa"),
    (1 / _KGF, "load in kgf was read as N"),
    (1 / KIP, "load in lbf was read as N (or kip as kN), or the strain is crosshead travel"),
    (KIP, "load in N was read as lbf (or kN as kip)"),
    (25.4, "extension in inches was read as mm, or a gauge length in mm as inches"),
    (1 / 25.4, "extension in mm was read as inches, or a gauge length in inches as mm"),
    (25.4**2, "an area in in² was read as mm²"),
    (1 / 25.4**2, "an area in mm² was read as in²"),
)


def is_steel(modulus: float) -> bool:
    return POSSIBLE[0] <= modulus <= POSSIBLE[1]


def modulus_notices(modulus: float, max_stress: float, crosshead: bool) -> list[Notice]:
    """A warning that names the likely cause, if the modulus (MPa) is outside steel's usual range."""
    if USUAL[0] <= modulus <= USUAL[1]:
        return []
    found = f"The modulus is {in_both_systems(modulus, 'stress')}; steel's is about {in_both_systems(STEEL, 'stress')}."
    if is_steel(modulus):
        return [Notice("modulus_unusual", f"{found} Check the area, the gauge length and the extensometer's seating.")]
    cause = _likely_cause(modulus / STEEL, max_stress, crosshead)
    return [Notice("modulus_implausible", f"{found} Most likely {cause}. Do not use this curve until that is settled.")]


def _likely_cause(ratio: float, max_stress: float, crosshead: bool) -> str:
    if crosshead and 0.02 < ratio < 1:
        return "the crosshead travel includes the stretch of the machine and grips"
    factor, cause = min(_CAUSES, key=lambda item: abs(np.log(ratio / item[0])))
    if abs(np.log(ratio / factor)) < 0.15:
        return cause
    if ratio > 1:
        return "the area is too small or the gauge length too long, or the extensometer slipped"
    if max_stress < 150:
        return "the material is not steel, or the area or the unit of load is wrong"
    return "the strain is crosshead travel; otherwise the area is too large or the gauge length too short"


def window_notices(window: ModulusWindow) -> list[Notice]:
    notices = []
    if window.points < 4:
        detail = f"The modulus rests on {window.points} points, too few to show that they lie on the straight part."
        notices.append(Notice("few_elastic_points", detail))
    if (error := window.standard_error_percent or 0) > 1:
        notices.append(Notice("modulus_uncertain", f"Scatter gives the modulus a standard error of {error:.1f} %."))
    elif window.r_squared < 0.99:
        detail = f"The points behind the modulus are not close to a line (r² = {window.r_squared:.3f})."
        notices.append(Notice("modulus_uncertain", detail))
    return notices


def toe_notices(strain: Floats, stress: Floats, modulus: float, yield_stress: float, noise: float) -> list[Notice]:
    """Warn if the curve is still softer than its elastic line between 20 and 40 % of yield. `noise` is the strain's."""
    edges = np.searchsorted(np.maximum.accumulate(stress), np.array([0.2, 0.3, 0.4]) * yield_stress)
    count = np.diff(edges)
    if count.min() < 2:
        return []
    stretch, rise = (np.diff(np.add.reduceat(v[: edges[-1]], edges[:-1]) / count)[0] for v in (strain, stress))
    if stretch <= (1 + LONG_TOE) * rise / modulus + 5 * noise / count.min() ** 0.5:
        return []
    detail = (
        f"The curve is still stiffening at {in_both_systems(round(0.3 * yield_stress, -1), 'stress')}, as when a "
        "specimen straightens or a gauge seats slowly. The modulus may be low by 1 % or more."
    )
    return [Notice("long_toe", detail)]


def kink_notices(strain: Floats, stress: Floats, yield_stress: float, strain_noise: float) -> list[Notice]:
    """Warn if the slope between 15 and 80 % of yield changes and changes back, which neither a toe nor a knee does."""
    edges = np.searchsorted(np.maximum.accumulate(stress), np.linspace(0.15, 0.8, 9) * yield_stress)
    count = np.diff(edges)
    if count.min() < 4:
        return []
    levels, strains = (np.add.reduceat(values[: edges[-1]], edges[:-1]) / count for values in (stress, strain))
    rise = np.diff(levels)
    if rise.min() <= 0:
        return []
    compliance = np.diff(strains) / rise
    least = KINK * statistics.median(compliance) + 8 * strain_noise / (count.min() ** 0.5 * rise.min())
    kink = compliance - np.maximum(np.minimum.accumulate(compliance), np.minimum.accumulate(compliance[::-1])[::-1])
    kink[2:-2] = np.maximum(kink[2:-2], np.minimum(compliance[:-4], compliance[4:]) - compliance[2:-2])
    if kink.max() <= least:
        return []
    where = in_both_systems(round(float(levels[kink.argmax()]), -1), "stress")
    detail = f"The elastic part has a kink near {where}, as when an extensometer slips. The modulus is doubtful."
    return [Notice("elastic_kink", detail)]
