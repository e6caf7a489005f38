from typing import Any

from rest_framework.exceptions import NotFound
from rest_framework.pagination import Cursor, CursorPagination

from tendonbase.notices import InputError


class NewestFirst(CursorPagination):
    ordering = "-id"
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000

    def get_page_size(self, request: Any) -> int:
        text = request.query_params.get("page_size", str(self.page_size))
        if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= self.max_page_size):
            raise InputError("invalid", f"Give a whole number from 1 to {self.max_page_size:,}.", "page_size")
        return int(text)

    def decode_cursor(self, request: Any) -> Cursor | None:
        try:
            cursor = super().decode_cursor(request)
            if cursor and cursor.position is not None:
                int(cursor.position)
        except (NotFound, ValueError) as error:
            raise InputError("invalid", "Use the `next` or `previous` link as it was given.", "cursor") from error
        return cursor
