"""The text layer of a PDF cert as a draft. Nothing in a draft is a record until a person confirms it."""

import io
from dataclasses import dataclass
from itertools import islice
from typing import Any

import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfpage import PDFPage

from materials.readers import limits
from materials.readers.cells import Cell, printable
from materials.readers.certs.assembly import assemble
from materials.readers.certs.header import Vocabulary
from materials.readers.certs.layout import Findings, Scanner, row_text
from materials.readers.certs.pdf_layout import page_rows
from materials.readers.certs.records import CertOptions, CertReading, Place, Source
from materials.readers.tables import is_pdf
from tendonbase.notices import InputError, Notice

# A scanner's stamp or a page number is not a text layer.
MIN_TEXT_CHARACTERS = 30


@dataclass(frozen=True)
class DraftValue:
    """`cert` and `pack` are positions in the draft; `pack` is None for a value of the cert. `value` is as stored."""

    cert: int
    pack: int | None
    field: str
    value: Any
    page: int | None
    heading: str
    text: str
    line: str


@dataclass(frozen=True)
class PdfDraft:
    """`pages` is each page's text. A cell that could not be read is missing from `certs` and named in `warnings`."""

    pages: tuple[str, ...]
    is_scan: bool
    certs: tuple[CertReading, ...]
    values: tuple[DraftValue, ...]
    warnings: tuple[Notice, ...]


def read_pdf_draft(content: bytes, options: CertOptions | None = None) -> PdfDraft:
    """Raises InputError only for a file that cannot be opened; whatever is wrong with its values is a warning."""
    options = options or CertOptions()
    pages = _pages(content)
    findings = Findings()
    scanner = Scanner(Vocabulary(options), findings)
    for number, (_, rows) in enumerate(pages, 1):
        scanner.scan([(Place(f"Page {number}", None, number, row_text(row)), row) for row in rows], continues=True)
    certs = tuple(assemble(scanner.blocks, options, findings))

    warnings = [Notice(problem.code, problem.detail) for problem in findings.problems]
    warnings += [notice for cert in certs for notice in cert.warnings]
    blank = [str(number) for number, (text, _) in enumerate(pages, 1) if len(text) < MIN_TEXT_CHARACTERS]
    is_scan = len(blank) == len(pages)
    if is_scan:
        warnings = [Notice("scanned_document", "The PDF is a scan with no text to read. Its values must be typed.")]
    elif blank:
        warnings.append(Notice("scanned_pages", f"No text on page {', '.join(blank)}. Values there must be typed."))
    if not is_scan and not any(cert.packs for cert in certs):
        warnings.append(Notice("no_packs", "No packs were recognised in the text. Their values must be typed."))
    texts = tuple(text for text, _ in pages)
    return PdfDraft(texts, is_scan, certs, _values(certs), tuple(dict.fromkeys(warnings)))


def _pages(content: bytes) -> list[tuple[str, list[list[Cell]]]]:
    limits.check_upload_size(len(content))
    if not is_pdf(content):
        raise InputError("not_a_pdf", "The file is not a PDF.", "file")
    pages: list[tuple[str, list[list[Cell]]]] = []
    try:
        # Not closed: the stream is in memory, and closing would list every page of a file that has too many.
        pdf = pdfplumber.open(io.BytesIO(content))
        _check_page_count(pdf)
        for page in pdf.pages:
            # Some writers make bold type by printing each letter twice.
            single = page.dedupe_chars()
            rows: list[list[Cell]] = [[printable(cell) for cell in row] for row in page_rows(single)]
            pages.append((printable(single.extract_text()).strip(), rows))
            page.close()
    except InputError:
        raise
    except Exception as error:  # pdfminer raises almost any type on a damaged file.
        if any(isinstance(cause, PDFEncryptionError) for cause in (error, *error.args)):
            raise InputError("encrypted_file", "The PDF has a password. Save a copy without one.", "file") from None
        raise InputError("damaged_file", "The PDF is damaged. Ask for it again, or print it to PDF.", "file") from error
    if not pages:
        raise InputError("damaged_file", "The PDF has no pages. Ask for it again.", "file")
    return pages


def _check_page_count(pdf: pdfplumber.PDF) -> None:
    if next(islice(PDFPage.create_pages(pdf.doc), limits.MAX_PDF_PAGES, None), None):
        detail = f"The PDF has more than {limits.MAX_PDF_PAGES} pages, which is the limit. Split it into smaller files."
        raise InputError("too_large", detail, "file")


def _values(certs: tuple[CertReading, ...]) -> tuple[DraftValue, ...]:
    def found(cert: int, pack: int | None, values: dict[str, Any], sources: dict[str, Source]) -> list[DraftValue]:
        return [
            DraftValue(
                cert, pack, name, values[name], source.place.page, source.heading, source.text, source.place.text
            )
            for name, source in sources.items()
            if name in values
        ]

    values = []
    for number, cert in enumerate(certs):
        values += found(number, None, vars(cert), cert.sources)
        for position, pack in enumerate(cert.packs):
            chemistry = {f"chemistry.{symbol}": percent for symbol, percent in pack.chemistry.items()}
            values += found(number, position, pack.values() | chemistry, pack.sources)
    return tuple(values)
