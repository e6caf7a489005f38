import json
from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from benchmarks.bound_confidence import DESIGNS, achieved_confidence
from fits.methods.bounds.estimate import METHODS
from fits.methods.bounds.sample_bound import tolerance_bound
from fits.methods.bounds.weibull import weibull_bound
from fits.methods.tables import published_table
from tendonbase.notices import InputError


def chen(*only):
    rows = [row for row in published_table("chen_specimens") if not only or row["wire"] in only]
    return [float(row["f_1pct_ksi"]) for row in rows], [row["wire"] for row in rows]


def warnings(result):
    return {notice.code: notice.detail for notice in result.warnings}


def checks(result):
    return {check.name: check for check in result.diagnostics}


def test_chens_specimens_give_both_reference_bounds():
    default, paper = tolerance_bound(*chen()), tolerance_bound(*chen(), method="normal")
    assert (default.method, default.bound) == ("anova", pytest.approx(219.50, abs=0.005))
    assert paper.bound == pytest.approx(231.69, abs=0.005)
    assert "batches_ignored" in warnings(paper)
    assert "99 % confidence, at least 95 %" in default.statement


@pytest.mark.parametrize(("content", "confidence", "k"), [(0.95, 0.99, 2.2265), (0.99, 0.95, 2.8272)])
def test_both_readings_of_the_papers_wording_for_56_specimens(content, confidence, k):
    result = tolerance_bound(np.linspace(250, 260, 56), content=content, confidence=confidence)
    assert result.factor == pytest.approx(k, abs=5e-5)


@pytest.mark.parametrize("design", list(DESIGNS)[:3])
def test_the_default_keeps_its_confidence_where_the_papers_method_does_not(design):
    shares = achieved_confidence(DESIGNS[design], 8, 1, trials=3000)
    assert shares["auto"] >= 0.98 > 0.9 > shares["normal"]


def test_lopsided_heats_get_a_warning_and_a_method_that_keeps_its_confidence():
    sizes = [40] + [2] * 20
    shares = achieved_confidence(sizes, 8, 1, trials=3000)
    assert shares["auto"] >= 0.98 > shares["anova"]
    heats = np.repeat(np.arange(21), sizes)
    auto, *both = (
        tolerance_bound(250 + heats, heats.tolist(), method=m) for m in ("auto", "anova", "anova_unweighted")
    )
    assert (auto.method, auto.bound) == ("anova_lower", min(result.bound for result in both))
    assert "unbalanced_batches" in warnings(both[0]).keys() - warnings(auto).keys()


def test_both_anova_methods_agree_on_equal_batches():
    sample = chen("WB", "WD", "WE", "WF", "WG", "WH")
    assert tolerance_bound(*sample, method="anova_unweighted").bound == pytest.approx(tolerance_bound(*sample).bound)


def test_a_collapsed_bound_is_withheld_and_says_how_many_heats_to_add():
    result = tolerance_bound(*chen("WB", "WD"))
    assert result.mean - result.factor * result.spread == pytest.approx(-1194, abs=1)
    assert result.bound is None
    assert "Test 3 more heats" in warnings(result)["too_few_batches"]
    assert "about 5 heats" in warnings(result)["bound_not_positive"]


def test_two_specimens_are_told_the_number_that_would_do():
    # k(3) = 17.4 and k(4) = 9.1, and the mean is 14.8 standard deviations.
    assert "about 4 specimens" in warnings(tolerance_bound([100, 110]))["bound_not_positive"]


def test_one_batch_speaks_for_itself_only():
    result = tolerance_bound(*chen("WB"), batch_name="wire")
    assert result.method == "normal"
    assert "that wire only" in warnings(result)["single_batch"]


def test_singleton_batches_are_independent_specimens():
    values = chen()[0]
    result = tolerance_bound(values, range(len(values)), method="anova")
    assert (result.method, result.bound) == ("normal", pytest.approx(231.69, abs=0.005))
    assert "batches_ignored" not in warnings(result)


@pytest.mark.parametrize("method", METHODS)
def test_no_scatter_gives_the_value_with_a_warning_and_no_diagnostics(method):
    result = tolerance_bound([0.1 + 243] * 12, [0, 1, 2] * 4, method=method)
    assert result.bound == pytest.approx(243.1)
    assert "no_scatter" in warnings(result)
    assert {check.status for check in result.diagnostics} == {"not_run"}


def test_ties_with_the_lowest_value_do_not_make_it_the_bound():
    assert tolerance_bound([250] * 11 + [251], method="nonparametric").bound < 250


def test_outliers_are_flagged_and_kept():
    values = [*np.linspace(250, 254, 20), 200]
    result = tolerance_bound(values)
    assert checks(result)["outliers"].flagged == (20,)
    assert result.mean == pytest.approx(np.mean(values))


@pytest.mark.parametrize("method", METHODS)
def test_a_huge_sample_in_many_batches_approaches_its_percentile(method):
    population = stats.weibull_min(40, scale=260) if method == "weibull" else stats.norm(256, 4)
    values = population.rvs(100_000, random_state=3)
    result = tolerance_bound(values, (np.arange(100_000) // 10).tolist(), method=method)
    assert result.bound == pytest.approx(population.ppf(0.05), rel=1e-3)
    assert checks(result)["batches_alike"].status == "passed"
    assert checks(result)["equal_variance"].status != "failed"


@pytest.mark.parametrize("n", [2, 310])
def test_the_weibull_bound_has_its_stated_confidence(n):
    samples = 100 * np.random.default_rng(n).weibull(20, (200, n))
    held = np.mean([weibull_bound(s, 0.9, 0.8) <= stats.weibull_min(20, scale=100).ppf(0.1) for s in samples])
    assert held == pytest.approx(0.8, abs=3 * np.sqrt(0.8 * 0.2 / 200))


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        ([250], {}, "at least 2 values; found 1"),
        ([250, np.nan], {}, "Item 2"),
        (["a", "b"], {}, "list of numbers"),
        ([250, 251], {"content": 95}, "give 0.95"),
        ([250, 251], {"confidence": np.nan}, "confidence"),
        ([250, 251], {"method": "magic"}, "auto, normal"),
        ([250, 251], {"batches": ["a"]}, "1 batch labels for 2"),
        ([250, 251], {"batches": ["a", "a"], "method": "anova"}, "at least 2 heats"),
    ],
)
def test_bad_input_is_refused_with_what_to_do(values, options, words):
    with pytest.raises(InputError, match=words):
        tolerance_bound(values, **options)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.lists(st.tuples(st.sampled_from([250.0, 251.0]) | st.floats(-10, 3000), st.integers(0, 4)), min_size=2),
    st.sampled_from([method for method in METHODS if not method.startswith("anova")]),
    st.sampled_from([0.5, 0.95, 0.999999]),
    st.sampled_from([0.5, 0.99, 0.999999]),
)
def test_any_sample_gives_a_positive_bound_or_a_reason(pairs, method, content, confidence):
    result = tolerance_bound(*zip(*pairs, strict=True), method=method, content=content, confidence=confidence)
    json.dumps(asdict(result), allow_nan=False)
    assert result.bound > 0 if result.bound is not None else "bound_not_positive" in warnings(result)
