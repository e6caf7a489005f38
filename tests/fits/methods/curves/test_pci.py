import pytest

from fits.methods.curves.pci import hyperbola_through
from fits.methods.tables import published_table
from tendonbase.notices import InputError


@pytest.mark.parametrize("row", published_table("chen_pci_constants"), ids=lambda row: row["wire"])
def test_three_points_give_chens_fitted_constants(row):
    wire = next(wire for wire in published_table("chen_wire_properties") if wire["wire"] == row["wire"])
    E, middle, fpu, end = (float(wire[name]) for name in ("E_ksi", "f_1p5pct_ksi", "fpu_ksi", "strain_at_fpu_percent"))
    f_star, a, b = hyperbola_through((0.007, 0.007 * E), (0.015, middle), (end / 100, fpu))
    assert a == pytest.approx(float(row["a_fitted_ksi"]), abs=0.0005)
    assert b == pytest.approx(float(row["b_fitted"]), abs=0.0001)
    assert f_star == pytest.approx(float(row["f_star_fitted_ksi"]), abs=0.03)


@pytest.mark.parametrize(("last", "reason"), [((0.05, 240), "rise"), ((0.016, 270), "flatten")])
def test_points_that_no_hyperbola_joins_are_refused(last, reason):
    with pytest.raises(InputError, match=reason):
        hyperbola_through((0.007, 200), (0.015, 250), last)
