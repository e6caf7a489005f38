from collections import Counter

import pytest

from fits.methods.published import PUBLISHED, published_curve
from fits.methods.tables import published_table
from tendonbase.notices import InputError
from tendonbase.units import KSI


def ksi(key, strain):
    return published_curve(key).curve.stress(strain) / KSI


def test_every_source_is_complete():
    assert Counter(key.split("/")[0] for key in PUBLISHED) == {
        "skogman-1988": 10,
        "devalapura-1992": 10,
        "pci-handbook": 2,
        "pci-handbook-1985": 2,
        "chen-2016": 2 * (10 + 6),
    }


def test_devalapuras_constants_give_all_170_printed_stresses():
    misses = [
        abs(ksi(f"devalapura-1992/{steel}", float(row["strain"])) - float(stress))
        for row in published_table("devalapura_table2_stress_ksi")
        for steel, stress in row.items()
        if steel != "strain"
    ]
    assert len(misses) == 170
    assert max(misses) <= 0.1


def test_devalapuras_design_example():
    assert ksi("devalapura-1992/270-strand-0.90", 0.017) == pytest.approx(260.5, abs=0.05)


@pytest.mark.parametrize("key", [k for k in PUBLISHED if k.startswith(("skogman", "devalapura"))])
def test_a_design_curve_passes_through_its_specified_yield_and_strength(key):
    entry = PUBLISHED[key]
    yield_strain = 0.007 if entry.kind == "bar" else 0.01
    expected = [entry.grade * float(key[-4:]), entry.grade]
    assert entry.curve.stress([yield_strain, 0.05]) == pytest.approx(expected, abs=0.1 * KSI)


@pytest.mark.parametrize(
    ("key", "strain", "stress"),
    [
        ("pci-handbook/270", 0.0086, 245.1),
        ("pci-handbook/270", 0.017, 266),
        ("pci-handbook/250", 0.0164, 246),
        ("pci-handbook-1985/270", 0.008, 224),
        ("pci-handbook-1985/270", 0.008 + 1e-12, 218),
        ("pci-handbook-1985/250", 0.008 + 1e-12, 219),
        ("pci-handbook-1985/270", 0.05, 0.98 * 270),
        ("pci-handbook-1985/250", 0.05, 0.98 * 250),
    ],
)
def test_the_handbook_curves_are_as_printed(key, strain, stress):
    assert ksi(key, strain) == pytest.approx(stress)


def test_where_the_1985_curve_gives_a_stress_twice_the_inverse_is_the_smaller_strain():
    curve = published_curve("pci-handbook-1985/270").curve
    assert curve.strain_at([220 * KSI, 243 * KSI]) == pytest.approx([220 / 28000, 0.0065 + 0.075 / 25])


@pytest.mark.parametrize("wire", published_table("chen_wire_properties"), ids=lambda wire: wire["wire"])
def test_chens_wire_curves_pass_through_the_measured_stresses(wire):
    key = f"chen-2016/{wire['wire']}"
    assert ksi(f"{key}-power", 0.01) == pytest.approx(float(wire["f_1pct_ksi"]), abs=0.1)
    assert ksi(f"{key}-pci", 0.015) == pytest.approx(float(wire["f_1p5pct_ksi"]), abs=0.2)


@pytest.mark.parametrize("grade", range(250, 301, 10))
@pytest.mark.parametrize("form", ["power", "pci"])
def test_chens_design_curves_reach_their_grade_at_four_percent(grade, form):
    assert ksi(f"chen-2016/{grade}-{form}", 0.04) == pytest.approx(grade, abs=0.1)


def test_a_mistyped_key_gets_near_matches():
    with pytest.raises(InputError, match=r"Did you mean devalapura-1992/270-strand-0\.90"):
        published_curve("devalapura/270-strand-0.9")
