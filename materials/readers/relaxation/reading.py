"""Time and loss from a table of relaxation readings."""

from dataclasses import replace
from itertools import pairwise
from statistics import median

from materials.readers.cells import quoted
from materials.readers.limits import SheetSize, check_limit
from materials.readers.numbers import is_blank
from materials.readers.relaxation.columns import Table, find_table
from materials.readers.relaxation.conditions import Entry, celsius
from materials.readers.relaxation.elapsed import hours_of
from materials.readers.relaxation.log import Log, cell_of
from materials.readers.relaxation.losses import losses_of
from materials.readers.relaxation.records import Column, RelaxationOptions, RelaxationReading
from materials.readers.tables import naming_encoding, read_sheets
from materials.readers.workbooks import percent_cells
from tendonbase.notices import InputError

MAX_READINGS = 200_000


def read_relaxation(content: bytes, filename: str = "", options: RelaxationOptions | None = None) -> RelaxationReading:
    """One test. A loss in percent is preferred to the remaining load or stress, whose rounding is coarser."""
    options = options or RelaxationOptions()
    if options.decimal_mark not in (None, ".", ","):
        raise InputError("invalid_option", 'decimal_mark must be "." or ",".', "decimal_mark")

    def check_sizes(sizes: list[SheetSize]) -> None:
        for size in (size for size in sizes if options.sheet in (None, size.name)):
            check_limit(size.rows, MAX_READINGS, "rows or more", "Export fewer readings.")

    sheets = read_sheets(content, separator=options.separator, encoding=options.encoding, check_sizes=check_sizes)
    with naming_encoding(sheets[0]):
        table = find_table(sheets, options, filename)
        table = _with_ratios(table, percent_cells(content, table.sheet.name))
        others = [row for sheet in sheets if sheet is not table.sheet and not options.sheet for row in sheet.rows[:50]]
        return _read(Log(table, options, others))


def _with_ratios(table: Table, percent: set[tuple[int, int]]) -> Table:
    """A workbook's cell that shows 0.59% holds the ratio 0.0059, whatever unit its heading names."""
    first_rows = list(enumerate(table.sheet.rows[table.first : table.first + 20], table.first))

    def holds_ratios(column: Column) -> bool:
        filled = [at for at, row in first_rows if isinstance(cell := cell_of(row, column), float) and cell]
        return column.role in ("loss", "load") and any((at, column.index) in percent for at in filled[:1])

    return replace(table, columns=[replace(c, unit="ratio") if holds_ratios(c) else c for c in table.columns])


def _read(log: Log) -> RelaxationReading:
    timed = [(number, row) for number, row in log.rows if not is_blank(cell_of(row, log.time_column))]
    numbers = {number for number, _ in timed}
    log.left_out("missing_time", [number for number, _ in log.rows if number not in numbers], "the time is blank")
    hours, counts_from_first = hours_of(log, timed)
    values = [log.number(number, row, log.value_column) for number, row in timed]
    log.raise_problems()
    read = zip((number for number, _ in timed), hours, values, strict=True)
    points = [(number, hour, value) for number, hour, value in read if hour is not None and value is not None]
    kept = {number for number, _, _ in points}
    log.left_out("missing_reading", sorted(numbers - kept), f"{quoted(log.value_column.heading)} is blank")
    points = _in_order(log, points)
    if len(points) < 2:
        raise InputError("no_readings", "The file has fewer than two readings with a time.", "file")
    losses = losses_of(log, points)
    if counts_from_first:
        if abs(losses[0]) > 0.02:
            detail = "The first timestamp already shows a loss, so the test began earlier. Give that time in start."
            raise InputError("missing_start", detail, "start")
        log.warn("start_assumed", "Time is counted from the first timestamp. If loading was earlier, give start.")
    temperature = _temperature(log)
    return RelaxationReading(
        tuple(hour for _, hour, _ in points),
        tuple(losses),
        temperature,
        log.conditions.initial_stress_ratio(),
        tuple(column if column in log.used else replace(column, role=None) for column in log.columns),
        tuple(log.warnings),
    )


def _in_order(log: Log, points: list[tuple[int, float, float]]) -> list[tuple[int, float, float]]:
    if all(later[1] <= earlier[1] for earlier, later in pairwise(points)):
        points = points[::-1]
    for earlier, later in pairwise(points):
        if later[1] < earlier[1]:
            detail = f"Row {later[0]}: the time goes back from {earlier[1]:g} h to {later[1]:g} h."
            log.refuse("time_goes_back", f"{detail} Send one test a file, in order, with one unit of time.")
    log.raise_problems()
    repeats = {later[0] for earlier, later in pairwise(points) if later[1] == earlier[1]}
    log.left_out("repeated_time", sorted(repeats), "the time repeats that of another row")
    return [point for point in points if point[0] not in repeats]


def _temperature(log: Log) -> float | None:
    """As stated; else the median of the temperature column."""
    stated = log.conditions.temperature_c()
    for column in log.with_role("temperature")[:1]:
        numbers = (
            Entry("", cell_of(row, column), "").value(log.mark) for _, row in log.rows[:: 1 + len(log.rows) // 2000]
        )
        known = [c for number in numbers if number is not None and (c := celsius(number, column.heading)) is not None]
        if known:
            log.used.add(column)
            stated = median(known) if stated is None else stated
            if max(abs(each - stated) for each in known) > 2:
                detail = f"The temperature ranges from {min(known):g} to {max(known):g} °C; {stated:g} °C is recorded."
                log.warn("temperature_varies", detail)
    return stated
