import io
import re
import zipfile

import pytest
import xlsxwriter
import xlwt

from materials.readers import limits, workbooks
from materials.readers.tables import read_sheets
from tendonbase.notices import InputError
from tests.curve_files import zipped
from tests.materials.readers.synthetic_files import workbook


def rows(content, **options):
    return list(read_sheets(content, **options)[0].rows)


def code(content, **options):
    with pytest.raises(InputError) as caught:
        rows(content, **options)
    return caught.value.code


@pytest.mark.parametrize(
    ("heading", "encoding"),
    [
        *(
            ("Größe mm²", name)
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        ("Seção µm", "latin-1"),
        ("Wydłużenie", "cp1250"),
        ("試験力", "shift_jis"),
        ("载荷", "gbk"),
        ("試験力", "euc_jp"),
        ("하중 변위", "cp949"),
        ("시험편 단면적 ㎟", "cp949"),
        ("荷重 位移", "big5"),
        ("Нагрузка", "cp1251"),
    ],
)
def test_the_encoding_is_found_from_the_bytes(heading, encoding):
    (sheet,) = read_sheets(f"{heading};b\n1;2\n".encode(encoding))
    assert (list(sheet.rows), sheet.warnings) == ([[heading, "b"], ["1", "2"]], [])


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("꽃잎", "cp949"), ("Fläche mm²", "cp850"), ("Éprouvette", "mac-roman"), ("Yük ölçeği", "cp1254")],
)
def test_an_encoding_that_is_only_a_guess_comes_with_a_warning_until_it_is_given(text, encoding):
    content = f"{text};b\n1;2\n".encode(encoding)
    assert [notice.code for notice in read_sheets(content)[0].warnings] == ["encoding_assumed"]
    (sheet,) = read_sheets(content, encoding=encoding)
    assert (sheet.rows[0][0], sheet.warnings) == (text, [])


@pytest.mark.parametrize("separator", ["\t", ";", "|", "   "])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_decimal_comma_is_not_taken_for_the_separator(separator, line_end):
    expected = [["Load, kN", "Travel"], ["0,5", "1,5"], ["2,5", "3,5"], ["4,5", "5,5"], ["6,5", "7,5"]]
    assert rows(line_end.join(map(separator.join, expected)).encode()) == expected


@pytest.mark.parametrize(
    ("content", "text"),
    [
        ("옜능옷 낚똴 mm²".encode("cp949"), "옜능옷 낚똴 mm²"),
        ("恩衡殿炒昼".encode("gbk"), "恩衡殿炒昼"),
        ("Größe mm² ".encode() + b"\xe9", "Größe mm² \ufffd"),
    ],
)
def test_rare_words_and_a_stray_byte_get_the_likeliest_encoding(content, text):
    (sheet,) = read_sheets(content + b";b\n1;2\n")
    assert (sheet.rows[0][0], [notice.code for notice in sheet.warnings]) == (text, ["encoding_assumed"])


def test_an_accent_typed_apart_joins_its_letter():
    assert rows("Acie\u0301rie;1\n".encode())[0][0] == "Aci\u00e9rie"


def test_row_numbers_match_the_file_and_text_stays_text():
    assert rows(b'sep=;\n"Heat\nno";Pack\n\n007;="12E3"\n') == [[], ["Heat no", "Pack"], [""], ["007", "12E3"]]


def test_an_inch_mark_does_not_open_a_quoted_cell():
    assert rows(b'0.5" strand,1\n0.6" strand,2\n') == [['0.5" strand', "1"], ['0.6" strand', "2"]]


def test_workbooks_keep_positions_and_the_types_of_cells():
    old, file = xlwt.Workbook(), io.BytesIO()
    sheet = old.add_sheet("A")
    sheet.write(1, 1, "007")
    sheet.write(1, 2, 7)
    old.save(file)
    for content in (file.getvalue(), workbook(A=[[], [None, "007", 7]])):
        assert rows(content) == [["", "", ""], ["", "007", 7.0]]


def test_an_opendocument_spreadsheet_is_read():
    cell = '<table:table-cell office:value-type="float" office:value="7"/>'
    body = f'<table:table table:name="A"><table:table-row>{cell}</table:table-row></table:table>'
    files = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content>{body}</office:document-content>",
    }
    assert rows(zipped(files)) == [[7.0]]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b"", "empty_file"),
        (b"\xef\xbb\xbf \r\n,,\n", "empty_file"),
        (bytes(range(256)), "binary_file"),
        (b"%PDF-1.7\n", "pdf_file"),
        (zipped({"a.csv": "1,2"}), "archive_file"),
        (workbook(A=[[1]])[:-100], "damaged_file"),
        (b"\xd0\xcf\x11\xe0 and no more", "damaged_file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_kind_of_unusable_file_has_its_own_code(content, expected):
    assert code(content) == expected


@pytest.mark.parametrize("options", [{"encoding": "rot13"}, {"encoding": "nonsense"}, {"separator": "ab"}])
def test_an_unusable_encoding_or_separator_is_refused(options):
    assert code(b"1,2\n", **options) == "invalid_option"


@pytest.mark.parametrize("limit", ["MAX_UPLOAD_BYTES", "MAX_ROWS", "MAX_COLUMNS", "MAX_CELLS", "MAX_LINE_BYTES"])
def test_text_past_a_limit_is_refused(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 2)
    assert code(b"1,2,3\n" * 3) == "too_large"


@pytest.mark.parametrize("limit", ["MAX_ROWS", "MAX_COLUMNS", "MAX_WORKBOOK_CELLS", "MAX_WORKBOOK_UNPACKED_BYTES"])
def test_a_workbook_past_a_limit_is_refused(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 2)
    assert code(workbook(A=[[1, 2, 3]] * 3)) == "too_large"


def with_stray_cell(corner, value, hidden=False, declares_size=True):
    """The cell is written at B2 and then moved, since the writer would walk through every row above it."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet().write("A1", 1)
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("B2", value, book.add_format({"bold": True}))
        if hidden:
            sheet.hide()
    with zipfile.ZipFile(file) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    name, row = "xl/worksheets/sheet2.xml", re.sub("[A-Z]", "", corner)
    parts[name] = parts[name].replace("B2", corner).replace('row r="2"', f'row r="{row}"')
    if not declares_size:
        parts[name] = re.sub("<dimension[^>]*>", "", parts[name])
    return zipped(parts)


@pytest.mark.parametrize("corner", ["XFD1048576", "CA1000000", "ALM2"])
@pytest.mark.parametrize("declares_size", [True, False])
def test_a_workbook_past_a_limit_is_refused_without_being_parsed(corner, declares_size, monkeypatch):
    monkeypatch.delattr(workbooks, "_parse")
    assert code(with_stray_cell(corner, 1, declares_size=declares_size)) == "too_large"


def test_a_far_cell_that_is_only_formatted_or_on_a_hidden_sheet_does_not_count():
    assert rows(with_stray_cell("XFD1048576", None)) == rows(with_stray_cell("XFD1048576", 1, hidden=True)) == [[1]]


def test_a_vast_sheet_that_only_the_parser_notices_does_not_exhaust_memory(monkeypatch):
    monkeypatch.setattr(workbooks, "_check_before_parsing", lambda *arguments: None)
    assert code(with_stray_cell("XFD1048576", 1)) == "too_large"
