"""Keeping uploaded files."""

import hashlib
import unicodedata
from pathlib import PureWindowsPath

from django.db import connection

from materials.models import SourceFile


def keep_file(*, organization_id: int, name: str, content: bytes) -> SourceFile:
    """Store a file, or find it if the organization has sent it before.

    Others who send the same file wait until this transaction ends, and then see what it made from the file.
    """
    digest = hashlib.sha256(content).hexdigest()
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [int(digest[:15], 16) ^ organization_id])
    source, _ = SourceFile.objects.defer("content").get_or_create(
        organization_id=organization_id,
        sha256=digest,
        defaults={"name": file_name(name), "size": len(content), "content": content},
    )
    return source


def file_name(path: str) -> str:
    """The last part of a path from any system, without control characters."""
    printable = "".join(letter for letter in path if unicodedata.category(letter) not in ("Cc", "Cs"))
    return PureWindowsPath(printable).name[-255:] or "upload"
