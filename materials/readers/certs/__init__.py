"""Mill certs from tables, EN 10168 JSON and PDF.

A file passes through `layout` (rows to blocks), `values` (cells to stored units) and `assembly` (blocks to certs).
"""

from materials.readers.certs.files import read_certs
from materials.readers.certs.pdf import DraftValue, PdfDraft, read_pdf_draft
from materials.readers.certs.ranges import PACK_RANGES, pack_problems
from materials.readers.certs.records import CertOptions, CertReading, PackReading
from materials.readers.certs.template import template_headings

__all__ = [
    "PACK_RANGES",
    "CertOptions",
    "CertReading",
    "DraftValue",
    "PackReading",
    "PdfDraft",
    "pack_problems",
    "read_certs",
    "read_pdf_draft",
    "template_headings",
]
