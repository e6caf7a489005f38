import numpy as np
import pytest

from fits.methods.bounds.curve_bound import curve_bound
from fits.methods.bounds.design_curve import design_curve
from fits.methods.bounds.design_table import design_table, displayed_stress
from fits.methods.curves import build_curve, range_notices
from fits.methods.grid import STRAIN_GRID
from fits.methods.published import published_curve
from tendonbase.units import KSI

GRADE_270 = {"yield_strength": 243 * KSI, "tensile_strength": 270 * KSI}
DEVALAPURA = published_curve("devalapura-1992/270-strand-0.90").curve


def designed(stress, heats, modulus, **options):
    bound = curve_bound(stress, heats, **options)
    return design_curve(bound, modulus=modulus, **GRADE_270), bound


def codes(design):
    return {notice.code for notice in design.warnings}


def test_56_strands_from_14_heats_give_the_specified_yield_and_cap(strands):
    stress, heats, modulus = strands(knee=272)
    design, _ = designed(stress, heats, modulus)
    assert design.curve.stress([0.01, 0.04, 0.1]) / KSI == pytest.approx([243, 270, 270], abs=1e-9)
    assert design.curve.modulus == pytest.approx(modulus)
    assert not design.pinned_to_bound
    assert "above_bound_before_yield" in codes(design)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("knee", [250, 262, 285])
def test_the_curve_is_under_the_bound_between_grid_points_and_with_rounded_constants(strands, seed, knee):
    design, bound = designed(*strands(seed=seed, knee=knee))
    rounded = {name: float(f"{design.curve.constants[name]:.5g}") for name in "ABCD"}
    strain = np.linspace(0.01, bound.end.strain, 50_001)
    for curve in (design.curve, build_curve("power", rounded | {"fpu": 270 * KSI})):
        assert (curve.stress(strain) <= np.interp(strain, bound.strain, bound.bound)).all()


def test_a_bound_that_is_the_published_curve_gives_back_its_constants():
    strain = STRAIN_GRID[STRAIN_GRID <= 0.05]
    design, _ = designed([DEVALAPURA.stress(strain)] * 3, None, 28_500 * KSI, strain=strain)
    curve = design.curve
    assert pytest.approx((887, 27613, 112.4, 7.36), rel=0.02) == (curve.A / KSI, curve.B / KSI, curve.C, curve.D)
    assert design.largest_gap_percent < 0.1


def test_a_bound_under_the_specified_yield_pins_the_curve_and_warns(strands):
    design, bound = designed(*strands(knee=245))
    assert design.curve.stress(0.01) == pytest.approx(bound.bound[bound.strain.index(0.01)], rel=1.1e-4)
    assert design.pinned_to_bound
    assert "bound_below_specified_yield" in codes(design)


def test_a_slight_dip_after_yield_lowers_the_curve_and_warns(strands):
    stress, heats, modulus = strands(knee=245)
    stress[:, STRAIN_GRID == 0.0101] *= 0.995
    design, bound = designed(stress, heats, modulus)
    assert design.curve.stress(0.0101) <= bound.bound[bound.strain.index(0.0101)]
    assert "bound_dips_after_yield" in codes(design)


def test_constants_that_run_away_without_their_cap_say_so(strands):
    assert "cap_required" in codes(designed(*strands(knee=285))[0])


def test_nothing_is_claimed_past_the_bounds_last_strain(strands):
    stress, heats, modulus = strands()
    stress[:, STRAIN_GRID > 0.015] = np.nan
    design, bound = designed(stress, heats, modulus)
    assert design.curve.ultimate_strain == design_table(design.curve, bound)[-1].strain == 0.015
    assert "cap_not_reached" in codes(design)
    assert range_notices(design.curve, 0.02)


@pytest.mark.parametrize(("heats", "words"), [(1, "4 more heats"), (4, "1 more heat.")])
def test_under_five_heats_there_is_no_curve_unless_normal_is_asked_for(strands, heats, words):
    design, _ = designed(*strands(heats=heats, each=8))
    assert design.curve is None
    assert words in design.reason.detail
    asked, _ = designed(*strands(heats=heats, each=8), method="normal")
    assert asked.curve is not None
    assert "too_few_batches" in codes(asked)


def test_a_falling_bound_gives_no_curve(strands):
    stress, heats, modulus = strands()
    stress[:4, STRAIN_GRID > 0.02] *= 0.8
    assert designed(stress, heats, modulus)[0].reason.code == "bound_not_rising"


def test_other_reasons_for_no_curve(strands):
    stress, heats, modulus = strands()
    bound = curve_bound(stress, heats)
    assert design_curve(bound, modulus=None, **GRADE_270).reason.code == "no_modulus"
    assert design_curve(bound, modulus=modulus, yield_strength=1900, tensile_strength=1860).curve is None
    assert design_curve(bound, modulus=150_000, **GRADE_270).reason.code == "yield_above_elastic_line"
    stress[:, STRAIN_GRID > 0.009] = np.nan
    assert designed(stress, heats, modulus)[0].reason.code == "ends_before_yield"


def test_a_bar_is_pinned_at_its_own_yield_strain():
    strain = STRAIN_GRID[STRAIN_GRID <= 0.04]
    bars = np.outer(np.linspace(1.05, 1.07, 20), published_curve("devalapura-1992/150-bar-0.85").curve.stress(strain))
    bound = curve_bound(bars, strain=strain, yield_strain=0.007)
    design = design_curve(bound, modulus=29_000 * KSI, yield_strength=127.5 * KSI, tensile_strength=150 * KSI)
    assert design.curve.stress(0.007) == pytest.approx(127.5 * KSI)


def test_the_table_gives_the_gain_over_the_published_table(strands):
    design, bound = designed(*strands())
    row = next(row for row in design_table(design.curve, bound, DEVALAPURA) if row.strain == 0.015)
    assert row.published / KSI == pytest.approx(258.3, abs=0.1)
    assert row.gain == pytest.approx(design.curve.stress(0.015) - row.published)
    assert row.stress <= row.bound


def test_a_printed_stress_is_never_rounded_up_across_the_bound():
    assert displayed_stress(242.99999, 250) == 243.0
    assert displayed_stress(255.56, 255.58) == 255.5
