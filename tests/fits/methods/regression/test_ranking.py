import pytest

from fits.methods.regression.ranking import rank_predictors, regress_variables
from fits.methods.regression.variables import VARIABLES, group_means, shared_sources, sources, value_of
from fits.methods.tables import published_table
from tendonbase.notices import InputError


@pytest.fixture
def rows():
    tables = map(published_table, ("chen_wire_properties", "chen_power_constants", "chen_pci_constants"))
    return [
        {
            "modulus": float(wire["E_ksi"]),
            "yield_strength": float(wire["f_1pct_ksi"]),
            "stress_at_1_5_percent": float(wire["f_1p5pct_ksi"]),
            "tensile_strength": float(wire["fpu_ksi"]),
            "elongation": float(wire["elongation_percent"]) / 100,
            "K": float(power["K_fitted"]),
            "f_star": float(pci["f_star_fitted_ksi"]),
            "a": float(pci["a_fitted_ksi"]),
        }
        for wire, power, pci in zip(*tables, strict=True)
    ]


@pytest.mark.parametrize(("target", "chens_choice"), [("f_star", "tensile_strength"), ("a", "strength_gain")])
def test_the_ranking_finds_chens_predictor_and_marks_it_as_an_ingredient(rows, target, chens_choice):
    ranking = rank_predictors(rows, target)
    best = ranking.predictors[0]
    assert (best.name, best.computed_from) == (chens_choice, True)
    assert best.leave_one_out_error < best.baseline_error
    assert not next(p for p in ranking.predictors if p.name == "elongation").computed_from
    assert "stress_at_4_percent" in {entry.name for entry in ranking.unranked}


def test_rows_without_a_value_are_left_out_and_counted(rows):
    rows[1]["K"] = None
    result, used = regress_variables(rows, "yield_strength", "knee_stress")
    assert used == (0, *range(2, 10))
    assert "1 of 10" in result.warnings[0].detail


def test_derived_terms_follow_their_definitions():
    row = {"modulus": 200_000, "K": 1.25, "yield_strength": 1600}
    assert [value_of(name, row) for name in ("knee_stress", "elastic_ratio", "strength_gain")] == [2000, 1, None]


def test_sources_are_followed_through_other_constants():
    assert all(sources(name) <= VARIABLES.keys() for name in VARIABLES)
    assert "tensile_strength" in shared_sources("tensile_strength", "D")
    assert not shared_sources("yield_strength", "knee_stress")


def test_wire_means_skip_specimens_without_the_value():
    rows = [{"modulus": 1.0}, {"modulus": 3.0}, {}, {}]
    assert group_means(rows, list("aaab"), ["modulus"]) == {"a": {"modulus": 2}, "b": {"modulus": None}}


def test_an_unknown_variable_or_too_few_points_is_refused(rows):
    with pytest.raises(InputError, match="tensile_strength"):
        regress_variables(rows, "modulus", "strength")
    with pytest.raises(InputError, match="at least 4"):
        rank_predictors(rows[:3], "a")
