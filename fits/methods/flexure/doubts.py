"""What an engineer should know before relying on a computed strength."""

from collections.abc import Iterator, Sequence

from fits.methods.flexure.block import BLOCK_STRESS_RATIO
from fits.methods.flexure.equilibrium import State
from fits.methods.flexure.section import Section
from fits.methods.flexure.steel import ASSUMED_LOSS, SteelLayer
from tendonbase.notices import Notice
from tendonbase.units import in_both_systems

# Limits on the net tensile strain of prestressed sections (ACI 318 since 2002).
TENSION_CONTROLLED = 0.005
COMPRESSION_CONTROLLED = 0.002
# ASTM A416's least elongation of strand, and the ultimate strain that Skogman et al. take for all tendons.
LEAST_ELONGATION = 0.035
USUAL_ULTIMATE_STRAIN = 0.05
# A steel curve that ends before this strain more likely ends with its data than with a fracture.
SHORTEST_FRACTURE_STRAIN = 0.03
USUAL_PRESTRESS_RATIO = (0.25, 0.80)
LOWEST_STEEL_MODULUS = 170_000.0
NOTABLE_DISPLACED_SHARE = 0.02


def doubts(section: Section, steel: Sequence[SteelLayer], state: State) -> Iterator[Notice]:
    any_prestress = any(layer.prestressed for layer in steel)
    for index, (layer, strain) in enumerate(zip(steel, state.strains, strict=True)):
        name = f"steel.{index}"
        yield from _strain_range(name, layer, strain)
        if layer.prestressed:
            yield from _prestress(name, layer)
        if layer.effective_prestress is None and (not any_prestress or layer.curve.modulus < LOWEST_STEEL_MODULUS):
            yield from _assumed_loss(name, layer, strain)
    yield from _ductility(net_tensile_strain(steel, state))
    yield from _displaced_concrete(section, steel, state)


def net_tensile_strain(steel: Sequence[SteelLayer], state: State) -> float:
    """εt: the strain at the deepest layer, without prestress."""
    return state.block.flexural_strain(max(layer.depth for layer in steel))


def _strain_range(name: str, layer: SteelLayer, strain: float) -> Iterator[Notice]:
    curve = layer.curve
    end, brittle = curve.ultimate_strain, curve.yield_strength is None
    reaches = f"{name} reaches a strain of {strain:.4f}"
    too_high = "It would rupture before the concrete crushes, and the moment given may not be reached."
    if end is not None and abs(strain) > end:
        if strain > 0 and layer.curve_ends_with_data and end >= SHORTEST_FRACTURE_STRAIN:
            yield Notice(
                "tendon_rupture",
                f"{reaches}, past {end:.4f}, the last strain that its curve was fitted to. That is not necessarily "
                "where the steel breaks, but it may rupture before the concrete crushes, short of the moment given.",
            )
        elif layer.curve_ends_with_data:
            yield Notice(
                "beyond_valid_range",
                f"{reaches}, past {end:.4f}, the last strain that its curve was fitted to. That is not necessarily "
                "where the steel breaks, but the stress is not backed by data and rupture cannot be ruled out.",
            )
        elif strain > 0 and (brittle or end >= SHORTEST_FRACTURE_STRAIN):
            yield Notice("tendon_rupture", f"{reaches}, past its ultimate strain of {end:.4f}. {too_high}")
        else:
            yield Notice(
                "beyond_valid_range",
                f"{reaches}, but its curve is supported only to {end:.4f}. Its stress is not backed by data, "
                "and rupture before the concrete crushes cannot be ruled out.",
            )
    elif brittle and curve.tensile_strength is not None and strain * curve.modulus >= curve.tensile_strength:
        yield Notice("tendon_rupture", f"{reaches}, which takes it to its tensile strength. {too_high}")
    elif brittle and end is None and curve.tensile_strength is None:
        yield Notice(
            "strength_unknown",
            f"The curve of {name} neither yields nor ends, so rupture is not checked. "
            f"Make sure that it can carry {in_both_systems(layer.stress(strain), 'stress')}.",
        )
    elif end is None and strain > USUAL_ULTIMATE_STRAIN:
        yield Notice(
            "tendon_rupture",
            f"{reaches}. Its curve gives no ultimate strain; {USUAL_ULTIMATE_STRAIN} is usual for prestressing steel. "
            "Unless it is more ductile, it would rupture before the concrete crushes.",
        )
    elif layer.prestressed and strain > LEAST_ELONGATION:
        yield Notice(
            "past_minimum_elongation",
            f"{reaches}, more than the {LEAST_ELONGATION} that ASTM A416 requires of strand. "
            "A tendon that only just conforms would break first.",
        )


def _prestress(name: str, layer: SteelLayer) -> Iterator[Notice]:
    stress, fpu, fpy = layer.decompression_stress, layer.curve.tensile_strength, layer.curve.yield_strength
    low, high = USUAL_PRESTRESS_RATIO
    found = f"{name} has an effective prestress of {in_both_systems(stress, 'stress')}"
    if (fpu and stress > high * fpu) or (fpy and stress > fpy):
        yield Notice(
            "high_prestress",
            f"{found}, above its yield strength or {high:.0%} of its tensile strength. Give the stress after losses.",
        )
    elif fpu and stress < low * fpu:
        yield Notice("low_prestress", f"{found}, under {low:.0%} of its tensile strength. Check the units.")


def _assumed_loss(name: str, layer: SteelLayer, strain: float) -> Iterator[Notice]:
    """Eq. 4 is meant for steel in a prestressed member; elsewhere, say so if it changes the stress by over 1 %."""
    without = layer.stress(strain + ASSUMED_LOSS / layer.curve.modulus)
    if abs(without - layer.stress(strain)) > 0.01 * abs(without):
        yield Notice(
            "assumed_loss",
            f"{name} is taken to have lost {in_both_systems(ASSUMED_LOSS, 'stress')} to creep and shrinkage, "
            "a figure meant for steel in a prestressed member, and that changes its stress. "
            "Give its effective_prestress, 0 if it has none, to leave this out.",
        )


def _ductility(strain: float) -> Iterator[Notice]:
    found = f"The net tensile strain at the deepest steel is {strain:.4f}"
    if strain <= COMPRESSION_CONTROLLED:
        yield Notice(
            "over_reinforced",
            f"{found}, not above {COMPRESSION_CONTROLLED}: the concrete crushes with little warning. "
            "Codes give such a section their lowest φ, or do not allow it.",
        )
    elif strain < TENSION_CONTROLLED:
        yield Notice("not_tension_controlled", f"{found}, under {TENSION_CONTROLLED}: codes reduce φ for it.")


def _displaced_concrete(section: Section, steel: Sequence[SteelLayer], state: State) -> Iterator[Notice]:
    displaced = sum(
        layer.area * BLOCK_STRESS_RATIO * band.concrete_strength
        for layer in steel
        for band in section.bands
        if band.top <= layer.depth < min(band.bottom, state.block.depth)
    )
    if displaced > NOTABLE_DISPLACED_SHARE * state.block.force:
        yield Notice(
            "displaced_concrete",
            f"Steel takes the place of {displaced / state.block.force:.1%} of the compression block. "
            "That concrete is not deducted, so the moment is slightly high.",
        )
