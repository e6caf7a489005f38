import io
import random

import pytest
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph, Preformatted, SimpleDocTemplate, Spacer, Table

from materials.readers.certs import read_pdf_draft
from materials.readers.limits import MAX_PDF_PAGES
from tendonbase.notices import InputError
from tendonbase.units import KIP, KSI

STYLES = getSampleStyleSheet()
HEADER = [
    "Pack\nNo.",
    "Heat\nNo.",
    "Area\n(sq in)",
    "Breaking\nLoad\n(lbs)",
    "Load at\n1%\n(lbs)",
    "Elong.\n(%)",
    "MOE\n(Mpsi)",
]
ROWS = [
    ["P-001", "007", "0.153", "43,100", "39,200", "5.2", "28.6"],
    ["P-002", "12E3", "0.152", "42,900", "", "4.9", "28.4"],
]
GRID = [("GRID", (0, 0), (-1, -1), 0.5, "black")]


def document(*parts, **settings):
    top = [
        Paragraph("Synthetic Mill: Certificate of Test", STYLES["Title"]),
        Table([["Certificate No:", "S-100", "Date:", "May 31, 2024"], ["Customer:", "Synthetic Precast", "", ""]]),
        Paragraph("Manufacturer: Synthetic Mill", STYLES["Normal"]),
        Paragraph('Product: 1/2" Grade 270 low-relaxation strand, ASTM A416', STYLES["Normal"]),
        Spacer(1, 12),
    ]
    end = [Spacer(1, 12), Paragraph("These 2 synthetic packs were never made or tested.", STYLES["Normal"])]
    SimpleDocTemplate(file := io.BytesIO(), invariant=True, **settings).build([*top, *parts, *end])
    return file.getvalue()


def drawn(pages):
    canvas = Canvas(file := io.BytesIO())
    for _ in range(pages):
        canvas.rect(50, 50, 400, 600, fill=1)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def typewritten():
    lines = [["PACK", "HEAT", "AREA", "BREAK", "1% LOAD", "ELONG", "MOE"], ["", "", "IN2", "LBS", "LBS", "%", "MPSI"]]
    return Preformatted("\n".join("".join(f"{cell:>9}" for cell in row) for row in lines + ROWS), STYLES["Code"])


def sideways(style):
    return Table([[label.replace("\n", " "), *cells] for label, *cells in zip(HEADER, *ROWS, strict=True)], style=style)


LAYOUTS = {
    "ruled": lambda: Table([HEADER, *ROWS], style=GRID),
    "unruled": lambda: Table([HEADER, *ROWS]),
    "right-aligned": lambda: Table([HEADER, *ROWS], colWidths=62, style=[("ALIGN", (0, 1), (-1, -1), "RIGHT")]),
    "row rules": lambda: Table(
        [HEADER, *ROWS], style=[("LINEBELOW", (0, 0), (-1, -1), 1, "black"), ("BOX", *GRID[0][1:])]
    ),
    "column rules": lambda: Table(
        [HEADER, *ROWS],
        style=[("GRID", (0, 0), (-1, 0), 1, "black"), ("BOX", *GRID[0][1:]), ("LINEAFTER", *GRID[0][1:])],
    ),
    "typewritten": typewritten,
    "sideways ruled": lambda: sideways(GRID),
    "sideways unruled": lambda: sideways([]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_tables_in_any_layout_give_the_same_draft(layout):
    draft = read_pdf_draft(document(LAYOUTS[layout]()))
    (cert,) = draft.certs
    assert (cert.number, str(cert.date), cert.manufacturer) == ("S-100", "2024-05-31", "Synthetic Mill")
    assert (cert.specification, cert.unit_system, draft.is_scan) == ("astm-a416", "us", False)
    first, second = cert.packs
    assert (first.heat, second.heat, second.load_at_1_percent, second.elongation_percent) == ("007", "12E3", None, 4.9)
    assert (first.load_at_1_percent, second.modulus) == pytest.approx((39.2 * KIP, 28_400 * KSI))
    (load,) = (value for value in draft.values if (value.pack, value.field) == (1, "breaking_load"))
    assert (load.value, load.page, load.text) == (pytest.approx(42.9 * KIP), 1, "42,900")
    assert "P-002" in load.line
    assert "Synthetic Mill" in draft.pages[0]


@pytest.mark.parametrize("style", [GRID, []])
@pytest.mark.parametrize("repeat", [0, 1])
def test_a_table_runs_over_pages(style, repeat):
    rows = [[f"P-{number}", *ROWS[0][1:]] for number in range(45)]
    draft = read_pdf_draft(document(Table([HEADER, *rows], style=style, repeatRows=repeat)))
    assert [pack.pack for pack in draft.certs[0].packs] == [row[0] for row in rows]
    assert draft.values[-1].page == 2


def test_labelled_values_make_one_pack_and_a_minimum_is_not_a_result():
    lines = ["Heat No: 007 Reel No: R-9", "Minimum breaking strength: 41,300 lbs", "Breaking strength: 43,100 lbs"]
    draft = read_pdf_draft(document(*(Paragraph(line, STYLES["Normal"]) for line in lines)))
    (pack,) = draft.certs[0].packs
    assert pack.values() == {"pack": "R-9", "heat": "007", "breaking_load": pytest.approx(43.1 * KIP)}


@pytest.mark.parametrize("style", [GRID, []])
def test_results_are_told_from_the_requirements_beside_them(style):
    rows = [
        ["Property", "Unit", "Required", "Result"],
        ["Breaking load", "kN", "183.7", "191.2"],
        ["Elongation", "%", "3.5", ""],
    ]
    (pack,) = read_pdf_draft(document(Table(rows, style=style))).certs[0].packs
    assert pack.values() == {"breaking_load": 191.2}


def test_a_bad_cell_is_a_warning_and_the_rest_is_kept():
    draft = read_pdf_draft(document(Table([HEADER, [*ROWS[0][:3], "43,1OO", *ROWS[0][4:]]], style=GRID)))
    assert (draft.certs[0].packs[0].breaking_load, draft.certs[0].packs[0].elongation_percent) == (None, 5.2)
    assert "43,1OO" in draft.warnings[0].detail


def test_a_scan_must_be_typed():
    draft = read_pdf_draft(drawn(2))
    assert (draft.is_scan, draft.certs, draft.values) == (True, (), ())
    assert "must be typed" in draft.warnings[0].detail


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda: document(encrypt="secret"), "encrypted_file"),
        (lambda: document()[:600], "damaged_file"),
        (lambda: drawn(MAX_PDF_PAGES + 1), "too_large"),
        (lambda: b"Pack,Heat", "not_a_pdf"),
    ],
)
def test_a_pdf_that_cannot_be_opened_says_why(make, code):
    with pytest.raises(InputError) as error:
        read_pdf_draft(make())
    assert error.value.code == code


def test_a_damaged_pdf_gives_a_draft_or_a_message():
    original, chance = document(LAYOUTS["ruled"](), pageCompression=0), random.Random(1)
    for _ in range(25):
        content = bytearray(original)
        for _ in range(6):
            content[chance.randrange(len(content))] = chance.randrange(256)
        try:
            text = "".join(read_pdf_draft(bytes(content)).pages)
        except InputError as error:
            text = str(error)
        assert b"\x00" not in text.encode()
