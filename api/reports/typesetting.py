"""A report's blocks as PDF pages. Lengths are in points."""

import io
import threading
from collections.abc import Iterator
from functools import partial
from typing import Any

from django.utils import timezone
from reportlab import platypus
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from api.base.plotting import FAINT, INK
from api.reports.blocks import Alert, Block, Facts, Grid, Heading, Picture, Report, Text
from api.reports.fonts import BOLD, REGULAR, caveats, is_plain, load_fonts, markup
from tendonbase import __version__
from tendonbase.units import US, UnitSystem

MARGIN, PADDING, SMALL = 48, 3, 7.5
# A table of no more rows is not split between pages.
SHORT_TABLE = 8
GREY, RULE, WASH, RED = "#5b6670", "#dde2e6", "#f1f3f5", "#a52a14"
# Reportlab's fonts are shared, and not thread-safe.
_typesetting = threading.Lock()


def _style(size: float, font: str = REGULAR, colour: str = INK, **options: Any) -> ParagraphStyle:
    return ParagraphStyle("", fontName=font, fontSize=size, leading=1.35 * size, textColor=colour, **options)


STYLES = {
    "title": _style(15, BOLD),
    "subject": _style(10, spaceAfter=8),
    "heading": _style(10, BOLD, spaceBefore=12, spaceAfter=4),
    "minor": _style(8, BOLD, spaceBefore=7, spaceAfter=3),
    "body": _style(8, spaceAfter=4),
    "note": _style(SMALL, colour=GREY, spaceAfter=4),
    "lead": _style(9, spaceAfter=5),
    "alert": _style(9, BOLD, RED, spaceAfter=5),
    "formula": _style(8.5, leftIndent=12, spaceAfter=4),
    "bullet": _style(8, leftIndent=10, bulletFontName=REGULAR, bulletFontSize=8, spaceAfter=2),
    "cell": _style(SMALL),
    "name": _style(SMALL, colour=GREY),
    "number": _style(SMALL, alignment=TA_RIGHT),
    "alert_cell": _style(SMALL, BOLD, RED),
    "column": _style(7, BOLD),
    "numeric_column": _style(7, BOLD, alignment=TA_RIGHT),
}
_CELLS = [
    ("FONT", (0, 0), (-1, -1), REGULAR, SMALL, 1.35 * SMALL),
    ("TEXTCOLOR", (0, 0), (-1, -1), INK),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("LINEBELOW", (0, 0), (-1, -1), 0.3, RULE),
    *((f"{side}PADDING", (0, 0), (-1, -1), PADDING) for side in ("LEFT", "RIGHT")),
    *((f"{side}PADDING", (0, 0), (-1, -1), 1.5) for side in ("TOP", "BOTTOM")),
]


def typeset(report: Report, system: UnitSystem) -> bytes:
    content, size = io.BytesIO(), LETTER if system is US else A4
    width, height = size[0] - 2 * MARGIN, size[1] - 2 * MARGIN - 10
    frame = platypus.Frame(MARGIN, MARGIN, width, height, 0, 0, 0, 0)
    page = platypus.PageTemplate(frames=[frame], onPage=partial(_draw_margins, report, system))
    with _typesetting:
        load_fonts()
        document = platypus.BaseDocTemplate(
            content, pagesize=size, pageTemplates=[page], title=report.title, author="", creator="Tendonbase", lang="en"
        )
        story = [_paragraph(report.title, "title"), _paragraph(report.subject, "subject")]
        story += [_paragraph(caveat, "note") for caveat in caveats("".join(report.texts()))]
        document.build([*story, *_flowables(report, width)], canvasmaker=_CountingCanvas)
    return content.getvalue()


class _CountingCanvas(Canvas):
    """Every page refers to one form, which gets the number of pages once that is known."""

    def save(self) -> None:
        self.beginForm("page_count", lowery=-5)
        self.setFont(REGULAR, 7)
        self.setFillColor(GREY)
        self.drawString(0, 0, str(self.getPageNumber() - 1))
        self.endForm()
        super().save()


def _draw_margins(report: Report, system: UnitSystem, canvas: Canvas, document: Any) -> None:
    right, top, bottom = document.pagesize[0] - MARGIN, document.pagesize[1] - MARGIN + 4, MARGIN - 20
    canvas.saveState()
    canvas.setStrokeColor(FAINT)
    canvas.setLineWidth(0.4)
    canvas.line(MARGIN, top - 5, right, top - 5)
    canvas.setFont(BOLD, 7)
    canvas.setFillColor(RED)
    canvas.drawRightString(right, top, "  ·  ".join(report.marks))
    canvas.setFont(REGULAR, 7)
    canvas.setFillColor(GREY)
    canvas.drawString(MARGIN, top, "Tendonbase")
    footer = [report.title, f"{system.name.upper()} units", f"Tendonbase {__version__}"]
    canvas.drawString(MARGIN, bottom, "  ·  ".join([*footer, f"printed {timezone.now():%Y-%m-%d}"]))
    canvas.drawRightString(right - 12, bottom, f"Page {document.page} of ")
    canvas.translate(right - 12, bottom)
    canvas.doForm("page_count")
    canvas.restoreState()


def _flowables(report: Report, width: float) -> Iterator[Any]:
    """A heading stays with what follows it."""
    headings: list[Any] = []
    for block in report.blocks:
        flowable = _flowable(block, width)
        if isinstance(block, Heading):
            headings.append(flowable)
            continue
        if isinstance(block, Grid) and len(block.rows) > SHORT_TABLE:
            yield from (platypus.CondPageBreak(110), *headings, flowable)
        else:
            yield platypus.KeepTogether([*headings, flowable])
        headings = []


def _flowable(block: Block, width: float) -> Any:
    match block:
        case Heading():
            return _paragraph(block.text, "minor" if block.minor else "heading")
        case Text():
            return _paragraph(block.text, block.style)
        case Facts():
            return _facts(block, width)
        case Grid():
            return _grid(block, width)
        case Picture():
            across, down = ImageReader(io.BytesIO(block.png)).getSize()
            return platypus.Image(io.BytesIO(block.png), width, width * down / across, mask=None)


def _paragraph(text: str, style: str) -> platypus.Paragraph:
    return platypus.Paragraph(markup(text), STYLES[style], bulletText="•" if style == "bullet" else None)


def _facts(facts: Facts, width: float) -> platypus.Table:
    known = [(name, str(value)) for name, value in facts.values.items() if value not in (None, "")]
    pairs = [[_paragraph(name, "name"), _paragraph(value, "cell")] for name, value in known]
    half = (len(pairs) + 1) // 2
    rows = [left + right for left, right in zip(pairs[:half], [*pairs[half:], ["", ""]], strict=False)]
    return _table(rows, [share * width for share in (0.2, 0.3, 0.2, 0.3)], [])


def _grid(grid: Grid, width: float) -> platypus.Table:
    columns = grid.columns
    widths = [width * column.width / sum(each.width for each in columns) for column in columns]

    def cell(value: str | Alert, place: int) -> Any:
        if isinstance(value, Alert):
            return _paragraph(value.text, "alert_cell")
        # A bare string is much quicker to set, but cannot wrap.
        if is_plain(value) and stringWidth(value, REGULAR, SMALL) <= widths[place] - 2 * PADDING:
            return value
        return _paragraph(value, "number" if columns[place].numeric else "cell")

    headings = [_paragraph(column.heading, "numeric_column" if column.numeric else "column") for column in columns]
    rows = [[cell(value, place) for place, value in enumerate(row)] for row in grid.rows]
    style: list[Any] = [("BACKGROUND", (0, 0), (-1, 0), WASH), ("VALIGN", (0, 0), (-1, 0), "BOTTOM")]
    style += [("ALIGN", (place, 0), (place, -1), "RIGHT") for place, column in enumerate(columns) if column.numeric]
    return _table([headings, *rows], widths, style, repeatRows=1)


def _table(rows: list[Any], widths: list[float], style: list[Any], **options: Any) -> platypus.Table:
    return platypus.LongTable(rows, widths, style=[*_CELLS, *style], splitInRow=1, spaceAfter=6, **options)
