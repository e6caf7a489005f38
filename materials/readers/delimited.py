"""Delimited text as rows of cells. Rows are split on demand, so a million of them cost little memory."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import overload

import numpy as np
from numpy.typing import NDArray

from materials.readers import limits
from materials.readers.cells import Cell, printable, quoted
from materials.readers.encodings import narrow_text
from materials.readers.numbers import is_number
from tendonbase.notices import InputError

SPACES = " "
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "pipe": "|", "space": SPACES}
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
_CONTROL = bytes([*range(0x09), *range(0x0E, 0x1A), *range(0x1C, 0x20)])
_QUOTED = re.compile('"[^"]*"')
_LINES_IN_A_CELL = 30
_SCAN_BYTES = 1 << 22


def _line_starts(data: bytes) -> NDArray[np.int64]:
    """Where each line starts, then where the last one ends."""
    codes = np.frombuffer(data, np.uint8)
    ends = [np.flatnonzero(codes[at : at + _SCAN_BYTES] == 10) + (at + 1) for at in range(0, len(data), _SCAN_BYTES)]
    return np.concatenate([[0], *ends, [len(data)][: not data.endswith(b"\n")]]).astype(np.int64)


def _split_on_spaces(line: str) -> list[str]:
    """Runs of spaces part cells; a single space does too, unless the line shows that its headings hold spaces."""
    line = line.strip().removeprefix("# ")
    if '"' in line:
        return next(csv.reader([line.replace("\t", " ")], delimiter=" ", skipinitialspace=True))
    if re.search(r"(?:^|\s)[^\W\d_]{2}", line):
        if re.search(r"\s\s|\t", line):
            pieces = re.split(r"\s{2,}|\t", line)
            return [cell for piece in pieces for cell in re.split(r"(?<=[)\]]) (?=[^\W\d])", piece)]
        if note := re.fullmatch(r"([^\W\d][^:=]*?) ?[:=] ?(.+)|([^\W\d]\D*) ([0-9]\S*(?: \D\S*)?)", line):
            return [part for part in note.groups() if part]
        if re.search(r"[^\s)\]] [(\[]", line):
            return re.split(r"(?<=[)\]]) (?![(\[])", line)
    return line.split()


class TextRows(Sequence[list[Cell]]):
    """The rows of a text file. As in a spreadsheet, a quoted cell with line breaks stays within one row."""

    def __init__(self, content: bytes, separator: str | None = None, encoding: str | None = None) -> None:
        data, self.encoding, self.warnings = narrow_text(content, encoding)
        data = data.rstrip(b"\x00\x1a")
        head = data[:8192]
        if len(head) - len(head.translate(None, _CONTROL)) > max(2, len(head) // 100):
            detail = "The file is binary, not a table. Export it from the machine's software as CSV, text or Excel."
            raise InputError("binary_file", detail, "file")
        if b"\r" in data and data.count(b"\r") != data.count(b"\r\n"):
            data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        limits.check_limit(data.count(b"\n"), limits.MAX_ROWS, "rows")
        self.is_empty = not re.search(rb'[^\s,;"]', data)
        self._data, self._starts = data, _line_starts(data)
        if len(data) > limits.MAX_LINE_BYTES:
            advice = "Put each reading in a row of its own."
            limits.check_limit(int(np.diff(self._starts).max()), limits.MAX_LINE_BYTES, "bytes in one row", advice)
        declared = _DECLARED.fullmatch(self.text(0, 1))
        self._declares_separator = bool(declared)
        self.separator = _named_separator(separator) if separator else declared[1] if declared else self._separator()
        if self.separator in '"\r\n':
            self.separator = self._separator()
        self.width = max((len(self._row(index)) for index in self._sample(8)), default=0)
        limits.check_limit(self.width * len(self), limits.MAX_CELLS, "cells")
        if b'"' in data:
            self._join_quoted_lines()

    def __len__(self) -> int:
        return len(self._starts) - 1

    @overload
    def __getitem__(self, index: int) -> list[Cell]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[Cell]]: ...
    def __getitem__(self, index: int | slice) -> list[Cell] | list[list[Cell]]:
        if isinstance(index, slice):
            return list(map(self._row, range(len(self))[index]))
        return self._row(range(len(self))[index])

    def __iter__(self) -> Iterator[list[Cell]]:
        return map(self._row, range(len(self)))

    def _row(self, index: int) -> list[Cell]:
        if index == 0 and self._declares_separator:
            return []
        line = printable(self.text(index, index + 1)).rstrip("\r\n").replace("\r", "")
        if self.separator == SPACES:
            cells = _split_on_spaces(line.replace("\n", " "))
        elif '"' in line:
            cells = next(self._reader([line.replace("\n", " ")]))
        else:
            cells = line.split(self.separator)
        limits.check_limit(len(cells), limits.MAX_COLUMNS, "columns", "Export fewer channels or specimens.")
        if '="' in line:  # ="007" is how a CSV file tells a spreadsheet to keep text as text.
            return [c[2:-1] if c.startswith('="') and c.endswith('"') else c for c in map(str.strip, cells)]
        return list(map(str.strip, cells))

    def text(self, start: int, stop: int) -> str:
        """Rows `start` up to `stop` (from 0) as written, for parsing in bulk."""
        return self._data[self._starts.item(start) : self._starts.item(stop)].decode(self.encoding, "replace")

    def _reader(self, lines: Iterator[str] | list[str], strict: bool = False) -> Iterator[list[str]]:
        return csv.reader(lines, delimiter=self.separator, skipinitialspace=self.separator != SPACES, strict=strict)

    def _sample(self, count: int) -> list[int]:
        """Rows spread evenly over the file, and the first."""
        return list(range(0, len(self), max(1, len(self) // count)))

    def _separator(self) -> str:
        """The first candidate found in nearly as many rows as any. A comma is last, as it may be the decimal mark."""
        lines = [_QUOTED.sub("0", self.text(index, index + 1)[:1000]).strip("\r\n ") for index in self._sample(24)]
        text = "\n".join(lines)
        counts = {mark: sum(mark in line.strip() for line in lines) for mark in "\t;|" if mark in text}
        if "\t" in counts and re.search(r"[,;|]\t|\t[,;|]", text):
            counts["\t"] = sum(bool(re.search(r"[^,;|\t]\t+[^,;|\t]", line)) for line in lines)
        counts[SPACES] = sum(map(_is_parted_by_spaces, lines))
        counts[","] = sum("," in line for line in lines)
        most = max(counts.values())
        if most == 0:
            return SPACES if any(re.search(r"\S  +\S", line) for line in lines) else ","
        return next(mark for mark, count in counts.items() if count >= 0.7 * most)

    def _join_quoted_lines(self) -> None:
        codes = np.frombuffer(self._data, np.uint8)
        is_odd = np.bitwise_xor.reduceat(codes == ord('"'), self._starts[:-1])
        keep = np.ones(len(self._starts), bool)
        opens_cell = re.compile(rf'(?:^|{re.escape(self.separator)}) *"(?:[^"]|"")*$')
        for index in np.flatnonzero(is_odd)[:20_000].tolist():
            if not keep[index] or not opens_cell.search(self.text(index, index + 1)):
                continue
            closing = np.flatnonzero(is_odd[index + 1 : index + _LINES_IN_A_CELL])
            for last in (closing[:1] + index + 1).tolist():
                try:
                    is_one_row = len(list(self._reader([self.text(index, last + 1)], strict=True))) == 1
                except csv.Error:
                    is_one_row = False
                if is_one_row and self._starts[last + 1] - self._starts[index] <= limits.MAX_LINE_BYTES:
                    keep[index + 1 : last + 1] = False
        self._starts = self._starts[keep]


def _is_parted_by_spaces(line: str) -> bool:
    """Not so "10 Mar 2025 08:00,26.85", where a comma stands outside any number."""
    cells = line.split()
    if len(cells) < 2 or ", " in line:
        return False
    return sum(map(is_number, cells[:4])) > 1 and all(is_number(c) for c in cells if "," in c)


def _named_separator(separator: str) -> str:
    separator = _SEPARATOR_NAMES.get(separator.lower(), separator)
    if len(separator) != 1 or separator.isalnum() or separator in '".+-\r\n' or printable(separator) != separator:
        detail = f"{quoted(separator)} cannot separate cells. Give one character, or tab, comma, semicolon or space."
        raise InputError("invalid_option", detail, "separator")
    return separator
