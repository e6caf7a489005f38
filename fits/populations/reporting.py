"""What every result says of its population: counts, warnings, and the record of who was in it."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from fits.analyses import Outcome
from fits.populations.criteria import NOMINAL_TOLERANCE
from fits.populations.members import Members
from fits.populations.selection import CURVE, REASONS
from materials.properties import PROPERTIES
from tendonbase.notices import InputError, Notice

# Stored with every result. Raise it when the same members and settings would give other numbers.
VERSION = "1"
# A mean and a standard deviation give two values away exactly.
FEWEST_SHARED = 3


def nominal_classes(values: Iterable[float | None]) -> dict[float, float]:
    """Each grade or size with the lowest that is nominally the same: grade 270 ksi is grade 1860 MPa."""
    classes: dict[float, float] = {}
    lowest = 0.0
    for value in sorted({value for value in values if value}):
        lowest = lowest if value <= lowest * (1 + NOMINAL_TOLERANCE) else value
        classes[value] = lowest
    return classes


def grades(members: Members) -> set[float | None]:
    """None stands for the wires that have no grade."""
    stated = [wire.grade for wire in members.wires.values()]
    classes = nominal_classes(stated)
    return {classes[grade] if grade else None for grade in stated}


def census(members: Members) -> dict[str, Any]:
    return {
        "matched": len(members.rows) + sum(map(len, members.left_out.values())),
        "used": len(members.rows),
        "wires": len(members.wires),
        "heats": len(set(members.batches("heat"))),
        "synthetic": sum(row.synthetic for row in members.rows),
        "left_out": [
            {"reason": code, "count": len(members.left_out[code]), "detail": reason.detail, "switch": reason.switch}
            for code, reason in REASONS.items()
            if code in members.left_out
        ],
    }


def population_notices(members: Members) -> Iterator[Notice]:
    """They give counts and never a name, because they are shared with the result."""
    rows, stated = members.rows, grades(members)
    if members.left_out:
        yield Notice("specimens_left_out", members.why_left_out())
    if count := sum(row.synthetic for row in rows):
        detail = f"{count:,} of the {len(rows):,} specimens are synthetic. The result does not describe real steel."
        yield Notice("synthetic_data", detail)
    if len(stated) > 1:
        found = f"{len(stated - {None})} stated" + (", and some wires have none" if None in stated else "")
        yield Notice("mixed_grades", f"The population mixes grades ({found}). Filter by grade to part them.")
    if len(kinds := {wire.kind for wire in members.wires.values()}) > 1:
        yield Notice("mixed_kinds", f"The population mixes {' and '.join(sorted(kinds))}. Filter by kind to part them.")
    if len(bases := {row.area_basis for row in rows} - {""}) > 1:
        detail = f"Stresses rest on different areas ({', '.join(sorted(bases))}), which adds scatter of its own."
        yield Notice("mixed_area_bases", f"{detail} Filter by area basis to part them.")
    if (count := len({wire.organization_id for wire in members.wires.values()})) > 1:
        detail = f"The specimens are the records of {count:,} organizations. Filter by organization to part them."
        yield Notice("mixed_organizations", detail)
    if members.need == CURVE:
        yield from _curve_notices(members)


def _curve_notices(members: Members) -> Iterator[Notice]:
    if count := sum(bool(row.sparse) for row in members.rows):
        detail = f"In {count:,} of the curves the points are far apart, so the stress between them is an estimate."
        yield Notice("sparse_curves", detail)
    if count := sum(row.inferred_from is not None for row in members.rows):
        detail = (
            f"In {count:,} of the curves the last span is inferred. Curves count only as far as they were measured."
        )
        yield Notice("inferred_spans_cut", detail)


def screening_notices(members: Members) -> Iterator[Notice]:
    """A bound takes its specimens as a random sample, which those chosen by their results are not."""
    ranges = {name.rpartition("_")[0] for name in members.filters if name.endswith(("_min", "_max"))}
    if limited := [each.label.lower() for name, each in PROPERTIES.items() if name in ranges]:
        yield Notice(
            "chosen_by_result",
            f"The filters choose specimens by their {' and '.join(limited)}, which can hide scatter. The bound may be "
            "too high for steel that has not been tested and found within the same limits.",
        )


def unknown_batch_notices(members: Members, by: str) -> Iterator[Notice]:
    if by == "heat" and (count := sum(not row.heat for row in members.rows)):
        detail = f"No heat is named for {count:,} of the specimens. Those of one wire count as one heat."
        yield Notice("heat_unknown", detail)
    if by == "manufacturer" and (count := sum(not wire.manufacturer_id for wire in members.wires.values())):
        detail = f"No manufacturer is named for {count:,} of the wires. Those of one organization count as one batch."
        yield Notice("manufacturer_unknown", detail)


@contextmanager
def explaining(*populations: Members) -> Iterator[None]:
    """A method that finds too few specimens cannot know that others were left out. Add that to its refusal."""
    try:
        yield
    except InputError as error:
        if not error.code.startswith("too_few"):
            raise
        left_out = (members.why_left_out(with_switches=True) for members in populations)
        detail = " ".join(filter(None, [str(error), *left_out]))
        raise InputError(error.code, detail, error.field) from error


def outcome(
    populations: Members | Mapping[str, Members],
    result: dict[str, Any],
    details: dict[str, Any],
    warnings: Iterable[Notice] = (),
) -> Outcome:
    """Several populations are named by their settings. Each one's counts join the result under that name."""
    named = {"population": populations} if isinstance(populations, Members) else populations
    notices, left_out = list(warnings), dict[str, list[int]]()
    for name, members in named.items():
        lead = f"The {name} population: " if len(named) > 1 else ""
        notices += [Notice(notice.code, lead + notice.detail) for notice in population_notices(members)]
        for reason, ids in members.left_out.items():
            left_out.setdefault(reason, []).extend(ids)
    used = {name: [row.id for row in members.rows] for name, members in named.items()}
    states = [{"population": m.population, "need": m.need, "fingerprint": str(m.fingerprint)} for m in named.values()]
    return Outcome(
        result={**result, **{name: census(members) for name, members in named.items()}},
        specimen_ids=sorted(set().union(*used.values())),
        method_version=VERSION,
        warnings=notices,
        member_details=details,
        basis={"populations": states},
        roster={"used": used, "left_out": left_out},
        gives_members_away=min(map(len, used.values())) < FEWEST_SHARED,
    )
