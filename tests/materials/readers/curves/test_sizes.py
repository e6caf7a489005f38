import pytest

from tests.materials.readers.synthetic_files import LOAD, STRAIN, STRESS, TRAVEL, codes, read, same, table, workbook

BY_STRAIN = table("Load (kN),Strain (%)", LOAD, STRAIN * 100)
BY_GAUGE = table("Load (kN),Extensometer (mm),Crosshead (mm)", LOAD, STRAIN * 500, TRAVEL)


@pytest.mark.parametrize(
    ("nominal", "actual"),
    [
        ("Nominal area", "Actual area"),
        ("Area (nominal)", "Measured cross-sectional area S0"),
        ("Nom. area", "Area"),
        ("Nennquerschnitt", "Ist-Querschnitt"),
        ("Sollquerschnitt", "Gemessene Fläche"),
        ("Section nominale", "Section réelle"),
        ("Área nominal", "Área medida"),
        ("Sezione nominale", "Sezione effettiva"),
        ("Seção nominal", "Seção real"),
        ("Przekrój nominalny", "Rzeczywiste pole przekroju"),
        ("公称面积", "实测面积"),
        ("公称断面積", "実断面積"),
    ],
)
def test_the_actual_area_wins_and_a_nominal_one_alone_is_marked(nominal, actual):
    both = read(f"{nominal},93,mm2\n{actual},98.7,mm2\n{BY_STRAIN}")
    assert (both.area, both.area_is_nominal, codes(both)) == (98.7, False, [])
    alone = read(f"{nominal},93,mm2\n{BY_STRAIN}")
    assert (alone.area, alone.area_is_nominal) == (93, True)


@pytest.mark.parametrize(
    ("notes", "area", "is_nominal"),
    [
        ("Nominal diameter,9.8,mm\nActual diameter,10,mm", 78.53982, False),
        ("Nenndurchmesser,10,mm", 78.53982, True),
        ("Nominal area,75.4,mm2\nMeasured diameter,10,mm", 78.53982, False),
        ("Nominal area,98.7,mm2\nMeasured diameter,12.8,mm", 98.7, True),
        ("Area,93,mm2\nActual area,98.7,mm2", 98.7, False),
    ],
)
def test_a_measured_diameter_wins_where_the_section_is_solid(notes, area, is_nominal):
    reading = read(f"{notes}\n{BY_STRAIN}")
    assert (reading.area, reading.area_is_nominal) == (same(area), is_nominal)


def test_an_actual_area_on_another_sheet_wins():
    rows = [["Nominal area", 93, "mm2"], ["Stress (MPa)", "Strain (%)"], *zip(STRESS, STRAIN * 100, strict=True)]
    assert read(workbook(Data=rows, Notes=[["Actual area", 98.7, "mm2"]])).area == 98.7


def test_a_nominal_strength_is_no_result():
    assert read(f"Nominal tensile strength,1860,MPa\n{BY_STRAIN}").reported == {}


@pytest.mark.parametrize(
    "name",
    [
        "Le",
        "Gauge length Le",
        "Extensometer gage length",
        "Gauge length (extensometer)",
        "Extensometer-Messlänge",
        "Longueur de base de l'extensomètre",
        "Base extensomètre",
        "Longitud del extensómetro",
        "Base di misura dell'estensimetro",
        "Comprimento do extensômetro",
        "Baza ekstensometru",
        "引伸计标距",
        "伸び計標点距離",
    ],
)
def test_an_extensometer_is_read_over_its_own_length(name):
    content = f"L0,650,mm\n{name},500,mm\n{BY_GAUGE}"
    assert (read(content).gauge_length, codes(read(content))) == (500, [])
    assert read(content, strain_source="crosshead").gauge_length == 650


def test_sizes_that_conflict_are_both_named_and_no_other_stands_in():
    reading = read(f"L0,650,mm\nLe,500,mm\nExtensometer length,610,mm\n{BY_GAUGE}")
    assert reading.gauge_length is None
    assert all(size in reading.size_doubts["gauge_length"] for size in ("500", "610"))


@pytest.mark.parametrize(
    ("notes", "size"),
    [*((f"L0,650,mm\nLe,{le}", "gauge_length") for le in ("500", "about 500,mm", '"1,000",mm')), ("S0,98.7", "area")],
)
def test_an_unclear_size_is_named_and_no_other_size_stands_in(notes, size):
    reading = read(f"{notes}\n{BY_GAUGE}")
    assert (getattr(reading, size), codes(reading)) == (None, ["geometry_ignored"])
    assert "without a unit" in reading.size_doubts[size]
