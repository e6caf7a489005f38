import pytest

from tests.materials.readers.synthetic_files import LOAD, STRAIN, codes, read, refusal, same, table, workbook


@pytest.mark.parametrize("notes", ["", "Area,98.7,mm2\n"])
def test_ratios_under_a_percent_heading_are_read_as_ratios(notes):
    ratios, percents = (notes + table("Load (kN),Strain (%)", LOAD, STRAIN * scale) for scale in (1, 100))
    assert (read(ratios).deformation, codes(read(ratios))) == (same(STRAIN), ["strain_unit_inferred"])
    assert (read(percents).deformation, codes(read(percents))) == (same(STRAIN), [])
    assert read(ratios, strain_unit="%").deformation == same(STRAIN / 100)


def test_percentages_of_a_test_stopped_early_stay_percentages():
    reading = read(table("Load (kN),Strain (%)", LOAD[:9], STRAIN[:9] * 100))
    assert (reading.deformation, codes(reading)) == (same(STRAIN[:9]), [])


def test_an_elongation_formatted_as_a_percentage_is_not_reported_a_hundred_times_too_small():
    rows = [["Agt (%)", 0.05], ["At (%)", 6.0], ["Load (kN)", "Strain (%)"], *zip(LOAD, STRAIN * 100, strict=True)]
    assert read(workbook(Data=rows)).reported == {"elongation": same(0.06)}


@pytest.mark.parametrize("group", [",", "."])
def test_whole_numbers_that_pass_a_thousand_show_their_separator(group):
    newtons = [0, 310, 720, 1105, 1530, 45_265]
    cells = [f"{value:,}".replace(",", group) for value in newtons]
    reading = read("Area;98.7;mm2\n" + table("Load (N);Strain (µε)", cells, range(0, 120, 20), separator=";"))
    assert (reading.load * 1000, reading.area) == (same(newtons), 98.7)


@pytest.mark.parametrize("loads", ["0 1,105 2,210 3,315", "0 12 25 37,125 50,375", "0 300 700 1,105 1500"])
def test_numbers_that_may_still_be_decimals_are_a_question(loads):
    content = table("Load (N);Strain (µε)", loads.split(), range(len(loads.split())), separator=";")
    assert refusal(content).field == "decimal_mark"


def test_numbered_strain_gauges_are_averaged():
    reading = read(table("Load (kN),SG1 (µε),SG2 (µε)", LOAD, STRAIN * 1.04e6, STRAIN * 0.96e6))
    assert (reading.deformation_kind, reading.deformation) == ("strain", same(STRAIN))


@pytest.mark.parametrize(
    ("heading", "division"), [("Dial (0.001 in)", 0.0254), ("Dial (x .0001 in)", 0.00254), ("Messuhr [1/100 mm]", 0.01)]
)
def test_a_dial_is_read_in_its_divisions(heading, division):
    assert read(table(f"Load (kN),{heading}", LOAD, STRAIN * 600 / division)).deformation == same(STRAIN * 600)


@pytest.mark.parametrize("head", ["Carga (t),Strain (%)", "Load (tonnes),Strain (%)", "Carga,Strain\nt,%"])
def test_t_after_a_load_is_tonnes_force(head):
    assert read(table(head, LOAD / 9.80665, STRAIN * 100)).load == same(LOAD)


def test_force_as_a_function_of_time_is_not_in_tonnes():
    assert refusal(table("F(t),Strain (%)", LOAD, STRAIN * 100)).code in ("missing_column", "missing_unit")


@pytest.mark.parametrize("rows", ["0,0.3-", "0,0.3-\n0.1,200\n0.2,400", "-,0.3-\n-,200-", "0;0.3-\n0.1;200"])
def test_a_spoilt_first_reading_is_named(rows):
    detail = refusal(f"Strain (%),Stress (MPa)\n{rows}").detail
    assert detail.startswith("Row 2")
    assert '"0.3-" is not a number' in detail
