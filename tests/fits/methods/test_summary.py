import numpy as np
import pytest
from scipy import stats

from fits.methods.summary import compare, summarise
from tendonbase.notices import InputError
from tendonbase.units import KSI


def test_a_summary_matches_hand_arithmetic():
    result = summarise([2, 4, 4, 4, 5, 5, 7, 9], bins=2)
    assert (result.count, result.mean, result.minimum, result.maximum) == (8, 5, 2, 9)
    assert (result.sd, result.cov_percent) == pytest.approx((np.sqrt(32 / 7), 20 * np.sqrt(32 / 7)))
    assert (result.percentiles["p50"], result.percentiles["p75"]) == (4.5, 5.5)
    assert (result.histogram.edges, result.histogram.counts) == ((2, 5.5, 9), (6, 2))


def test_converted_values_on_the_edges_of_bins_leave_no_false_gaps():
    assert summarise(np.arange(28_300, 29_001, 100) * KSI, bins=7).histogram.counts == (1, 1, 1, 1, 1, 1, 2)


def test_what_too_few_values_cannot_say_is_none():
    assert summarise([]).mean is None
    assert summarise([3]).sd is None
    assert summarise([-1, 1]).cov_percent is None
    assert summarise([0.1 + 0.2, 0.3]).histogram.counts == (2,)


def test_specimens_without_batches_get_welchs_interval_and_a_warning():
    a, b = [250, 252, 255, 251], [247, 249, 244, 250, 241]
    result, expected = compare(a, b), stats.ttest_ind(a, b, equal_var=False)
    assert result.interval == pytest.approx(tuple(expected.confidence_interval()))
    assert (result.p_value, result.differs) == (pytest.approx(expected.pvalue), True)
    assert result.warnings[0].code == "independence_assumed"


def test_replicates_of_a_heat_do_not_narrow_the_interval():
    a, b = [250, 258, 254], [247, 255, 249]
    result = compare(np.repeat(a, 20), np.repeat(b, 20), sorted("abc" * 20), sorted("xyz" * 20))
    assert result.interval == pytest.approx(tuple(stats.ttest_ind(a, b, equal_var=False).confidence_interval()))
    assert result.differs is False


def test_the_same_heats_on_both_sides_are_paired():
    result = compare([250, 260, 270], [268.5, 249, 258], list("abc"), list("cab"))
    expected = stats.ttest_rel([250, 260, 270], [249, 258, 268.5])
    assert result.method == "paired_batch_means"
    assert result.interval == pytest.approx(tuple(expected.confidence_interval()))


def test_no_scatter_gives_no_verdict():
    result = compare([1, 1], [2, 2])
    assert (result.difference, result.interval, result.differs) == (-1, None, None)


def test_one_value_cannot_be_compared():
    with pytest.raises(InputError, match="second population; found 1"):
        compare([1, 2], [3])
