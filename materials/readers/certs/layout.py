"""Rows of cells as blocks: tables with a row a pack, and the labelled values around them."""

import re
from dataclasses import dataclass, field, replace
from itertools import takewhile, zip_longest

from materials.readers.cells import Cell, cell_text, quoted
from materials.readers.certs.header import MAX_HEADER_ROWS, RESULT_WORDS, Column, Vocabulary, find_header, is_quantity
from materials.readers.certs.labels import labelled_values, labels_over_values, unknown_results
from materials.readers.certs.records import Place
from materials.readers.certs.synonyms import ID_FIELDS, Meaning, field_label
from materials.readers.headings import normalise
from materials.readers.numbers import is_blank
from materials.readers.units import parse_unit
from tendonbase.notices import Notice, Problem

Row = tuple[Place, list[Cell]]

# "Mean of 12" is a statistic; "Spec 12" and "SD 4" may be a specimen and a pack.
_SUMMARY = re.compile(
    r"(?:(?:grand|sub|heat|lot) )?(?:totals?|subtotal|sum|summe|gesamt|average|avg|mean|mittel(?:wert)?|moyenne"
    r"|promedio|media|median|count|(?:number|no) of|astm|a416|a881|m[ia][nx]im(?:um|[oa]|al)|mindest\w*|hochstwert"
    r"|typical|target|guaranteed|limites?|requisitos?|exigences?|anforderung(?:en)?|grenzwerte?|合计|合計|平均[值値]?"
    r"|标准[值要]求?|最[小大][值値]|規格値?|(?:pr)?en ?10138|bs ?5896|iso ?6934|gb t ?5224|jis g ?3536)(?: .*)?"
    r"|(?:min|max|std|st dev|stdev|sd|standard|range|spec|specs|specified|specification|required|requirements?|req"
    r"|limits?|nominal|soll(?:wert)?)(?: [^\d]*| .*\b(?:a?416|a?881).*)?"
)
_DITTO = frozenset({'"', "''", "〃", "”", "same", "ditto"})


@dataclass(frozen=True, eq=False)
class Written:
    """One cell, and the column or label that it stands under."""

    column: Column
    cell: Cell
    place: Place

    @property
    def field(self) -> str | None:
        return self.column.meaning.field if self.column.meaning else None

    def __str__(self) -> str:
        return f"{self.place.label}: {quoted(self.column.heading)}"


@dataclass
class Block:
    """A table, with a record a row; or a run of labelled values, as one record.

    `follows_table` marks labelled values that come straight after a table, on its sheet or page.
    """

    is_table: bool
    columns: list[Column] = field(default_factory=list)
    records: list[list[Written]] = field(default_factory=list)
    follows_table: bool = False


@dataclass
class Findings:
    """Everything wrong or doubtful in one file, gathered so that it is reported at once."""

    problems: list[Problem] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def refuse(self, code: str, detail: str, option: str = "file") -> None:
        self.problems.append(Problem(code, detail, option))

    def warn(self, code: str, detail: str) -> None:
        self.notices.append(Notice(code, detail))


def row_text(cells: list[Cell]) -> str:
    return "  ".join(cell_text(cell) for cell in cells if cell != "")[:500]


def _begins_another(block: Block, name: str, cell: Cell) -> bool:
    """Whether a label after this run of labelled values names another cert, pack or heat."""
    earlier = [written.cell for written in block.records[0] if written.field == name]
    return bool(earlier) and (name in ("number", "pack") or (name == "heat" and cell not in earlier))


class Scanner:
    """Reads one sheet or page at a time into `blocks`."""

    def __init__(self, vocabulary: Vocabulary, findings: Findings, *, cells_can_split: bool = False) -> None:
        self.blocks: list[Block] = []
        self._vocabulary, self._findings, self._cells_can_split = vocabulary, findings, cells_can_split
        self._columns: list[Column] = []
        self._above: list[Cell] = []
        self._open: Block | None = None
        self._result_column: int | None = None

    def scan(self, rows: list[Row], *, continues: bool = False) -> None:
        """With `continues`, the last table may go on without repeating its header, as on a PDF's next page."""
        rows = [(place, cells) for place, cells in rows if any(cell != "" for cell in cells)]
        self._open, self._result_column = None, None
        if not continues:
            self._columns = []
        index = 0
        while index < len(rows):
            index += self._header(rows, index) or self._sideways(rows, index) or self._row(rows, index)

    def _header(self, rows: list[Row], index: int) -> int:
        found = find_header([cells for _, cells in rows[index : index + MAX_HEADER_ROWS + 1]], self._vocabulary)
        if not found:
            return 0
        self._start_table(found[0], rows[index][0])
        return found[1]

    def _start_table(self, columns: list[Column], place: Place) -> None:
        fields = {column.meaning.field for column in columns if column.meaning and column.meaning.is_measured}
        is_curve = fields in ({"load", "strain"}, {"load", "elongation_percent"})
        seen: dict[str, Column] = {}
        self._columns, self._above, self._open, self._result_column = [], [], None, None
        for column in columns:
            meaning = column.meaning
            if meaning and is_curve and meaning.field == "elongation_percent":
                meaning = Meaning("strain", meaning.unit)
            elif meaning and not is_curve and meaning.field in ("load", "strain"):
                meaning = None
            if meaning and (first := seen.setdefault(meaning.field, column)) is not column:
                meaning = self._second_of(first, column, place)
            self._columns.append(replace(column, meaning=meaning))

    def _second_of(self, first: Column, second: Column, place: Place) -> Meaning | None:
        """The same result in another unit is kept, and used where the first is blank; anything else is asked about."""
        assert first.meaning
        assert second.meaning
        if parse_unit(first.meaning.unit) != parse_unit(second.meaning.unit):
            return second.meaning
        if first.meaning.is_measured or first.meaning.field in ID_FIELDS:
            detail = (
                f"{place.label}: both {quoted(first.heading)} and {quoted(second.heading)} could be "
                f'the {field_label(first.meaning.field)}. Set one to "ignore" in columns, or rename it.'
            )
            self._findings.refuse("ambiguous_column", detail, "columns")
        return None

    def _sideways(self, rows: list[Row], index: int) -> int:
        """A table with a column a pack, which starts at its row of pack or heat numbers."""
        place, cells = rows[index]
        start = next(position for position, cell in enumerate(cells) if cell != "")
        first = self._meaning(cells[start])
        others = [cell for cell in cells[start + 1 :] if cell != ""]
        if not first or first.field not in ID_FIELDS or len(others) < 2:
            return 0
        if any(self._meaning(cell) or ":" in cell_text(cell) for cell in others):
            return 0
        below = (rows[position][1][start:] for position in range(index, min(len(rows), index + 100)))
        grid = list(takewhile(lambda row: sum(cell != "" for cell in row) > 1 or self._meaning([*row, ""][0]), below))
        turned: list[list[Cell]] = [list(row) for row in zip_longest(*grid, fillvalue="")]
        if normalise(cell_text(turned[1][0])) in ("unit", "units"):
            turned[1][0] = ""
        found = find_header(turned, self._vocabulary)
        if not found:
            return 0
        self._start_table(found[0], place)
        for number, row in list(enumerate(turned, start + 1))[found[1] :]:
            if any(cell != "" for cell in row):
                self._table_row(replace(place, label=f"{place.label}, column {number}", text=row_text(row)), row)
        self._columns = []
        return len(grid)

    def _meaning(self, cell: Cell) -> Meaning | None:
        return self._vocabulary.column(cell.rstrip(": ")).meaning if isinstance(cell, str) else None

    def _row(self, rows: list[Row], index: int) -> int:
        place, cells = rows[index]
        if self._columns and self._is_tabular(cells):
            self._table_row(place, cells)
            return 1
        if index + 1 < len(rows) and (pairs := labels_over_values(cells, rows[index + 1][1], self._vocabulary)):
            self._add_labelled(pairs, rows[index + 1][0])
            return 2
        results = [at for at, cell in enumerate(cells) if at and RESULT_WORDS.fullmatch(normalise(cell_text(cell)))]
        if results and not any(cell != "" and is_quantity(cell) for cell in cells):
            self._result_column, self._columns = results[0], []
        elif pairs := list(labelled_values(cells, self._vocabulary, self._result_column)):
            self._add_labelled(pairs, place)
        elif self._columns:
            self._skip(place)
            return 1
        for label in unknown_results(cells, self._vocabulary):
            detail = (
                f"{place.label}: {quoted(label)} is not a known label, and was left out. Name its field in columns."
            )
            self._findings.warn("value_left_out", detail)
        return 1

    def _is_tabular(self, cells: list[Cell]) -> bool:
        """Whether a row under a header belongs to the table, and is not a footer or a labelled value."""
        filled = [cell for cell in cells if cell != ""]
        first = cell_text(filled[0])
        numbers = sum(
            bool(column.meaning and column.meaning.is_measured and re.search(r"\d", cell_text(cell)))
            for column, cell in zip(self._columns, cells, strict=False)
        )
        if ":" in first and isinstance(filled[0], str) and not first[0].isdigit():
            return False
        if (
            self._meaning(filled[0])
            and (not numbers or len(filled) == 2)
            and len(first) > 2
            and not re.search(r"\d", first)
        ):
            return False
        ids = [
            cell_text(cell)
            for column, cell in zip(self._columns, cells, strict=False)
            if column.meaning and column.meaning.field in ID_FIELDS and cell != ""
        ]
        if any(len(text.split()) > 4 for text in ids):
            return False
        return (
            numbers > 0
            or (len(filled) > 2 and bool(ids))
            or any(re.fullmatch(r"(?:\S+ )?\S*\d\S*", text) for text in ids)
        )

    def _table_row(self, place: Place, cells: list[Cell]) -> None:
        if self._is_summary(cells):
            return self._skip(place)
        if self._cells_can_split and any(is_quantity(cell) for cell in cells[len(self._columns) :] if cell != ""):
            detail = f"{place.label} has more cells than the header. Put quotes around a number that holds a comma."
            return self._findings.refuse("extra_cells", detail)
        cells = [
            above if cell_text(cell).lower() in _DITTO else cell
            for cell, above in zip_longest(cells, self._above, fillvalue="")
        ]
        self._above = cells
        if not (self._open and self._open.is_table):
            self._open = Block(True, self._columns)
            self.blocks.append(self._open)
        pairs = zip(self._columns, cells, strict=False)
        if record := [Written(column, cell, place) for column, cell in pairs if column.meaning and not is_blank(cell)]:
            self._open.records.append(record)
        return None

    def _is_summary(self, cells: list[Cell]) -> bool:
        """A total, an average or a limit: named so in the row's first cell, or where its pack or heat should be."""
        filled = [(column, cell) for column, cell in zip(self._columns, cells, strict=False) if not is_blank(cell)]
        ids = [cell for column, cell in filled if column.meaning and column.meaning.field in ID_FIELDS]
        first = [cell for column, cell in filled[:1] if not ids or not column.meaning]
        return any(_SUMMARY.fullmatch(normalise(cell_text(cell)[:100])) for cell in (ids or first))

    def _skip(self, place: Place) -> None:
        self._findings.warn("row_skipped", f"{place.label} is not a pack, and was left out: {quoted(place.text)}.")

    def _add_labelled(self, pairs: list[tuple[Column, Cell]], place: Place) -> None:
        for column, cell in pairs:
            if not column.meaning:
                detail = (
                    f"{place.label}: {quoted(column.heading)} has several values, and none is marked as the result."
                )
                self._findings.warn("row_skipped", detail)
                continue
            if is_blank(cell) or column.meaning.field in ("load", "strain"):
                continue
            block = self._open
            if not block or block.is_table or _begins_another(block, column.meaning.field, cell):
                block = self._open = Block(False, records=[[]], follows_table=bool(block and block.is_table))
                self.blocks.append(block)
            block.columns.append(column)
            block.records[0].append(Written(column, cell, place))
