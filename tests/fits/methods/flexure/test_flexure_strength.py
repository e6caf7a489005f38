"""Inches, ksi and kip·ft, as in Skogman, Tadros and Grasmick (1988)."""

import math
from dataclasses import replace

import pytest

from fits.methods.curves import build_curve
from fits.methods.flexure import (
    METHODS,
    Layer,
    SteelLayer,
    compare_curves,
    compare_methods,
    flexural_strength,
    layered_section,
    shape_section,
)
from fits.methods.published import published_curve
from tendonbase.notices import InputError
from tendonbase.units import INCH, KSI, US

KIP_FT = US.factor("moment")
LOW_RELAXATION = published_curve("skogman-1988/270-strand-0.90").curve
STRESS_RELIEVED = published_curve("skogman-1988/270-strand-0.85").curve
DEVALAPURA = published_curve("devalapura-1992/270-strand-0.90").curve
GRADE_60 = build_curve("elastic_plastic", {"E": 29000 * KSI, "fy": 60 * KSI})
FORMULAS = ["aci_318", "mattock", "harajli_naaman", "loov"]


def section(*layers):
    return layered_section([Layer(width * INCH, height * INCH, fc * KSI) for width, height, fc in layers])


def steel(area, depth, curve=LOW_RELAXATION, fse=None):
    return SteelLayer(area * INCH**2, depth * INCH, curve, None if fse is None else fse * KSI)


def codes(result):
    return {notice.code for notice in result.warnings}


BEAM = section((16, 36, 5))
TENDON = steel(0.918, 34, fse=162)
EXAMPLE_1 = section((56, 2.5, 4), (16, 36, 5)), [steel(3.06, 35.8, fse=162), steel(0.612, 34.5)]
EXAMPLE_2 = BEAM, [steel(0.918, 34, STRESS_RELIEVED, 150), steel(1.2, 33.5, GRADE_60)]
HOLLOW_CORE = section((48, 8, 5)), [steel(0.918, 7, DEVALAPURA, 162)]


@pytest.mark.parametrize(
    ("case", "method", "stresses", "moment"),
    [
        (EXAMPLE_1, "strain_compatibility", [253.41, 173.23], 2383),
        # The paper's 169.28 comes from rounding β₁ to 0.83.
        (EXAMPLE_1, "one_cycle", [253.23, 168.2], 2377),
        (EXAMPLE_2, "strain_compatibility", [247.91, 60], 791),
        (EXAMPLE_2, "one_cycle", [248.80, 60], 793),
        (EXAMPLE_2, "aci_318", [254.11, 60], 805),
        # On a rectangle Mattock's form is the ACI equation.
        (EXAMPLE_2, "mattock", [254.11, 60], 805),
        (EXAMPLE_2, "harajli_naaman", [256.50, 60], 810),
        (EXAMPLE_2, "loov", [253.12, 60], 802.6),
        (HOLLOW_CORE, "strain_compatibility", [260.5], 127.8),
    ],
)
def test_worked_examples_are_reproduced(case, method, stresses, moment):
    result = flexural_strength(*case, method)
    assert [layer.stress / KSI for layer in result.steel] == pytest.approx(stresses, rel=0.001)
    assert result.nominal_moment / KIP_FT == pytest.approx(moment, rel=0.001)
    assert sum(layer.force for layer in result.steel) == pytest.approx(result.concrete_force)
    assert not result.warnings


def test_depths_match_the_worked_examples():
    assert flexural_strength(*EXAMPLE_1, "one_cycle").block_depth / INCH == pytest.approx(8.42, abs=0.02)
    assert flexural_strength(*EXAMPLE_2, "harajli_naaman").neutral_axis_depth / INCH == pytest.approx(5.65, abs=0.005)


def test_cores_below_the_block_do_not_change_the_strength():
    dimensions = {"width": 48 * INCH, "height": 8 * INCH, "core_count": 6, "core_diameter": 5.5 * INCH}
    slab = shape_section("hollow_core", dimensions, 5 * KSI)
    results = compare_methods(slab, HOLLOW_CORE[1])
    assert results[0].nominal_moment / KIP_FT == pytest.approx(127.8, rel=0.001)
    assert all(result.applicable for result in results)


def test_side_by_side_gives_no_number_where_the_paper_says_not_applicable():
    results = compare_methods(*EXAMPLE_1)
    assert [result.method for result in results] == list(METHODS)
    assert [result.method for result in results if not result.applicable] == FORMULAS
    assert results[1].difference_percent == pytest.approx(100 * (2377 / 2383 - 1), abs=0.1)
    for result in results:
        assert "bonded, fully developed" in result.basis
        assert "φ" in result.basis
    for result in results[2:]:
        assert (result.nominal_moment, result.steel) == (None, ())
        assert "steel layer 2" in result.reason


def test_a_doubly_reinforced_beam_matches_the_hand_calculation():
    result = flexural_strength(BEAM, [steel(12, 32, GRADE_60), steel(2, 2.5, GRADE_60)])
    a = (720 - 120) / (0.85 * 5 * 16)
    assert result.nominal_moment / KIP_FT == pytest.approx((600 * (32 - a / 2) + 120 * 29.5) / 12)
    assert result.steel[1].stress / KSI == pytest.approx(-60)


def test_the_25_ksi_rule_applies_unless_a_prestress_is_given():
    bars, tendon = steel(0.4, 3, GRADE_60), replace(TENDON, effective_prestress=None, initial_prestress=187 * KSI)
    result = flexural_strength(BEAM, [tendon, bars, replace(bars, effective_prestress=0)])
    assert [layer.decompression_strain for layer in result.steel] == pytest.approx([162 / 28000, -25 / 29000, 0])


def test_tee_formulas_match_the_hand_calculation():
    results = compare_methods(section((48, 2, 5), (8, 34, 5)), [steel(2.5, 32, fse=162)], FORMULAS)
    aci, mattock, harajli, loov = results
    web, overhang = 0.85 * 5 * 0.8 * 8, 0.85 * 5 * 40 * 2
    assert not aci.applicable
    assert mattock.steel[0].stress / KSI == pytest.approx(270 * (1 - 0.85 * 0.28 * (675 - overhang) / web / 32))
    assert harajli.steel[0].stress / KSI == pytest.approx(270 * (1 - 0.3 * (675 - overhang) / (web * 32 + 0.3 * 675)))
    k = 0.28 / (web * 32)
    assert loov.steel[0].stress / KSI == pytest.approx(270 * (1 + k * overhang) / (1 + k * 675))


@pytest.mark.parametrize(
    ("tendons", "bars", "depth", "index"),
    [(3, 2, 2, (810 - 120) / 2720), (2, 3, 2, 0.17), (1, 2, 2, 270 / 2720), (3, 2, 6, 810 / 2720)],
)
def test_aci_counts_compression_bars_only_within_its_limits(tendons, bars, depth, index):
    result = flexural_strength(BEAM, [steel(tendons, 34, fse=162), steel(bars, depth, GRADE_60)], "aci_318")
    assert result.steel[0].stress / KSI == pytest.approx(270 * (1 - 0.28 / 0.8 * index))


@pytest.mark.parametrize(("depth", "relief"), [(2, 120), (6, 0)])
def test_loov_counts_compression_bars_only_if_they_yield(depth, relief):
    result = flexural_strength(BEAM, [steel(3, 34, fse=162), steel(2, depth, GRADE_60)], "loov")
    k = 0.28 / (54.4 * 34)
    assert result.steel[0].stress / KSI == pytest.approx(270 * (1 + k * relief) / (1 + k * 810))


@pytest.mark.parametrize("method", FORMULAS)
@pytest.mark.parametrize(
    ("concrete", "layers", "words"),
    [
        (BEAM, [steel(0.918, 34, fse=100)], "effective prestress of at least"),
        (BEAM, [steel(3, 34, GRADE_60)], "has none"),
        (BEAM, [TENDON, steel(0.3, 2, fse=162)], "tension zone"),
        (BEAM, [TENDON, EXAMPLE_2[1][0]], "one kind of tendon"),
        (BEAM, [steel(3, 34, fse=162), steel(1, 19, GRADE_60)], "does not yield"),
        (EXAMPLE_1[0], EXAMPLE_1[1][:1], "one concrete"),
        (BEAM, [steel(1, 34, build_curve("linear", {"E": 150000}), 150)], "no tensile strength"),
    ],
)
def test_a_formula_outside_its_conditions_says_why(method, concrete, layers, words):
    result = flexural_strength(concrete, layers, method)
    assert result.nominal_moment is None
    assert words in result.reason


@pytest.mark.parametrize("method", METHODS)
def test_every_method_warns_of_a_tendon_that_would_rupture(method):
    assert "tendon_rupture" in codes(flexural_strength(section((96, 36, 5)), [TENDON], method))


@pytest.mark.parametrize(
    ("layer", "code"),
    [
        (steel(0.55, 34, fse=162), "past_minimum_elongation"),
        (replace(TENDON, curve=replace(LOW_RELAXATION, ultimate_strain=0.015)), "beyond_valid_range"),
        (replace(TENDON, curve=build_curve("linear", {"E": 150000, "ultimate_strain": 0.016})), "tendon_rupture"),
        (replace(TENDON, curve=build_curve("linear", {"E": 150000})), "strength_unknown"),
        (steel(3.5, 34, fse=162), "not_tension_controlled"),
        (steel(7, 34, fse=162), "over_reinforced"),
        (steel(0.918, 34, fse=230), "high_prestress"),
        (replace(TENDON, effective_prestress=162), "low_prestress"),
        (steel(2.5, 34), "assumed_loss"),
        (steel(0.5, 12, fse=162), "steel_in_upper_half"),
    ],
)
def test_doubtful_sections_are_flagged(layer, code):
    assert codes(flexural_strength(BEAM, [layer])) == {code}


def test_a_lightly_pulled_top_strand_is_not_doubted():
    assert not flexural_strength(BEAM, [TENDON, steel(0.306, 2, fse=45)]).warnings


def test_a_brittle_tendon_carries_no_more_than_its_strength():
    cfrp = build_curve("linear", {"E": 22000 * KSI, "ultimate_strain": 0.016})
    result = flexural_strength(section((120, 24, 5)), [steel(0.9, 20, cfrp, 180)])
    force = 0.9 * 22000 * 0.016
    assert result.nominal_moment / KIP_FT == pytest.approx(force * (20 - force / (0.85 * 5 * 120) / 2) / 12)
    assert codes(result) == {"tendon_rupture"}


@pytest.mark.parametrize(("fy", "expected"), [(60, set()), (80, {"not_tension_controlled"})])
def test_stronger_bars_need_more_strain_to_control(fy, expected):
    bars = build_curve("elastic_plastic", {"E": 29000 * KSI, "fy": fy * KSI})
    result = flexural_strength(BEAM, [steel(0.85 * 5 * 16 * 0.8 * 12 / fy, 33.6, bars)])
    assert result.net_tensile_strain == pytest.approx(0.003 * (33.6 / 12 - 1))
    assert codes(result) == expected


def test_heavy_compression_steel_and_a_poor_approximation_are_flagged():
    assert "displaced_concrete" in codes(flexural_strength(BEAM, [steel(3, 34, fse=162), steel(5, 2, GRADE_60)]))
    heavy = flexural_strength(BEAM, [steel(7, 34, fse=162)], "one_cycle")
    assert "differs_from_strain_compatibility" in codes(heavy)


def test_a_better_curve_shows_its_worth():
    comparison = compare_curves(HOLLOW_CORE[0], [steel(0.918, 7, fse=162)], DEVALAPURA)
    assert comparison.alternative.nominal_moment / KIP_FT == pytest.approx(127.8, rel=0.001)
    assert 0 < comparison.gain_percent < 2


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"depth": 37 * INCH}, "steel.1.depth"),
        ({"depth": 0}, "steel.1.depth"),
        ({"depth": math.nan}, "steel.1.depth"),
        ({"x": 9 * INCH}, "steel.1.x"),
        ({"area": -1}, "steel.1.area"),
        ({"area": math.nan}, "steel.1.area"),
        ({"area": 1e6}, "steel.1.area"),
        ({"effective_prestress": 271 * KSI}, "steel.1.effective_prestress"),
        ({"effective_prestress": math.nan}, "steel.1.effective_prestress"),
        ({"effective_prestress": -1}, "steel.1.effective_prestress"),
        ({"initial_prestress": 1300}, "steel.1.initial_prestress"),
        ({"area": 40 * INCH**2}, "steel"),
    ],
)
def test_impossible_steel_is_refused_by_field(change, field):
    with pytest.raises(InputError) as error:
        flexural_strength(BEAM, [TENDON, replace(TENDON, **change)])
    assert error.value.field == field


def test_steel_in_a_void_no_steel_and_an_unknown_method_are_refused():
    walls = {"width": 900, "height": 900, "web_width": 120, "top_thickness": 140, "bottom_thickness": 140}
    hollow = shape_section("box", walls, 40)
    assert flexural_strength(hollow, [replace(TENDON, depth=700, x=400)]).applicable
    for arguments, field in (
        ((hollow, [replace(TENDON, depth=700, x=0)]), "steel.0.x"),
        ((BEAM, []), "steel"),
        ((BEAM, [TENDON], "guess"), "method"),
    ):
        with pytest.raises(InputError) as error:
            flexural_strength(*arguments)
        assert error.value.field == field
