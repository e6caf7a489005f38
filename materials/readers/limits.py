"""How much one upload may hold. Each limit is checked before the work that it guards."""

from collections.abc import Callable
from typing import NamedTuple

from tendonbase.notices import InputError

MEBIBYTE = 1024 * 1024

MAX_UPLOAD_BYTES = 200 * MEBIBYTE
MAX_UNPACKED_BYTES = 1024 * MEBIBYTE
MAX_WORKBOOK_UNPACKED_BYTES = 250 * MEBIBYTE
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1_000
MAX_LINE_BYTES = 100_000
MAX_CELLS = 40_000_000
MAX_WORKBOOK_CELLS = 10_000_000
MAX_ARCHIVE_FILES = 10_000
MAX_PDF_PAGES = 200
MAX_SPECIMENS = 200
MAX_REPEATED_HEADERS = 2_000


class SheetSize(NamedTuple):
    """From the first cell to the last that is filled."""

    name: str | None
    rows: int
    columns: int


# Raises InputError for sheets that are too large.
SizeCheck = Callable[[list[SheetSize]], None]


def check_limit(found: int, limit: int, what: str, advice: str = "Split it into smaller files.") -> None:
    """Refuse a count above its limit. `what` is the plural of the thing counted, such as "rows"."""
    if found > limit:
        raise InputError("too_large", f"The file has {found:,} {what}; the limit is {limit:,}. {advice}", "file")


def check_upload_size(size: int) -> None:
    check_limit(size, MAX_UPLOAD_BYTES, "bytes", "Export fewer channels or fewer points.")
