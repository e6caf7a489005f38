"""The verdicts of CMH-17-1G, and SciPy as a second opinion. fits/validation/bounds.py checks the handbook's numbers."""

import numpy as np
import pytest
from scipy import stats

from fits.methods.bounds import statistics
from fits.methods.bounds.nonparametric import bounding_rank, hanson_koopmans_factor
from fits.methods.bounds.sample_bound import tolerance_bound
from tests.reference import reference_table


def example(name):
    name, _, batch = name.partition(" batch ")
    rows = [row for row in reference_table("cmh17_data.csv") if row["set"] == name and batch in ("", row["batch"])]
    return np.array([float(row["value"]) for row in rows]), [row["batch"] for row in rows]


def diagnostic(name, values, batches):
    return next(check for check in tolerance_bound(values, batches, method="normal").diagnostics if check.name == name)


def test_the_handbooks_batches_are_accepted_or_rejected_as_it_says():
    rows = reference_table("cmh17_expected.csv")
    assert len(rows) == 27
    verdicts = {"ADK (reject)": "failed", "ADK (accept)": "passed"}
    for row in [row for row in rows if row["quantity"].startswith("ADK")]:
        assert diagnostic("batches_alike", *example(row["set"])).status == verdicts[row["quantity"]], row


def test_the_handbooks_outlier_is_found_in_its_batch():
    values, batches = example("ETW")
    assert values[list(diagnostic("outliers_within_batches", values, batches).flagged)] == pytest.approx([80.2334815])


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
