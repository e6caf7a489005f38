from dataclasses import replace

import pytest

from fits.methods import chen_equations as chen
from fits.methods.tables import published_table
from tendonbase.notices import InputError
from tendonbase.units import KSI

WIRES = {wire["wire"]: wire for wire in published_table("chen_wire_properties")}


def wire_values(name, stress_column):
    wire = WIRES[name]
    return *(float(wire[c]) * KSI for c in ("E_ksi", stress_column, "fpu_ksi")), float(
        wire["strain_at_fpu_percent"]
    ) / 100


@pytest.mark.parametrize("row", published_table("chen_power_constants"), ids=lambda row: row["wire"])
def test_the_printed_lines_give_the_regressed_power_constants(row):
    result = chen.wire_power_curve(*wire_values(row["wire"], "f_1pct_ksi"))
    for name, tolerance in (("K", 0.001), ("Q", 0.001), ("R", 0.002)):
        assert result.curve.constants[name] == pytest.approx(float(row[f"{name}_regressed"]), abs=tolerance)
    assert result.warnings == ()


@pytest.mark.parametrize("row", published_table("chen_pci_constants"), ids=lambda row: row["wire"])
def test_the_printed_lines_give_the_regressed_pci_constants(row):
    result = chen.wire_pci_curve(*wire_values(row["wire"], "f_1p5pct_ksi"))
    constants = result.curve.constants
    assert constants["a"] / KSI == pytest.approx(float(row["a_regressed_ksi"]), abs=0.0005)
    assert constants["b"] == pytest.approx(float(row["b_regressed"]), abs=0.0001)
    assert constants["f_star"] / KSI == pytest.approx(float(row["f_star_regressed_ksi"]), abs=0.03)
    assert result.warnings == ()


@pytest.mark.parametrize("row", published_table("chen_design_curves"), ids=lambda row: row["fpu_ksi"])
def test_a_grade_gives_chens_design_curves(row):
    grade = float(row["fpu_ksi"]) * KSI
    power, pci = chen.grade_power_curve(grade), chen.grade_pci_curve(grade)
    for name, tolerance in (("K", 0.0001), ("Q", 0.0001), ("R", 0.05)):
        assert power.curve.constants[name] == pytest.approx(float(row[name]), abs=tolerance)
    constants = pci.curve.constants
    assert constants["limit_strain"] == float(row["pci_limit_strain"])
    assert constants["a"] / KSI == pytest.approx(float(row["pci_a_ksi"]), abs=0.001)
    assert constants["f_star"] / KSI == pytest.approx(float(row["pci_f_star_corrected_ksi"]), abs=0.02)
    assert power.warnings == pci.warnings == ()


@pytest.mark.parametrize("calculate", [chen.grade_power_curve, chen.grade_pci_curve])
def test_a_grade_outside_chens_range_gets_a_warning(calculate):
    (warning,) = calculate(240 * KSI).warnings
    assert warning.code == "outside_regression_range"
    assert "(250 ksi)" in warning.detail


@pytest.mark.parametrize("calculate", [chen.grade_power_curve, chen.grade_pci_curve])
@pytest.mark.parametrize("grade", [270, 400 * KSI, 0, float("nan")])
def test_a_grade_that_gives_no_curve_is_refused(calculate, grade):
    with pytest.raises(InputError) as caught:
        calculate(grade)
    assert caught.value.field == "grade"


def test_a_regressed_curve_that_misses_the_wires_yield_says_so():
    result = chen.wire_power_curve(31500 * KSI, 228 * KSI, 265 * KSI, 0.05)
    assert {"outside_regression_range", "misses_key_point"} == {warning.code for warning in result.warnings}


@pytest.mark.parametrize("calculate", [chen.wire_power_curve, chen.wire_pci_curve])
def test_yield_above_strength_is_refused(calculate):
    with pytest.raises(InputError, match="below the tensile strength"):
        calculate(200_000, 1900, 1860, 0.05)


def test_other_lines_give_other_curves():
    lines = replace(chen.PRINTED, yield_from_f4=chen.Line(0.9, 0.0), knee_from_f4=chen.Line(0.945, 0.0))
    constants = chen.grade_power_curve(1860, lines).curve.constants
    assert (constants["fpy"], constants["K"]) == pytest.approx((1674, 1.05))
