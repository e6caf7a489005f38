"""Checking that every stored file is still what was uploaded."""

from collections.abc import Iterator

from django.db import InternalError
from django.db.models import CharField, F, Func, QuerySet
from django.db.models.functions import Length

from materials.models import SourceFile

BATCH = 500


def damaged_files() -> Iterator[SourceFile]:
    """The database computes the checksums, so no file crosses the network."""
    ids, last = SourceFile.objects.order_by("pk").values_list("pk", flat=True), 0
    while batch := list(ids.filter(pk__gt=last)[:BATCH]):
        yield from _damaged_among(batch)
        last = batch[-1]


def _damaged_among(ids: list[int]) -> list[SourceFile]:
    files: QuerySet = SourceFile.objects.filter(pk__in=ids).defer("content").order_by("pk")
    checksum = Func("content", template="encode(sha256(%(expressions)s), 'hex')", output_field=CharField())
    try:
        return list(files.alias(found=checksum).exclude(found=F("sha256"), size=Length("content")))
    except InternalError:
        # PostgreSQL cannot read one of them at all. Find which.
        return list(files) if len(ids) == 1 else [file for pk in ids for file in _damaged_among([pk])]
