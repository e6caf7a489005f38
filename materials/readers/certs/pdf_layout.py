"""A PDF page as rows of cells, so that it can be read like a sheet."""

import re
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from pdfplumber.page import Page
from pdfplumber.utils import cluster_objects

from materials.readers.certs.header import MAX_HEADER_ROWS, is_quantity

# Finding ruled tables takes time quadratic in the rules; a page with more is a drawing, and is read as unruled.
MAX_EDGES = 3000


@dataclass
class Phrase:
    """Words that stand together on a line, and their horizontal extent."""

    text: str
    left: float
    right: float

    def overlap(self, other: "Phrase") -> float:
        """Negative for a gap."""
        return min(self.right, other.right) - max(self.left, other.left)


def page_rows(page: Page) -> list[list[str]]:
    """Ruled tables cell by cell, and the other lines cut at wide gaps, from the top of the page down."""
    blocks: list[tuple[float, list[list[str]]]] = []
    words = [word for word in page.extract_words() if word["upright"]]
    for table in page.find_tables() if len(page.edges) <= MAX_EDGES else ():
        rows = [[cell or "" for cell in row] for row in table.extract()]
        if _is_fully_ruled(rows):
            blocks.append((table.bbox[1], [[" ".join(cell.split()) for cell in row] for row in rows]))
            words = [word for word in words if not _inside(word, table.bbox)]
    lines = cluster_objects(words, "bottom", 3)
    aligned = _align([_phrases(line) for line in lines])
    blocks += [(line[0]["top"], [row]) for line, row in zip(lines, aligned, strict=True)]
    return [row for _, rows in sorted(blocks, key=lambda block: block[0]) for row in rows]


def _is_fully_ruled(rows: list[list[str]]) -> bool:
    """False for a frame, or for rules that leave several rows, columns or labelled values in one cell."""
    cells = [cell for row in rows for cell in row]
    crowded = any(
        cell.count(":") > 1 or (len(parts := cell.split()) > 1 and all(re.fullmatch(r"[\d.,]{4,}", p) for p in parts))
        for cell in cells
    )
    stacked = any(sum(is_quantity(line) for line in cell.splitlines()) > 1 for cell in cells)
    return len(rows) > 1 and len(rows[0]) > 1 and not crowded and not stacked


def _inside(word: dict[str, Any], box: tuple[float, ...]) -> bool:
    left, top, right, bottom = box
    return left <= (word["x0"] + word["x1"]) / 2 <= right and top <= (word["top"] + word["bottom"]) / 2 <= bottom


def _phrases(line: list[dict[str, Any]]) -> list[Phrase]:
    phrases: list[Phrase] = []
    for word in sorted(line, key=lambda word: word["x0"]):
        # A space is 0.28 of the type size in most fonts and 0.6 in a typewriter's.
        if phrases and word["x0"] - phrases[-1].right < 0.7 * word["height"]:
            phrases[-1].text += f" {word['text']}"
            phrases[-1].right = word["x1"]
        else:
            phrases.append(Phrase(word["text"], word["x0"], word["x1"]))
    return phrases


def _numbers(line: list[Phrase]) -> int:
    return sum(is_quantity(phrase.text) for phrase in line)


def _could_be_tabular(line: list[Phrase]) -> bool:
    return len(line) > 1 and not any(":" in phrase.text for phrase in line)


def _align(lines: list[list[Phrase]]) -> list[list[str]]:
    """Put each unruled table's phrases into columns by position, so that an empty cell shifts nothing."""
    rows = [[phrase.text for phrase in line] for line in lines]
    for tabular, group in groupby(range(len(lines)), key=lambda index: _could_be_tabular(lines[index])):
        block = list(group)
        heading: list[int] = []
        for has_numbers, run in groupby(block if tabular else (), key=lambda index: _numbers(lines[index]) > 0):
            body = list(run)
            if not has_numbers:
                heading = body[-MAX_HEADER_ROWS:]
                continue
            columns = _columns([lines[index] for index in body], [lines[index] for index in heading])
            for index in heading + body:
                rows[index] = _cells(lines[index], columns)
    return rows


def _columns(body: list[list[Phrase]], heading: list[list[Phrase]]) -> list[Phrase]:
    columns: list[Phrase] = []
    for phrase in sorted((phrase for line in body for phrase in line), key=lambda phrase: phrase.left):
        if columns and phrase.left < columns[-1].right:
            columns[-1].right = max(columns[-1].right, phrase.right)
        else:
            columns.append(Phrase("", phrase.left, phrase.right))
    # A heading whose nearest column has a nearer heading stands over an empty column.
    for line in heading:
        for phrase in line:
            nearest = max(columns, key=phrase.overlap)
            if phrase.overlap(nearest) < 0 and max(line, key=nearest.overlap) is not phrase:
                columns.append(Phrase("", phrase.left, phrase.right))
    columns.sort(key=lambda column: column.left)
    # Unless the column beside it has no heading: then it is set left, over numbers that are set right.
    headed = [any(cells) for cells in zip(*(_cells(line, columns) for line in heading), strict=True)]
    filled = [any(cells) for cells in zip(*(_cells(line, columns) for line in body), strict=True)]
    for index in reversed(range(len(headed) - 1)):
        if headed[index] and not filled[index] and not headed[index + 1]:
            columns[index].right = columns.pop(index + 1).right
    return columns


def _cells(line: list[Phrase], columns: list[Phrase]) -> list[str]:
    cells = [""] * len(columns)
    for phrase in line:
        index = max(range(len(columns)), key=lambda index: phrase.overlap(columns[index]))
        cells[index] = f"{cells[index]} {phrase.text}".strip()
    return cells
