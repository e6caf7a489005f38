import csv
import datetime
import io

import openpyxl
import pytest
import xlwt

from materials.readers.certs import CertOptions, pack_problems, read_certs, template_headings
from tendonbase.notices import InputError
from tendonbase.units import INCH, KIP, KSI

US = """Synthetic Mill test certificate
Certificate No:,S-100,,Date:,05/31/2024
Manufacturer,Synthetic Mill
Product: 1/2 in 270K low-relaxation strand ASTM A416

Reel #,Heat #,Area (sq in),MOE (psi x 10^6),Break Load (lbs),Load @ 1% (lbs),Elong. %,Weight (lbs)
001,007,0.153,28.6,"41,300","37,170",5.2,6500
002,12E3,0.1525,28.4,"43,050","39,900",4.9,6480
Average,,0.1528,28.5,"42,175","38,535",5.05,
Total,,,,,,,12980
We certify that these synthetic values were never measured
"""
HEAD = "Cert No,Pack,Heat,Area (mm2),Breaking load (kN),Elongation (%)\n"


def read(text, **options):
    return read_certs(text.encode(), "cert.csv", CertOptions(**options))


def packs(text, **options):
    return read(text, **({"number": "S"} | options))[0].packs


def problems(text, **options):
    with pytest.raises(InputError) as error:
        read(text, **options)
    return error.value.problems


def codes(cert):
    return {notice.code for notice in cert.warnings}


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_an_inch_pound_cert_with_a_preamble_and_a_footer():
    (cert,) = read(US)
    assert (cert.number, cert.date, cert.manufacturer) == ("S-100", datetime.date(2024, 5, 31), "Synthetic Mill")
    assert (cert.specification, cert.unit_system, cert.low_relaxation) == ("astm-a416", "us", True)
    assert (cert.grade, cert.nominal_diameter) == pytest.approx((270 * KSI, 12.7))
    assert [(pack.pack, pack.heat, pack.row) for pack in cert.packs] == [("001", "007", 7), ("002", "12E3", 8)]
    first = cert.packs[0]
    assert (first.area, first.modulus, first.breaking_load, first.load_at_1_percent, first.elongation_percent) == (
        pytest.approx((0.153 * INCH**2, 28_600 * KSI, 41.3 * KIP, 37.17 * KIP, 5.2))
    )
    assert [column.heading for column in cert.columns if not column.field] == ["Weight (lbs)"]
    assert codes(cert) == {"columns_not_used", "row_skipped"}


def test_the_same_cert_saved_other_ways_reads_the_same():
    rows = list(csv.reader(io.StringIO(US)))
    old = xlwt.Workbook()
    sheet = old.add_sheet("Cert")
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            sheet.write(y + 2, x + 1, cell)
    old.save(xls := io.BytesIO())
    tabs = "\r\n".join("\t".join(row) for row in rows)
    for content in (workbook(rows), xls.getvalue(), tabs.encode("utf-16"), US.encode("utf-8-sig")):
        assert read_certs(content) == read(US)


def test_a_german_cert_with_a_row_of_units():
    (cert,) = read(
        "Zeugnis-Nr.;Datum;Ring;Schmelze;Querschnitt;Fm;Fp0,1;E-Modul;Agt;C\n;;;;mm²;kN;kN;GPa;%;%\n"
        "S 7;03.04.2024;1;0815;150,0;285,5;255;196,5;5,5;0,82\n"
    )
    assert (cert.date, cert.unit_system) == (datetime.date(2024, 4, 3), "si")
    assert cert.packs[0].values() == {
        "pack": "1", "heat": "0815", "area": 150, "modulus": 196_500, "breaking_load": 285.5,
        "proof_stress_0_1": 1700, "elongation_percent": 5.5, "chemistry": {"C": 0.82},
    }  # fmt: skip


def test_blank_cert_cells_mean_the_same_as_above_but_a_date_stays_with_its_cert():
    first, second = read(
        "Cert,Date,Mill,Pack,Heat,Fm (kN)\nA,2024-01-05,Synthetic Mill,1,H1,190\n,,,2,,191\nB,,,1,H2,192\n"
    )
    assert [(pack.pack, pack.heat) for pack in first.packs] == [("1", "H1"), ("2", None)]
    assert (second.number, second.date, second.manufacturer) == ("B", None, "Synthetic Mill")
    assert "missing_heat" in codes(first)


def test_each_sheet_or_block_may_be_a_cert():
    def block(number, load):
        return [["Date", datetime.date(2024, 1, load - 189)], ["Cert No", number], ["Pack", "Fm (kN)"], [1, load]]

    for content in (workbook(block("A", 190), block("B", 191)), workbook(block("A", 190) + block("B", 191))):
        found = [(cert.number, cert.date.day, cert.packs[0].breaking_load) for cert in read_certs(content)]
        assert found == [("A", 1, 190), ("B", 2, 191)]


def test_cells_formatted_as_percentages_are_read_as_shown():
    (cert,) = read_certs(workbook([["Cert", "Heat", "Elongation (%)"], [9, 175508, 0.052]]))
    assert (cert.number, cert.packs[0].heat, cert.packs[0].elongation_percent) == ("9", "175508", 5.2)


@pytest.mark.parametrize(
    "text",
    [
        'Pack,Area,Breaking Load\n1,0.153 in2,"41,300 lbs"\n',
        'Pack,Area,Breaking Strength\n1,0.153,"41,300"\n',
        "Pack;Tensile Strength (lbf)\n1;41,300\n",
        'Pack,"Breaking load, lbf [kN]"\n1,41300 [183.7]\n',
        "Pack,Breaking load (kip),Breaking load (kN)\n1,41.3,183.7\n",
        "Pack,Breaking load (lbf),\n,Min,Actual\n1,40000,41300\n",
        "Pack,Heat,Breaking\nNo.,No.,Load\n,,(lbs)\n1,H,41300\n",
        "Pack,Break (lbs)\nSpec min,40000\n1,41300\n",
        "Breaking load (lbs):,40000\nPack,Break (lbs)\n1,41300\n",
        "Pack,1\nBreaking load,41300,lbs\n",
        "Pack: 1\nProperty,Unit,Minimum,Result\nBreaking load,lbf,40000,41300\n",
        "Pack,Unit,Spec min,1,2\nHeat,,,H1,H2\nBreaking load,lbf,40000,41300,42000\n",
    ],
)
def test_layouts_that_all_hold_one_breaking_load(text):
    first = packs(text)[0]
    assert (first.pack, first.breaking_load, first.unit_system) == ("1", pytest.approx(41.3 * KIP), "us")


def test_a_load_whose_unit_is_open_is_asked_about():
    text = "Cert,Pack,Breaking load\nS,1,58.6\n"
    assert "kN or kip" in problems(text)[0].detail
    assert packs(text, unit_system="us")[0].breaking_load == pytest.approx(58.6 * KIP)
    assert packs(text, column_units={"breaking_load": "kN"})[0].breaking_load == 58.6


def test_an_ambiguous_date_is_asked_about():
    text = "Cert,Date,Pack,Fm (kN)\nS,03/04/2024,1,190\n"
    assert [(problem.code, problem.field) for problem in problems(text)] == [("ambiguous_date", "day_first")]
    assert read(text, day_first=False)[0].date == datetime.date(2024, 3, 4)


def test_every_bad_row_is_reported_at_once_with_its_cause():
    found = problems(
        HEAD + "S,1,H,98.7,190,5\nS,2,H,98.7,abc,5\nS,3,H,0.153,190,5\nS,4,H,98.7,43.1,5\nS,1,H,98.7,191,5\n"
        "S,6,H,98.7,1,900,5\nS,,,98.7,190,5\n"
    )
    details = sorted(problem.detail for problem in found)
    assert [detail[:5] for detail in details] == [f"Row {row}" for row in range(3, 9)]
    for detail, cause in zip(details, ["number", "in²", "another unit", "another", "quotes", "no pack"], strict=True):
        assert cause in detail


def test_a_repeated_row_is_read_once_and_a_pack_without_results_is_kept():
    (cert,) = read(HEAD + "S,1,H,98.7,190,5\n" + HEAD + "S,1,H,98.7,190,5\nS,2,H,,n/a,\n")
    assert [(pack.pack, pack.breaking_load) for pack in cert.packs] == [("1", 190), ("2", None)]
    assert "duplicate_pack" in codes(cert)


def test_only_a_stress_at_1_percent_is_yield_strength():
    (pack,) = packs("Pack,Rp0.2 (MPa),ReH (MPa),Rm (MPa)\n1,1700,1690,1900\n")
    assert (pack.yield_strength, pack.proof_stress_0_2, pack.tensile_strength) == (None, 1700, 1900)
    assert packs("Pack,Yield,Rm\n,ReH,MPa\n1,1690,1900\n")[0].yield_strength is None
    (cert,) = read("Cert,Yield strength (ksi)\nS,250\n")
    assert (cert.packs[0].yield_strength, codes(cert)) == (pytest.approx(250 * KSI), {"yield_assumed"})


def test_chemistry_by_heat_and_points_by_pack_join_their_packs():
    first, second = packs(
        "Pack,Heat,Fm (kN)\n1,H1,190\n2,H2,191\n\nHeat,C,Mn,P\nH1,0.82,0.7,<0.01\nH2,0.8,0.75,0.012\n\n"
        "Pack,Strain (%),Load (kN)\n2,0.5,97\n2,1.0,172\n"
    )
    assert (first.chemistry, first.strain) == ({"C": 0.82, "Mn": 0.7}, ())
    assert (second.chemistry["P"], second.strain, second.load) == (0.012, (0.005, 0.01), (97, 172))


def test_points_may_stand_in_columns():
    (pack,) = packs("Pack,Load at 0.7% (kN),Load at 1% (kN),Load at 1.5% (kN)\n1,135,172,180\n")
    assert (pack.strain, pack.load) == (pytest.approx((0.007, 0.01, 0.015)), (135, 172, 180))


def test_options_name_a_mills_own_headings():
    text = "Tag,BS,Area\n1,41300,n\n"
    (pack,) = packs(text, columns={"tag": "pack", "BS": "breaking_load", "Area": "ignore"}, column_units={"BS": "lbf"})
    assert pack.values() == {"pack": "1", "breaking_load": pytest.approx(41.3 * KIP)}


@pytest.mark.parametrize(
    ("text", "options", "code"),
    [
        ("Pack,Fm (kN)\n1,190\n", {}, "missing_number"),
        (HEAD, {}, "no_packs"),
        ("Time,Load\n0,1\n", {}, "no_packs"),
        ("Cert,Pack,Fm (tons)\nS,1,19\n", {}, "unknown_unit"),
        ("Cert,Pack,Elongation (mm)\nS,1,30\n", {}, "unknown_unit"),
        ("Cert,Pack,Fm (kN),Lay\nS,1,190,14\n", {}, "missing_unit"),
        ("Cert,Pack,Agt,Elongation\nS,1,5,6\n", {}, "ambiguous_column"),
        ("Cert,Grade,Pack,Fm (kN)\nS,270,1,190\nS,250,2,170\n", {}, "conflicting_cert"),
        ("Cert,Fm (kN),Ft1 (kN)\nS,170,190\n", {}, "implausible_value"),
        (US, {"columns": {"Colour": "pack"}}, "invalid_option"),
        (US, {"columns": {"Heat #": "colour"}}, "invalid_option"),
        (HEAD + "S,1,H,98.7,190,5\n" * 20_001, {}, "too_large"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_file_that_cannot_be_read_says_why(text, options, code):
    assert [problem.code for problem in problems(text, **options)] == [code]


@pytest.mark.parametrize(
    ("system", "row", "load"),
    [
        ("si", "1860,12.7,1,007,98.7,12.7,196500,190,172", 190),
        ("us", "270,0.5,1,007,0.153,0.5,28500,43000,39000", 43 * KIP),
    ],
)
def test_a_filled_template_reads_back(system, row, load):
    lay = {"si": 190, "us": 7.5}[system]
    line = f"S,2024-05-31,Synthetic Mill,Strand,ASTM A416,{row},5,{lay},1.5,0.8,0.7,0.2,0.01,0.01\n"
    (cert,) = read_certs(f"{','.join(template_headings(system))}\n{line}".encode())
    assert (cert.unit_system, cert.warnings, len(cert.columns)) == (system, (), 22)
    assert (cert.packs[0].breaking_load, cert.nominal_diameter) == pytest.approx((load, 12.7))


def test_json_values_are_held_to_the_same_ranges():
    found = pack_problems({"tensile_strength": 270, "modulus": 197, "elongation_percent": 0.05, "area": 98.7})
    causes = {problem.field: problem.detail.rpartition(". ")[2] for problem in found}
    assert causes == {
        "modulus": "Is it in GPa?",
        "tensile_strength": "Is it in ksi?",
        "elongation_percent": "Is it a ratio rather than a percentage?",
    }


def test_a_pack_is_told_from_a_summary_by_its_name():
    rows = ["A,H,190", "Spec-1,H,190", "SD 4,H,190", "Mean of 3,,190", "Std. Dev.,,9", "Number of packs,3,"]
    rows += ["Guaranteed,,184", "Mindestwert,,184", "Mínimo,,184", "prEN 10138-3,,186", "标准值,,184"]
    assert [pack.pack for pack in packs("\n".join(["Pack,Heat,Fm (kN)", *rows]))] == ["A", "Spec-1", "SD 4"]
    assert [problem.code for problem in problems("Cert,Pack,Heat,Fm (kN)\nMTR,A,H,190\nX,B,H,abc\n")] == [
        "not_a_number"
    ]


def test_a_nominal_area_that_differs_by_pack_is_the_packs_area():
    assert [pack.area for pack in packs("Pack,Nominal area (mm2),Agt\n1,98.7,5\n2,99.1,5\n")] == [98.7, 99.1]


def test_a_heat_that_a_spreadsheet_has_rounded_is_pointed_out():
    assert codes(read(HEAD + "S,1,1.23E+11,98.7,190,5\n")[0]) == {"identifier_rounded"}


def test_half_inch_special_is_not_taken_for_half_inch():
    (cert,) = read("Cert,Size,Pack,Break (lbs)\nS,1/2 in special,1,43000\n")
    assert (cert.nominal_diameter, codes(cert)) == (None, {"value_left_out"})


def test_a_terse_description_gives_grade_and_size():
    cert = read("Cert #,S\nDescription,0.600 270 LR ASTM A416\nCOIL,B.S. LBS\nA1,61200\n")[0]
    assert (cert.grade, cert.nominal_diameter) == pytest.approx((270 * KSI, 0.6 * INCH))
    assert cert.packs[0].breaking_load == pytest.approx(61.2 * KIP)


@pytest.mark.parametrize(
    "text",
    [
        "Pack: 1\nBreaking load: 190 kN\nMinimum load: 184 kN\nNet weight: 6500 lbs\nStiffness: 197 GPa\n",
        "Pack,Breaking load (kN),E (GPa)\n1,190,196\nAverage modulus: 197 GPa\n",
    ],
)
def test_a_labelled_result_that_is_not_used_is_named(text):
    (notice,) = read(text, number="S")[0].warnings
    assert notice.code == "value_left_out"
    assert "Stiffness" in notice.detail or "Average modulus" in notice.detail


A, B, E1, E2 = "Pack,Fm (kN)\nA,190\n", "Pack,Fm (kN)\nB,191\n", "Modulus: 197 GPa\n", "Modulus: 199 GPa\n"


@pytest.mark.parametrize(
    ("text", "moduli", "warnings"),
    [
        (A + B + E1, [197, 197], {"value_shared"}),
        (A + E1 + B + E2, [197, 199], {"value_shared"}),
        (E1 + A + E2 + B, [197, 199], set()),
        (E1 + A + E1, [197], set()),
        (E1 + A + E2, [197], {"value_left_out"}),
        (f"{A}{E1}Relaxation: 2.5 %\n", [197], {"value_shared", "value_left_out"}),
        (A + E1 + E2, [0], {"value_left_out"}),
        (f"Heat: H1\n{A}Heat: H2\n{B}{E1}", [0, 197], {"value_shared"}),
        (f"Pack,Heat,Fm (kN)\nA,H1,190\nB,H2,191\nHeat: H2\n{E1}", [0, 0], {"value_left_out"}),
        (f"Cert No: 1\n{A}{E1}Cert No: 2\n{B}{E2}", [197, 199], {"value_shared"}),
        (f"{E1}Cert No: 1\n{A}{E2}Cert No: 2\n{B}", [197, 199], set()),
    ],
)
def test_a_labelled_modulus_goes_to_the_packs_that_it_is_printed_with(text, moduli, warnings):
    certs = read(text, number="S")
    assert [(pack.modulus or 0) / 1000 for cert in certs for pack in cert.packs] == moduli
    assert codes(certs[0]) - {"missing_heat"} == warnings


def test_a_date_and_a_heat_below_a_table_stay_with_its_cert():
    certs = read(f"Cert No: 1\n{A}Heat: H1\nDate: 2024-01-01\nCert No: 2\n{B}Heat: H2\nDate: 2024-01-02\n")
    assert [(cert.date.day, cert.packs[0].heat) for cert in certs] == [(1, "H1"), (2, "H2")]


def test_labelled_packs_that_each_begin_with_their_heat_keep_it():
    found = packs("Heat: H1\nPack: A\nFm: 190 kN\nHeat: H2\nPack: B\nFm: 191 kN\n")
    assert [(pack.pack, pack.heat, pack.breaking_load) for pack in found] == [("A", "H1", 190), ("B", "H2", 191)]


def test_dotted_dates_are_day_first_unless_the_user_or_the_file_says_otherwise():
    text = "Cert,Date,Pack,Fm (kN)\nS,03.04.2024,1,190\n"
    found = read(text) + read(text, day_first=False) + read(text + "T,05.31.2024,1,190\n")[:1]
    assert [cert.date.month for cert in found] == [4, 3, 3]
