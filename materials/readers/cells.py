"""One cell of a table. Text files give only text; workbooks also give numbers and dates. An empty cell is ""."""

import datetime
import re
import unicodedata

Cell = str | float | datetime.date

_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\u200b\ufffe\uffff]")


def printable(text: str) -> str:
    """The text without control characters and lone surrogates, which PostgreSQL and JSON refuse.

    Accents are composed, so that a name typed on a Mac equals the same name typed elsewhere.
    """
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub("", text))


def cell_text(cell: Cell) -> str:
    """The cell as a person sees it: a workbook's 175508.0 is "175508"."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def quoted(cell: Cell) -> str:
    """The cell for a message: in quotes, on one line, and short."""
    text = " ".join(printable(cell_text(cell)[:200]).split())
    return f'"{text}"' if len(text) <= 60 else f'"{text[:59]}…"'
