"""What follows from a mill cert's values. A pack is a mapping in stored units; any value may be missing."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any, Literal

from scipy import stats

from fits.methods.conformance.checks import LOAD_OF_STRESS
from fits.methods.curves.power import PowerCurve, mattock_constants
from tendonbase.notices import InputError, Notice
from tendonbase.units import KSI, in_both_systems

Pack = Mapping[str, Any]

# As quoted by Chen (2016), chapter 2.
USUAL_MODULUS = {"strand": 28_500 * KSI, "wire": 29_000 * KSI}
STRAND_K = 1.04
COMPARED = ("area", "diameter", "modulus", "yield_strength", "tensile_strength", "load_at_1_percent", "breaking_load")
MIN_HISTORY_HEATS = 5
HISTORY_COVERAGE = 0.99
# Certs round their figures, so heats can look identical. Scatter is never taken as less than this share of the mean.
MIN_RELATIVE_SCATTER = 0.002


def pack_stress(pack: Pack, name: str, area: float | None) -> float | None:
    """`tensile_strength` or `yield_strength` in MPa: the load over the area, else the stress that the cert states."""
    load = pack.get(LOAD_OF_STRESS[name])
    return 1000 * load / area if load and area else pack.get(name)


@dataclass(frozen=True)
class CertConstants:
    """The power formula and the assumptions behind it, or else `reason`."""

    curve: PowerCurve | None
    assumptions: tuple[str, ...]
    reason: str | None = None


def constants_from_pack(pack: Pack, *, kind: str = "strand", nominal_area: float | None = None) -> CertConstants:
    """Mattock's procedure (Skogman et al. 1988) with a cert's values in place of a measured curve."""
    if kind == "bar":
        return CertConstants(None, (), "A bar's yield is taken at 0.7 % strain, which a cert does not give.")
    assumptions = []
    area, modulus = pack.get("area") or nominal_area, pack.get("modulus")
    if area and any(pack.get(load) for load in LOAD_OF_STRESS.values()):
        basis = "the pack's area" if pack.get("area") else "the nominal area, as the cert gives none"
        assumptions.append(f"Stresses are loads over {basis}: {in_both_systems(area, 'area')}.")
    if not modulus:
        modulus = USUAL_MODULUS[kind]
        assumptions.append(f"The cert gives no modulus; the usual {in_both_systems(modulus, 'stress')} is assumed.")
    at_1_percent, strength = pack_stress(pack, "yield_strength", area), pack_stress(pack, "tensile_strength", area)
    elongation = pack.get("elongation_percent")
    if not (at_1_percent and strength and elongation):
        needed = {
            "the load at 1 % with an area, or the stress at 1 % (a proof stress is not the same)": at_1_percent,
            "the breaking load with an area, or the tensile strength": strength,
            "the elongation": elongation,
        }
        missing = [words for words, value in needed.items() if not value]
        return CertConstants(None, (), f"The constants need {'; '.join(missing)}.")

    assumptions += [
        "Yield is the stress at 1 % total strain.",
        "The cert's elongation is taken as the strain at tensile strength.",
        f"K = {STRAND_K}, the value for strand when no curve exists.",
    ]
    if kind != "strand":
        assumptions.append("K was not derived for wire, so the knee is less certain than it is for strand.")
    try:
        curve = mattock_constants(modulus, at_1_percent, strength, elongation / 100, STRAND_K)
    except InputError as error:
        return CertConstants(None, tuple(assumptions), error.detail)
    return CertConstants(curve, tuple(assumptions))


@dataclass(frozen=True)
class Difference:
    """Means of a cert's packs and of the tests. `difference_percent` is negative where the tests are lower."""

    property: str
    cert: float
    tested: float
    packs: int
    tests: int
    difference_percent: float


def compare_with_tests(packs: Sequence[Pack], tests: Sequence[Pack]) -> tuple[Difference, ...]:
    """100 (tested − cert) / cert for each property that both sides give (Chen 2016, Table 3.2, there unsigned).

    Give the packs and the tests of one heat. Each side's stresses rest on its own area, so loads are compared too.
    """
    differences = []
    for name in COMPARED:
        certified = [value for pack in packs if (value := _comparable(pack, name))]
        tested = [value for test in tests if (value := _comparable(test, name))]
        if certified and tested:
            cert, test = fmean(certified), fmean(tested)
            differences.append(Difference(name, cert, test, len(certified), len(tested), 100 * (test - cert) / cert))
    return tuple(differences)


def _comparable(values: Pack, name: str) -> float | None:
    area = values.get("area")
    if name in LOAD_OF_STRESS:
        return pack_stress(values, name, area)
    for stress, load in LOAD_OF_STRESS.items():
        if name == load and not values.get(load) and values.get(stress) and area:
            return values[stress] * area / 1000
    return values.get(name)


@dataclass(frozen=True)
class HeatStanding:
    status: Literal["within", "below", "above", "too_little_history"]
    heat_mean: float
    history_heats: int
    history_mean: float | None = None
    lower: float | None = None
    upper: float | None = None

    @property
    def outside(self) -> bool:
        return self.status in ("below", "above")


def heat_standings(means: Sequence[float]) -> list[HeatStanding]:
    """Whether each heat's mean of one property lies in the 99 % prediction interval of the other heats' means.

    The interval is m ± t(0.995; n − 1) s √(1 + 1/n). Packs of a heat are not independent, so each heat counts once.
    Give one manufacturer's heats of one product.
    """
    n = len(means) - 1
    if n < MIN_HISTORY_HEATS:
        return [HeatStanding("too_little_history", mean, n) for mean in means]
    factor = float(stats.t.ppf((1 + HISTORY_COVERAGE) / 2, n - 1)) * math.sqrt(1 + 1 / n)
    overall = fmean(means)
    squares = math.fsum((mean - overall) ** 2 for mean in means)
    standings = []
    for mean in means:
        # The mean and the sum of squares with this heat taken out.
        centre = overall - (mean - overall) / n
        rest = max(squares - (mean - overall) * (mean - centre), 0.0)
        reach = factor * max(math.sqrt(rest / (n - 1)), MIN_RELATIVE_SCATTER * abs(centre))
        low, high = centre - reach, centre + reach
        standings.append(
            HeatStanding("below" if mean < low else "above" if mean > high else "within", mean, n, centre, low, high)
        )
    return standings


@dataclass(frozen=True)
class BedElongation:
    """`elongation` in mm, from the initial force to the final one; `stress` in MPa at the final force."""

    elongation: float
    stress: float
    warnings: tuple[Notice, ...]


def bed_elongation(pack: Pack, force: float, length: float, initial_force: float = 0.0) -> BedElongation:
    """Δ = P L / (A E), in kN and mm. Seating, slip, abutment movement and temperature are not included."""
    area, modulus = pack.get("area"), pack.get("modulus")
    if not area or not modulus:
        missing = " or ".join(name for name in ("area", "modulus") if not pack.get(name))
        raise InputError("missing_value", f"The cert gives no {missing} for this pack, so PL/AE is unknown.", "pack")
    for name, value in (("force", force), ("length", length)):
        if not 0 < value < 1e9:
            raise InputError("out_of_range", f"The {name} must be a finite number above zero.", name)
    if not 0 <= initial_force < force:
        raise InputError(
            "out_of_range", "The initial force must be zero or more, and under the force.", "initial_force"
        )
    stress = 1000 * force / area
    strength, yield_stress = pack_stress(pack, "tensile_strength", area), pack_stress(pack, "yield_strength", area)
    if strength and stress >= strength:
        raise InputError(
            "beyond_breaking_load",
            f"A force of {in_both_systems(force, 'force')} would break this pack, which holds "
            f"{in_both_systems(strength * area / 1000, 'force')}. Give the force of one strand, and check its unit.",
            "force",
        )
    elastic_limit = 0.9 * yield_stress if yield_stress else 0.8 * strength if strength else 0.0075 * modulus
    warnings = []
    if stress > elastic_limit:
        detail = (
            f"The stress, {in_both_systems(stress, 'stress')}, is beyond the elastic range, which ends near "
            f"{in_both_systems(elastic_limit, 'stress')}. The steel will stretch more than PL/AE says."
        )
        warnings.append(Notice("beyond_elastic_range", detail))
    return BedElongation(1000 * (force - initial_force) * length / (area * modulus), stress, tuple(warnings))
