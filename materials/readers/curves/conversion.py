"""From a specimen's columns to load and deformation in stored units."""

from dataclasses import dataclass, replace

import numpy as np

from materials.readers.cells import cell_text, quoted
from materials.readers.curves.blocks import Block, reading_of
from materials.readers.curves.channels import deformation_columns, has_load, load_column, missing_column
from materials.readers.curves.columns import DEFORMATIONS, UNIT_OPTIONS, Column
from materials.readers.curves.options import CurveOptions, unit_question
from materials.readers.curves.reading import Values
from materials.readers.curves.signals import (
    MOST_STRAIN,
    direction,
    implied_area,
    second_test_at,
    strain_scale,
    travel,
    varies,
    without_sentinels,
)
from materials.readers.numbers import AmbiguousNumberError, NumberError
from tendonbase.notices import InputError, Notice, Problem


@dataclass(frozen=True)
class Channels:
    """`implied_area` is force over stress, where the file has both."""

    load_column: Column
    deformation_columns: list[Column]
    load: Values
    deformation: Values
    implied_area: float | None
    warnings: list[Notice]


def _cell_error(block: Block, column: Column, position: int) -> InputError:
    index = int(block.rows[position])
    cell = next(iter(block.sheet.rows[index][column.index :]), "")
    where = f"{block.where(index)}, column {column}:"
    try:
        is_code = reading_of(cell, block.decimal_mark) is not None
        fault = f"{quoted(cell)} is not a {'reading' if is_code else 'number'}." if cell != "" else "the cell is empty."
    except AmbiguousNumberError as error:
        return InputError("ambiguous_number", f"{where} {error} Give decimal_mark.", "decimal_mark")
    except NumberError as error:
        fault = str(error)
    return InputError("bad_cell", f"{where} {fault} Correct it or delete the row.", "file")


def _check_cells(block: Block, columns: list[Column]) -> None:
    for column in columns:
        if (is_bad := np.isinf(block.values[column.index])).any():
            raise _cell_error(block, column, int(is_bad.argmax()))


def _no_unit(column: Column) -> Problem:
    field = UNIT_OPTIONS[column.role or ""][0]
    fault = f"has the unit {quoted(column.unit_text)}, which cannot be used" if column.unit_text else "has no unit"
    kind = f" (true {column.role})" if column.is_true else ""
    return Problem("missing_unit", f"Column {column}{kind} {fault}. {unit_question(field)}", field)


def _choose_load(
    block: Block, options: CurveOptions, has_area: bool, warnings: list[Notice]
) -> tuple[Column, float | None]:
    """Force where an area is known or implied, so that a corrected area changes the stress."""
    if not has_load(block):
        raise missing_column(block.columns, "load or stress", "load_column or stress_column")
    force, stress = (load_column(block, role, options) for role in ("force", "stress"))
    # A load column chosen by the user still takes its area from the stress column beside it.
    if force and not stress and len(others := [c for c in block.columns if c.role == "stress" and not c.is_true]) == 1:
        stress = others[0]
    if not (force and stress):
        return force or stress or block.columns[0], None
    area = None
    if (to_kn := force.factor(options)) and (to_mpa := stress.factor(options)) and not stress.is_true:
        area = implied_area(block.values[force.index] * to_kn, block.values[stress.index] * to_mpa)
    force_serves = to_kn and varies(block.values[force.index])
    stress_serves = stress.factor(options) and varies(block.values[stress.index]) and not options.load_column
    if (force_serves and (area or has_area)) or not stress_serves:
        return force, area
    if force_serves and not stress.is_true:
        detail = f"Column {stress} was used, but it is not column {force} over one area. If it is true stress,"
        warnings.append(Notice("area_mismatch", f"{detail} give load_column and the area."))
    return stress, area


def _unitless_strain(block: Block, column: Column, load: Values, is_stress: bool) -> tuple[float, list[Notice]] | None:
    if column.role != "strain" or column.unit_text:
        return None
    if not (scale := strain_scale(block.values[column.index], load, is_stress)):
        return None
    name, factor = scale
    detail = f"Column {column} has no unit. It was read as {name}, the only unit that gives a metal's stiffness."
    return factor, [Notice("strain_unit_inferred", f"{detail} Give strain_unit to confirm.")] * (factor != 1)


def _holds_ratios(block: Block, column: Column, load: Values, is_stress: bool, options: CurveOptions) -> bool:
    """A cell that shows 0.35% holds 0.0035, and may be exported so under "Strain (%)". The stiffness tells."""
    is_percent = column.role == "strain" and column.factor(options) == 0.01 and not options.strain_unit
    if not is_percent or abs(travel(block.values[column.index])) > MOST_STRAIN:
        return False
    scales = [strain_scale(block.values[column.index], load, by_modulus) for by_modulus in {False, is_stress}]
    return all(scale and scale[1] == 1 for scale in scales)


def _tension_positive(values: Values, column: Column, is_reversed: bool, warnings: list[Notice]) -> Values:
    if is_reversed:
        detail = f"Column {column} runs negative, so its sign was reversed. Check that this is a tension test."
        warnings.append(Notice("sign_reversed", detail))
    return -values if is_reversed else values


def _deformation(
    block: Block, load: Values, is_stress: bool, options: CurveOptions, warnings: list[Notice]
) -> tuple[list[Column], Values]:
    """The mean of the chosen columns. An unscalable strain gives way to a column of the same source with a unit."""
    columns = deformation_columns(block, load, options, warnings)
    if not columns[0].factor(options) and not _unitless_strain(block, columns[0], load, is_stress):
        columns = deformation_columns(block, load, options, [], needs_unit=True)
    _check_cells(block, columns)
    channels = []
    for column in columns:
        values, factor = block.values[column.index], column.factor(options)
        if not varies(values):
            detail = f"Column {column} is empty or never changes. Give strain_column or extension_column."
            raise InputError("no_deformation", detail, f"{column.role}_column")
        if factor is None:
            if not (inferred := _unitless_strain(block, column, load, is_stress)):
                raise InputError.of([_no_unit(column)])
            factor = inferred[0]
            warnings += inferred[1]
        elif _holds_ratios(block, column, load, is_stress, options):
            factor = 1.0
            detail = (
                f"Column {column} was read as ratios (0.01 is 1 %), because as percentages its values are a hundred "
                "times too small for a metal. Give strain_unit (ratio or %) to confirm or overrule."
            )
            warnings.append(Notice("strain_unit_inferred", detail))
        values = _tension_positive(values * factor, column, direction(values, load) < 0, warnings)
        start = values[np.isfinite(values)][0]
        if column.role == "extension" and abs(start) > abs(travel(values)):
            values = values - start  # A position, not a change of length.
        channels.append(np.expm1(np.minimum(values, 10)) if column.is_true else values)
    return columns, channels[0] if len(channels) == 1 else np.mean(channels, axis=0)


def _loaded_rows(block: Block, column: Column, load: Values, deformation: Values, warnings: list[Notice]) -> np.ndarray:
    """The rows that have a load. One missing between two others is an error, unless the whole row is empty."""
    has_load = ~np.isnan(load)
    first, last = int(has_load.argmax()), len(load) - int(has_load[::-1].argmax())
    is_lone = ~has_load & ~np.isnan(deformation)
    if is_lone[first:last].any():
        raise _cell_error(block, column, first + int(is_lone[first:last].argmax()))
    if is_lone.any():
        detail = f"{is_lone.sum():,} rows at the start or end have no load in column {column} and were left out."
        warnings.append(Notice("rows_skipped", detail))
    return has_load


def _as_strain(block: Block, column: Column, options: CurveOptions) -> Column:
    """Cells such as 0.35% give a column its unit; `strain_unit` makes a lone, unitless "Elongation" a strain."""
    if column.role not in DEFORMATIONS:
        return column
    rows = (block.sheet.rows[int(block.rows[position])] for position in (0, len(block.rows) // 2))
    if any(cell_text(cell).endswith("%") for row in rows for cell in row[column.index : column.index + 1]):
        return replace(column, role="strain", unit_text="%")
    is_lone = sum(other.role in DEFORMATIONS for other in block.columns) == 1
    if is_lone and options.strain_unit and not column.factor(options):
        return replace(column, role="strain")
    return column


def convert(block: Block, options: CurveOptions, area: float | None) -> Channels:
    """`area` is the one that the file states, if any."""
    values = {c.index: without_sentinels(block.values[c.index]) for c in block.columns if c.role in UNIT_OPTIONS}
    block = replace(block, values=values, columns=[_as_strain(block, column, options) for column in block.columns])
    warnings: list[Notice] = []
    column, implied = _choose_load(block, options, area is not None, warnings)
    _check_cells(block, [column])
    if not varies(values[column.index]):
        raise InputError("no_load", f"Column {column} is empty or never changes. Give load_column.", "load_column")
    factor = column.factor(options)
    load = values[column.index] * (factor or 1)
    load = _tension_positive(load, column, bool(-np.fmin.reduce(load) > 5 * abs(np.fmax.reduce(load))), warnings)
    problems = [] if factor else [_no_unit(column)]
    to_stress = 1.0 if column.role == "stress" else 1000 / (area or implied or np.inf)
    try:
        is_stress = bool(factor and to_stress)
        columns, deformation = _deformation(block, load * (to_stress or 1), is_stress, options, warnings)
    except InputError as error:
        raise InputError.of(problems + error.problems) from None
    if problems:
        raise InputError.of(problems)
    if column.is_true:
        if columns[0].role != "strain" or np.nanmin(deformation) < -0.5:
            detail = f"Column {column} is true stress, which needs a strain to convert. Export engineering values."
            raise InputError("true_stress", detail, "stress_column")
        load = load / (1 + deformation)
    if column.is_true or columns[0].is_true:
        detail = "True values were converted to engineering values at constant volume, which holds up to necking."
        warnings.append(Notice("converted_from_true", detail))
    kept = _loaded_rows(block, column, load, deformation, warnings)
    if not varies(deformation[kept]):
        raise InputError("no_readings", f"No rows have both column {column} and column {columns[0]}.", "file")
    if position := second_test_at(deformation, load):
        detail = f"{block.where(int(block.rows[position]))}: a second test seems to begin. If so, split the file there."
        warnings.append(Notice("second_test", detail))
    return Channels(column, columns, load[kept], deformation[kept], implied, warnings)
