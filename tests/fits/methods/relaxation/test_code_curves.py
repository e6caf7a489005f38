import pytest

from fits.methods.relaxation import eurocode, magura
from tendonbase.notices import InputError
from tests.reference import reference_table


def test_eurocode_matches_every_reference_row():
    rows = reference_table("ec2_relaxation.csv")
    assert len(rows) == 15
    for row in rows:
        curve = eurocode(
            int(row["class"]),
            float(row["mu"]),
            rho_1000_percent=float(row["rho1000_percent"]),
            times_h=[float(row["hours"])],
        )
        expected = float(row["loss_ratio_reference"] or row["loss_ratio_computed"])
        assert curve.losses.loss_percent[0] == pytest.approx(100 * expected, rel=1e-6)


def test_eurocode_class_2_assumes_2_5_percent_but_does_not_return_it():
    curve = eurocode(2, 0.7, times_h=[1000])
    assert (curve.constants["rho_1000"], round(curve.losses.loss_percent[0], 2)) == (2.5, 0.96)


@pytest.mark.parametrize(
    ("variant", "ratio", "k"),
    [("stress_relieved", 0.68, 10), ("low_relaxation_40", 0.72, 40), ("low_relaxation_45", 0.72, 45)],
)
def test_magura_converts_the_ratio_to_yield_and_names_its_variant(variant, ratio, k):
    curve = magura(variant, ratio, times_h=[1e4])
    assert curve.losses.loss_percent[0] == pytest.approx(100 * 4 / k * (0.8 - 0.55))
    assert f"K = {k}" in curve.name


def test_magura_does_not_apply_early_or_at_low_stress():
    assert magura("stress_relieved", 0.7, times_h=[0.5, 1]).losses.reason == ("before_1_h", None)
    assert magura("stress_relieved", 0.45, times_h=[1000]).losses.reason == ("below_stress_threshold",)
    assert magura("low_relaxation_40", 0.495, times_h=[1000]).losses.loss_percent == pytest.approx((0,))


@pytest.mark.parametrize(
    "call",
    [
        lambda: eurocode(4, 0.7),
        lambda: eurocode(2, 70),
        lambda: eurocode(2, 0.7, rho_1000_percent=0.025),
        lambda: magura("low_relaxation", 0.7),
        lambda: magura("stress_relieved", 0.9),
        lambda: magura("stress_relieved", 0.7, yield_ratio=0),
    ],
)
def test_impossible_inputs_are_refused(call):
    with pytest.raises(InputError):
        call()
