"""The worked examples and factor tables of CMH-17-1G, and SciPy as a second opinion on the statistics."""

import numpy as np
import pytest
from scipy import stats

from fits.methods.bounds import statistics
from fits.methods.bounds.nonparametric import bounding_rank, hanson_koopmans_factor
from fits.methods.bounds.normal import normal_factor
from fits.methods.bounds.sample_bound import tolerance_bound
from tests.reference import reference_table

CONTENT = {"B": 0.90, "A": 0.99}


def example(name):
    name, _, batch = name.partition(" batch ")
    rows = [row for row in reference_table("cmh17_data.csv") if row["set"] == name and batch in ("", row["batch"])]
    return np.array([float(row["value"]) for row in rows]), [row["batch"] for row in rows]


def diagnostic(name, values, batches=None, method="normal"):
    return next(check for check in tolerance_bound(values, batches, method=method).diagnostics if check.name == name)


def computed(values, batches, quantity):
    match quantity.split():
        case ["AD", "OSL", distribution]:
            return diagnostic("distribution", values, method=distribution).p_value
        case ["ADK", verdict]:
            check = diagnostic("batches_alike", values, batches)
            assert check.status == {"(reject)": "failed", "(accept)": "passed"}[verdict]
            return check.statistic
        case ["Levene", *_]:
            return diagnostic("equal_variance", values, batches).statistic
        case ["MNR"]:
            return diagnostic("outliers", values).statistic
        case ["MNR", "critical", _]:
            return diagnostic("outliers", values).critical_value
        case [method, basis, *_]:
            method = method.replace("hanson-koopmans", "nonparametric")
            return tolerance_bound(values, batches, method=method, content=CONTENT[basis], confidence=0.95).bound


def test_every_worked_value_is_within_half_a_percent_or_its_last_digit():
    rows = reference_table("cmh17_expected.csv")
    assert len(rows) == 27
    for row in rows:
        last_digit = 10.0 ** -len(row["published"].partition(".")[2])
        expected = pytest.approx(float(row["published"]), rel=0.005, abs=last_digit)
        assert computed(*example(row["set"]), row["quantity"]) == expected, row


def test_the_handbooks_outlier_is_found_in_its_batch():
    values, batches = example("ETW")
    assert values[list(diagnostic("outliers_within_batches", values, batches).flagged)] == pytest.approx([80.2334815])


def test_normal_factors_match_the_table():
    for row in reference_table("cmh17_k_factors.csv"):
        for content, column in ((0.90, "k_90_95"), (0.99, "k_99_95")):
            assert normal_factor(int(row["n"]), content, 0.95) == pytest.approx(float(row[column]), abs=0.002), row


def test_hanson_koopmans_factors_match_the_table():
    for row in reference_table("cmh17_hanson_koopmans_factors.csv"):
        k = hanson_koopmans_factor(int(row["n"]), int(row["j"]), CONTENT[row["basis"]], 0.95)
        assert k == pytest.approx(float(row["k"]), abs=0.002), row


def test_a_hanson_koopmans_factor_outside_the_table_has_its_confidence():
    ordered = np.sort(np.random.default_rng(1).random((200_000, 12)))
    bounds = ordered[:, 6] * (ordered[:, 0] / ordered[:, 6]) ** hanson_koopmans_factor(12, 7, 0.95, 0.99)
    assert np.mean(bounds <= 0.05) == pytest.approx(0.99, abs=0.001)


@pytest.mark.parametrize(("content", "confidence", "first"), [(0.90, 0.95, 29), (0.99, 0.95, 299), (0.95, 0.99, 90)])
def test_the_lowest_value_becomes_a_bound_at_the_known_sample_size(content, confidence, first):
    assert [bounding_rank(n, content, confidence) for n in (first - 1, first)] == [0, 1]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_batch_statistics_agree_with_scipy_on_tied_unbalanced_data():
    sizes = np.array([3, 9, 5, 12, 4])
    codes = np.repeat(np.arange(5), sizes)
    values = np.random.default_rng(2).normal(codes / 2, 2).round()
    groups = [values[codes == code] for code in range(5)]
    assert statistics.levene(values, codes) == pytest.approx(tuple(stats.levene(*groups)))
    # SciPy standardises the statistic and its critical values alike, so their ratio carries over.
    theirs = stats.anderson_ksamp(groups)
    ours = (statistics.k_sample_anderson_darling(values, codes) - 1) / (statistics.critical_k_sample(sizes) - 1)
    assert ours == pytest.approx(theirs.statistic / theirs.critical_values[3])
