import numpy as np
import pytest

from fits.methods.reduction import thin
from tendonbase.notices import InputError
from tests.fits.methods.reduction.wire_records import record, wire


def test_the_knee_survives_a_thousandfold_thinning():
    strain = np.linspace(0, 0.05, 100_000)
    stress = wire(strain, sharpness=100)
    kept = thin(strain, stress, 100)
    assert np.interp(strain, strain[kept], stress[kept]) == pytest.approx(stress, abs=0.1)


@pytest.mark.parametrize("limit", [3, 10, 500, 5000])
def test_ends_and_peak_are_kept_in_order_even_where_strain_is_blank(limit):
    strain, stress = record()
    strain[600:] = np.nan
    kept = thin(strain, stress, limit)
    assert len(kept) <= limit
    assert {0, stress.argmax(), len(stress) - 1} <= set(kept)
    assert np.diff(kept).min() > 0


def test_fewer_than_two_points_is_refused():
    with pytest.raises(InputError, match="2 or more"):
        thin([0, 1, 2], [0, 1, 2], 1)
