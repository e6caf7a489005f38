"""Nominal flexural strength by any method, by all of them, or with another curve. Results are in kN and kN·m."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from fits.methods.curves.interface import StressStrainCurve
from fits.methods.flexure import equilibrium, formulas
from fits.methods.flexure.doubts import doubts, net_tensile_strain
from fits.methods.flexure.equilibrium import NotApplicableError, State, nominal_moment
from fits.methods.flexure.section import Section
from fits.methods.flexure.steel import SteelLayer, check_steel
from tendonbase.notices import InputError, Notice

BASIS = "For bonded, fully developed tendons only. The moment is nominal: no strength reduction factor φ is applied."
EXACT = "strain_compatibility"
# The paper's worked examples put every approximate method within 2.4 % of strain compatibility.
NOTABLE_DIFFERENCE_PERCENT = 3.0


@dataclass(frozen=True)
class Method:
    title: str
    solve: Callable[[Section, Sequence[SteelLayer]], State]


METHODS = {
    EXACT: Method("Strain compatibility", equilibrium.strain_compatibility),
    "one_cycle": Method("One cycle (Skogman, Tadros and Grasmick)", equilibrium.one_cycle),
    "aci_318": Method("ACI 318-83, Eq. 18-3", formulas.aci_318),
    "mattock": Method("Mattock's form of the ACI equation", formulas.mattock),
    "harajli_naaman": Method("Harajli and Naaman", formulas.harajli_naaman),
    "loov": Method("Loov (AASHTO)", formulas.loov),
}


@dataclass(frozen=True)
class LayerResult:
    """Tension is positive. `strain` includes `decompression_strain`."""

    area: float
    depth: float
    decompression_strain: float
    strain: float
    stress: float
    force: float


@dataclass(frozen=True)
class FlexuralStrength:
    """If the method's conditions fail, `reason` says why, `steel` is empty and every number is None.

    `difference_percent` is how far the moment lies above that by strain compatibility.
    """

    method: str
    applicable: bool
    reason: str | None = None
    nominal_moment: float | None = None
    neutral_axis_depth: float | None = None
    block_depth: float | None = None
    beta1: float | None = None
    concrete_force: float | None = None
    net_tensile_strain: float | None = None
    difference_percent: float | None = None
    steel: tuple[LayerResult, ...] = ()
    warnings: tuple[Notice, ...] = ()
    basis: str = BASIS


@dataclass(frozen=True)
class CurveComparison:
    """`gain_percent` is the alternative's moment over the baseline's; None if either has no moment."""

    baseline: FlexuralStrength
    alternative: FlexuralStrength
    gain_percent: float | None


def flexural_strength(section: Section, steel: Sequence[SteelLayer], method: str = EXACT) -> FlexuralStrength:
    """The sagging strength of a section: compression at the top, no axial load."""
    return compare_methods(section, steel, [method])[0]


def compare_methods(
    section: Section, steel: Sequence[SteelLayer], methods: Sequence[str] = tuple(METHODS)
) -> tuple[FlexuralStrength, ...]:
    """The methods side by side, in the order asked."""
    for method in methods:
        if method not in METHODS:
            raise InputError("unknown_method", f'There is no method "{method}". Use {", ".join(METHODS)}.', "method")
    check_steel(section, steel)
    try:
        exact = _solve(EXACT, section, steel)
    except NotApplicableError as error:
        detail = f"The section has no flexural strength to report. {error} Check the areas, depths and prestress."
        raise InputError("no_equilibrium", detail, "steel") from None
    return tuple(_result(method, section, steel, exact) for method in methods)


def compare_curves(
    section: Section,
    steel: Sequence[SteelLayer],
    curve: StressStrainCurve,
    method: str = EXACT,
    *,
    ends_with_data: bool = False,
) -> CurveComparison:
    """The section as given, and with `curve` in every prestressed layer at the same prestress."""
    baseline = flexural_strength(section, steel, method)
    if not any(layer.prestressed for layer in steel):
        raise InputError("no_tendons", "No layer is prestressed, so there is no tendon curve to replace.", "steel")
    swapped = [
        replace(layer, curve=curve, curve_ends_with_data=ends_with_data) if layer.prestressed else layer
        for layer in steel
    ]
    alternative = flexural_strength(section, swapped, method)
    before, after = baseline.nominal_moment, alternative.nominal_moment
    return CurveComparison(baseline, alternative, 100 * (after / before - 1) if before and after else None)


def _solve(method: str, section: Section, steel: Sequence[SteelLayer]) -> State:
    state = METHODS[method].solve(section, steel)
    if not nominal_moment(steel, state) > 0:
        raise NotApplicableError("The steel's pull lies above the concrete's thrust, so no sagging moment is resisted.")
    return state


def _result(method: str, section: Section, steel: Sequence[SteelLayer], exact: State) -> FlexuralStrength:
    try:
        state = exact if method == EXACT else _solve(method, section, steel)
    except NotApplicableError as error:
        reason = f"{METHODS[method].title} does not apply. {error} Use strain compatibility."
        return FlexuralStrength(method, applicable=False, reason=reason)
    moment = nominal_moment(steel, state)
    difference = 100 * (moment / nominal_moment(steel, exact) - 1)
    warnings = [*section.warnings, *doubts(section, steel, state)]
    # An approximation must not hide a rupture or a brittle failure that the exact strains show.
    raised = {notice.code for notice in warnings}
    warnings += [
        Notice(notice.code, f"By strain compatibility: {notice.detail}")
        for notice in doubts(section, steel, exact)
        if notice.code not in raised
    ]
    if abs(difference) > NOTABLE_DIFFERENCE_PERCENT:
        side = "above" if difference > 0 else "below"
        detail = f"This moment is {abs(difference):.1f} % {side} that by strain compatibility, which is more accurate."
        warnings.append(Notice("differs_from_strain_compatibility", detail))
    return FlexuralStrength(
        method,
        applicable=True,
        nominal_moment=moment / 1e6,
        neutral_axis_depth=state.block.neutral_axis_depth,
        block_depth=state.block.depth,
        beta1=state.block.beta1,
        concrete_force=state.block.force / 1e3,
        net_tensile_strain=net_tensile_strain(steel, state),
        difference_percent=difference,
        steel=tuple(
            LayerResult(layer.area, layer.depth, layer.decompression_strain, strain, stress, layer.area * stress / 1e3)
            for layer, strain, stress in zip(steel, state.strains, state.stresses, strict=True)
        ),
        warnings=tuple(warnings),
    )
