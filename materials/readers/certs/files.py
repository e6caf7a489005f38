"""A file of mill certs, in any table format or as EN 10168 JSON."""

from materials.readers.cells import quoted
from materials.readers.certs.assembly import assemble
from materials.readers.certs.en10168 import en10168_blocks, is_json
from materials.readers.certs.header import Vocabulary
from materials.readers.certs.layout import Block, Findings, Scanner, row_text
from materials.readers.certs.ranges import PACK_RANGES
from materials.readers.certs.records import CertOptions, CertReading, Place
from materials.readers.limits import SheetSize, check_limit
from materials.readers.tables import Sheet, is_pdf, naming_encoding, read_sheets
from tendonbase.notices import InputError, Problem

MAX_CERT_ROWS = 20_000
MAX_CERT_CELLS = 1_000_000
MAX_PROBLEMS = 500


def read_certs(content: bytes, filename: str = "", options: CertOptions | None = None) -> list[CertReading]:
    """Every cert in the file, or an InputError with all its problems. The content, not the name, gives the format."""
    options = options or CertOptions()
    vocabulary, findings = Vocabulary(options), Findings()
    name = quoted(filename) if filename else "The file"
    if is_pdf(content):
        raise InputError("pdf_file", f"{name} is a PDF, which is read into a draft to confirm.", "file")
    if is_json(content):
        blocks = en10168_blocks(content, options.encoding, vocabulary, findings)
        vocabulary.check_all_used()
        return _complete(assemble(blocks, options, findings), findings, name)
    sheets = read_sheets(content, separator=options.separator, encoding=options.encoding, check_sizes=_check_sizes)
    findings.notices += sheets[0].warnings
    with naming_encoding(sheets[0]):
        blocks = _table_blocks(sheets, vocabulary, findings)
        vocabulary.check_all_used()
        return _complete(assemble(blocks, options, findings, sheets[0].separator), findings, name)


def _complete(certs: list[CertReading], findings: Findings, name: str) -> list[CertReading]:
    """The certs, unless they lack packs or a number, or anything else was found wrong."""
    has_results = any(pack.values().keys() & {*PACK_RANGES, "chemistry"} for cert in certs for pack in cert.packs)
    if not has_results and not findings.problems:
        detail = (
            f'{name} has no packs with results. Give a row a pack, under headings such as "Pack", "Heat" and '
            '"Breaking load (kN)" (see the template), or name the fields of your own headings in columns.'
        )
        findings.refuse("no_packs", detail)
    elif has_results:
        for cert in (cert for cert in certs if not cert.packs and not findings.problems):
            findings.refuse("no_packs", f"Cert {quoted(cert.number or '')} has no packs that could be read.")
    if has_results and any(cert.number is None for cert in certs):
        detail = 'Some packs have no certificate number. Add a "Cert No" column or line, or give number.'
        findings.refuse("missing_number", detail, "number")
    if problems := list(dict.fromkeys(findings.problems)):
        if len(problems) > MAX_PROBLEMS:
            rest = f"There are {len(problems) - MAX_PROBLEMS:,} more problems."
            problems[MAX_PROBLEMS:] = [Problem("more_problems", rest, "file")]
        raise InputError.of(problems)
    return certs


def _check_sizes(sizes: list[SheetSize]) -> None:
    check_limit(sum(size.rows for size in sizes), MAX_CERT_ROWS, "rows or more")
    check_limit(sum(size.rows * size.columns for size in sizes), MAX_CERT_CELLS, "cells or more")


def _table_blocks(sheets: list[Sheet], vocabulary: Vocabulary, findings: Findings) -> list[Block]:
    scanner = Scanner(vocabulary, findings, cells_can_split=sheets[0].separator == ",")
    cells = 0
    for sheet in sheets:
        prefix = f"Sheet {quoted(sheet.name or '')}, row" if len(sheets) > 1 else "Row"
        rows = list(sheet.rows)
        check_limit(cells := cells + sum(map(len, rows)), MAX_CERT_CELLS, "cells or more")
        scanner.scan([(Place(f"{prefix} {at}", at, text=row_text(row)), row) for at, row in enumerate(rows, 1)])
    return scanner.blocks
