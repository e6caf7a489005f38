"""Lists that are part of the program, not rows of the database, in the shape of every other list."""

from abc import ABC, abstractmethod
from typing import Any

from rest_framework import viewsets
from rest_framework.pagination import Cursor
from rest_framework.response import Response

from api.base.paging import NewestFirst
from api.base.views import Route


class _InOrder(NewestFirst):
    """The cursor holds a place in the list."""

    def paginate_queryset(self, queryset: Any, request: Any, view: Any = None) -> list[Any]:
        self.base_url, cursor = request.build_absolute_uri(), self.decode_cursor(request)
        self.size, self.start, self.total = self.get_page_size(request), cursor.offset if cursor else 0, len(queryset)
        return queryset[self.start : self.start + self.size]

    def get_next_link(self) -> str | None:
        return self._link(self.start + self.size) if self.start + self.size < self.total else None

    def get_previous_link(self) -> str | None:
        return self._link(max(self.start - self.size, 0)) if self.start else None

    def _link(self, offset: int) -> str:
        return self.encode_cursor(Cursor(offset=offset, reverse=False, position=None))


class FixedList(Route, viewsets.GenericViewSet, ABC):
    pagination_class = _InOrder
    filter_backends = ()

    @abstractmethod
    def entries(self) -> list[Any]: ...

    def list(self, request: Any) -> Response:
        page = self.paginate_queryset(self.entries())
        return self.get_paginated_response(self.serialized(self.serializer_class, page, many=True))
