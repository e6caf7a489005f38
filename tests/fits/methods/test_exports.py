import ast
import re

import numpy as np
import pytest

from fits.methods import exports
from fits.methods.curves import build_curve
from fits.methods.published import PUBLISHED
from tendonbase.notices import InputError
from tendonbase.units import KSI, SI, US
from tests.reference import reference_table

STRAND = PUBLISHED["devalapura-1992/270-strand-0.90"].curve
HANDBOOK = PUBLISHED["pci-handbook/270"].curve
BAR = build_curve("elastic_plastic", {"E": 200_000, "fy": 420})
CFRP = build_curve("linear", {"E": 150_000, "ultimate_strain": 0.016})
HOSTILE = 'x\nputs [pwd]\r*STEP\u2028 coding: utf-7 {"\x00 \\'


def code_lines(text, comment):
    return [line for line in text.splitlines() if line and not line.startswith(comment)]


def steel02_stress(script, strain):
    """On first loading, in plain powers as OpenSees computes it."""
    Fy, E0, b, R0 = map(float, script.text.splitlines()[-1].split()[3:7])
    ratio = strain * E0 / Fy
    return Fy * (b * ratio + (1 - b) * ratio / (1 + ratio**R0) ** (1 / R0))


def plastic_rows(curve, units):
    lines = exports.abaqus_plastic(curve, "steel", units).text.split("*PLASTIC\n")[1].splitlines()
    return np.loadtxt(lines, delimiter=",").T


@pytest.mark.parametrize("curve", [STRAND, HANDBOOK, BAR, CFRP], ids=lambda curve: curve.model)
def test_straight_lines_through_the_table_follow_the_curve(curve):
    table = exports.curve_table(curve, SI)
    strain = np.linspace(1e-5, table.strain[-1], 7001)
    assert np.interp(strain, table.strain, table.stress) == pytest.approx(curve.stress(strain), rel=0.0005)
    assert len(table.strain) < 150


def test_a_table_at_given_strains_is_in_the_asked_units_and_warns_past_the_end():
    table = exports.curve_table(STRAND, US, [0.017, 0.06])
    assert table.stress == pytest.approx([260.5, 270], abs=0.05)
    assert (table.stress_unit, table.warnings[0].code) == ("ksi", "beyond_valid_range")


def test_an_assumed_end_is_declared():
    assert exports.curve_table(HANDBOOK, SI).warnings[0].code == "assumed_ultimate_strain"


def test_the_steel02_arguments_give_the_stresses_that_opensees_computed():
    script = exports.opensees_tcl(STRAND, "strand", US, tag=7)
    (command,) = code_lines(script.text, "#")
    assert command.startswith("uniaxialMaterial Steel02 7 ")
    for row in reference_table("opensees_steel02_270.csv"):
        assert steel02_stress(script, float(row["strain"])) == pytest.approx(float(row["steel02_ksi"]), abs=1e-5)
    assert "no cap at fpu and no rupture" in script.text
    assert "passes fpu at a strain of 0.027" in script.text


def test_the_python_script_makes_the_same_material_as_the_tcl_one():
    call = ast.parse(exports.opensees_python(STRAND, "strand", SI).text).body[-1].value
    (command,) = code_lines(exports.opensees_tcl(STRAND, "strand", SI).text, "#")
    assert [argument.value for argument in call.args] == ["Steel02", *map(float, command.split()[2:])]


@pytest.mark.parametrize(
    "curve",
    [
        BAR,
        build_curve("bilinear", {"E": 196_500, "fy": 1675, "Eh": 8000, "fpu": 1860}),
        build_curve("menegotto_pinto", {"E": 200_000, "fy": 420, "b": 0.01, "R": 500}),
        PUBLISHED["pci-handbook-1985/250"].curve,
    ],
    ids=lambda curve: curve.model,
)
def test_a_stand_in_does_not_overflow_in_steel02_and_is_as_close_as_it_says(curve):
    script = exports.opensees_tcl(curve, "steel", SI)
    strain = np.linspace(1e-5, 0.035, 20_000)
    with np.errstate(over="raise"):
        error = 100 * np.abs(steel02_stress(script, strain) / curve.stress(strain) - 1).max()
        assert steel02_stress(script, np.array(0.5)) > 0
    assert float(re.search(r"within ([\d.]+) %", script.warnings[-1].detail)[1]) == pytest.approx(error, abs=0.03)


def test_steel02_refuses_a_curve_that_it_cannot_follow():
    humped = build_curve("tabulated", {"strain": [0.002, 0.02, 0.03], "stress": [400, 400, 700]})
    for curve in (CFRP, humped):
        with pytest.raises(InputError, match="cannot follow"):
            exports.opensees_tcl(curve, "steel", SI)


@pytest.mark.parametrize(
    ("export", "comment"), [(exports.opensees_tcl, "#"), (exports.opensees_python, "#"), (exports.abaqus_plastic, "**")]
)
def test_a_hostile_name_stays_a_comment(export, comment):
    text = export(STRAND, HOSTILE, SI).text
    assert code_lines(text, comment) == code_lines(export(STRAND, "plain", SI).text, comment)
    assert text.isascii()
    assert not any(mark in text for mark in ("\\", "{", "\x00", "coding:"))


@pytest.mark.parametrize("key", ["devalapura-1992/270-strand-0.90", "pci-handbook-1985/270", "chen-2016/WB-pci"])
def test_the_abaqus_table_starts_at_zero_rises_and_lies_on_the_curve(key):
    curve = PUBLISHED[key].curve
    stress, plastic = plastic_rows(curve, US)
    assert plastic[0] == 0
    assert (np.diff(plastic) > 0).all()
    strain = np.expm1(plastic + stress * KSI / curve.modulus)
    assert (stress * KSI / (1 + strain))[2:] == pytest.approx(curve.stress(strain)[2:], rel=1e-5)


def test_an_abaqus_material_well_below_its_curve_says_by_how_much():
    # The handbook's curve is elastic to 0.0086, where Abaqus gives E ln(1.0086) / 1.0086: 1.3 % less than 0.0086 E.
    script = exports.abaqus_plastic(HANDBOOK, "steel", US)
    assert (
        "** WARNING (below_curve): This material is about 1.3 % below the curve near a strain of 0.0086." in script.text
    )


def test_an_abaqus_material_close_to_its_curve_has_no_warning():
    assert exports.abaqus_plastic(STRAND, "steel", US).warnings == ()


def test_the_abaqus_table_ends_at_the_true_tensile_strength():
    stress, plastic = plastic_rows(STRAND, US)
    assert (stress[-1], plastic[-1]) == pytest.approx((283.5, np.log(1.05) - 283.5 / 28500))


def test_an_elastic_curve_has_no_plastic_table():
    with pytest.raises(InputError, match="stays elastic"):
        exports.abaqus_plastic(CFRP, "cfrp", SI)


def test_concreteproperties_reads_the_strand_profile():
    profiles = pytest.importorskip("concreteproperties.stress_strain_profile")
    points = exports.strand_profile(STRAND, US)
    profile = profiles.StrandProfile(points.strains, points.stresses, points.yield_strength)
    assert profile.get_elastic_modulus() == pytest.approx(28500, rel=1e-4)
    assert profile.get_stress(-0.017) == pytest.approx(-260.5, abs=0.05)
    assert profile.get_strain(162) == pytest.approx(STRAND.strain_at(162 * KSI), rel=0.001)
    assert (profile.get_yield_strength(), profile.get_tensile_strength()) == pytest.approx((243, -270))
    assert profile.get_ultimate_tensile_strain() == -0.05
