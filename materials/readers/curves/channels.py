"""Choosing the load and the deformation among a specimen's columns. Where two could serve, the user is asked."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from materials.readers.curves import vocabulary as words
from materials.readers.curves.blocks import Block
from materials.readers.curves.columns import DEFORMATIONS, LOADS, Column, Source, listed
from materials.readers.curves.options import CurveOptions
from materials.readers.curves.reading import Values
from materials.readers.curves.signals import direction, is_rescaled, travel, varies
from materials.readers.units import parse_unit
from tendonbase.notices import InputError, Notice

# Two transducers on opposite sides differ by bending, but not by this factor.
_PAIR_MISMATCH = 2.0


def _chosen(block: Block, *fields: str) -> list[Column]:
    indexes = [index for field in fields for index in block.chosen.get(field, [])]
    return [column for column in block.columns if column.index in indexes]


def _first_ranked(columns: list[Column], rank: Callable[[Column], tuple[int, ...]]) -> list[Column]:
    ranks = list(map(rank, columns))
    return [column for column, own in zip(columns, ranks, strict=True) if own == min(ranks)]


def _ask_which(columns: list[Column], what: str, field: str) -> InputError:
    return InputError("ambiguous_column", f"Columns {listed(columns)} could each be the {what}. Give {field}.", field)


def missing_column(columns: list[Column], what: str, fields: str) -> InputError:
    found = (
        f"The columns are {listed(columns)}." if any(c.heading for c in columns) else "The columns have no headings."
    )
    detail = f"No column of {what} was recognised. {found} Give {fields}, by heading or number, and its unit if absent."
    return InputError("missing_column", detail, fields.split()[0])


def load_column(block: Block, role: str, options: CurveOptions) -> Column | None:
    """The best column of force, or of stress: engineering before true, named, with a unit, and alive."""
    columns = [c for c in _chosen(block, "load_column", "stress_column") or block.columns if c.role == role]

    if len(columns) < 2:
        return columns[0] if columns else None

    def rank(column: Column) -> tuple[bool, ...]:
        return not varies(block.values[column.index]), column.is_true, not column.is_named, not column.factor(options)

    best = _first_ranked(columns, rank)
    for other in best[1:]:
        first, second = (block.values[c.index] * (c.factor(options) or 1) for c in (best[0], other))
        if not np.allclose(first, second, 0.01, 0.001 * np.abs(first[np.isfinite(first)]).max(initial=0), True):
            raise _ask_which(best, role, "load_column" if role == "force" else "stress_column")
    return best[0]


def has_load(block: Block) -> bool:
    return any(column.role in LOADS for column in block.columns)


def _are_a_set(columns: list[Column]) -> bool:
    """Whether the headings differ only as "LVDT 1" and "LVDT 2", or "left" and "right", do."""
    stems = {"".join(words.SIDE.sub("", column.name).split()) for column in columns}
    return len(stems) == 1 and len({column.name for column in columns}) == len(columns)


def _with_sources(block: Block, columns: list[Column]) -> list[Column]:
    """Settle by the values what the headings leave open: a "strain" computed from crosshead travel is crosshead."""
    crossheads = [c for c in columns if c.source == Source.CROSSHEAD and varies(block.values[c.index])]
    likely = [column for column in columns if column.source == Source.LIKELY_CROSSHEAD]
    crossheads = crossheads or ([] if len(likely) > 1 and _are_a_set(likely) else likely)
    gauges = [column for column in columns if column.source == Source.GAUGE]

    def copies(column: Column, others: list[Column]) -> bool:
        return any(c is column or is_rescaled(block.values[c.index], block.values[column.index]) for c in others)

    def source(column: Column) -> Source:
        if column.source in (Source.GAUGE, Source.CROSSHEAD):
            return column.source
        if column not in crossheads and copies(column, gauges):
            return Source.GAUGE
        return Source.CROSSHEAD if copies(column, crossheads) else Source.UNSTATED

    return [replace(column, source=source(column)) for column in columns]


def _one_or_pair(block: Block, best: list[Column], options: CurveOptions) -> list[Column]:
    """Among equals: the machine's own average, a set of transducers to average, or the first of several copies."""
    if averages := [column for column in best if words.AVERAGE.search(column.name)]:
        return averages[:1]
    if best[0].source == Source.CROSSHEAD:
        return [min(best, key=lambda column: abs(np.nan_to_num(block.values[column.index][0])))]
    if _are_a_set(best):
        sizes = [abs(travel(block.values[column.index])) * (column.factor(options) or 1) for column in best]
        if max(sizes) <= _PAIR_MISMATCH * min(sizes):
            return best
    elif all(is_rescaled(block.values[best[0].index], block.values[column.index]) for column in best[1:]):
        return best[:1]
    raise _ask_which(best, best[0].role or "", f"{best[0].role}_column")


def deformation_columns(
    block: Block, load: Values, options: CurveOptions, warnings: list[Notice], needs_unit: bool = False
) -> list[Column]:
    """The column to use, or the transducers to average. A gauge wins over the crosshead, and a strain over a length."""
    columns = _with_sources(block, [column for column in block.columns if column.role in DEFORMATIONS])
    if chosen := {column.index for column in _chosen(block, "strain_column", "extension_column")}:
        picked = [column for column in columns if column.index in chosen]
        if len({column.role for column in picked}) > 1 or len({c.heading or c.index for c in picked}) < len(picked):
            raise _ask_which(picked, "deformation", "extension_column" if options.extension_column else "strain_column")
        return picked
    if not columns:
        raise missing_column(block.columns, "strain or extension", "strain_column or extension_column")
    if options.strain_source == "crosshead":
        columns = [column for column in columns if column.source == Source.CROSSHEAD] or columns
    alive = {column.index for column in columns if len(columns) == 1 or direction(block.values[column.index], load)}

    def rank(column: Column) -> tuple[int, ...]:
        is_unitless = not column.factor(options)
        is_stuck = column.index not in alive
        is_empty = is_stuck and not varies(block.values[column.index])
        lacks_unit = is_unitless and (needs_unit or column.role == "extension")
        return is_empty, is_stuck, column.source, column.is_true, lacks_unit, column.role != "strain", is_unitless

    best = _first_ranked(columns, rank)
    for column in columns:
        if column.index in alive or column in best or column.source > min(best[0].source, Source.UNSTATED):
            continue
        is_partner = len(best) == 1 and _are_a_set([*best, column])
        if varies(block.values[column.index]) or best[0].source == Source.CROSSHEAD or is_partner:
            detail = f"Column {column} has no readings that rise with the load, so it was not used."
            warnings.append(Notice("channel_ignored", detail))
    for column in block.columns if best[0].source == Source.CROSSHEAD else []:
        if not column.is_named and (parse_unit(column.unit_text, "ratio") or parse_unit(column.unit_text, "length")):
            detail = f"Column {column} was not recognised. If it is an extensometer, give it as the strain_column."
            warnings.append(Notice("channel_ignored", detail))
    return best[:1] if len(best) == 1 or not alive else _one_or_pair(block, best, options)
