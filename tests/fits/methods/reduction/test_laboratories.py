"""Real records, against what their laboratories reported."""

import numpy as np
import pytest

from fits.methods.reduction import ReductionSettings, reduce_test
from tests.fits.methods.reduction.wire_records import codes
from tests.reference import sample

# Separator, then the column and divisor that give strain, and those that give MPa.
LAYOUTS = {
    "iwm-46NT71.csv": ("\t", 4, 1, 5, 1),
    "iwm-46NT9D.csv": ("\t", 4, 1, 5, 1),
    "bam-Zx1.csv": (";", 3, 100, 2, 0.120636),
    "bam-Zx2.csv": (";", 3, 100, 2, 0.120444),
    "bam-Zd3.csv": (";", 3, 100, 2, 0.120707),
    "bluehill-St1594.csv": (",", 3, 1, 2, 33.93),
    "zwick-invar.TRA": (",", 2, 30, 3, 7.335),
    "zwick-unloaded-fr.TRA": (",", 3, 25, 2, 5.96),
    "mts793-stainless.dat": ("\t", 1, 50, 2, 6.4),
    "zwick-film-de.csv": ("\t", 3, 100, 2, 2.28),
}
REPORTED = {
    "iwm-46NT71.csv": (201_876, 1132.3, 1198.7),
    "iwm-46NT9D.csv": (207_076, 1090.1, 1175.4),
    "bam-Zx1.csv": (194_000, 375, 514),
    "bam-Zx2.csv": (199_000, 374, 504),
}


def points(name):
    separator, strain, strain_unit, stress, stress_unit = LAYOUTS[name]
    rows = []
    for line in sample(name).read_text(encoding="latin-1").splitlines():
        cells = [cell.replace(",", ".") for cell in line.split(separator)]
        if line[:1].isdigit() and len(cells) > max(strain, stress):
            rows.append((float(cells[strain] or "nan") / strain_unit, float(cells[stress]) / stress_unit))
    return np.array(rows).T


@pytest.mark.parametrize("name", REPORTED)
@pytest.mark.parametrize("saved", ["whole", "every second row", "every third row", "rounded", "noisier"])
def test_agrees_with_the_laboratory(name, saved):
    strain, stress = points(name)
    if saved.startswith("every"):
        step = 2 if "second" in saved else 3
        strain, stress = strain[::step], stress[::step]
    elif saved == "rounded":
        strain, stress = strain.round(5), stress.round(1)
    elif saved == "noisier":
        strain = strain + np.random.default_rng(0).normal(0, 3e-6, len(strain))
    result = reduce_test(strain, stress)
    modulus, proof, strength = REPORTED[name]
    assert result.properties.modulus == pytest.approx(modulus, rel=0.03)
    assert result.properties.proof_stress_0_2 == pytest.approx(proof, rel=0.005)
    assert result.properties.tensile_strength == pytest.approx(strength, rel=0.001)
    assert result.trustworthy
    assert codes(result) == ({"extensometer_removed"} if name.startswith("bam") else set())


def test_strains_are_total_where_the_laboratory_gives_plastic_ones():
    found = reduce_test(*points("iwm-46NT71.csv")).properties
    assert found.strain_at_max_load == pytest.approx(0.05208 + 1198.7 / 201_876, abs=0.002)
    assert found.elongation == pytest.approx(0.14602 + 831.7 / 201_876, abs=0.0005)


def test_nothing_is_read_beyond_a_removed_extensometer():
    found = reduce_test(*points("bam-Zx2.csv")).properties
    assert (found.stress_at_4_percent, found.strain_at_max_load, found.elongation) == (None, None, None)


def test_a_kink_in_the_elastic_part_is_warned_of():
    result = reduce_test(*points("bam-Zd3.csv"))
    assert "elastic_kink" in codes(result)
    assert result.properties.tensile_strength == pytest.approx(511, rel=0.001)


def test_a_fixed_window_runs_into_an_early_knee():
    result = reduce_test(*points("bam-Zx2.csv"), ReductionSettings(modulus_method="fixed_window"))
    assert result.properties.modulus < 0.9 * 199_000
    assert "modulus_uncertain" in codes(result)


@pytest.mark.parametrize(
    ("name", "strength"),
    [("bluehill-St1594.csv", 497.0), ("zwick-invar.TRA", 7407 / 7.335), ("mts793-stainless.dat", 2459.7 / 6.4)],
)
def test_strength_is_the_highest_load(name, strength):
    assert reduce_test(*points(name)).properties.tensile_strength == pytest.approx(strength, rel=0.001)


@pytest.mark.parametrize(("name", "cause"), [("zwick-invar.TRA", "crosshead"), ("zwick-film-de.csv", "not steel")])
def test_a_modulus_that_is_not_steels_names_its_cause(name, cause):
    result = reduce_test(*points(name))
    assert not result.trustworthy
    assert cause in next(notice.detail for notice in result.warnings if notice.code == "modulus_implausible")


def test_a_plastic_film_gives_the_machines_own_results():
    found = reduce_test(*points("zwick-film-de.csv")).properties
    assert found.modulus == pytest.approx(1127.12, rel=0.03)
    assert (found.strain_at_max_load, found.elongation) == pytest.approx((3.06402, 3.09236), rel=0.001)


def test_an_unloaded_specimen_has_no_strength():
    result = reduce_test(*points("zwick-unloaded-fr.TRA"))
    assert result.properties.tensile_strength is None
    assert codes(result) == {"unloaded"}
    assert result.strain[-1] > 0.012
