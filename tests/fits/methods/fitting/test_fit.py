from dataclasses import replace

import numpy as np
import pytest

from fits.methods.curves import build_curve
from fits.methods.fitting import FITTED_MODELS, STANDARD_FITS, FitOptions, KeyPoints, fit_curve, rank_models
from fits.methods.published import PUBLISHED
from tendonbase.notices import InputError

STRAND = PUBLISHED["skogman-1988/270-strand-0.90"].curve
STRAIN = np.linspace(0, 0.05, 251)
PIECES = {"E": 200_000, "fp": 1200, "fl": 1700, "offset": 0.004, "Eh": 4000}


def key_points(curve, end=0.05):
    return KeyPoints(curve.modulus, float(curve.stress(0.01)), 0.01, float(curve.stress(0.015)), curve.fpu, end)


def fit(model="power", method="least_squares", *, strain=STRAIN, stress=None, known=None, **options):
    stress = STRAND.stress(strain) if stress is None else stress
    known = replace(key_points(STRAND), **known or {})
    return fit_curve(strain, stress, known, model, method, FitOptions(**options))


def codes(result):
    return {warning.code for warning in result.warnings}


@pytest.mark.parametrize("method", ["least_squares", "minimax"])
@pytest.mark.parametrize("key", [k for k in PUBLISHED if k.startswith("devalapura")])
def test_a_noise_free_power_curve_gives_back_its_constants_even_when_capped(key, method):
    true = PUBLISHED[key].curve
    strain = 0.05 * np.linspace(0, 1, 120) ** 2
    result = fit_curve(strain, true.stress(strain), key_points(true), "power", method)
    assert result.curve.abcd == pytest.approx(true.abcd, rel=1e-6)
    assert (result.curve.fpu, result.warnings) == (true.fpu, ())


@pytest.mark.parametrize(
    ("model", "constants"),
    [
        ("pci", {"E": 200_000, "limit_strain": 0.007, "f_star": 1900, "a": 1.5, "b": 0.004}),
        ("ramberg_osgood", {"E": 200_000, "fy": 1700, "n": 25}),
        ("warwaruk_sozen_siess", PIECES | {"n": 3}),
        ("naaman", PIECES),
        ("goldberg_richard", {"E": 200_000, "fy": 1860, "R": 4}),
        ("menegotto_pinto", {"E": 200_000, "fy": 1700, "b": 0.02, "R": 120}),
        ("bilinear", {"E": 200_000, "fy": 1610, "Eh": 5000}),
        ("elastic_plastic", {"E": 200_000, "fy": 420}),
        ("linear", {"E": 150_000}),
    ],
)
def test_every_model_gives_back_its_own_constants_with_no_key_points(model, constants):
    found = fit_curve(STRAIN, build_curve(model, constants).stress(STRAIN), KeyPoints(), model, "least_squares").curve
    assert {name: found.constants[name] for name in constants} == pytest.approx(constants, rel=1e-4)


def test_the_modulus_is_held_unless_freed():
    assert fit(known={"modulus": 200_000}).curve.modulus == pytest.approx(200_000)
    assert fit(known={"modulus": 200_000}, free_modulus=True).curve.abcd == pytest.approx(STRAND.abcd)


@pytest.mark.parametrize("method", ["least_squares", "minimax"])
@pytest.mark.parametrize(
    "fixed",
    [{"R": 6}, {"D": 6}, {"Q": 0}, {"A": 3500}, {"C": 112}, {"K": 1.03}, {"A": 3000, "B": 192_000}, {"fpu": 1800}],
    ids=str,
)
def test_a_held_constant_keeps_its_value(fixed, method):
    constants = fit(method=method, fixed=fixed).curve.constants
    assert {name: constants[name] for name in fixed} == pytest.approx(fixed)


@pytest.mark.parametrize("method", ["least_squares", "minimax"])
def test_the_curve_passes_through_given_points_and_a_held_yield(method):
    result = fit(method=method, through=[(0.03, 1790)], fixed={"fpy": 1650})
    assert result.curve.stress([0.01, 0.03]) == pytest.approx([1650, 1790], rel=1e-6)
    assert result.standard_errors is None
    assert result.why_no_standard_errors


def test_points_outside_the_window_or_past_maximum_load_do_not_count():
    spoiled = STRAND.stress(STRAIN) * np.where(STRAIN > 0.0301, 0.8, 1)
    for result in (fit(stress=spoiled, strain_to=0.03), fit(stress=spoiled, known={"strain_at_max_load": 0.03})):
        assert result.curve.abcd == pytest.approx(STRAND.abcd)
        assert (result.strain_to, result.curve.ultimate_strain) == pytest.approx((0.03, 0.03))


def test_crowding_points_in_one_place_does_not_move_the_fit():
    crowded = np.union1d(STRAIN, np.linspace(0.00801, 0.00901, 3000))
    even, uneven = (fit("giuffre_pinto", strain=strain).curve.constants for strain in (STRAIN, crowded))
    assert uneven == pytest.approx(even, rel=0.005)


@pytest.mark.parametrize(("steel", "start"), [("270-strand-0.90", 0.007), ("150-bar-0.85", 0.0039)])
def test_the_error_counts_from_07_percent_or_from_70_percent_of_strength(steel, start):
    true = PUBLISHED[f"devalapura-1992/{steel}"].curve
    strain = np.linspace(0, 0.05, 101)
    stress = true.stress(strain) / np.select([np.isclose(strain, 0.002), np.isclose(strain, 0.02)], [1.1, 1.02], 1)
    held = FitOptions(fixed=dict(zip("ABCD", true.abcd, strict=True)))
    result = fit_curve(strain, stress, key_points(true), "power", "least_squares", held)
    assert result.max_error_percent == pytest.approx(2)
    assert result.strain_from == pytest.approx(start, abs=0.0002)


def test_standard_errors_match_the_scatter_of_repeated_fits():
    random, strain = np.random.default_rng(1), 0.05 * np.linspace(0, 1, 200) ** 1.5
    fits = [fit(strain=strain, stress=STRAND.stress(strain) + random.normal(0, 3, 200)) for _ in range(200)]
    for name in ("A", "C", "D", "Q", "fpy"):
        scatter = np.std([result.curve.constants[name] for result in fits])
        assert np.mean([result.standard_errors[name] for result in fits]) == pytest.approx(scatter, rel=0.15)
    assert "E" not in fits[0].standard_errors


def test_a_constant_at_its_bound_is_reported():
    softening = np.minimum(STRAND.stress(STRAIN), 1760 - 500 * STRAIN)
    result = fit(stress=softening, known={"tensile_strength": None, "strain_at_max_load": None})
    assert (result.at_bound, result.standard_errors) == (("Q",), None)
    assert codes(result) == {"constant_at_bound", "fit_ends_early"}


def test_a_mills_record_does_not_reach_its_strength_early():
    strain = np.append(np.linspace(0, 0.015, 16), 0.05)
    stress = PUBLISHED["devalapura-1992/270-strand-0.90"].curve.stress(strain)
    result = fit(strain=strain, stress=stress, known={"modulus": stress[1] / strain[1]})
    assert result.curve.strain_at(0.998 * STRAND.fpu) > 0.045
    assert result.curve.fpu == STRAND.fpu
    assert "fit_spans_gap" in codes(result)


def test_points_that_miss_the_knee_get_a_warning():
    assert "knee_not_measured" in codes(fit(strain=np.array([0, 0.004, 0.02, 0.03, 0.04, 0.05])))


def test_a_poor_fit_gets_a_warning():
    assert "poor_fit" in codes(fit("elastic_plastic"))


def test_mattocks_procedure_finds_k_from_the_curve():
    result = fit(method="mattock")
    assert result.curve.constants["K"] == pytest.approx(1.04, abs=0.001)
    assert result.curve.stress(0.01) == pytest.approx(STRAND.stress(0.01))
    assert result.max_error_percent < 0.1


def test_the_three_point_fit_passes_through_its_points():
    curve = fit("pci", "three_point").curve
    expected = [0.007 * STRAND.modulus, STRAND.stress(0.015), STRAND.fpu]
    assert curve.stress([0.007 + 1e-12, 0.015, 0.05]) == pytest.approx(expected)


def test_without_a_strength_only_least_squares_of_the_standard_fits_is_possible():
    known = {"tensile_strength": None, "strain_at_max_load": None}
    assert fit(*STANDARD_FITS[0], strain=STRAIN[:100], known=known).curve.fpu is None
    for model, method in STANDARD_FITS[1:]:
        with pytest.raises(InputError, match="needs the tensile strength"):
            fit(model, method, strain=STRAIN[:100], known=known)


@pytest.mark.parametrize(
    ("request_", "code", "field"),
    [
        ({"model": "tabulated"}, "model_not_fitted", "model"),
        ({"method": "by_eye"}, "unknown_method", "method"),
        ({"model": "pci", "method": "mattock"}, "method_not_for_model", "method"),
        ({"method": "mattock", "fixed": {"R": 7}}, "option_not_supported", "fixed.R"),
        ({"fixed": {"n": 3}}, "unknown_constant", "fixed.n"),
        ({"fixed": {"R": float("nan")}}, "invalid_constant", "fixed.R"),
        ({"fixed": {"D": 7, "R": 8}}, "overlapping_constants", "fixed.R"),
        ({"fixed": {"A": 1e6}}, "impossible_fit", "model"),
        ({"through": [(0.01, 2500)]}, "points_not_reached", "through"),
        ({"through": [(0.01, 243)]}, "far_from_the_test", "through"),
        ({"fixed": {"fpy": 243}}, "far_from_the_test", "fixed.fpy"),
        ({"fixed": {"ultimate_strain": 0.2}}, "beyond_the_test", "fixed.ultimate_strain"),
        ({"through": [(0.01,)]}, "invalid_points", "through"),
        ({"strain_from": 0.02, "strain_to": 0.01}, "invalid_value", "strain_to"),
        ({"strain_from": 0.2}, "too_few_points", "strain_from"),
        ({"strain_to": 0.005}, "no_yielding", "model"),
        ({"stress": STRAIN * np.nan}, "not_finite", "stress"),
        ({"strain": STRAIN[::-1]}, "invalid_points", "strain"),
    ],
)
def test_an_impossible_fit_says_why(request_, code, field):
    with pytest.raises(InputError) as caught:
        fit(**request_)
    assert (caught.value.code, caught.value.field) == (code, field)


def test_ranking_puts_the_true_model_first_and_failures_last():
    ranking = rank_models(
        STRAIN, STRAND.stress(STRAIN), key_points(STRAND), options=FitOptions(through=[(0.01, 1675.4), (0.03, 1793.2)])
    )
    assert sorted(entry.model for entry in ranking) == sorted(FITTED_MODELS)
    assert {entry.model for entry in ranking[:2]} == {"power", "menegotto_pinto"}
    assert ranking[-1].result is None
    assert ranking[-1].error
