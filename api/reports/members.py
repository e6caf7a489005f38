"""The part of a report that says who was in a population, and who was left out."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from django.db.models.expressions import RawSQL

from api.base.plotting import short
from api.reports.blocks import Block, Column, Facts, Grid, Heading, Text, numeric
from api.reports.wording import ABSENT, capital, figures, words
from api.specimens.criteria import RANGES, CriteriaSerializer
from fits.models import Analysis
from fits.models.populations import Population
from fits.populations.selection import REASONS, SWITCHES
from materials.models import Manufacturer, Specimen, User, Wire
from tendonbase.units import UnitSystem

MOST_SINGLY = 300
MOST_ROWS = 2000
MOST_IN_A_CELL = 30
_NAMED: dict[str, Any] = {"wire": Wire, "manufacturer": Manufacturer}


def population_section(
    census: Mapping[str, Any], chosen: Mapping[str, Any] | None, user: User, system: UnitSystem
) -> Iterator[Block]:
    """`chosen` is the filters as stored, or None for a reader who may not see them."""
    yield Heading("Population")
    counts = {"Specimens that match": "matched", "Specimens used": "used", "Wires": "wires", "Heats": "heats"}
    yield Facts({name: f"{census[key]:,}" for name, key in counts.items()})
    yield Text("Specimens that state no heat count as one heat for each wire.", "note")
    yield Heading("Filters", minor=True)
    if chosen is None:
        yield Text("The filters are shown only to the organization that owns this result.")
    elif filters := _filters(chosen, user, system):
        yield Facts(filters)
    else:
        yield Text("None: every specimen that the requester could see.")
    yield Heading("Left out", minor=True)
    rows = [[f"{each['count']:,}", capital(each["detail"])] for each in census["left_out"]]
    yield Grid([*numeric("Specimens"), Column("Reason", 7)], rows) if rows else Text("None of those that match.")


def _filters(chosen: Mapping[str, Any], user: User, system: UnitSystem) -> dict[str, str]:
    shown = {}
    if pk := chosen.get("saved"):
        saved = Population.objects.visible_to(user).filter(pk=pk).first()
        shown["Saved population"] = f"{saved.name} (its filters as they are today)" if saved else f"Number {pk}"
        chosen = {**(saved.filters if saved else {}), **chosen}
    served = CriteriaSerializer(chosen, context={"units": system}).data
    for name, value in {**served, **{name: chosen[name] for name in SWITCHES if name in chosen}}.items():
        values = value if isinstance(value, list) else [value]
        if model := _NAMED.get(name):
            records = model.objects.visible_to(user).in_bulk(values[:MOST_IN_A_CELL])
            values = [records.get(pk, pk) for pk in values]
        dimension = RANGES.get(name.removesuffix("_min").removesuffix("_max"))
        label = words(name) + (f" ({system.label(dimension)})" if dimension else "")
        shown[label] = _listed([_filter_value(each) for each in values])
    return shown


def _filter_value(value: Any) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return figures(value, 6) if isinstance(value, float) else short(str(value), 200) or "(blank)"


def _listed(texts: Sequence[str]) -> str:
    more = len(texts) - MOST_IN_A_CELL
    return "; ".join(texts[:MOST_IN_A_CELL]) + (f"; and {more:,} more" if more > 0 else "")


def members_section(analysis: Analysis, members_visible: bool, user: User) -> Iterator[Block]:
    yield Heading("Members")
    if not members_visible:
        yield Text("The members are not listed, because not all of them are shared with you.")
        return
    used = _specimens(analysis.specimen_ids, user)
    if gone := len(analysis.specimen_ids) - len(used):
        yield Text(f"Deleted since, and not listed: {gone:,}.")
    route = f"lower-bounds/{analysis.pk}/members/"
    if used:
        yield from _capped(_singly(used) if len(used) <= MOST_SINGLY else _by_heat(used), route)
        yield Text("The specimens are those that the result was computed from. Their labels are today's.", "note")
    reasons = {pk: reason for reason, ids in (analysis.roster or {})["left_out"].items() for pk in ids}
    if reasons:
        yield from _left_out(reasons, user, route)


def _specimens(ids: Sequence[int], user: User) -> list[Any]:
    found = Specimen.objects.visible_to(user).filter(pk__in=RawSQL("SELECT unnest(%s::bigint[])", [list(ids)]))
    fields = ("pk", "label", "wire_id", "wire__label", "heat", "laboratory", "test_date", "exclusion_reason")
    return list(found.order_by("wire__label", "wire_id", "heat", "pk").values_list(*fields, named=True))


_IDENTITY = [Column("Id", 0.6, numeric=True), Column("Specimen", 2), Column("Wire", 2.4), Column("Heat", 1.2)]


def _identity(specimen: Any) -> list[str]:
    return [str(specimen.pk), specimen.label, specimen.wire__label, specimen.heat or ABSENT]


def _singly(used: Sequence[Any]) -> Grid:
    rows = [[*_identity(each), each.laboratory or ABSENT, str(each.test_date or ABSENT)] for each in used]
    return Grid([*_IDENTITY, Column("Laboratory", 1.8), Column("Tested")], rows)


def _by_heat(used: Sequence[Any]) -> Grid:
    rows = []
    for (_, wire, heat), group in groupby(used, lambda each: (each.wire_id, each.wire__label, each.heat)):
        ids = [each.pk for each in group]
        rows.append([wire, heat or ABSENT, f"{len(ids):,}", _listed(_runs(ids))])
    return Grid([Column("Wire", 3), Column("Heat", 1.5), *numeric("Specimens"), Column("Ids", 3)], rows)


def _runs(ids: Sequence[int]) -> list[str]:
    """1, 2, 3, 7 as "1–3" and "7"."""
    runs = ([pk for _, pk in run] for _, run in groupby(enumerate(ids), lambda pair: pair[1] - pair[0]))
    return [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]


def _left_out(reasons: Mapping[int, str], user: User, route: str) -> Iterator[Block]:
    """Exclusions come first: they are someone's decision, so they are what a reviewer looks for."""
    yield Heading("Specimens left out, and why")
    order = list(REASONS)
    found = sorted(_specimens(list(reasons), user), key=lambda each: order.index(reasons[each.pk]))
    rows = []
    for each in found:
        own = each.exclusion_reason if reasons[each.pk] == "excluded" else ""
        rows.append([*_identity(each), f"Excluded: {own}" if own else capital(REASONS[reasons[each.pk]].detail)])
    if rows:
        excluded = sum(reasons[each.pk] == "excluded" for each in found)
        most = min(MOST_ROWS, max(MOST_SINGLY, excluded))
        yield from _capped(Grid([*_IDENTITY, Column("Reason", 2.8)], rows), route, most)
    if unseen := len(reasons) - len(found):
        yield Text(f"Not listed, because they are deleted or not shared with you: {unseen:,}.")


def _capped(grid: Grid, route: str, most: int = MOST_ROWS) -> Iterator[Block]:
    yield Grid(grid.columns, grid.rows[:most])
    if len(grid.rows) > most:
        yield Text(f"These are the first {most:,} of {len(grid.rows):,} rows. The API lists them all at {route}.")
