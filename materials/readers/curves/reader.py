"""A file to its curves: sheets, then runs of readings, then specimens, then each one's channels and details."""

import re
from dataclasses import replace

import numpy as np

from materials.readers import limits
from materials.readers.cells import Cell, cell_text, quoted
from materials.readers.curves import vocabulary as words
from materials.readers.curves.blocks import Block, read_blocks, row_name
from materials.readers.curves.channels import has_load, missing_column
from materials.readers.curves.columns import Column, Source
from materials.readers.curves.conversion import Channels, convert
from materials.readers.curves.details import collect_details, own_facts
from materials.readers.curves.facts import Fact, find_facts
from materials.readers.curves.layout import find_any_header, find_named_header, has_number, leading, names_channels
from materials.readers.curves.options import CurveOptions
from materials.readers.curves.reading import ColumnReading, CurveReading
from materials.readers.curves.sizes import ROUNDING, SIZE_KEYS, Sizes
from materials.readers.curves.specimens import FEWEST_POINTS, Specimen, join_pages, notes_beside, split_specimens
from materials.readers.headings import normalise
from materials.readers.tables import Sheet, naming_encoding, read_sheets
from tendonbase.notices import InputError, Notice
from tendonbase.units import in_both_systems

_PREVIEW_ROWS = 5
_LONGEST_RESULTS = 300
_NO_OPTIONS = CurveOptions()
_STARTS_AS_NUMBER = re.compile("[-+]?[.,]?[0-9]")


def _wanted_sheets(sheets: list[Sheet], wanted: str | int | None) -> list[Sheet]:
    if wanted in (None, "") or sheets[0].name is None:
        return sheets
    text = str(wanted).strip().casefold()
    found = [sheet for sheet in sheets if (sheet.name or "").strip().casefold() == text]
    found = found or [sheet for number, sheet in enumerate(sheets, 1) if str(number) == text]
    if not found:
        names = ", ".join(quoted(sheet.name or "") for sheet in sheets[:20])
        raise InputError("unknown_sheet", f"The workbook has no sheet {quoted(str(wanted))}. It has {names}.", "sheet")
    return found


def _spoilt_number(sheets: list[Sheet], options: CurveOptions) -> InputError | None:
    """The first cell under the headings that starts as a number and is none, such as "0.3-"."""
    for sheet in sheets:
        headings: list[Cell] = []
        for index, row in enumerate(leading(sheet.rows)):
            for heading, cell in zip(headings, row, strict=False):
                if _STARTS_AS_NUMBER.match(cell_text(cell)) and not has_number(cell):
                    where = f"{row_name(sheet, index)}, column {quoted(heading)}"
                    return InputError("bad_cell", f"{where}: {quoted(cell)} is not a number. Correct it.", "file")
            headings = row if names_channels(row, options) else headings
    return None


def _no_readings(sheets: list[Sheet], options: CurveOptions) -> InputError:
    if options.header_row:
        return InputError("no_readings", f"No readings follow row {options.header_row}.", "header_row")
    if any(names_channels(row, options) for sheet in sheets for row in leading(sheet.rows)):
        return InputError("no_readings", "The file has headings but no readings under them. Export it again.", "file")
    detail = (
        "The file holds no table of numbers. A curve needs a column of load or stress and one of strain or extension."
    )
    cells = ((sheet, index, cell) for sheet in sheets for index, row in enumerate(leading(sheet.rows)) for cell in row)
    for sheet, index, cell in cells:
        if re.search("[0-9][.,][0-9]", cell_text(cell)) and not has_number(cell):
            fault = f"{row_name(sheet, index)}: {quoted(cell)} is not a number."
            return InputError("no_table", f"{fault} Check that cell and the separator. {detail}", "file")
    return InputError("no_table", detail, "file")


def _find_blocks(sheets: list[Sheet], options: CurveOptions) -> list[Block]:
    """The tables of readings. Sheets without one, and short tables beside long ones, hold results or settings."""
    headers = [(sheet, header) for sheet in sheets if (header := find_named_header(sheet.rows, options))]
    if not headers and not options.header_row:
        headers = [(sheet, header) for sheet in sheets if (header := find_any_header(sheet.rows))]
    if not headers:
        raise _spoilt_number(sheets, options) or _no_readings(sheets, options)
    limits.check_limit(len(headers), limits.MAX_SPECIMENS, "sheets of readings")
    blocks = [block for sheet, header in headers for block in join_pages(read_blocks(sheet, header, options))]
    if not any(map(has_load, blocks)):
        longest = max(blocks, key=lambda block: len(block.sheet.rows))
        raise missing_column(longest.columns, "load or stress", "load_column or stress_column")
    blocks = [block for block in blocks if has_load(block) and len(block.rows) > 1]
    if not blocks:
        detail = "The file has fewer than two rows of readings. Export it again."
        raise _spoilt_number(sheets, options) or InputError("no_readings", detail, "file")
    longest = max(blocks, key=lambda block: len(block.rows))
    kept = [b for b in blocks if len(b.rows) >= min(FEWEST_POINTS, len(longest.rows)) or b.columns == longest.columns]
    for block in blocks:
        if len(block.rows) < FEWEST_POINTS and not any(block is other for other in kept):
            kept[0].notes[:0] = [*block.notes, []] if block.sheet is kept[0].sheet else []
            detail = f"{block.where(int(block.rows[0]))} starts a table of only {len(block.rows)} rows, not read."
            longest.warnings.append(Notice("rows_skipped", detail))
    return kept


def _specimen_facts(specimen: Specimen, elsewhere: list[Fact], place: tuple[int, int]) -> list[Fact]:
    """The facts in the specimen's own notes, then those from the rest of the file that can be told to be its."""
    block = specimen.block
    facts = find_facts(block.notes, block.decimal_mark)
    shared = (*SIZE_KEYS, "heat", "test_date")
    if specimen.has_neighbours:
        span = range(block.columns[0].index, block.columns[-1].index + 1)
        keys = [fact.key for fact in facts]
        facts = [f for f in facts if f.place or (f.key in shared if keys.count(f.key) == 1 else f.column in span)]
    facts += find_facts(notes_beside(block), block.decimal_mark)
    own_keys = {fact.key for fact in facts if not fact.place}
    facts += [f for f in elsewhere if f.key not in own_keys and (f.place or f.key in shared or place[1] == 1)]
    labels = [cell_text(fact.value) for fact in facts if fact.key == "label" and fact.value and not fact.place]
    return own_facts(facts, [name for name in (specimen.label, block.sheet.name, *labels) if name], place)


def _column_reading(column: Column, channels: Channels) -> ColumnReading:
    used = {other.index: other for other in (channels.load_column, *channels.deformation_columns)}
    column = used.get(column.index, column)
    role = f"true_{column.role}" if column.is_true else column.role
    if role == "extension" and column.source >= Source.LIKELY_CROSSHEAD:
        role = "crosshead"
    return ColumnReading(column.heading, column.unit_text or None, role, column.index in used)


def _reading(specimen: Specimen, facts: list[Fact], filename: str, options: CurveOptions) -> CurveReading:
    block, details = specimen.block, collect_details(facts, options.day_first)
    around = " ".join([filename, *(cell_text(cell)[:100] for row in block.notes[:100] for cell in row[:10])])
    sizes = Sizes(facts)
    is_strand = "diameter" in sizes.values and bool(words.STRAND.search(normalise(around)))
    channels = convert(block, options, sizes.area(is_strand).value)
    implied = channels.implied_area
    area = sizes.area(is_strand, implied)
    ignored = [Notice("geometry_ignored", detail) for detail in sizes.doubts.values()]
    warnings = [*block.sheet.warnings, *block.warnings, *details.warnings, *ignored, *channels.warnings, *area.warnings]
    if area.value and implied and abs(implied / area.value - 1) > ROUNDING:
        own, other = (in_both_systems(value, "area") for value in (area.value, implied))
        detail = f"The file gives an area of {own}, but its stress column implies {other}. The first was read."
        warnings.append(Notice("area_mismatch", detail))
    deformation = channels.deformation_columns[0]
    is_crosshead = (options.strain_source or deformation.source.name.lower()) == "crosshead"
    gauge = sizes.gauge_name(is_crosshead)
    doubts = {"area": sizes.doubts.get("area") or sizes.doubts.get("diameter"), "gauge_length": sizes.doubts.get(gauge)}
    rows = [block.sheet.rows[index] for index in block.rows[:_PREVIEW_ROWS].tolist()]
    return CurveReading(
        label=(specimen.label or details.label or "")[:100] or None,
        load=channels.load,
        load_kind="force" if channels.load_column.role == "force" else "stress",
        deformation=channels.deformation,
        deformation_kind="strain" if deformation.role == "strain" else "extension",
        strain_source="crosshead" if is_crosshead else "extensometer",
        area=area.value,
        area_is_nominal=area.is_nominal,
        diameters=sizes.diameters,
        gauge_length=sizes.values.get(gauge),
        size_doubts={name: detail for name, detail in doubts.items() if detail},
        heat=details.heat,
        test_date=details.test_date,
        reported=details.reported(area.value),
        columns=[_column_reading(column, channels) for column in block.columns],
        first_rows=[
            [cell_text(row[c.index])[:100] if c.index < len(row) else "" for c in block.columns] for row in rows
        ],
        sheet=block.sheet.name,
        warnings=list(dict.fromkeys(warnings)),
    )


def _readings(sheets: list[Sheet], filename: str, options: CurveOptions) -> list[CurveReading]:
    blocks = _find_blocks(_wanted_sheets(sheets, options.sheet), options)
    specimens = [specimen for block in blocks for specimen in split_specimens(block)]
    limits.check_limit(len(specimens), limits.MAX_SPECIMENS, "specimens")
    others = [
        sheet
        for sheet in sheets
        if not any(sheet is block.sheet for block in blocks) and not find_named_header(sheet.rows, options)
    ]
    elsewhere = [fact for sheet in others for fact in find_facts(list(leading(sheet.rows)), None)]
    if len(blocks) > 1:
        elsewhere += [fact for fact in find_facts(blocks[0].notes, blocks[0].decimal_mark) if fact.place]
    for sheet in others if options.sheet in (None, "") else []:
        if len(sheet.rows) > _LONGEST_RESULTS:
            detail = f"Sheet {quoted(sheet.name or '')} is long but names no load and deformation, so it was not read."
            specimens[0].block.warnings.append(Notice("specimens_skipped", detail))
    readings = []
    for position, specimen in enumerate(specimens):
        facts = _specimen_facts(specimen, elsewhere, (position, len(specimens)))
        try:
            with np.errstate(all="ignore"):
                reading = _reading(specimen, facts, filename, options)
        except InputError as error:
            if len(specimens) == 1:
                raise
            name = quoted(specimen.label or specimen.block.sheet.name or str(position + 1))
            raise InputError.of(replace(p, detail=f"Specimen {name}: {p.detail}") for p in error.problems) from None
        is_own_sheet = len(specimens) > 1 and sum(s.block.sheet is specimen.block.sheet for s in specimens) == 1
        readings.append(replace(reading, label=reading.label or reading.sheet) if is_own_sheet else reading)
    return readings


def read_curves(content: bytes, filename: str, options: CurveOptions = _NO_OPTIONS) -> list[CurveReading]:
    """Every specimen in a file, in order. The file's name never decides its format."""
    options.check()
    sheets = read_sheets(content, separator=options.separator, encoding=options.encoding)
    with naming_encoding(sheets[0]):
        return _readings(sheets, filename, options)
