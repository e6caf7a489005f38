"""Saving a record: what changed, whether it is sound, and how far its sharing reaches."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import BinaryField, Q
from simple_history.models import HistoricalRecords

from materials.models import Organization, User
from materials.models.base import OwnedRecord, Record
from tendonbase.notices import ConflictError, InputError


@contextmanager
def acting_as(user: User) -> Iterator[None]:
    """Credit edits in the history to this user, as the middleware does within a request."""
    HistoricalRecords.context.request = SimpleNamespace(user=user)
    try:
        yield
    finally:
        del HistoricalRecords.context.request


def changed_fields(record: Record) -> set[str]:
    """The fields that differ from the stored row or, in a new record, from their defaults."""
    loaded = (field for field in record._meta.concrete_fields if field.attname in vars(record))
    fields = [field for field in loaded if not isinstance(field, BinaryField)]
    if record._state.adding:
        before = {field.attname: field.get_default() for field in fields}
    else:
        before = type(record).objects.values(*(field.attname for field in fields)).get(pk=record.pk)
    return {field.name for field in fields if not _same(before[field.attname], getattr(record, field.attname))}


def _same(before: Any, after: Any) -> bool:
    # A value that went out in other units and came back unedited differs in its last digits.
    if isinstance(before, float) and isinstance(after, float):
        return math.isclose(before, after, rel_tol=1e-10)
    return before == after


def check(record: Record) -> None:
    """Derive and verify a record's fields without saving it."""
    changed = changed_fields(record)
    record.prepare(changed)
    if isinstance(record, OwnedRecord):
        _check_ownership(record, changed)


def store(record: Record) -> set[str]:
    """Check and save. Callers outside this app use fits.records, which also keeps results current."""
    check(record)
    changed = changed_fields(record)
    if record._state.adding or changed:
        try:
            with transaction.atomic():
                record.save()
        except IntegrityError as error:
            raise _violation(record) from error
        if isinstance(record, OwnedRecord):
            _share_descriptions(record)
    return changed


def _violation(record: Record) -> InputError:
    try:
        record.validate_unique()
        record.validate_constraints()
    except ValidationError as error:
        return ConflictError("constraint", " ".join(error.messages))
    return ConflictError("constraint", "The record clashes with a change made at the same moment. Try again.")


def _check_ownership(record: OwnedRecord, changed: set[str]) -> None:
    if "organization" in changed and not record._state.adding:
        raise InputError("fixed", "A record stays with its organization. Share it instead.", "organization")
    for name in record.described_by:
        parent = getattr(record, name)
        if parent and parent.organization_id != record.organization_id:
            detail = f"That {parent._meta.verbose_name} belongs to another organization. Make one of your own."
            raise InputError("foreign_record", detail, name)
    if "shared_with" in changed:
        known = Organization.objects.filter(pk__in=record.shared_with).values_list("pk", flat=True)
        if unknown := set(record.shared_with) - set(known):
            raise InputError("does_not_exist", f"There is no organization {min(unknown)}.", "shared_with")
    if changed & {"shared", "shared_with"} and not record._state.adding and not record.shared:
        _check_nothing_needs_it_shared(record)


def _check_nothing_needs_it_shared(record: OwnedRecord) -> None:
    wider = Q(shared=True) | ~Q(shared_with__contained_by=record.shared_with)
    for relation in record._meta.related_objects:
        model: Any = relation.related_model
        name = relation.field.name
        if name in getattr(model, "described_by", ()):
            child = model.objects.filter(wider, **{name: record}).first()
            if child:
                detail = (
                    f"It describes {child._meta.verbose_name} {child.pk}, which is shared. Stop sharing that first."
                )
                raise ConflictError("still_shared", detail, "shared")


def _share_descriptions(record: OwnedRecord) -> None:
    for name in record.described_by:
        parent = getattr(record, name)
        if parent and not parent.shared and (record.shared or set(record.shared_with) - set(parent.shared_with)):
            parent = type(parent).objects.select_for_update(no_key=True).get(pk=parent.pk)
            parent.shared = parent.shared or record.shared
            parent.shared_with = sorted({*parent.shared_with, *record.shared_with})
            store(parent)
