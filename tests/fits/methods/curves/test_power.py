import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fits.methods.curves import build_curve
from fits.methods.curves.power import mattock_constants, power_stress
from fits.methods.tables import published_table
from tendonbase.notices import InputError

STRAND = {"modulus": 28000, "yield_strength": 243, "tensile_strength": 270, "ultimate_strain": 0.05}
ABCD = {"A": 887, "B": 27613, "C": 112.4, "D": 7.36}


@pytest.mark.parametrize("row", published_table("skogman_table1"), ids=lambda row: row["steel"])
def test_mattocks_procedure_gives_skogmans_table_1(row):
    v = {name: float(value) for name, value in row.items() if name != "steel"}
    fpu = v["fpu_ksi"]
    curve = mattock_constants(v["E_ksi"], v["fpy_over_fpu"] * fpu, fpu, v["ultimate_strain"], v["K"], v["yield_strain"])
    assert curve.constants["Q"] == pytest.approx(v["Q"], abs=0.0001)
    assert curve.constants["R"] == pytest.approx(v["R"], abs=0.002)


@pytest.mark.parametrize("row", published_table("chen_power_constants"), ids=lambda row: row["wire"])
def test_mattocks_procedure_gives_chens_fitted_constants(row):
    wire = next(wire for wire in published_table("chen_wire_properties") if wire["wire"] == row["wire"])
    E, fpy, fpu, end = (float(wire[name]) for name in ("E_ksi", "f_1pct_ksi", "fpu_ksi", "strain_at_fpu_percent"))
    curve = mattock_constants(E, fpy, fpu, end / 100, float(row["K_fitted"]))
    assert curve.constants["Q"] == pytest.approx(float(row["Q_fitted"]), abs=0.0006)
    assert curve.constants["R"] == pytest.approx(float(row["R_fitted"]), abs=0.07)


@pytest.mark.parametrize(
    ("change", "code", "field"),
    [
        ({"yield_strength": 280}, "yield_above_strength", "yield_strength"),
        ({"modulus": 24000}, "yield_above_elastic_line", "yield_strength"),
        ({"K": 0.99}, "yield_above_hardening_line", "K"),
        ({"K": 1.2}, "knee_above_strength", "K"),
        ({"K": 1.04, "modulus": 28}, "strength_above_elastic_line", "modulus"),
        ({"ultimate_strain": 0.009}, "ultimate_before_yield", "ultimate_strain"),
        ({"ultimate_strain": 5}, "invalid_value", "ultimate_strain"),
        ({"modulus": math.nan}, "invalid_value", "modulus"),
        ({"tensile_strength": -1}, "invalid_value", "tensile_strength"),
    ],
)
def test_impossible_key_points_name_the_condition_and_the_field(change, code, field):
    with pytest.raises(InputError) as caught:
        mattock_constants(**STRAND | change)
    assert (caught.value.code, caught.value.field) == (code, field)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(strain=st.floats(0, 0.2), D=st.floats(1, 40))
def test_the_formula_in_logs_is_the_printed_one_and_is_odd(strain, D):
    printed = strain * (887 + 27613 / (1 + (112.4 * strain) ** D) ** (1 / D))
    assert power_stress([strain, -strain], 887, 27613, 112.4, D) == pytest.approx([printed, -printed], rel=1e-12)


def test_a_very_sharp_knee_gives_two_straight_lines_without_overflow():
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        assert power_stress([0, 0.005, 0.5], 1000, 27000, 100, 1000) == pytest.approx([0, 140, 770])


def test_either_form_gives_the_other():
    constants = build_curve("power", {"E": 28000, "K": 1.04, "Q": 0.02, "R": 8, "fpy": 250}).constants
    assert [constants[name] for name in "ABCD"] == pytest.approx([560, 27440, 28000 / 260, 8])
    constants = build_curve("power", ABCD).constants
    assert [constants[name] for name in ("E", "Q", "R", "fpy")] == pytest.approx([28500, 887 / 28500, 7.36, 243], 2e-4)
    assert constants["K"] * constants["fpy"] == pytest.approx(28500 / 112.4)


def test_both_forms_are_taken_when_they_agree_to_their_printed_digits():
    curve = build_curve("power", ABCD | {"E": 28500, "K": 1.043, "Q": 0.031, "R": 7.36, "fpy": 243})
    assert curve.abcd == (887, 27613, 112.4, 7.36)


@pytest.mark.parametrize("other", [{"E": 29000}, {"Q": 0.05}, {"R": 9}, {"K": 1.08}])
def test_forms_that_disagree_are_refused(other):
    with pytest.raises(InputError, match="same curve") as caught:
        build_curve("power", ABCD | other)
    assert caught.value.field == f"constants.{next(iter(other))}"
