import numpy as np
import pytest

from fits.methods.grid import STRAIN_GRID, on_grid
from fits.methods.tables import published_table
from tendonbase.notices import InputError


def test_grid_holds_every_strain_of_the_published_design_table_exactly():
    wanted = {float(row["strain"]) for row in published_table("devalapura_table2_stress_ksi")}
    assert wanted <= set(STRAIN_GRID.tolist())
    assert (np.diff(STRAIN_GRID) > 0).all()


def test_a_curve_is_interpolated_and_never_extended():
    stress = on_grid([0, 0.008, 0.035], [0, 1600, 1870])
    assert stress[STRAIN_GRID == 0.02] == pytest.approx(1720)
    assert np.array_equal(np.isnan(stress), STRAIN_GRID > 0.035)


def test_a_curve_that_starts_at_a_preload_follows_the_line_from_the_origin():
    assert on_grid([0.001, 0.005], [200, 1000])[:3] == pytest.approx([0, 50, 100])


@pytest.mark.parametrize(
    ("strain", "stress"), [([0], [0]), ([0, 1], [0]), ([0, 0.01], [0, np.nan]), ([0, 0.02, 0.01], [0, 1, 2])]
)
def test_a_broken_curve_is_refused(strain, stress):
    with pytest.raises(InputError):
        on_grid(strain, stress)
