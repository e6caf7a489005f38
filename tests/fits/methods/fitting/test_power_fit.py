import lmfit
import numpy as np
import pytest

from fits.methods.curves.power import abcd, power_stress
from fits.methods.fitting import KeyPoints, fit_curve
from fits.methods.fitting.power_fit import stress_and_gradient
from fits.methods.reduction import reduce_test
from tendonbase.notices import InputError
from tests.reference import sample

STRAIN = np.linspace(0.0002, 0.05, 250)


def formula(strain, E, Q, knee_stress, R):
    return power_stress(strain, *abcd(E, knee_stress, Q, R))


@pytest.fixture(params=["iwm-46NT71.csv", "iwm-46NT9D.csv"])
def iwm(request):
    lines = sample(request.param).read_text(encoding="utf-8").splitlines()
    header = next(i for i, line in enumerate(lines) if line.startswith("Time"))
    test = reduce_test(*np.loadtxt(lines[header + 2 :], usecols=(4, 5), unpack=True))
    p = test.properties
    known = KeyPoints(
        p.modulus, p.yield_strength, 0.01, p.stress_at_1_5_percent, p.tensile_strength, p.strain_at_max_load
    )
    return test.strain, test.stress, known


@pytest.mark.parametrize(("method", "limit"), [("least_squares", 2.0), ("minimax", 1.2)])
def test_the_power_formula_fits_the_iwm_bars_at_every_point_past_the_knee(iwm, method, limit):
    strain, stress, known = iwm
    result = fit_curve(*iwm, "power", method)
    counted = stress >= 0.7 * known.tensile_strength
    assert (
        result.max_error_percent
        <= 100 * np.abs(result.curve.stress(strain[counted]) / stress[counted] - 1).max()
        < limit
    )


def test_the_iwm_bars_yield_too_early_for_chens_three_points(iwm):
    with pytest.raises(InputError, match="yields before"):
        fit_curve(*iwm, "pci", "three_point")


@pytest.mark.parametrize("R", [3.0, 150.0])
def test_the_analytic_gradient_matches_differences(R):
    at = {"E": 2e5, "Q": 0.02, "knee_stress": 1750.0, "R": R}
    stress, gradient = stress_and_gradient(STRAIN, np.log(STRAIN), *at.values())
    assert stress == pytest.approx(formula(STRAIN, **at))
    for name, value in at.items():
        up, down = (formula(STRAIN, **at | {name: value * factor}) for factor in (1 + 1e-6, 1 - 1e-6))
        assert gradient[name] * value == pytest.approx((up - down) / 2e-6, abs=1e-4)


def test_lmfit_finds_the_same_constants_and_standard_errors():
    stress = formula(STRAIN, 2e5, 0.02, 1750, 8) + np.random.default_rng(0).normal(0, 3, STRAIN.size)
    model = lmfit.Model(formula)
    theirs = model.fit(stress, model.make_params(E=1.9e5, Q=0.01, knee_stress=1700, R=6), strain=STRAIN)
    ours = fit_curve(STRAIN, stress, KeyPoints(), "power", "least_squares")
    assert ours.rms_error <= np.sqrt(theirs.chisqr / STRAIN.size) * (1 + 1e-9)
    for name in ("E", "Q", "R"):
        assert ours.curve.constants[name] == pytest.approx(theirs.params[name].value, rel=1e-5)
        assert ours.standard_errors[name] == pytest.approx(theirs.params[name].stderr, rel=0.15)
