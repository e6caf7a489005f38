"""What a report is made of. Every string is plain text, never markup."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

SYNTHETIC = "SYNTHETIC DATA: not real steel"
STALE = "STALE: the records have changed since"
LONGEST_NOTES = 10_000


@dataclass(frozen=True)
class Heading:
    text: str
    minor: bool = False


@dataclass(frozen=True)
class Text:
    text: str
    style: Literal["body", "note", "lead", "alert", "formula", "bullet"] = "body"


@dataclass(frozen=True)
class Facts:
    """Names and values, two pairs to a line. An empty value is left out."""

    values: Mapping[str, object]


@dataclass(frozen=True)
class Column:
    heading: str
    width: float = 1  # Relative to the other columns.
    numeric: bool = False


@dataclass(frozen=True)
class Alert:
    """A cell that must not be overlooked."""

    text: str


@dataclass(frozen=True)
class Grid:
    columns: Sequence[Column]
    rows: Sequence[Sequence[str | Alert]]


@dataclass(frozen=True)
class Picture:
    png: bytes


Block = Heading | Text | Facts | Grid | Picture


@dataclass(frozen=True)
class Report:
    title: str
    subject: str
    marks: Sequence[str]  # Printed on every page.
    blocks: Sequence[Block]

    def texts(self) -> Iterator[str]:
        """All that may hold a user's words."""
        yield self.subject
        for block in self.blocks:
            match block:
                case Heading() | Text():
                    yield block.text
                case Facts():
                    yield from map(str, block.values.values())
                case Grid():
                    yield from (cell for row in block.rows for cell in row if isinstance(cell, str))


def numeric(*headings: str) -> list[Column]:
    return [Column(heading, numeric=True) for heading in headings]


def bullets(texts: Iterable[str]) -> list[Block]:
    return [Text(text, "bullet") for text in texts]


def warnings_section(notices: Iterable[Mapping[str, str]]) -> list[Block]:
    return [Heading("Warnings"), *(bullets(notice["detail"] for notice in notices) or [Text("None.")])]


def notes_section(notes: str) -> list[Block]:
    blocks: list[Block] = [Text(line) for line in notes[:LONGEST_NOTES].splitlines() if line.strip()]
    if (more := len(notes) - LONGEST_NOTES) > 0:
        blocks.append(Text(f"The record holds {more:,} more characters of notes.", "note"))
    return [Heading("Notes"), *blocks] if blocks else []
