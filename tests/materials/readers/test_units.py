import pytest

from materials.readers.headings import normalise, split_heading
from materials.readers.units import parse_quantity, parse_unit
from tendonbase.notices import InputError


# Factors from NIST Special Publication 811, appendix B.
@pytest.mark.parametrize(
    ("spellings", "kind", "factor"),
    [
        (["lbs", "lbf", "LB.", "(lbf)"], "force", 4.448222e-3),
        (["kN", "KN", "[kn]"], "force", 1),
        (["kgf", "kp"], "force", 9.80665e-3),
        (["MN"], "force", 1000),
        (["mN"], "force", 1e-6),
        (["N/mm²", "N/mm^2", "N/mm2", "Mpa", "N/mmÂ²"], "stress", 1),
        (["psi x 10^6", "Mpsi", "10⁶ psi", "x10^3 ksi", "million psi", "1e6 psi"], "stress", 6894.757),
        (["kgf/mm²"], "stress", 9.80665),
        (["sq in", "in^2", "in.²", "sq. in."], "area", 645.16),
        (["mm^2", "mmq"], "area", 1),
        (["µε", "μm/m", "microstrain", "x10^-6"], "ratio", 1e-6),
        (["in/in", "mm/mm", "-"], "ratio", 1),
        (["sec"], "time", 1 / 3600),
        (["days"], "time", 24),
        (["kip·ft", "ft-kips"], "moment", 1.355818),
    ],
)
def test_spellings_give_their_kind_and_factor(spellings, kind, factor):
    for spelling in spellings:
        assert (parse_unit(spelling).kind, parse_unit(spelling).factor) == (kind, pytest.approx(factor, rel=1e-6))


@pytest.mark.parametrize("text", ["", "V", "tons", "mm/min", "x10^3", "__import__('os')", "9**9**9"])
def test_unknown_and_ambiguous_units_are_not_guessed(text):
    assert parse_unit(text) is None


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("41300 lbf", "force", 183.7116),
        ("41,300.0lb", "force", 183.7116),
        ("0.153 in^2", "area", 98.70948),
        ("270 ksi", "stress", 1861.584),
        ("0.17 lb", "mass", 77.1107),
        ("12,7 mm", "length", 12.7),
        ("1.860 GPa", "stress", 1860),
    ],
)
def test_a_quantity_is_converted_to_stored_units(text, dimension, value):
    assert parse_quantity(text, dimension) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("270 ksi", "wrong_dimension"),
        ("27 kg", "wrong_dimension"),
        ("3 stone", "unknown_unit"),
        ("3", "unknown_unit"),
        ("2*3 kN", "unknown_unit"),
        ("41,300 lbf", "ambiguous_number"),
        ("nan kN", "invalid_quantity"),
        ("1e999 kN", "invalid_quantity"),
        ("1e308 kip", "invalid_quantity"),
    ],
)
def test_a_bad_quantity_is_refused_with_its_cause(text, code):
    with pytest.raises(InputError) as caught:
        parse_quantity(text, "force")
    assert caught.value.code == code


@pytest.mark.parametrize(
    "text", ["Load (kN)", "Load [kN]", "Load / kN", "Load, kN", "Load in kN", "load_kN", "LoadKN", "Load（kN）"]
)
def test_a_unit_is_split_from_its_name(text):
    heading = split_heading(text)
    assert (heading.name, heading.unit) == ("load", parse_unit("kN"))


@pytest.mark.parametrize("text", ["LVDT 1", "Load at 1%", "Tensile strain (Strain 1)", "Speed mm/min", "Diameter d"])
def test_the_end_of_a_name_is_not_taken_for_a_unit(text):
    assert split_heading(text).unit is None


def test_names_lose_case_accents_and_punctuation():
    assert normalise(" Épaisseur_Siła: Rp0,2 #") == "epaisseur sila rp0.2 no"
