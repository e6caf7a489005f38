import numpy as np
import pytest

from fits.methods.certificates import bed_elongation, compare_with_tests, constants_from_pack, heat_standings
from fits.methods.tables import published_table
from tendonbase.notices import InputError
from tendonbase.units import INCH, KIP, KSI

PACK = {
    "area": 0.153 * INCH**2,
    "modulus": 28_000 * KSI,
    "breaking_load": 278 * 0.153 * KIP,
    "load_at_1_percent": 243 * 0.153 * KIP,
    "elongation_percent": 5.0,
}


def test_constants_pass_through_the_certs_yield_and_strength():
    result = constants_from_pack(PACK)
    assert result.curve.stress([0.01, 0.05]) / KSI == pytest.approx([243, 278], abs=0.01)
    assert any("K = 1.04" in line for line in result.assumptions)


def test_a_borrowed_modulus_or_area_is_listed_as_an_assumption():
    result = constants_from_pack(PACK | {"area": None, "modulus": None}, nominal_area=PACK["area"])
    assert result.curve.modulus == pytest.approx(28_500 * KSI)
    assert "nominal area" in result.assumptions[0]
    assert "no modulus" in result.assumptions[1]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"elongation_percent": None}, "elongation"),
        ({"area": None}, "with an area"),
        ({"load_at_1_percent": None, "proof_stress_0_2": 1700}, "proof stress is not the same"),
        ({"modulus": 24_000 * KSI}, "yield"),
    ],
)
def test_a_cert_that_cannot_give_constants_says_why(change, reason):
    result = constants_from_pack(PACK | change)
    assert result.curve is None
    assert reason in result.reason


@pytest.mark.parametrize("row", [row for row in published_table("chen_wire_geometry") if row["cert_area_in2"]])
def test_area_differences_match_chens_table(row):
    weighed = float(row["weight_lb"]) / (float(row["length_in"]) * 0.2836)
    (difference,) = compare_with_tests([{"area": float(row["cert_area_in2"])}], [{"area": weighed}])
    # The cert's area is printed to 0.0001 in², so rounding alone moves the difference by 0.15.
    assert abs(difference.difference_percent) == pytest.approx(float(row["area_difference_percent"]), abs=0.15)


def test_equal_loads_on_different_areas_differ_in_stress_only():
    found = compare_with_tests([{"area": 100, "breaking_load": 190}], [{"area": 95, "tensile_strength": 2000}])
    assert {item.property: item.difference_percent for item in found} == pytest.approx(
        {"area": -5, "tensile_strength": 100 / 19, "breaking_load": 0}
    )


def test_history_is_a_prediction_interval_on_heat_means():
    history = [188, 189, 190, 191, 192]
    standing = heat_standings([181, *history])[0]
    assert standing.lower == pytest.approx(190 - 4.604 * 2.5**0.5 * 1.2**0.5, abs=0.001)  # t from printed tables
    assert (standing.status, standing.outside) == ("below", True)
    assert heat_standings([195, *history])[0].status == "within"
    assert heat_standings([100, *history[:4]])[0].status == "too_little_history"


def test_identical_history_does_not_flag_the_last_printed_digit():
    assert [heat_standings([value, *[98.7] * 8])[0].status for value in (98.8, 105)] == ["within", "above"]


def test_one_ordinary_heat_in_a_hundred_is_flagged():
    heats = np.random.default_rng(1).normal(190, 3, (2000, 7)).tolist()
    assert np.mean([heat_standings(means)[0].outside for means in heats]) == pytest.approx(0.01, abs=0.005)


def test_bed_elongation_is_pl_over_ae():
    result = bed_elongation(PACK, 31 * KIP, 4800 * INCH, initial_force=3 * KIP)
    assert result.elongation / INCH == pytest.approx(28 * 4800 / (0.153 * 28_000))
    assert not result.warnings


def test_bed_elongation_warns_beyond_the_elastic_range():
    assert [notice.code for notice in bed_elongation(PACK, 36 * KIP, 1000).warnings] == ["beyond_elastic_range"]


@pytest.mark.parametrize(
    ("pack", "force", "field"), [(PACK, 31_000, "force"), (PACK, float("nan"), "force"), ({"area": 98.7}, 100, "pack")]
)
def test_bed_elongation_refuses_what_it_cannot_answer(pack, force, field):
    with pytest.raises(InputError) as error:
        bed_elongation(pack, force, 1000)
    assert error.value.field == field
