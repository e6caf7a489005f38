"""Closed formulas for the tendon stress fps (Skogman et al. 1988, Table 6 and Eq. 12). N, mm and MPa.

Each gives fps only. The block then follows from equilibrium, with tension bars at yield and compression bars at the
stress their strain gives.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fits.methods.flexure.block import BLOCK_STRESS_RATIO, CRUSHING_STRAIN, Block, beta1
from fits.methods.flexure.equilibrium import (
    NotApplicableError,
    State,
    balancing_block,
    block_for_force,
    steel_force,
    strains_at,
    stresses_at,
)
from fits.methods.flexure.reinforcement import ROUNDING, Reinforcement, reinforcement_of
from fits.methods.flexure.section import Section
from fits.methods.flexure.steel import SteelLayer, layer_name
from tendonbase.units import in_both_systems


@dataclass(frozen=True)
class Tee:
    """The top of a section read as a tee of one concrete: b wide down to hf, then bw wide down to `depth`."""

    fc: float
    b: float
    hf: float
    bw: float
    depth: float


def aci_318(section: Section, steel: Sequence[SteelLayer]) -> State:
    """ACI 318-83 Eq. 18-3: fps = fpu [1 − (γp / β₁) (ρp fpu / f′c + (d / dp) (ω − ω′))]."""
    r, top = reinforcement_of(steel), _top_as_tee(section)
    r.require_prestress(0.5 * r.fpu, "0.5 fpu")
    scale = top.b * r.dp * top.fc
    index = (r.aps * r.fpu + r.bar_tension) / scale
    # Compression bars count only if d′ ≤ 0.15 dp, and may not bring the index below 0.17.
    relief = sum(bars.force for bars in r.compression_bars if bars.depth <= 0.15 * r.dp) / scale
    index = min(index, max(index - relief, 0.17))
    fps = r.fpu * (1 - _gamma_p(r) / beta1(top.fc) * index)
    return _settle(section, steel, r, fps, top.hf, "one width and one concrete")


def mattock(section: Section, steel: Sequence[SteelLayer]) -> State:
    """Eq. 12: fps = fpu (1 − 0.85 γp cu / dp), where cu is the neutral axis depth with the tendons at fpu."""
    r = reinforcement_of(steel)
    r.require_prestress(0.5 * r.fpu, "0.5 fpu")

    def solve(bar_force: float) -> tuple[float, float]:
        cu = block_for_force(section, r.aps * r.fpu + bar_force).neutral_axis_depth
        return r.fpu * (1 - 0.85 * _gamma_p(r) * cu / r.dp), cu

    fc = section.bands[0].concrete_strength
    one_concrete = next((band.top for band in section.bands if band.concrete_strength != fc), section.height)
    return _settle(section, steel, r, _with_yielding_bars(r, solve), one_concrete, "one concrete")


def harajli_naaman(section: Section, steel: Sequence[SteelLayer]) -> State:
    """fps = fpu (1 − 0.3 cu / du), where du is the depth of the tensile force with the tendons at fpu."""
    r, top = reinforcement_of(steel), _top_as_tee(section)
    r.require_prestress(0.5 * r.fpu, "0.5 fpu")
    tendon_force = r.aps * r.fpu
    bar_moment = sum(bars.force * bars.depth for bars in r.tension_bars)
    du = (tendon_force * r.dp + bar_moment) / (tendon_force + r.bar_tension)

    def solve(force: float, per_depth: float) -> tuple[float, float]:
        cu = (tendon_force + force) / (per_depth + 0.3 * tendon_force / du)
        return r.fpu * (1 - 0.3 * cu / du), cu

    return _settle_tee(section, steel, r, top, solve)


def loov(section: Section, steel: Sequence[SteelLayer]) -> State:
    """fps = fpu (1 − k cst / dp) / (1 + k cpu / dp), with k = 2 (1.04 − fpy / fpu).

    Table 6 divides cst and cpu by dp twice; here they are lengths.
    """
    r, top = reinforcement_of(steel), _top_as_tee(section)
    r.require_prestress(0.6 * r.fpy, "0.6 fpy")
    k = 2 * (1.04 - r.fpy / r.fpu)

    def solve(force: float, per_depth: float) -> tuple[float, float]:
        cst, cpu = force / per_depth, r.aps * r.fpu / per_depth
        fps = r.fpu * (1 - k * cst / r.dp) / (1 + k * cpu / r.dp)
        return fps, cst + cpu * fps / r.fpu

    return _settle_tee(section, steel, r, top, solve)


def _gamma_p(r: Reinforcement) -> float:
    for least, gamma in ((0.90, 0.28), (0.85, 0.40), (0.80, 0.55)):
        if r.fpy / r.fpu >= least - ROUNDING:
            return gamma
    raise NotApplicableError(f"γp is defined for fpy / fpu of 0.80 or more; here it is {r.fpy / r.fpu:.3f}.")


def _with_yielding_bars(r: Reinforcement, solve: Callable[[float], tuple[float, float]]) -> float:
    """fps from `solve`, which turns As fy − A′s fy into (fps, c). Compression bars count only if they yield.

    That is Loov's condition 2, c > d′ / (1 − ε′y / εc). Leaving bars out lowers fps.
    """
    counted = sorted(r.compression_bars, key=lambda bars: bars.depth)
    while counted:
        relief = sum(bars.force for bars in counted)
        if relief < r.aps * r.fpu + r.bar_tension:
            fps, c = solve(r.bar_tension - relief)
            if all(c * (1 - bars.yield_strain / CRUSHING_STRAIN) > bars.depth for bars in counted):
                return fps
        counted.pop()
    return solve(r.bar_tension)[0]


def _settle_tee(
    section: Section,
    steel: Sequence[SteelLayer],
    r: Reinforcement,
    top: Tee,
    solve: Callable[[float, float], tuple[float, float]],
) -> State:
    """`solve` turns (As fy − A′s fy − Tf, 0.85 β₁ f′c bw) into (fps, c). It is tried as a rectangle first."""
    stress, beta = BLOCK_STRESS_RATIO * top.fc, beta1(top.fc)

    def rectangle_or_tee(bar_force: float) -> tuple[float, float]:
        fps, c = solve(bar_force, stress * beta * top.b)
        if beta * c <= top.hf:
            return fps, c
        return solve(bar_force - stress * (top.b - top.bw) * top.hf, stress * beta * top.bw)

    fps = _with_yielding_bars(r, rectangle_or_tee)
    return _settle(section, steel, r, fps, top.depth, "a rectangle or a tee of one concrete")


def _settle(
    section: Section, steel: Sequence[SteelLayer], r: Reinforcement, fps: float, deepest_block: float, needs: str
) -> State:
    """The state with the tendons at fps, once the conditions that depend on the block are met."""
    if fps < r.fse:
        raise NotApplicableError("There is so much steel that it gives a tendon stress below the effective prestress.")
    fixed = {index: fps for index, layer in enumerate(steel) if layer.prestressed}
    fixed |= {bars.index: bars.fy for bars in r.tension_bars}

    def stresses(block: Block) -> list[float]:
        return [fixed.get(i, stress) for i, stress in enumerate(stresses_at(steel, strains_at(steel, block)))]

    block = balancing_block(section, lambda trial: steel_force(steel, stresses(trial)))
    if block.depth > deepest_block:
        raise NotApplicableError(
            f"It needs a compression block of {needs}. The section is that to a depth of "
            f"{in_both_systems(deepest_block, 'length')}, and the block is deeper."
        )
    strains = strains_at(steel, block)
    for bars in r.tension_bars:
        if strains[bars.index] < bars.yield_strain:
            raise NotApplicableError(f"It takes tension bars at yield, and {layer_name(bars.index)} does not yield.")
    return State(block, strains, stresses(block))


def _top_as_tee(section: Section) -> Tee:
    fc = section.bands[0].concrete_strength
    steps: list[tuple[float, float]] = []  # (width, depth at which it ends)
    for band in section.bands:
        if band.concrete_strength != fc or not math.isclose(band.top_width, band.bottom_width, rel_tol=1e-6):
            break
        if steps and math.isclose(band.top_width, steps[-1][0], rel_tol=1e-6):
            steps.pop()
        steps.append((band.top_width, band.bottom))
    if not steps:
        raise NotApplicableError("It needs a constant width below the compression face, and this section tapers.")
    flange, web = steps[0], steps[:2][-1]
    return Tee(fc, *flange, *web)
