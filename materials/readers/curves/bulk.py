"""The fast path: many plain rows of readings at once. Anything unusual is left to the row-by-row path."""

import re

import numpy as np

from materials.readers.curves.fixed_point import read_fixed_point
from materials.readers.curves.layout import Rows
from materials.readers.curves.reading import Values
from materials.readers.delimited import SPACES, TextRows

_BLANK_WORDS = ("NaN", "N/A", "n/a", "-----", "----", "---", "--")


def _from_workbook(rows: Rows, start: int, stop: int, indexes: list[int], text_columns: set[int]) -> Values | None:
    table = np.array(rows[start:stop], dtype=object)
    table[table == ""] = np.nan
    checked = [index for index in range(max(indexes, default=-1) + 1) if index not in text_columns]
    if set(map(type, table[:, checked].ravel())) - {float}:
        return None
    return table[:, indexes].astype(np.float64)


def _with_blanks_as_nan(text: str, separator: str) -> str:
    for word in _BLANK_WORDS:
        text = text.replace(word, "nan")
    text = f"\n{text}\n".replace(f"\n{separator}", f"\nnan{separator}").replace(f"{separator}\n", f"{separator}nan\n")
    for _ in range(2):
        text = text.replace(separator * 2, f"{separator}nan{separator}")
    return text[1:-1]


def _plain_text(text: str, separator: str, decimal_mark: str | None) -> tuple[str, str]:
    """The text with no quotes or thousands separators and with decimal points, and its separator."""
    if separator == "," and '"' in text:
        pieces = text.split('"')
        pieces[::2] = [piece.replace(",", "\x1f") for piece in pieces[::2]]
        text, separator = "".join(pieces), "\x1f"
    elif separator == ",":
        text, separator = text.replace(",", "\x1f"), "\x1f"
    text = text.replace('"', "")
    if decimal_mark is None:
        return text.replace(".", "?").replace(",", "?"), separator
    group = "," if decimal_mark == "." else "."
    if group in text:
        text = re.sub(rf"(?<![0-9.,])([1-9][0-9]{{0,2}})[{group}](?=[0-9]{{3}}(?![0-9{group}]))", r"\1", text)
        text = text.replace(group, "?")
    return text.replace(",", "."), separator


def read_bulk(
    rows: Rows, start: int, stop: int, indexes: list[int], width: int, text_columns: set[int], decimal_mark: str | None
) -> Values | None:
    """The given columns of these rows, NaN where blank; None unless every row is an ordinary row of readings."""
    if not isinstance(rows, TextRows):
        return _from_workbook(rows, start, stop, indexes, text_columns)
    text = rows.text(start, stop).replace("\r", "").removesuffix("\n")
    table = read_fixed_point(text, rows.separator, decimal_mark, width) if decimal_mark else None
    if table is not None and len(table) == stop - start:
        return table[:, indexes]
    text, separator = _plain_text(text, rows.separator, decimal_mark)
    for attempt in range(1 if separator == SPACES else 2):
        if attempt:
            text = _with_blanks_as_nan(text, separator)
        lines = text.split("\n")
        if len(lines) != stop - start:
            return None
        is_filled = np.fromiter(map(bool, map(str.strip, lines)), bool)
        values = np.full((len(lines), len(indexes)), np.nan)
        if not is_filled.any():
            return values
        try:
            table = np.loadtxt(
                filter(str.strip, lines),
                delimiter=None if separator == SPACES else separator,
                comments=None,
                ndmin=2,
                converters=dict.fromkeys(text_columns, len) or None,
            )
        except ValueError:
            continue
        is_short = table.shape[1] < width and separator == SPACES
        if is_short or len(table) != is_filled.sum() or not np.isnan(table[:, width:]).all():
            return None
        present = [index for index in indexes if index < table.shape[1]]
        values[is_filled, : len(present)] = table[:, present]
        return values
    return None
