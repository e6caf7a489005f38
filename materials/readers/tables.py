"""Any table file as sheets of cells. The format is told from the content, never from the file's name."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from materials.readers import limits
from materials.readers.cells import Cell
from materials.readers.delimited import TextRows
from materials.readers.workbooks import COMPOUND_FILE, read_workbook
from materials.readers.zips import holds_workbook, is_zip, open_zip
from tendonbase.notices import InputError, Notice, Problem


@dataclass(frozen=True)
class Sheet:
    """`rows[0]` is row 1 of the file. Empty rows are kept, rows may differ in length, and text is trimmed.

    A text file has no sheet name; a workbook has no separator or encoding.
    """

    name: str | None
    rows: Sequence[list[Cell]]
    separator: str | None = None
    encoding: str | None = None
    warnings: Sequence[Notice] = ()


@contextmanager
def naming_encoding(sheet: Sheet) -> Iterator[None]:
    """Add to a refusal that the encoding was a guess, since that may be its cause."""
    try:
        yield
    except InputError as error:
        doubts = [Problem(notice.code, notice.detail, "encoding") for notice in sheet.warnings]
        raise InputError.of([*error.problems, *doubts]) from None


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024]


def read_sheets(
    content: bytes,
    *,
    separator: str | None = None,
    encoding: str | None = None,
    check_sizes: limits.SizeCheck = lambda sizes: None,
) -> list[Sheet]:
    """The sheets that hold anything: one for delimited text, one or more for XLSX, XLS and ODS.

    `check_sizes` holds the caller's own limits, and is called as early as sizes are known.
    """
    limits.check_upload_size(len(content))
    if is_zip(content) and not holds_workbook(open_zip(content)):
        raise InputError("archive_file", "The file is a zip, not a table. Send it as a batch, or unpack it.", "file")
    if is_zip(content) or content.startswith(COMPOUND_FILE):
        sheets = [Sheet(name, rows) for name, rows in read_workbook(content, check_sizes)]
    elif is_pdf(content):
        detail = "The file is a PDF, not a table. Export the readings as CSV, text or Excel."
        raise InputError("pdf_file", detail, "file")
    else:
        rows = TextRows(content, separator, encoding)
        check_sizes([limits.SheetSize(None, len(rows), rows.width)])
        sheets = [] if rows.is_empty else [Sheet(None, rows, rows.separator, rows.encoding, rows.warnings)]
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise InputError("empty_file", "The file is empty. Export it again and check that it holds data.", "file")
    return sheets
