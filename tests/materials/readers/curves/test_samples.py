"""Real machines' files. Expected values are those published with each file."""

import numpy as np
import pytest

from tests.materials.readers.synthetic_files import codes, read, read_all, refusal
from tests.reference import sample


@pytest.mark.parametrize(
    ("name", "maximum_kn", "area", "gauge_length", "source"),
    [
        ("iwm-46NT71.csv", 1198.7 * 0.0196585, 19.6585, 25, "extensometer"),
        ("iwm-46NT9D.csv", 1175.4 * 0.0196428, 19.6428, 25, "extensometer"),
        ("bam-Zx1.csv", 514 * 0.120636, None, None, "extensometer"),
        ("bam-Zx2.csv", 504 * 0.120444, None, None, "extensometer"),
        ("bam-Zd3.csv", 511 * 0.120707, None, None, "extensometer"),
        ("bluehill-St1594.csv", 497.0 * 0.03393, 33.93, 50, "extensometer"),
        ("bluehill-universal.csv", 0.2853, 285.3 / 2.33, None, "crosshead"),
        ("zwick-invar.TRA", 7.407, 7.335, 30, "crosshead"),
        ("zwick-316L.XLSX", 6.7256, 8.4, None, "extensometer"),
        ("zwick-fr.xls", 3.564, 0.9 * 5.9, 20, "extensometer"),
        ("zwick-film-de.csv", 37.9483 * 0.00228, 11.4 * 0.2, None, "crosshead"),
        ("mts793-stainless.dat", 2.4597, None, None, "crosshead"),
    ],
)
def test_a_machine_file_gives_its_load_and_geometry(name, maximum_kn, area, gauge_length, source):
    reading = read(sample(name).read_bytes())
    assert (reading.load_kind, reading.strain_source, reading.gauge_length) == ("force", source, gauge_length)
    assert reading.load.max() == pytest.approx(maximum_kn, rel=0.001)
    assert reading.area == (area and pytest.approx(area, rel=0.001))
    assert np.isfinite(reading.load).all()


def test_the_laboratorys_results_are_kept_but_not_its_plastic_elongations():
    reading = read(sample("iwm-46NT71.csv").read_bytes())
    expected = {"modulus": 201_876, "proof_stress_0_2": 1132.3, "tensile_strength": 1198.7}
    assert reading.reported == pytest.approx(expected, rel=1e-4)
    assert (reading.label, reading.heat, str(reading.test_date), codes(reading)) == ("46NT71", None, "2022-08-18", [])


def test_french_headings_are_read():
    reading = read(sample("zwick-unloaded-fr.TRA").read_bytes())
    assert reading.deformation.max() / reading.gauge_length == pytest.approx(0.012, abs=0.0005)


def test_each_sheet_is_a_specimen():
    first, second = read_all(sample("sheets-zh.xlsx").read_bytes())
    assert (first.label, second.label, first.strain_source) == ("sheet 1", "sheet 2", "extensometer")
    assert first.load.max() == pytest.approx(1.1442, rel=1e-4)


def test_a_file_without_units_asks_for_all_of_them_at_once():
    content = sample("no-units-4130.csv").read_bytes()
    assert [problem.field for problem in refusal(content).problems] == ["load_unit", "extension_unit"]
    assert read(content, load_unit="N", extension_unit="m").deformation[-1] == pytest.approx(0.9186)


def test_true_values_are_converted_once_their_unit_is_given():
    content = sample("true-stress.csv").read_bytes()
    assert "true stress" in refusal(content).detail
    assert read(content, stress_unit="MPa").load[-1] == pytest.approx(526.556 / np.exp(0.125122), rel=1e-5)
