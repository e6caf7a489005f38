import datetime
import io

import openpyxl
import pytest

from materials.readers.relaxation import RelaxationOptions, read_relaxation
from tendonbase.notices import InputError
from tests.reference import sample


def read(text, **options):
    return read_relaxation(text.encode(), "test.csv", RelaxationOptions(**options))


def test_the_published_test_keeps_its_percent_column_and_reports_its_blank_time():
    reading = read_relaxation(sample("strand-relaxation-1000h.csv").read_bytes())
    assert reading.time_h == (3, 5, 10, 30, 50, 100, 200, 300, 500, 700, 1000)
    assert reading.loss_percent == (0.59, 0.63, 0.7, 0.85, 0.85, 0.93, 1.04, 1.07, 1.15, 1.15, 1.19)
    assert [(notice.code, notice.detail[:6]) for notice in reading.warnings] == [("missing_time", "Row 2:")]
    assert [column.role for column in reading.columns] == ["time", None, "loss"]


def test_the_published_loads_give_the_published_losses():
    content = sample("strand-relaxation-1000h.csv").read_bytes()
    from_loads = read_relaxation(content, "", RelaxationOptions(load_column="Load", initial_value="26.98 kN"))
    assert from_loads.loss_percent == pytest.approx(read_relaxation(content).loss_percent, abs=0.005)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Time (s),Loss (%)\n0,0\n1800,1\n172800,2\n", {}),
        ("time_min,loss_percent\n0,0\n30,1\n2880,2\n", {}),
        ("Hours,% Relaxation\n48,2\n0.5,1\n0,0\n", {}),
        ("Zeit;Relaxation\nh;%\n0;0\n0,5;1,0\n48;2,0\n", {}),
        ("Time (hr),Loss (%)\nh,%\n0,0\n0.5,1\n48,2\n", {}),
        ("Time,Loss\n0,0%\n30 min,1%\n2 days,2%\n", {}),
        ("Time (hh:mm:ss),Stress loss (%)\n0:00:00,0\n0:30:00,-1\n48:00:00,-2\n", {}),
        ("Time (h),Time (min),Loss (%)\n0,0,0\n0.5,30,1\n48,2880,2\nExtrapolated,,9\n", {}),
        ("Time (h),Loss (%),Note\n0,0,\n0.5,1,\n48,2,\n1000,3,extrapolated\n", {}),
        ("Time (d:hh:mm),Loss (%)\n0:00:00,0\n0:00:30,1\n2:00:00,2\n", {}),
        ("Time (h),Allowable loss (%),Loss rate (%/h),Load (kN)\n0,2.5,0,200\n0.5,2.5,2,198\n48,2.5,0.1,196\n", {}),
        ("Time (h),Stress (MPa)\n0,1300\n0.5,1287\nTime (h),Stress (MPa)\n48,1274\n", {}),
        ("Time (h),Remaining load (%)\n0,100\n0.5,99\n48,98\n", {}),
        ("Hours,Load loss (kN),Load (kN)\n0,0,200\n0.5,2,198\n48,4,196\n", {}),
        ("Hours,Load loss (N),Load (kN)\n0,0,200\n0.5,-2000,198\n48,-4000,\n", {}),
        ("Initial load: 200000 N\nTime (h),Load loss (kN)\n0,0\n0.5,2\n48,4\n", {}),
        ("Timestamp,Load (kN)\n2024-03-30T23:45:00+01:00,200\n2024-03-30T23:15Z,198\n2024-04-02T00:45+02:00,196\n", {}),
        ("Date,Time,Loss (%)\n1/12/2024,11:45 AM,0\n1/12/2024,12:15 PM,1\n1/14/2024,11:45 AM,2\n", {}),
        ("Time,Loss (%)\n01/02/2024 08:00,0\n01/02/2024 08:30,1\n03/02/2024 08:00,2\n", {"day_first": True}),
        ("0,0\n30,0.01\n2880,0.02\n", {"time_column": 1, "loss_column": 2, "time_unit": "min", "loss_unit": "ratio"}),
        ("a,b\n0,50\n0.5,49.5\n48,49\n", {"time_column": "a", "load_column": "b", "time_unit": "h"}),
    ],
)
def test_one_test_written_many_ways(text, options):
    reading = read(text, **options)
    assert (reading.time_h, reading.loss_percent) == ((0, 0.5, 48), (0, 1, 2))


def test_conditions_come_from_the_preamble():
    reading = read(
        "Test temperature:,68 °F\nBreaking load (kN),250\nInitial load,175,kN\n\n"
        "Time (d),Load (N)\n1,173250\n2,171500\n"
    )
    assert (reading.time_h, reading.loss_percent) == ((24, 48), (1, 2))
    assert (reading.temperature_c, reading.initial_stress_ratio) == (20, 0.7)


def test_what_stands_beside_a_condition_is_heeded():
    reading = read(
        "Temperature,41,Fahrenheit\nStress level,70%,of yield strength\nInitial load: 200 kN (45 kip)\n"
        "Time (h),Load (kN)\n0,199\n1,198\n"
    )
    assert (reading.temperature_c, reading.initial_stress_ratio, reading.loss_percent) == (5, None, (0.5, 1))


def test_times_that_pass_a_thousand_show_their_separator():
    assert read("Time (h);Loss (%)\n10;1\n100;2\n1,000;3\n").time_h == (10, 100, 1000)


def test_a_wandering_temperature_is_reported():
    reading = read("Initial load: 80 % of UTS\nt (h),R (%),Temp (°C)\n1,1,20\n2,1,20.5\n3,1.1,26\n")
    assert (reading.temperature_c, reading.initial_stress_ratio) == (20.5, 0.8)
    assert [notice.code for notice in reading.warnings] == ["temperature_varies"]


def test_a_workbook_of_timestamps_counts_from_the_start_given():
    book = openpyxl.Workbook()
    for row in (["Date", "Loss (%)"], [datetime.datetime(2024, 1, 1, 9), 0.5], [datetime.datetime(2024, 1, 3), 1]):
        book.active.append(row)
    book.save(file := io.BytesIO())
    assert read_relaxation(file.getvalue(), "", RelaxationOptions(start="2024-01-01 08:00")).time_h == (1, 40)


@pytest.mark.parametrize(
    ("text", "code", "field"),
    [
        ("Time,Loss (%)\n1,1\n2,2\n", "missing_unit", "time_unit"),
        ("Time (h),Loss\n1,0.01\n2,0.02\n", "missing_unit", "loss_unit"),
        ("Time (h),Load (kN)\n1,199\n2,198\n", "missing_initial_value", "initial_value"),
        ("Time (h),Load loss (kN),Load (kN)\n1,1,250\n2,2,250\n", "missing_initial_value", "initial_value"),
        ("Time (h),Load loss (kN),Stress (MPa)\n1,1,1299\n2,2,1298\n", "missing_initial_value", "initial_value"),
        ("Time (h),Load (%)\n1,69\n2,68\n", "missing_initial_value", "initial_value"),
        ("Time (h),% of initial load\n1,1\n2,2\n", "implausible_value", "file"),
        ("Time (h),Loss A (%),Loss B (%)\n1,1,1\n2,2,2\n", "ambiguous_column", "loss_column"),
        ("Time (h),Time (min),Loss (%)\n0,30,1\n2,15,2\n", "ambiguous_column", "time_column"),
        ("Date,Loss (%)\n01/02/2024,0\n02/02/2024,1\n", "ambiguous_date", "day_first"),
        ("Date,Loss (%)\n24/05/12 08:00,0\n24/05/13 08:00,1\n", "ambiguous_date", "file"),
        ("Time (h),Loss x10 (%)\n1,5\n2,7\n", "missing_column", "file"),
        ("Date,Loss (%)\n2024-01-02,0.5\n2024-01-03,1\n", "missing_start", "start"),
        ("Time,Loss (%)\n08:00,0\n09:00,1\n", "ambiguous_time", "time_column"),
        ("Time (h);Loss (%)\n1;1\n1,000;2\n", "ambiguous_number", "decimal_mark"),
        ("Time (h),Loss (%)\n1,1\n1,000,2\n", "extra_cells", "file"),
        ("Time (h),Loss (%)\n1,1\n30,2\n2,3\n", "time_goes_back", "file"),
        ("Time (h),Relaxation (%)\n1,99\n2,98\n", "implausible_value", "file"),
        ("Time (h),Loss (%)\n1,1\n", "no_readings", "file"),
        ("Strain,Stress\n1,1\n", "missing_column", "file"),
    ],
)
def test_what_the_file_leaves_open_is_asked(text, code, field):
    with pytest.raises(InputError) as error:
        read(text)
    assert (error.value.code, error.value.field) == (code, field)


def test_every_bad_cell_is_named():
    with pytest.raises(InputError) as error:
        read("Time (h),Loss (%)\n1,1\nx,2\n3,y\n4,2\n")
    assert [problem.detail[:5] for problem in error.value.problems] == ["Row 3", "Row 4"]


@pytest.mark.parametrize(
    "stamps",
    [
        ("10 Mar 2025 08:00:00", "10 Mar 2025 09:30:00", "12 Mar 2025 08:00:00"),
        ('"Mar 10, 2025 8:00 AM"', '"Mar 10, 2025 9:30 AM"', '"Mar 12, 2025 8:00 AM"'),
        ("45726.3333333333", "45726.3958333333", "45728.3333333333"),
    ],
)
def test_month_names_and_a_spreadsheets_day_counts_keep_their_time_of_day(stamps):
    rows = "".join(f"{stamp},{loss}\n" for loss, stamp in enumerate(stamps))
    assert read(f"Date,Loss (%)\n{rows}").time_h == (0, 1.5, 48)


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Stress loss (MPa),Stress (MPa)", "13,1287", "26,1274"),
        ("% of initial load", "99", "98"),
        ("Load (kN),Load (% of initial)", "198,99", "196,98"),
        ("% de la charge initiale", "99", "98"),
        ("F/F0", "0.99", "0.98"),
        ("Loss (% of initial load)", "1", "2"),
    ],
)
def test_readings_that_imply_the_initial_value_need_none_at_time_zero(heading, first, second):
    assert read(f"Hours,{heading}\n1,{first}\n10,{second}\n").loss_percent == (1, 2)


@pytest.mark.parametrize(
    ("heading", "cells", "number_format"),
    [
        ("Loss (%)", (0.06, 0.15), "0.00%"),
        ("Loss", (0.06, 0.15), "0.000%"),
        ("% of initial load", (0.94, 0.85), "0%"),
        ("Loss (%)", (6, 15), '0.0"%"'),
    ],
)
def test_cells_formatted_as_percentages_are_read_as_shown(heading, cells, number_format):
    book = openpyxl.Workbook()
    for row in (["Time (h)", heading], [1, cells[0]], [10, cells[1]]):
        book.active.append(row)
    book.active["B2"].number_format = book.active["B3"].number_format = number_format
    book.save(file := io.BytesIO())
    assert read_relaxation(file.getvalue()).loss_percent == (6, 15)
