"""A file to its curves: sheets, then runs of readings, then specimens, then each one's channels and details."""

from dataclasses import replace

import numpy as np

from materials.readers import limits
from materials.readers.cells import cell_text, quoted
from materials.readers.curves import vocabulary as words
from materials.readers.curves.blocks import Block, read_blocks
from materials.readers.curves.channels import has_load, missing_column
from materials.readers.curves.columns import Column, Source
from materials.readers.curves.conversion import Channels, convert
from materials.readers.curves.details import GEOMETRY, collect_details, own_facts
from materials.readers.curves.facts import Fact, find_facts
from materials.readers.curves.layout import find_any_header, find_named_header, leading, names_channels
from materials.readers.curves.options import CurveOptions
from materials.readers.curves.reading import ColumnReading, CurveReading
from materials.readers.curves.specimens import FEWEST_POINTS, Specimen, join_pages, notes_beside, split_specimens
from materials.readers.headings import normalise
from materials.readers.tables import Sheet, read_sheets
from tendonbase.notices import InputError, Notice
from tendonbase.units import in_both_systems

_PREVIEW_ROWS = 5
_LONGEST_RESULTS = 300
_NO_OPTIONS = CurveOptions()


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


def _no_readings(sheets: list[Sheet], options: CurveOptions) -> InputError:
    if options.header_row:
        return InputError("no_readings", f"No readings follow row {options.header_row}.", "header_row")
    if any(names_channels(row, options) for sheet in sheets for row in leading(sheet.rows)):
        return InputError("no_readings", "The file has headings but no readings under them. Export it again.", "file")
    detail = (
        "The file holds no table of numbers. A curve needs a column of load or stress and one of strain or extension."
    )
    return InputError("no_table", detail, "file")


def _find_blocks(sheets: list[Sheet], options: CurveOptions) -> list[Block]:
    """The tables of readings. Sheets without one, and short tables beside long ones, hold results or settings."""
    headers = [(sheet, header) for sheet in sheets if (header := find_named_header(sheet.rows, options))]
    if not headers and not options.header_row:
        headers = [(sheet, header) for sheet in sheets if (header := find_any_header(sheet.rows))]
    if not headers:
        raise _no_readings(sheets, options)
    limits.check_limit(len(headers), limits.MAX_SPECIMENS, "sheets of readings")
    blocks = [block for sheet, header in headers for block in join_pages(read_blocks(sheet, header, options))]
    if not any(map(has_load, blocks)):
        longest = max(blocks, key=lambda block: len(block.sheet.rows))
        raise missing_column(longest.columns, "load or stress", "load_column or stress_column")
    blocks = [block for block in blocks if has_load(block) and len(block.rows) > 1]
    if not blocks:
        raise InputError("no_readings", "The file has fewer than two rows of readings. Export it again.", "file")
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
    shared = (*GEOMETRY, "heat", "test_date")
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
    is_strand = "diameter" in details.numbers and bool(words.STRAND.search(normalise(around)))
    shape_area, shape_warnings = details.shape_area(is_strand)
    stated = details.numbers.get("area")
    channels = convert(block, options, stated or shape_area)
    warnings = block.warnings + details.warnings + channels.warnings
    implied = channels.implied_area
    area = stated or implied or shape_area
    if not (stated or implied):
        warnings += shape_warnings
    if stated and implied and abs(implied / stated - 1) > 0.005:
        areas = f"{in_both_systems(stated, 'area')}, but its stress column implies {in_both_systems(implied, 'area')}"
        warnings.append(Notice("area_mismatch", f"The file states an area of {areas}. The stated area was read."))
    deformation = channels.deformation_columns[0]
    is_crosshead = (options.strain_source or deformation.source.name.lower()) == "crosshead"
    rows = [block.sheet.rows[index] for index in block.rows[:_PREVIEW_ROWS].tolist()]
    return CurveReading(
        label=(specimen.label or details.label or "")[:100] or None,
        load=channels.load,
        load_kind="force" if channels.load_column.role == "force" else "stress",
        deformation=channels.deformation,
        deformation_kind="strain" if deformation.role == "strain" else "extension",
        strain_source="crosshead" if is_crosshead else "extensometer",
        area=area,
        gauge_length=details.numbers.get("gauge_length"),
        heat=details.heat,
        test_date=details.test_date,
        reported=details.reported(area),
        columns=[_column_reading(column, channels) for column in block.columns],
        first_rows=[
            [cell_text(row[c.index])[:100] if c.index < len(row) else "" for c in block.columns] for row in rows
        ],
        sheet=block.sheet.name,
        warnings=list(dict.fromkeys(warnings)),
    )


def read_curves(content: bytes, filename: str, options: CurveOptions = _NO_OPTIONS) -> list[CurveReading]:
    """Every specimen in a file, in order. The file's name never decides its format."""
    options.check()
    sheets = read_sheets(content, separator=options.separator, encoding=options.encoding)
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
