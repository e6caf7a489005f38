import json
from dataclasses import asdict

import numpy as np
import pytest

from fits.methods.bounds.curve_bound import curve_bound
from fits.methods.bounds.deviation import deviation
from fits.methods.bounds.estimate import METHODS
from fits.methods.bounds.mean_curve import mean_curve
from fits.methods.curves import build_curve
from fits.methods.grid import STRAIN_GRID
from fits.methods.tables import published_table
from tendonbase.notices import InputError

YIELD = STRAIN_GRID.tolist().index(0.01)


def test_curves_through_chens_specimens_give_both_reference_bounds_at_yield():
    rows = published_table("chen_specimens")
    stress = [[0, float(row["f_1pct_ksi"]), float(row["f_1p5pct_ksi"])] for row in rows]
    for method, expected in (("auto", 219.50), ("normal", 231.69)):
        result = curve_bound(stress, [row["wire"] for row in rows], strain=[0, 0.01, 0.015], method=method)
        assert result.bound[:2] == (0, pytest.approx(expected, abs=0.005))
        assert "pointwise" in result.statement


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_a_storable_bound_under_the_mean(strands, method):
    stress, heats, _ = strands()
    result = curve_bound(stress.astype(np.float32), heats, method=method)
    json.dumps(asdict(result), allow_nan=False)
    assert all(0 < bound < mean for bound, mean in zip(result.bound[1:], result.mean[1:], strict=True))
    assert result.sd[YIELD] == pytest.approx(stress[:, YIELD].std(ddof=1), rel=1e-4)
    assert result.diagnostics[0].strain == 0.01


def test_a_stopped_test_counts_to_its_last_strain(strands):
    stress, heats, _ = strands()
    stress[5, STRAIN_GRID > 0.02] = np.nan
    result = curve_bound(stress, heats)
    n = dict(zip(result.strain, result.n, strict=True))
    assert (n[0.02], n[0.03]) == (56, 55)
    assert min(result.n) >= 0.9 * 56
    assert result.end.strain == result.strain[-1]


def test_the_bound_ends_where_weak_curves_break_and_would_lift_it(strands):
    stress, heats, _ = strands()
    stress[:4] *= 0.93
    stress[:4, STRAIN_GRID > 0.025] = np.nan
    end = curve_bound(stress, heats).end
    assert (end.strain, end.code) == (0.025, "survivor_bias")
    assert "4 of the 56" in end.detail


def test_the_bound_ends_when_a_fifth_heat_is_lost(strands):
    stress, heats, _ = strands(heats=5)
    stress[16, STRAIN_GRID > 0.02] = np.nan
    end = curve_bound(stress[:17], heats[:17]).end
    assert (end.strain, end.code) == (0.02, "too_few_left")


def test_two_heats_never_show_a_negative_stress(strands):
    stress, heats, _ = strands(heats=2)
    stress[:4] *= 0.95
    result = curve_bound(stress, heats)
    assert result.bound[YIELD] is None
    assert all(value is None or value >= 0 for value in result.bound)
    assert {"too_few_batches", "bound_not_positive"} <= {notice.code for notice in result.warnings}


def test_an_outlier_is_named_by_its_row_even_after_another_curve_ends(strands):
    stress, heats, _ = strands(heats=40)
    stress[0, STRAIN_GRID > 0.008] = np.nan
    stress[30] *= 0.85
    assert curve_bound(stress, heats).diagnostics[0].checks[0].flagged == (30,)


@pytest.mark.parametrize(
    ("stress", "words"),
    [
        ([], "at least 3 curves; found 0"),
        ([[0, 1, 2]] * 2, "Add 1 more"),
        ([[0, 1, 2], [0, np.nan, 2], [0, 1, 2]], "Curve 2"),
        ([[0, 1, np.inf]] * 3, "Curve 1"),
        ([[0, 1], [0, 1, 2]], "each of the 3 strains"),
    ],
)
def test_an_unusable_matrix_is_refused(stress, words):
    with pytest.raises(InputError, match=words):
        curve_bound(stress, strain=[0, 0.01, 0.02])


def test_the_mean_curve_ends_before_it_would_jump_to_the_survivors():
    result = mean_curve([[0, 1600, np.nan], [0, 1700, 1800], [0, 1800, 1900]], strain=[0, 0.01, 0.02])
    assert (result.mean, result.sd, result.n) == ((0, 1700), (0, 100), (3, 3))
    assert (result.minimum, result.maximum, result.end.code) == ((0, 1600), (0, 1800), "survivor_bias")


def test_one_curve_is_its_own_mean_without_scatter():
    result = mean_curve([[0, 1600, np.nan]], strain=[0, 0.01, 0.02])
    assert (result.mean, result.sd) == ((0, 1600), (None, None))


def test_deviation_is_the_largest_signed_percentage_overall_and_from_yield():
    reference = build_curve("elastic_plastic", {"E": 200_000, "fy": 1600})
    result = deviation(reference, [[0, 800, 1600, np.nan], [0, 1000, 1700, 2000]], strain=[0, 0.005, 0.01, 0.02])
    assert asdict(result.all_strains.largest) == {"percent": pytest.approx(25), "strain": 0.005, "row": 0}
    assert asdict(result.from_yield.largest) == {"percent": pytest.approx(-20), "strain": 0.02, "row": 1}
