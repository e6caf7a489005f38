"""What an engineer should know before relying on a computed strength."""

from collections.abc import Iterator, Sequence

from fits.methods.curves.base import LEAST_ELONGATION, USUAL_ULTIMATE_STRAIN
from fits.methods.flexure.block import BLOCK_STRESS_RATIO
from fits.methods.flexure.equilibrium import State
from fits.methods.flexure.section import Section
from fits.methods.flexure.steel import ASSUMED_LOSS, SteelLayer, in_tension_zone, layer_name
from tendonbase.notices import Notice
from tendonbase.units import KSI, in_both_systems

# ACI 318-19, 21.2.2: εty is 0.002 for prestressing steel, and fy / E for bars, which go up to grade 100.
TENDON_YIELD_STRAIN = 0.002
STRONGEST_BAR = 102 * KSI
TRANSITION_STRAIN = 0.003
# A steel curve that ends before this strain more likely ends with its data than with a fracture.
SHORTEST_FRACTURE_STRAIN = 0.03
USUAL_PRESTRESS_RATIO = (0.25, 0.80)
NOTABLE_DISPLACED_SHARE = 0.02


def doubts(section: Section, steel: Sequence[SteelLayer], state: State) -> Iterator[Notice]:
    if max(layer.depth for layer in steel) < section.height / 2:
        detail = "All the steel lies in the upper half of the section. Depths are measured down from the top."
        yield Notice("steel_in_upper_half", detail)
    any_prestress = any(layer.prestressed for layer in steel)
    for index, (layer, in_tension) in enumerate(zip(steel, in_tension_zone(steel), strict=True)):
        name, strain = layer_name(index).capitalize(), state.strains[index]
        yield from _strain_range(name, layer, strain)
        if layer.prestressed:
            yield from _prestress(name, layer, in_tension)
        if layer.effective_prestress is None and (not any_prestress or layer.curve.yield_strength is None):
            yield from _assumed_loss(name, layer, strain)
    yield from _ductility(steel, state)
    yield from _displaced_concrete(section, steel, state)


def net_tensile_strain(steel: Sequence[SteelLayer], state: State) -> float:
    """εt: the strain at the deepest layer, without prestress."""
    return state.block.flexural_strain(max(layer.depth for layer in steel))


def _strain_range(name: str, layer: SteelLayer, strain: float) -> Iterator[Notice]:
    end, brittle = layer.curve.ultimate_strain, layer.curve.yield_strength is None
    reaches = f"{name} reaches a strain of {strain:.4f}"
    if end is not None and abs(strain) > end:
        fitted = layer.curve_ends_with_data
        where = "the last strain that its curve was fitted to" if fitted else "where its curve ends"
        found = f"{reaches}, past {end:.4f}, {where}. Its stress is held at the value there."
        if strain > 0 and (end >= SHORTEST_FRACTURE_STRAIN or (brittle and not fitted)):
            ruptures = f"It {'may' if fitted else 'would'} rupture before the concrete crushes"
            yield Notice("tendon_rupture", f"{found} {ruptures}, and the moment given may not be reached.")
        else:
            yield Notice("beyond_valid_range", f"{found} Rupture before the concrete crushes cannot be ruled out.")
    elif brittle and end is None:
        yield Notice(
            "strength_unknown",
            f"{name} has a curve that neither yields nor ends, so rupture is not checked. The moment holds only "
            f"if it can carry {in_both_systems(layer.stress(strain), 'stress')}. Give its ultimate strain.",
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


def _prestress(name: str, layer: SteelLayer, in_tension: bool) -> Iterator[Notice]:
    """Top strands are often pulled only lightly, so a low prestress is doubted in the tension zone alone."""
    stress, fpu, fpy = layer.decompression_stress, layer.curve.tensile_strength, layer.curve.yield_strength
    low, high = USUAL_PRESTRESS_RATIO
    found = f"{name} has an effective prestress of {in_both_systems(stress, 'stress')}"
    if (fpu and stress > high * fpu) or (fpy and stress > fpy):
        yield Notice(
            "high_prestress",
            f"{found}, above its yield strength or {high:.0%} of its tensile strength. Give the stress after losses.",
        )
    elif in_tension and fpu and stress < low * fpu:
        yield Notice("low_prestress", f"{found}, under {low:.0%} of its tensile strength. Check the units.")


def _assumed_loss(name: str, layer: SteelLayer, strain: float) -> Iterator[Notice]:
    """Eq. 4 is meant for steel in a prestressed member; elsewhere, say so if it changes the stress by over 1 %."""
    without = layer.stress(strain + ASSUMED_LOSS / layer.curve.modulus)
    if abs(without - layer.stress(strain)) > 0.01 * abs(without):
        yield Notice(
            "assumed_loss",
            f"{name} is taken to have lost {in_both_systems(ASSUMED_LOSS, 'stress')} to creep and shrinkage, "
            "a figure meant for steel in a prestressed member, and that changes its stress. "
            "Give its effective prestress, 0 if it has none, to leave this out.",
        )


def _ductility(steel: Sequence[SteelLayer], state: State) -> Iterator[Notice]:
    """ACI 318-19, Table 21.2.2: compression-controlled up to εty, and tension-controlled from εty + 0.003."""
    strain, deepest = net_tensile_strain(steel, state), max(layer.depth for layer in steel)
    low = max(_yield_strain(layer) for layer in steel if layer.depth == deepest)
    found = f"The net tensile strain at the deepest steel is {strain:.5f}"
    if strain <= low:
        yield Notice(
            "over_reinforced",
            f"{found}, not above {low:.3g}: the concrete crushes with little warning. "
            "ACI 318-19 gives such a section its lowest φ.",
        )
    elif strain < (high := low + TRANSITION_STRAIN):
        yield Notice("not_tension_controlled", f"{found}, under {high:.3g}: ACI 318-19 reduces φ for it.")


def _yield_strain(layer: SteelLayer) -> float:
    fy = layer.curve.yield_strength
    if layer.prestressed or fy is None or fy > STRONGEST_BAR:
        return TENDON_YIELD_STRAIN
    return fy / layer.curve.modulus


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
