"""A column of losses, or of what remains, as percent of the initial value."""

import math
from statistics import median

from materials.readers.cells import quoted
from materials.readers.relaxation.columns import is_share_of_initial
from materials.readers.relaxation.conditions import Entry
from materials.readers.relaxation.log import Log, cell_of, number_and_unit
from materials.readers.relaxation.records import Column
from materials.readers.units import Unit, parse_unit, split_quantity
from tendonbase.notices import InputError

# A load cell drifts a little either way; the hottest published tests lose about a third of their stress.
LOSS_RANGE = (-1.0, 70.0)


def losses_of(log: Log, points: list[tuple[int, float, float]]) -> list[float]:
    column, values = log.value_column, [value for _, _, value in points]
    heading, unit = quoted(column.heading), parse_unit(log.unit(column))
    if column.role == "load":
        if is_share_of_initial(column.heading):
            initial = 100.0 if log.unit(column) == "%" or max(values) > 2 else 1.0
        else:
            initial = _initial(log, column, values[0] if points[0][1] == 0 else None)
        losses = [100 * (initial - value) / initial for value in values]
    elif unit and unit.kind in ("force", "stress"):
        initial = _initial(log, column, _lost_plus_remaining(log, points, unit))
        losses = [100 * value / initial for value in values]
    elif unit and unit.kind == "ratio":
        losses = [100 * unit.factor * value for value in values]
    elif log.unit(column).startswith("%") or (not log.unit(column) and max(values) > 0.5):
        losses = values
        if not log.unit(column):
            log.warn("unit_inferred", f"{heading} has no unit, and was read as percent.")
    else:
        raise InputError("missing_unit", f'{heading} has no known unit. Give loss_unit: "%" or "ratio".', "loss_unit")
    if column.role == "loss" and max(losses) <= 0 > min(losses):
        losses = [-loss for loss in losses]
        log.warn("sign_reversed", f"{heading} is negative throughout, and was read as a loss.")
    for (number, _, _), loss in zip(points, losses, strict=True):
        if not LOSS_RANGE[0] <= loss <= LOSS_RANGE[1]:
            cause = "Check the initial value and its unit" if column.role == "load" else "Is this the load that remains"
            detail = f"Row {number}: a loss of {loss:.4g} % is not plausible. {cause}, or did the specimen slip?"
            raise InputError("implausible_value", detail, "file")
    return [round(loss, 10) + 0.0 for loss in losses]


def _lost_plus_remaining(log: Log, points: list[tuple[int, float, float]], unit: Unit) -> float | None:
    """The initial value in the loss's unit, from a column that falls as the loss rises."""
    rows, sample = dict(log.rows), points[:: 1 + len(points) // 2000]
    for column in log.with_role("load"):
        theirs = parse_unit(log.unit(column), unit.kind)
        if not theirs:
            continue
        cells = ((abs(lost), number_and_unit(cell_of(rows[number], column))[0]) for number, _, lost in sample)
        read = ((lost, Entry("", cell, "").value(log.mark)) for lost, cell in cells)
        sums = [(lost, lost + left * theirs.factor / unit.factor) for lost, left in read if left]
        losses, totals = [lost for lost, _ in sums], [total for _, total in sums]
        if len(sums) > 1 and max(totals) - min(totals) < (max(losses) - min(losses)) / 2:
            return median(totals)
    return None


def _initial(log: Log, column: Column, from_readings: float | None) -> float:
    """In the column's own unit: from the options, else from the preamble, else as the readings imply."""
    given, unit = log.options.initial_value, parse_unit(log.unit(column))
    entries = log.conditions.initial
    if given is not None:
        parts = split_quantity(given) if isinstance(given, str) else (float(given), "")
        entries = [Entry("initial_value", *(parts or ("", "")))]
    for entry in entries:
        value = entry.value(log.mark if given is None else None if "," in str(given) else ".")
        if value and entry.unit and unit and entry.unit.kind == unit.kind != "ratio":
            value *= entry.unit.factor / unit.factor
        elif entry.unit_text or (given is None and entry.label.lower().endswith(("ratio", "level"))):
            continue
        if value and 0 < value < math.inf:
            return value
    if given is not None:
        detail = f"initial_value must be above zero, and in the unit of {quoted(column.heading)} or one like it."
        raise InputError("invalid_option", detail, "initial_value")
    if from_readings and from_readings > 0:
        return from_readings
    detail = f"{quoted(column.heading)} needs the initial load or stress, which the file does not give."
    raise InputError("missing_initial_value", f"{detail} Give initial_value.", "initial_value")
