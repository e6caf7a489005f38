"""Adding, correcting and removing the packs of a cert."""

import math
from collections import Counter
from typing import Any

from django.db import transaction

from fits.certificates.members import remove_members
from fits.certificates.upkeep import bring_up_to_date, lock_certs, mark_edited
from fits.records import protected_as_conflict
from materials.models.certificates import PACK_VALUES, MillCert, Pack
from tendonbase.notices import InputError, Problem

# Beyond the noise of a unit conversion or a spreadsheet, and far below the last digit that a mill prints.
SAME_VALUE = 1e-7
_TRACKED = (*PACK_VALUES, "unit_system")


def same(first: Any, second: Any) -> bool:
    if isinstance(first, float | int) and isinstance(second, float | int):
        return math.isclose(first, second, rel_tol=SAME_VALUE)
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(same, first, second))
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(same(value, second[key]) for key, value in first.items())
    return first == second


def check_packs(packs: list[Pack], places: list[str]) -> None:
    """Every fault of every pack at once. `places` are the packs' paths in the request, such as "packs.0."."""
    problems = []
    names = Counter(pack.pack.lower() for pack in packs if pack.pack)
    for pack, place in zip(packs, places, strict=True):
        if names[pack.pack.lower()] > 1:
            problems.append(Problem("duplicate_pack", f"The cert has pack {pack} more than once.", f"{place}pack"))
        if not pack.values():
            problems.append(Problem("required", "Give the pack's name or its values.", f"{place}pack"))
        try:
            pack.prepare(set())
        except InputError as error:
            problems += [Problem(each.code, each.detail, f"{place}{each.field}") for each in error.problems]
    if problems:
        raise InputError.of(problems[:500])


def state(pack: Pack) -> dict[str, Any]:
    return {name: getattr(pack, name) or None for name in _TRACKED}


def pack_changes(pack: Pack, before: dict[str, Any], after: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        {"pack": pack.pack or f"#{pack.pk}", "field": name, "before": before.get(name), "after": after.get(name)}
        for name in _TRACKED
        if not same(before.get(name), after.get(name))
    ]


def note_in_history(cert: MillCert, changes: list[dict[str, Any]]) -> None:
    MillCert.history.bulk_history_create([cert], update=True, custom_historical_attrs={"pack_changes": changes})


@transaction.atomic
def edit_packs(cert: MillCert, edits: list[dict[str, Any]], *, remove_others: bool, place: str = "packs.{}.") -> None:
    """An edit finds its pack by `id`, else by name; one that finds none adds a pack.

    `written_in` is the unit system of a pack that is added without a `unit_system`.
    """
    lock_certs(cert.organization_id)
    stored = {pack.pk: pack for pack in cert.packs.all()}
    before = {pk: state(pack) for pk, pack in stored.items()}
    named = {pack.pack.lower(): pack for pack in stored.values() if pack.pack}
    edited = []
    for index, edit in enumerate(edits):
        if edit.get("id") and edit["id"] not in stored:
            raise InputError("does_not_exist", f"The cert has no pack {edit['id']}.", f"{place.format(index)}id")
        pack = stored.get(edit.get("id", 0)) or named.get(edit.get("pack", "").lower())
        pack = pack or Pack(cert=cert, unit_system=edit["written_in"])
        for name in edit.keys() & _TRACKED:
            setattr(pack, name, edit[name])
        edited.append(pack)
    others = [stored[pk] for pk in stored.keys() - {pack.pk for pack in edited}]
    kept = [] if remove_others else others
    check_packs([*edited, *kept], [*map(place.format, range(len(edited))), *[""] * len(kept)])

    changes = _remove(others) if remove_others else []
    # Two packs may exchange names.
    renamed = [pack.pk for pack in edited if pack.pk and (pack.pack or None) != before[pack.pk]["pack"]]
    Pack.objects.filter(pk__in=renamed).update(pack="")
    for pack in edited:
        if pack_changes(pack, earlier := before.get(pack.pk, {}), state(pack)):
            pack.save()
            changes += pack_changes(pack, earlier, state(pack))
    _finish(cert, changes)


@transaction.atomic
def remove_pack(pack: Pack) -> None:
    lock_certs(pack.cert.organization_id)
    if pack.cert.packs.count() == 1:
        raise InputError("last_pack", "A cert needs a pack. Delete the cert instead.")
    _finish(pack.cert, _remove([pack]))


def _remove(packs: list[Pack]) -> list[dict[str, Any]]:
    changes = [change for pack in packs for change in pack_changes(pack, state(pack), {})]
    with protected_as_conflict("pack"):
        remove_members(packs)
    Pack.objects.filter(pk__in=[pack.pk for pack in packs]).delete()
    return changes


def _finish(cert: MillCert, changes: list[dict[str, Any]]) -> None:
    if changes:
        mark_edited(cert)
        note_in_history(cert, changes)
        bring_up_to_date(MillCert.objects.filter(pk=cert.pk), {"packs"})
