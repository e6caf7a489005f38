import numpy as np
import pytest

from materials.readers.curves.fixed_point import read_fixed_point


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), ("\t", ","), (" ", ".")])
def test_every_value_is_the_one_that_float_gives(separator, mark):
    rng = np.random.default_rng(0)
    cells = [f"{rng.normal() * 10.0 ** rng.integers(-6, 5):.{rng.integers(1, 10)}f}" for _ in range(3000)]
    cells += ["-0.000", ".5", "-.5", "7.", "007.50", "99999999.9999999"]
    text = "\n".join(separator.join(row) for row in np.char.replace(cells, ".", mark).reshape(-1, 3))
    assert read_fixed_point(text, separator, mark, 3).tobytes() == np.array([float(c) for c in cells]).tobytes()


@pytest.mark.parametrize(
    "cell",
    ["", "2", ".", "-.", "2.-5", "--2.5", "2.5-", "1.5e3", "1.2.3", "２.0", "2.0,3.0", "2.0\n", "9007199254740.993"],
)
def test_any_other_cell_is_left_to_the_general_parser(cell):
    assert read_fixed_point(f"0.1,0.2\n1.0,{cell}\n0.3,0.4", ",", ".", 2) is None
