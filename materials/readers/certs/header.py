"""Finding a table's header, which may wrap over several rows and end in a row of units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from materials.readers.cells import Cell, cell_text, quoted
from materials.readers.certs.records import CertOptions
from materials.readers.certs.synonyms import FIELDS, ID_FIELDS, LIMIT_WORDS, Meaning, read_heading
from materials.readers.headings import normalise, split_heading
from materials.readers.numbers import is_number
from materials.readers.units import parse_unit, split_quantity
from tendonbase.notices import InputError

MAX_HEADER_ROWS = 4
RESULT_WORDS = re.compile(r"(?:test )?(?:actual|results?|measured|values?|found|ist|istwert)(?: values?| results?)?")
_MARKS_A_LIMIT = re.compile(r"min\.?|minimum|required|specified", re.IGNORECASE)
_PART_OF_A_HEADING = re.compile(r"(?:1|1[.,]0|0[.,][12])\s*%|1[, ]?000\s*[a-z]+|24\s*(?:in\.?|\")", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a table, or the label of a single value. Two columns are never equal, whatever their headings."""

    heading: str
    meaning: Meaning | None


def is_quantity(cell: Cell) -> bool:
    """A number, with or without a unit, that is not a piece of a wrapped heading such as "1 %"."""
    if not isinstance(cell, str) or is_number(cell):
        return True
    number, unit = split_quantity(cell) or ("", "")
    return is_number(number) and parse_unit(unit) is not None and not _PART_OF_A_HEADING.fullmatch(cell)


class Vocabulary:
    """The built-in synonyms, overruled by the user's options."""

    def __init__(self, options: CertOptions) -> None:
        for heading, field in options.columns.items():
            if field not in (*FIELDS, "ignore") and not re.fullmatch(r"chemistry\.(?:[A-Z][a-z]?|CEV)", field):
                detail = f"{quoted(heading)} cannot be {quoted(field)}. Give ignore, or one of {', '.join(FIELDS)}."
                raise InputError("invalid_option", detail, "columns")
        self._fields = {normalise(heading): field for heading, field in options.columns.items()}
        self._units = {normalise(heading): unit for heading, unit in options.column_units.items()}
        self._unused = {("columns", key) for key in self._fields} | {("column_units", key) for key in self._units}

    def column(self, heading: str) -> Column:
        meaning = read_heading(heading)
        if not self._fields and not self._units:
            return Column(heading, meaning)
        keys = [normalise(heading), split_heading(heading).name]
        if field := self._option("columns", self._fields, keys):
            unit = meaning.unit if meaning else split_heading(heading).unit_text
            meaning = None if field == "ignore" else Meaning(field, unit)
        if meaning and (chosen := self._option("column_units", self._units, [*keys, normalise(meaning.field)])):
            meaning = replace(meaning, unit=chosen)
        return Column(heading, meaning)

    def _option(self, option: str, choices: dict[str, str], keys: list[str]) -> str | None:
        for key in keys:
            if key and key in choices:
                self._unused.discard((option, key))
                return choices[key]
        return None

    def check_all_used(self) -> None:
        if self._unused:
            option, key = min(self._unused)
            raise InputError("invalid_option", f"The file has no column {quoted(key)} to apply {option} to.", option)


def find_header(rows: Sequence[list[Cell]], vocabulary: Vocabulary) -> tuple[list[Column], int] | None:
    """The columns of a header that starts at the first of these rows, and how many rows it takes."""
    texts: list[list[str]] = []
    for row in rows[: MAX_HEADER_ROWS + 1]:
        if any(cell != "" and is_quantity(cell) for cell in row):
            break
        texts.append([cell_text(cell) for cell in row])
    readings = _readings(texts, vocabulary)
    best = max(readings, key=_score, default=[])
    fields = _fields(best)
    if not _heads_results(fields) or _is_above_header(texts, best, vocabulary):
        return None
    # A lower row counts even if it spoils a heading ("Yield" over "ReH"), unless it is a pack without numbers.
    ids = fields & {"number", *ID_FIELDS}
    kept = [_score(columns) >= 0.5 * _score(best) and _fields(columns) >= ids for columns in readings]
    depth = max(depth for depth, is_kept in enumerate(kept, 1) if is_kept)
    return readings[depth - 1], depth


def _heads_results(fields: set[str]) -> bool:
    """A lone "S" or "B" is more likely a name than an element, and a diameter with no pack describes the product."""
    results = {name for name in fields if Meaning(name).is_measured}
    if len(results) == 1 and (min(results).startswith("chemistry.") or "diameter" in results):
        return len(fields) > 2 and not fields.isdisjoint(ID_FIELDS)
    return len(fields) > 1 and bool(results)


def _is_above_header(texts: list[list[str]], best: list[Column], vocabulary: Vocabulary) -> bool:
    """Whether the first row is a title or a labelled value: the rows below it read as well without it."""
    if _fields(_stacked(texts[:1], vocabulary)) >= _fields(best) or any(map(_MARKS_A_LIMIT.fullmatch, texts[0])):
        return False
    return any(
        _score(later) > _score(best) or (_score(later) == _score(best) and _fields(later) == _fields(best))
        for later in _readings(texts[1:], vocabulary)
    )


def _fields(columns: list[Column]) -> set[str]:
    return {column.meaning.field for column in columns if column.meaning}


def _score(columns: list[Column]) -> int:
    return sum(2 + bool(column.meaning.unit) for column in columns if column.meaning)


def _readings(texts: list[list[str]], vocabulary: Vocabulary) -> list[list[Column]]:
    return [_stacked(texts[:depth], vocabulary) for depth in range(1, min(len(texts), MAX_HEADER_ROWS) + 1)]


def _stacked(texts: list[list[str]], vocabulary: Vocabulary) -> list[Column]:
    columns = []
    left: list[str] = []
    for index in range(max(map(len, texts))):
        parts = [row[index] for row in texts if index < len(row) and row[index].strip("-–[]() ")]
        # A merged cell, such as "Breaking load" over "Min" and "Actual", is written in its first column only.
        if len(parts) == 1 and len(left) > 1 and (RESULT_WORDS.fullmatch(normalise(parts[0])) or parse_unit(parts[0])):
            parts = [*left[:-1], *parts]
        left = parts
        column = vocabulary.column(_joined(parts))
        # The top cell may name a group of columns: "Mechanical properties".
        is_group = len(parts) > 1 and not LIMIT_WORDS.search(normalise(parts[0])) and not read_heading(parts[0])
        if (
            not column.meaning
            and is_group
            and re.search(r"propert|chemi|composition|analys|results|test", parts[0], re.I)
        ):
            column = vocabulary.column(_joined(parts[1:]))
        columns.append(column)
    return columns


def _joined(parts: list[str]) -> str:
    if len(parts) > 1 and parts[-1][0] not in "([" and parse_unit(parts[-1]) and not read_heading(parts[-1]):
        return f"{' '.join(parts[:-1])} ({parts[-1]})"
    return " ".join(parts)
