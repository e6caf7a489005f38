"""Keeping uploaded files."""

import hashlib
import unicodedata
from collections.abc import Sequence
from pathlib import PureWindowsPath

from django.db import connection

from materials.bulk import insert
from materials.models import SourceFile


def keep_file(*, organization_id: int, name: str, content: bytes) -> SourceFile:
    """Store a file, or find it if the organization has sent it before."""
    (source,) = claim_files(organization_id, [(name, content)])
    if source.pk is None:
        insert([source])
    return source


def claim_files(organization_id: int, files: Sequence[tuple[str, bytes]]) -> list[SourceFile]:
    """For each name and content, the stored file or else an unsaved one. Equal contents get the same object.

    Others who send one of these files wait until this transaction ends, and then see what it made from the file.
    """
    digests = [hashlib.sha256(content).hexdigest() for _, content in files]
    keys = sorted(int(digest[:15], 16) ^ organization_id for digest in digests)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(key) FROM unnest(%s::bigint[]) AS key", [keys])
    stored = SourceFile.objects.defer("content").filter(organization=organization_id, sha256__in=digests)
    found = {source.sha256: source for source in stored}
    for digest, (name, content) in zip(digests, files, strict=True):
        if digest not in found:
            found[digest] = SourceFile(
                organization_id=organization_id, sha256=digest, name=file_name(name), size=len(content), content=content
            )
    return [found[digest] for digest in digests]


def file_name(path: str) -> str:
    """The last part of a path from any system, without control characters."""
    printable = "".join(letter for letter in path if unicodedata.category(letter) not in ("Cc", "Cs"))
    return PureWindowsPath(printable).name[-255:] or "upload"
