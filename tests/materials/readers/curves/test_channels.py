import numpy as np
import pytest

from tests.materials.readers.synthetic_files import (
    AREA,
    LOAD,
    STRAIN,
    STRESS,
    TIME,
    TRAVEL,
    codes,
    read,
    refusal,
    same,
    table,
)


@pytest.mark.parametrize(
    ("head", "strain_scale", "stress_scale"),
    [
        ("strain,stress (ksi)", 1, 1 / 6.894757),
        ("strain_percent,stress_mpa", 100, 1),
        ("ε [µε],σ [GPa]", 1e6, 0.001),
        ("Dehnung [%],Spannung [N/mm²]", 100, 1),
        ("Déformation (%),Contrainte (MPa)", 100, 1),
        ("Deformación (%),Tensión (MPa)", 100, 1),
        ("Allungamento %,Sforzo MPa", 100, 1),
        ("Deformação (mm/mm),Tensão (MPa)", 1, 1),
        ("Odkształcenie [‰],Naprężenie [MPa]", 1000, 1),
        ("应变/%,应力/MPa", 100, 1),
        ("ひずみ,応力\n%,N/mm2", 100, 1),
    ],
)
def test_stress_and_strain_are_read_in_nine_languages(head, strain_scale, stress_scale):
    reading = read(table(head, STRAIN * strain_scale, STRESS * stress_scale))
    assert (reading.load_kind, reading.deformation_kind, codes(reading)) == ("stress", "strain", [])
    assert reading.load == same(STRESS)
    assert reading.deformation == same(STRAIN)


@pytest.mark.parametrize("pair", ["LVDT 1 (in),LVDT 2 (in)", "Displacement left (in),Displacement right (in)"])
def test_two_transducers_are_averaged(pair):
    reading = read(table(f"Load (lbf),{pair}", LOAD / 0.004448222, STRAIN * 23, STRAIN * 25))
    assert (reading.deformation_kind, reading.strain_source) == ("extension", "extensometer")
    assert reading.deformation == same(STRAIN * 24 * 25.4)
    assert reading.load == same(LOAD)


def test_one_dead_transducer_of_a_pair_is_not_averaged_in():
    reading = read(table("Load (kN),LVDT 1 (mm),LVDT 2 (mm)", LOAD, STRAIN * 50, STRAIN * 0))
    assert (reading.deformation, codes(reading)) == (same(STRAIN * 50), ["channel_ignored"])


def test_channels_that_disagree_are_a_question():
    axial_and_transverse = table("Load (kN),Strain 1 (%),Strain 2 (%)", LOAD, STRAIN * 100, STRAIN * -30)
    assert refusal(axial_and_transverse).code == "ambiguous_column"
    assert read(axial_and_transverse, strain_column="Strain 1").deformation == same(STRAIN)
    assert refusal(table("Load 1 (kN),Load 2 (kN),Strain (%)", LOAD, LOAD / 2, STRAIN)).field == "load_column"


def test_a_gauge_wins_over_a_strain_computed_from_the_crosshead():
    content = table("Load (kN),Crosshead (mm),Strain (%),Extension (mm)", LOAD, TRAVEL, TRAVEL / 9, STRAIN * 50)
    assert read(content).deformation == same(STRAIN * 50)
    assert [column.used for column in read(content).columns] == [True, False, False, True]
    assert read(content, strain_source="crosshead").deformation == same(TRAVEL / 900)


@pytest.mark.parametrize("unused", [-9999, 0, 3.4e38, "", "-----"])
def test_an_unplugged_extensometer_gives_way_to_the_crosshead_with_a_warning(unused):
    reading = read(table("Load (kN),Stroke (mm),Extensometer (mm)", LOAD, TRAVEL, [unused] * 60))
    assert (reading.strain_source, codes(reading)) == ("crosshead", ["channel_ignored"])


@pytest.mark.parametrize("removed", ["", "NaN", -9999, 9999, 1e30])
def test_deformation_is_unread_after_the_extensometer_is_removed(removed):
    reading = read(table("Load (kN),Strain (%)", LOAD, [*STRAIN[:20] * 100, *[removed] * 40]))
    assert reading.deformation == same([*STRAIN[:20], *[np.nan] * 40])
    assert reading.load == same(LOAD)


def test_an_extensometer_that_springs_shut_on_removal_keeps_its_sign():
    reading = read(table("Load (kN),Strain (%),Stroke (mm)", LOAD, [*STRAIN[:20] * 100, *[-5] * 40], TRAVEL))
    assert reading.deformation[:20] == same(STRAIN[:20])


def test_channels_wired_backwards_are_reversed_with_a_warning():
    reading = read(table("Load (kN),LVDT A (mm),LVDT B (mm)", -LOAD, STRAIN * 50, STRAIN * -50))
    assert reading.deformation == same(STRAIN * 50)
    assert (reading.load, codes(reading)) == (same(LOAD), ["sign_reversed"] * 2)


@pytest.mark.parametrize(("head", "load"), [("Strain,Stress (MPa)", STRESS), ("Strain,Load (kN)", LOAD)])
def test_a_unitless_strain_is_scaled_only_where_one_unit_is_possible(head, load):
    assert codes(read(table(head, STRAIN, load))) == []
    percent = read(table(head, STRAIN * 100, load))
    assert (percent.deformation, codes(percent)) == (same(STRAIN), ["strain_unit_inferred"])
    assert refusal(table(head, STRAIN * 1000, load)).field == "strain_unit"


@pytest.mark.parametrize(
    ("head", "field"),
    [
        ("Load,Strain (%)", "load_unit"),
        ("Load (tons),Strain (%)", "load_unit"),
        ("Load (kN),Strain (%)\nN,%", "load_unit"),
        ("Load x10 (N),Strain (%)", "load_unit"),
        ("Load/1000 (N),Strain (%)", "load_unit"),
        ("Load (kN),Extension x0.01\n,mm", "extension_unit"),
        ("Stress,Strain (%)", "stress_unit"),
        ("Load (kN),Extension", "extension_unit"),
    ],
)
def test_a_missing_or_doubtful_unit_is_a_question(head, field):
    error = refusal(table(head, LOAD, STRAIN * 100))
    assert (error.code, error.field) == ("missing_unit", field)


def test_force_is_preferred_when_stress_implies_the_area():
    content = table("Stress (MPa),Load (kN),Strain (%)", STRESS, LOAD, STRAIN * 100)
    assert (read(content).load_kind, read(content).area) == ("force", same(AREA))
    assert read(content, stress_column=1).load_kind == "stress"
    assert codes(read("Area,140,mm2\n" + content)) == ["area_mismatch"]


def test_a_stress_that_is_not_the_load_over_one_area_is_doubted():
    content = table("Load (kN),Stress (MPa),Strain (%)", LOAD, STRESS * (1 + STRAIN), STRAIN * 100)
    assert codes(read(content)) == ["area_mismatch"]


def test_a_part_of_the_strain_is_not_the_strain():
    content = table("Load (kN),Elastic strain (%),Extension (mm)", LOAD, STRESS / 1960, STRAIN * 500)
    assert read(content).deformation == same(STRAIN * 500)


def test_true_values_become_engineering_values():
    reading = read(table("True strain (-),True stress (MPa)", np.log(1 + STRAIN), STRESS * (1 + STRAIN)))
    assert (reading.load, reading.deformation, codes(reading)) == (same(STRESS), same(STRAIN), ["converted_from_true"])
    assert refusal(table("Extension (mm),True stress (MPa)", TRAVEL, STRESS)).code == "true_stress"


@pytest.mark.parametrize(("head", "load", "pair"), [("t,a,b,c", "a", "b, c"), ("", 2, "3,4")])
def test_options_name_columns_by_heading_or_number(head, load, pair):
    content = table(head, TIME, LOAD * 1000, STRAIN * 49, STRAIN * 51)
    assert refusal(content).code == "missing_column"
    reading = read(content, load_column=load, extension_column=pair, load_unit="N", extension_unit="mm")
    assert (reading.load, reading.deformation) == (same(LOAD), same(STRAIN * 50))


@pytest.mark.parametrize(
    "options", [{"load_column": "Kraft"}, {"load_unit": "mm"}, {"decimal_mark": ";"}, {"header_row": 500}]
)
def test_a_wrong_option_is_named(options):
    assert refusal(table("Load (kN),Strain (%)", LOAD, STRAIN), **options).field in options
