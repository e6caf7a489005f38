"""Which readings belong to which specimen: one below another, side by side, or marked in a column."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from materials.readers import limits
from materials.readers.cells import Cell
from materials.readers.curves.blocks import Block
from materials.readers.curves.columns import DEFORMATIONS, LOADS, Column
from materials.readers.curves.facts import find_facts
from tendonbase.notices import Notice

# A table shorter than this, beside a longer one, holds results or settings.
FEWEST_POINTS = 10


@dataclass(frozen=True)
class Specimen:
    """A block cut down to one specimen. `has_neighbours` says that others share its notes."""

    block: Block
    label: str | None = None
    has_neighbours: bool = False


def _label_in_notes(block: Block) -> object:
    return next((fact.value for fact in find_facts(block.notes, block.decimal_mark) if fact.key == "label"), None)


def _continues(first: Block, earlier: Block, later: Block) -> bool:
    """Whether a repeated header is a page break: the label is the same, and time or deformation goes on."""
    if [(c.heading, c.unit_text) for c in earlier.columns] != [(c.heading, c.unit_text) for c in later.columns]:
        return False
    if (label := _label_in_notes(later)) and label != _label_in_notes(first):
        return False
    clocks = [column for column in earlier.columns if column.role == "time"]
    for column in clocks + [column for column in earlier.columns if column.role in DEFORMATIONS]:
        if all(column.index in block.values for block in (first, earlier, later)):
            origin, before, after = (b.values[column.index] for b in (first, earlier, later))
            origin, before, after = (values[np.isfinite(values)] for values in (origin, before, after))
            if len(origin) and len(before) and len(after) and before[-1] != origin[0]:
                return bool(abs(after[0] - before[-1]) <= abs(after[0] - origin[0]))
    return True


def _joined(run: list[Block]) -> Block:
    if len(run) == 1:
        return run[0]
    return replace(
        run[0],
        notes=run[0].notes + run[-1].notes,
        rows=np.concatenate([block.rows for block in run]),
        values={
            index: np.concatenate([block.values.get(index, np.full(len(block.rows), np.nan)) for block in run])
            for index in run[0].values
        },
        labels=[label for block in run for label in block.labels],
        warnings=[warning for block in run for warning in block.warnings],
    )


def join_pages(blocks: Iterable[Block]) -> list[Block]:
    runs: list[list[Block]] = []
    for block in blocks:
        if runs and _continues(runs[-1][0], runs[-1][-1], block):
            runs[-1].append(block)
        else:
            runs.append([block])
            limits.check_limit(len(runs), limits.MAX_SPECIMENS, "specimens or more")
    return [_joined(run) for run in runs]


def _column_groups(block: Block) -> list[list[Column]]:
    """Specimens side by side repeat the same sequence of channels."""
    channels = [column for column in block.columns if column.role in LOADS + DEFORMATIONS]
    kinds = [(column.role, column.is_true) for column in channels]
    loads = Counter((c.role, c.is_true, c.unit_text) for c in channels if c.role in LOADS)
    count = max(loads.values(), default=1)
    period = len(kinds) // count
    if count == 1 or kinds != kinds[:period] * count or not any(role in DEFORMATIONS for role, _ in kinds):
        return [block.columns]
    starts = [column.index for column in channels[::period]]
    lead = min(starts[0], starts[1] - channels[period - 1].index - 1)
    edges = [0, *(start - lead for start in starts[1:]), len(block.columns)]
    return [block.columns[start:stop] for start, stop in pairwise(edges)]


def _title(columns: list[Column], is_alone: bool) -> str | None:
    """The specimen's name above its headings: repeated over each column, or, side by side, written once."""
    titles = [column.title for column in columns if column.title]
    if len(set(titles)) == 1 and (not is_alone or len(titles) == len(columns)):
        return titles[0]
    return None


def _side_by_side(block: Block) -> list[Specimen]:
    groups = _column_groups(block)
    if len(groups) == 1:
        return [Specimen(block, _title(block.columns, is_alone=True))]
    kept = [
        group
        for group in groups
        if all(any(column.index in indexes for column in group) for indexes in block.chosen.values())
    ]
    warnings = block.warnings
    if len(kept) < len(groups):
        detail = f"The file seems to hold {len(groups)} specimens side by side; only the columns named were read."
        warnings = [*warnings, Notice("specimens_skipped", detail)]
    if not kept:
        return [Specimen(replace(block, warnings=warnings))]
    return [Specimen(replace(block, columns=g, warnings=warnings), _title(g, is_alone=False), True) for g in kept]


def _by_label(specimen: Specimen) -> list[Specimen]:
    """Split by a column of specimen names. A blank repeats the name above; a column that counts rows is ignored."""
    block = specimen.block
    positions: dict[str, list[int]] = {}
    current = next(filter(None, block.labels), "")
    for position, label in enumerate(block.labels):
        current = label or current
        positions.setdefault(current, []).append(position)
    if not current or 3 * len(positions) > len(block.labels):
        return [specimen]
    limits.check_limit(len(positions), limits.MAX_SPECIMENS, "specimens")
    return [
        Specimen(
            replace(block, rows=block.rows[own], values={index: v[own] for index, v in block.values.items()}),
            label,
            len(positions) > 1,
        )
        for label, own in positions.items()
    ]


def notes_beside(block: Block) -> list[list[Cell]]:
    """Notes typed to the right of a specimen's first readings, and columns that hold one value, such as the area."""
    spare = [column for column in block.columns if column.role is None]
    rows = [block.sheet.rows[index] for index in block.rows[:20].tolist()] if spare else []
    notes: list[list[Cell]] = []
    for column in (column for column in spare if column.heading):
        values = {cell for row in rows for cell in row[column.index : column.index + 1] if cell != ""}
        if len(values) == 1:
            notes += [[column.heading, values.pop(), column.unit_text], []]
    edge = max(column.index for column in block.columns if column.role) + 1
    beyond = [column for column in block.columns if column.index >= edge]
    if beyond and not beyond[0].heading:
        stop = beyond[-1].index + 1
        notes += [[column.heading for column in beyond], *(row[edge:stop] for row in rows)]
    return notes


def split_specimens(block: Block) -> list[Specimen]:
    specimens = _side_by_side(block)
    if len(specimens) == 1 and not specimens[0].has_neighbours:
        return _by_label(specimens[0])
    loaded = [
        specimen
        for specimen in specimens
        if any(not np.isnan(block.values[c.index]).all() for c in specimen.block.columns if c.role in LOADS)
    ]
    return loaded or specimens
