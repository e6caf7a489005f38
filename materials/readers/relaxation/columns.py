"""Finding the table of readings, and what each of its columns holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from materials.readers.cells import Cell, cell_text, quoted
from materials.readers.headings import normalise, split_heading
from materials.readers.numbers import is_number
from materials.readers.relaxation.records import Column, RelaxationOptions
from materials.readers.tables import Sheet
from materials.readers.units import parse_unit
from tendonbase.notices import InputError

MAX_PREAMBLE_ROWS = 300
LOAD = (
    "load|force|stress|tension|kraft|last|spannung|charge|contrainte|carga|fuerza|forca|tensao|carico|forza|sila"
    "|naprezenie|试验力|载荷|力|应力|荷重|応力"
)
TEMPERATURE = "temp|temperature|temperatur|temperatura|pruftemperatur|温度|试验温度"
_LOSS = (
    "relaxation|relax|loss|losses|lost|drop|verlust|spannungsverlust|kraftabfall|perte|perdida|perdita|perda|relajacion"
    "|rilassamento|relaxacao|relaksacja|松弛率?|リラクセーション[値率]?"
)
_NOT_MEASURED = (
    "limit|max|maximum|spec|specified|allowable|allowed|permitted|log|per|increment|incremental|fit|fitted|predicted"
    "|extrapolated|estimated|theoretical"
)
_PATTERNS = {
    "date": "(?:reading )?(?:date|datum|fecha|data|日期|日付)(?: ?(?:and )?(?:time|zeit|uhrzeit|heure|hora))?"
    "|time ?stamp|zeitstempel|日時",
    "time": "(?:(?:elapsed|test|total|running|hold|relaxation) ?)?(?:time|duration|elapsed|t|zeit|dauer|prufzeit"
    "|uhrzeit|temps|duree|tiempo|tempo|czas|时间|時間|経過時間)(?: elapsed| under load| of day)?",
    "loss": rf"(?!.*\b(?:{_NOT_MEASURED})\b)(?:.* )?(?:{_LOSS})(?: .*)?|r",
    "load": f"(?:(?:remaining|residual|current|measured|actual|retained) |rest|剩余)?(?:{LOAD})"
    "(?: remaining| restante| residuelle| residual| reading)?|remaining|f|p",
    "temperature": rf"(?:\w+ )?(?:{TEMPERATURE})(?: .*)?|t [cf]",
}
_ROLES = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}
_SHARE_OF_INITIAL = re.compile(
    rf"(?:(?:remaining|residual|retained) )?(?:(?:{LOAD}) )?(?:remaining )?(?:as |in |en )?"
    rf"(?:%|percent|percentage|pct) (?:of |der |de la |de |del |della |da )?(?:the )?"
    rf"(?:(?:initial|original|anfangs) ?(?:{LOAD}|value)?|(?:{LOAD}) (?:initiale?|inicial|iniziale)|[fp][0oi])"
    rf"|(?:([fp]) \1[0oi]|({LOAD}) initial \2)"
)

Row = tuple[int, list[Cell]]


@dataclass(frozen=True)
class Table:
    """The header is at `sheet.rows[top]`, and the readings start at `sheet.rows[first]`."""

    sheet: Sheet
    top: int
    first: int
    columns: list[Column]


def is_share_of_initial(heading: str) -> bool:
    """What remains, over the initial value: "% of initial load", "Stress (% of initial)" or "F/F0"."""
    return bool(_SHARE_OF_INITIAL.fullmatch(normalise(heading[:200]).removesuffix(" %")))


def _column(index: int, text: str) -> Column:
    heading = split_heading(text)
    name, unit = heading.name, heading.unit_text
    if is_share_of_initial(text):
        return Column(index, text, "load", "%" if re.search("%|percent|pct", text, re.IGNORECASE) else "")
    if not unit and parse_unit(bare := re.sub(r"^(?:elapsed|test) | elapsed$", "", name), "time") and len(bare) > 2:
        return Column(index, text, "time", bare)  # "Hours"
    if not unit and (short := re.fullmatch(r"(.+) (min|d|day|std)", name)) and _ROLES["time"].fullmatch(short[1]):
        return Column(index, text, "time", short[2])
    if not unit and (bracket := re.search(r"[(\[]([^()\[\]]*)[)\]]$", text)):
        name, unit = normalise(text[: bracket.start()]), bracket[1]
    role = next((role for role, pattern in _ROLES.items() if pattern.fullmatch(name)), None)
    if name == "t" and re.fullmatch(r"(?:[°º]|deg ?)?[CF]|℃", unit):
        role = "temperature"
    if role == "loss" and "%" in name.split():
        unit = unit or "%"
    if heading.multiplier or (role == "loss" and unit.startswith("%/")):  # Scaled in an unclear way, or a rate.
        role = None
    return Column(index, text, role, unit)


def _is_reading(row: list[Cell]) -> bool:
    return any(is_number(cell) or not isinstance(cell, str) or re.match(r"\d+[-/.:]\d", cell) for cell in row)


def _header(rows: Sequence[list[Cell]], top: int) -> tuple[list[Column], int]:
    """The columns, joined with a row of units below them, and the index of the row after the header."""
    names = [cell_text(cell) for cell in rows[top]]
    below = next((index for index in range(top + 1, min(top + 4, len(rows))) if any(rows[index])), None)
    if below is None or _is_reading(rows[below]) or not any(parse_unit(cell_text(cell)) for cell in rows[below]):
        return [_column(index, name) for index, name in enumerate(names)], top + 1
    units = [cell_text(cell).strip("()[] ") for cell in rows[below]]
    joined = [
        f"{name} ({unit})" if unit.strip("-") and parse_unit(unit) != (split_heading(name).unit or "") else name
        for name, unit in zip_longest(names, units, fillvalue="")
    ]
    return [_column(index, name) for index, name in enumerate(joined)], below + 1


def _named(columns: list[Column], choice: str | int) -> Column | None:
    wanted = normalise(str(choice))
    for column in columns:
        if wanted and wanted in (normalise(column.heading), split_heading(column.heading).name):
            return column
    return next((column for column in columns if str(column.index + 1) == str(choice).strip()), None)


def _overridden(columns: list[Column], options: RelaxationOptions) -> list[Column] | None:
    """None if a column that the options name is not in this row."""
    choices = {"time": options.time_column, "loss": options.loss_column, "load": options.load_column}
    for role, choice in choices.items():
        if choice is None:
            continue
        if not (chosen := _named(columns, choice)):
            return None
        displaced = {role, "loss"} if role == "load" and options.loss_column is None else {role}
        columns = [
            replace(column, role=role if column is chosen else None if column.role in displaced else column.role)
            for column in columns
        ]
    units = {"time": options.time_unit, "loss": options.loss_unit, "load": options.load_unit}
    return [replace(column, unit=units.get(column.role or "") or column.unit) for column in columns]


def _table(sheet: Sheet, options: RelaxationOptions) -> Table | None:
    rows = sheet.rows
    for top in range(min(len(rows), MAX_PREAMBLE_ROWS)):
        if _is_reading(rows[top]):
            # With no header at all, columns can only be named by number.
            found, first = [Column(index, f"Column {index + 1}", None) for index in range(len(rows[top]))], top
            if not all(is_number(cell) for cell in rows[top] if cell != ""):
                continue
        else:
            found, first = _header(rows, top)
        columns = _overridden(found, options) or []
        roles = {column.role for column in columns}
        if roles & {"time", "date"} and roles & {"loss", "load"} and any(map(_is_reading, rows[first : first + 3])):
            return Table(sheet, top, first, columns)
    return None


def find_table(sheets: list[Sheet], options: RelaxationOptions, filename: str) -> Table:
    chosen = [sheet for sheet in sheets if options.sheet in (None, sheet.name)]
    if not chosen:
        raise InputError("invalid_option", f"The file has no sheet {quoted(options.sheet or '')}.", "sheet")
    tables = [table for sheet in chosen if (table := _table(sheet, options))]
    if len(tables) > 1:
        names = ", ".join(quoted(table.sheet.name or "") for table in tables)
        raise InputError("ambiguous_sheet", f"Several sheets hold readings: {names}. Name one in sheet.", "sheet")
    if not tables:
        detail = (
            f"{quoted(filename) if filename else 'The file'} has no readings under a time column and a loss, load or "
            'stress column. Head them like "Time (h)" and "Loss (%)", or give time_column with loss_column or '
            "load_column, as headings or numbers that the file has."
        )
        raise InputError("missing_column", detail, "file")
    return tables[0]


def only(columns: list[Column], option: str) -> Column:
    if len(columns) > 1:
        names = ", ".join(quoted(column.heading) for column in columns[:20])
        raise InputError("ambiguous_column", f"Several columns could be meant: {names}. Name one in {option}.", option)
    return columns[0]
