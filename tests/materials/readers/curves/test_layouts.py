import numpy as np
import pytest

from materials.readers import limits
from tests.materials.readers.synthetic_files import (
    LOAD,
    STRAIN,
    TIME,
    TRAVEL,
    codes,
    read,
    read_all,
    refusal,
    same,
    table,
    workbook,
)

HEAD = "Strain (%),Load (kN)"
PLAIN = table(HEAD, STRAIN * 100, LOAD)
ROWS = [HEAD.split(","), *zip(STRAIN * 100, LOAD, strict=True)]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace(",", " "),
        PLAIN.replace(",", ", "),
        PLAIN.replace("\n", ",,\r\n"),
        PLAIN.replace("\n", "\n\n"),
        "Tensile test\n\n" + PLAIN + ",\n\nMax,197\nMean,150\nEnd of test\n",
        PLAIN + "\nSpecimen,Peak load (kN)\n1,197\n",
        table(HEAD, STRAIN[:30] * 100, LOAD[:30]) + table(HEAD, STRAIN[30:] * 100, LOAD[30:]),
        table("Clock,Strain,Load,Note\n,(%),(kN),", ["10:00:01"] * 60, STRAIN * 100, LOAD, ["ok"] * 60),
        table("Strain,Load (N)", [f"{x:.8%}" for x in STRAIN], [f'"{x * 1000:,.4f}"' for x in LOAD]),
        table("Strain (%);Load (N)", STRAIN * 100, [f"{x * 1000:_.4f}" for x in LOAD], separator=";").translate(
            str.maketrans("._", ",.")
        ),
        workbook(Notes=[["Operator", "A"]], Data=ROWS),
    ],
    ids=lambda content: repr(content[:30]),
)
def test_the_same_data_saved_another_way_gives_the_same_curve(content):
    reading = read(content)
    assert (reading.load, reading.deformation, codes(reading)) == (same(LOAD), same(STRAIN), [])


def test_shimadzu_specimens_side_by_side_may_differ_in_length():
    head = '"A _ 1",,,"A _ 2",,\n' + ",".join(['"時間","試験力","ストローク"'] * 2) + '\n"sec","N","mm","sec","N","mm"'
    columns = [[f'"{x:.8g}"' for x in column] for column in (TIME, LOAD * 1000, TRAVEL, TIME, LOAD * 990, TRAVEL)]
    first, second = read_all(table(head, *columns, tail=',,,"60","5","55"\n').encode("shift_jis"))
    assert (first.label, second.label, first.strain_source) == ("A _ 1", "A _ 2", "crosshead")
    assert (first.load, second.load) == (same(LOAD), same([*LOAD * 0.99, 0.005]))
    assert second.first_rows[0] == ["0", "0", "0"]


def test_stacked_specimens_keep_their_own_notes():
    first, second = read_all(f"Specimen,A\nArea,98.7,mm2\n{PLAIN}\nSpecimen,B\nArea,140,mm2\n{PLAIN}")
    assert [(r.label, r.area, len(r.load)) for r in (first, second)] == [("A", 98.7, 60), ("B", 140, 60)]


def test_a_column_of_names_splits_specimens():
    readings = read_all(table(f"Specimen,{HEAD}", ["A"] * 60 + ["B"] * 60, np.tile(STRAIN, 2), [*LOAD, *LOAD / 2]))
    assert [(reading.label, reading.load) for reading in readings] == [("A", same(LOAD)), ("B", same(LOAD / 2))]


def test_a_second_test_with_no_heading_is_pointed_out():
    assert codes(read(table(HEAD, np.tile(STRAIN * 100, 2), np.tile(LOAD, 2)))) == ["second_test"]


def test_a_results_sheet_is_matched_to_specimens_by_name():
    results = [["Specimen", "S0", "Rm"], ["", "mm²", "MPa"], ["B", 140, 1900], ["A", 98.7, 1950], ["Mean", 119, 1925]]
    content = workbook(Results=results, A=ROWS, B=ROWS)
    found = [(reading.label, reading.area, reading.reported) for reading in read_all(content)]
    assert found == [("A", 98.7, {"tensile_strength": 1950}), ("B", 140, {"tensile_strength": 1900})]
    assert read(content, sheet="b").area == 140
    assert refusal(content, sheet="C").code == "unknown_sheet"


@pytest.mark.parametrize(
    "notes",
    [
        "Area,0.153,in^2\nGauge length,24,in\nHeat #,007\nFinal area,0.1,in^2",
        "Area (sq in),0.153\nGage length [in],24\nHeat No.,007",
        "# area: 0.153 in2\n# gauge length = 24 in\n# heat: 007",
        "Querschnitt S0,in²,0.153,,Messlänge,in,24\nSchmelze,007",
        "Area,0.153 in2 (98.7 mm2)\nGauge length,24 in [610 mm]\nCharge-Nr.,007",
        "Area: 0.153 in2   Gauge length: 24 in; Heat: 007",
        "Heat,Area,L0\n,in2,in\n007,0.153,24\n",
    ],
)
def test_notes_give_geometry_and_heat(notes):
    reading = read(f"{notes}\n{PLAIN}")
    assert (reading.area, reading.gauge_length, reading.heat) == (same(98.70948), same(609.6), "007")


@pytest.mark.parametrize(
    ("notes", "area", "warnings"),
    [
        ("Width,8,mm\nThickness,2,mm", 16, []),
        ("Diameter,10,mm", 78.53982, ["area_from_diameter"]),
        ("Product,7-wire strand\nDiameter,12.7,mm", None, ["area_not_from_diameter"]),
        ("Area,0.153", None, ["geometry_ignored"]),
        ("Area,98.7,mm2\nArea,140,mm2", None, ["geometry_ignored"]),
        ("Area: 98,7 mm2", 98.7, []),
        ("Date,01/02/2024", None, ["ambiguous_date"]),
    ],
)
def test_doubtful_notes_are_never_used_silently(notes, area, warnings):
    reading = read(f"{notes}\n{PLAIN}")
    assert (reading.area, codes(reading)) == (area and same(area), warnings)


@pytest.mark.parametrize("cell", ["n/a", "12x", "inf", "", "-9999", "1e30"])
def test_a_bad_load_amid_the_data_is_refused_by_row_and_column(cell):
    error = refusal(table(HEAD, STRAIN, [*LOAD[:12], cell, *LOAD[13:]]))
    assert error.detail.startswith('Row 14, column "Load (kN)": ')
    assert cell in error.detail


def test_a_bad_cell_in_an_unused_column_does_not_matter():
    assert read(table(f"Time (s),{HEAD}", [*TIME[:12], "?", *TIME[13:]], STRAIN, LOAD)).load == same(LOAD)


def test_a_long_channel_of_words_spoils_only_itself():
    strain, load = np.repeat(STRAIN, 10), np.repeat(LOAD, 10)
    content = table(f"Stroke (mm),{HEAD}", ["1"] + ["off"] * 599, strain * 100, load)
    assert (read(content).deformation, read(content).load) == (same(strain), same(load))
    assert refusal(content, extension_column=1).detail.startswith("Row 3,")


def test_numbers_with_two_readings_are_a_question():
    content = table("Strain (µε);Load (N)", np.round(STRAIN * 1e6), [f"{x * 1000:,.0f}" for x in LOAD], separator=";")
    assert refusal(content).field == "decimal_mark"
    assert read(content, decimal_mark=".").load == same(np.round(LOAD, 3))


def test_a_number_split_by_the_separator_is_refused():
    assert refusal(table("Strain (%),Load (N)", STRAIN, [f"{x * 1000:,.1f}" for x in LOAD])).code == "ragged_row"


@pytest.mark.parametrize(
    ("content", "code"), [(HEAD, "no_readings"), (f"{HEAD}\n1,2", "no_readings"), ("Dear all,\nsee you", "no_table")]
)
def test_a_file_without_readings_says_so(content, code):
    assert refusal(content).code == code


def test_a_refusal_says_that_the_encoding_was_a_guess():
    content = table("Kraft (kN),Längenänderung (mm)", LOAD, TRAVEL).encode("cp850").replace(b"mm", b"\xfd")
    assert refusal(content).problems[-1].field == "encoding"


def test_too_many_specimens_are_refused():
    assert refusal(f"{HEAD}\n0,0\n1,180\n" * (limits.MAX_SPECIMENS + 1)).code == "too_large"
