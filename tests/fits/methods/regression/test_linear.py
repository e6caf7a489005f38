import numpy as np
import pytest
from scipy import stats

from fits.methods.regression.linear import regress
from tendonbase.notices import InputError

# Anscombe (1973), first data set.
X = np.array([10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5])
Y = np.array([8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68])


def test_the_line_and_its_standard_errors_agree_with_scipy():
    result, expected = regress(X, Y), stats.linregress(X, Y)
    assert (result.line.slope, result.line.intercept) == pytest.approx((0.5, 3), abs=0.001)
    assert (result.slope_se, result.intercept_se) == pytest.approx((expected.stderr, expected.intercept_stderr))
    assert (result.r_squared, result.p_value) == pytest.approx((expected.rvalue**2, expected.pvalue))
    assert result.residuals == pytest.approx(Y - expected.intercept - expected.slope * X)


def test_bands_agree_with_the_matrix_form():
    bands = regress(X, Y, confidence=0.9).bands
    coefficients, covariance = np.polyfit(X, Y, 1, cov=True)
    at = np.vander(bands.x, 2)
    variance, t = np.einsum("ij,jk,ik->i", at, covariance, at), stats.t.ppf(0.95, 9)
    scatter = np.sum((Y - np.polyval(coefficients, X)) ** 2) / 9
    assert bands.confidence_upper == pytest.approx(at @ coefficients + t * np.sqrt(variance))
    assert bands.prediction_lower == pytest.approx(at @ coefficients - t * np.sqrt(variance + scatter))


@pytest.mark.parametrize("groups", [np.arange(11), np.arange(11) // 3])
def test_leave_one_out_error_equals_refitting_without_each_group(groups):
    errors = [Y[i] - np.polyval(np.polyfit(X[groups != g], Y[groups != g], 1), X[i]) for i, g in enumerate(groups)]
    result = regress(X, Y, groups.tolist())
    assert result.leave_one_out_error == pytest.approx(np.sqrt(np.mean(np.square(errors))))
    assert bool(result.warnings) == (groups.max() < 10)


def test_what_the_points_cannot_say_is_none():
    assert regress([8, 8, 8, 19], [6, 7, 8, 12]).leave_one_out_error is None
    assert regress([1, 2, 3], [0.1, 0.1, 0.1]).r_squared is None
    assert regress(X, Y, ["one wire"] * 11).leave_one_out_error is None


@pytest.mark.parametrize(
    ("x", "y", "words"),
    [([1, 2], [1, 2], "at least 3"), ([1, 1, 1], [1, 2, 3], "same at every"), ([1, 2, 3], [1, 2], "in pairs")],
)
def test_points_that_give_no_line_are_refused(x, y, words):
    with pytest.raises(InputError, match=words):
        regress(x, y)
