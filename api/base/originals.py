"""Serving an upload, which may hold more records than the one that it was asked for by."""

from typing import Any

from django.db.models import Max
from django.http import HttpResponse

from api.base.downloads import download
from materials.models import SourceFile, User
from materials.models.relaxation import RelaxationTest
from tendonbase.notices import ConflictError


def original(source: SourceFile, user: User) -> HttpResponse:
    if not user.is_superuser and source.organization_id != user.organization_id and not _all_shared(source, user):
        raise ConflictError("file_not_shared", "The file also holds records that are not shared with you.")
    return download(bytes(source.content), source.name)


def _all_shared(source: SourceFile, user: User) -> bool:
    held: list[Any] = [source.curves.all(), source.certs.all(), RelaxationTest.objects.filter(files__source=source)]
    if any(records.count() != records.visible_to(user).count() for records in held):
        return False
    # It also holds the certs that were deleted, never confirmed, or first read from another file.
    return source.certs.count() >= source.certs.aggregate(printed=Max("certs_in_source", default=0))["printed"]
