"""The views that every route is made from."""

import hashlib
import json
from functools import cache, cached_property
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.cache import patch_cache_control, patch_vary_headers
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response

from api.base.access import require_owner
from api.base.errors import PreconditionFailed
from api.base.fields import unknown_names
from api.base.history import EditSerializer, edits
from api.base.paging import NewestFirst
from fits.models import Status
from fits.records import delete_record
from materials.models import Role
from tendonbase.notices import ConflictError, InputError
from tendonbase.units import SI, SYSTEMS, UnitSystem


def require_done(job: Any) -> Any:
    """For a route that shows a worker's result."""
    if job.status != Status.DONE:
        raise ConflictError("no_result", f"There is no result to show: the status is {job.status}. {job.error}".strip())
    return job


@cache
def _query_fields(serializer_class: Any) -> dict[str, bool]:
    """Each field's name, and whether it takes a list. Kept, because building the fields takes milliseconds."""
    return {name: hasattr(field, "child") for name, field in serializer_class().fields.items()}


class Route(generics.GenericAPIView):
    """Reads `?units=`, and refuses any query parameter that the route does not know."""

    request: Any
    write_role: str = Role.EDITOR
    stores_nothing = False
    # An action's own query parameters; `self.query` then holds their values.
    query_serializer: Any = None
    # Whether an action other than `list` takes the list's filters, and whether it is paged.
    filtered = False
    paged = False
    units: UnitSystem = SI

    def initial(self, request: Any, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if errors := unknown_names(request.query_params, self.known_parameters(), "parameter"):
            raise ValidationError(errors)
        name = request.query_params.get("units", SI.name).lower()
        if name not in SYSTEMS:
            raise InputError("invalid_choice", "Units are `si` or `us`.", "units")
        self.units = SYSTEMS[name]

    @property
    def is_list(self) -> bool:
        return getattr(self, "action", None) == "list"

    def query_serializers(self) -> list[Any]:
        return [self.query_serializer] if self.query_serializer else []

    def known_parameters(self) -> list[str]:
        names = ["units", *(name for serializer in self.query_serializers() for name in _query_fields(serializer))]
        if self.is_list or self.paged:
            names += ["cursor", "page_size"]
        if self.is_list or self.filtered:
            names += getattr(getattr(self, "filterset_class", None), "base_filters", [])
        return names

    def parse_query(self, serializer_class: Any) -> dict[str, Any]:
        """The parameters that one serializer knows. A list is given by repeating the name."""
        parameters = self.request.query_params
        given = {
            name: parameters.getlist(name) if takes_list else parameters[name]
            for name, takes_list in _query_fields(serializer_class).items()
            if name in parameters
        }
        return self.validated(serializer_class, given)

    @cached_property
    def query(self) -> dict[str, Any]:
        return self.parse_query(self.query_serializer)

    def validated(self, serializer_class: Any, data: Any) -> Any:
        serializer = serializer_class(data=data, context=self.get_serializer_context())
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def serialized(self, serializer_class: Any, value: Any, **options: Any) -> Any:
        return serializer_class(value, context=self.get_serializer_context(), **options).data

    def get_serializer_context(self) -> dict[str, Any]:
        return {**super().get_serializer_context(), "units": self.units}

    def finalize_response(self, request: Any, response: Any, *args: Any, **kwargs: Any) -> Any:
        patch_cache_control(response, private=True, no_cache=True)
        patch_vary_headers(response, ["Authorization"])
        return super().finalize_response(request, response, *args, **kwargs)


class ReadViewSet(Route, mixins.ListModelMixin, viewsets.GenericViewSet):
    """List and read, within what the caller may see."""

    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet:
        records: Any = super().get_queryset()
        return records.none() if getattr(self, "swagger_fake_view", False) else records.visible_to(self.request.user)

    def filter_queryset(self, queryset: QuerySet) -> QuerySet:
        return super().filter_queryset(queryset) if self.is_list or self.filtered else queryset

    def retrieve(self, request: Any, pk: str) -> Response:
        return self.answer(self.get_object())

    def answer(self, record: Any, status: int = 200) -> Response:
        """The tag's first part is the record's version, for If-Match; the rest covers what is derived from it."""
        data = self.serialized(self.serializer_class, record)
        digest = hashlib.sha256(json.dumps(data, default=str).encode()).hexdigest()[:16]
        return Response(data, status, headers={"ETag": f'"{_version(record)}-{digest}"'})

    def reloaded(self, record: Any) -> Any:
        return self.get_queryset().get(pk=record.pk)

    def locked_object(self) -> Any:
        """The record, held until the transaction ends, and as the caller last saw it if they sent If-Match."""
        record = self.get_object()
        type(record).objects.select_for_update(no_key=True).filter(pk=record.pk).exists()
        record = self.get_object()
        tags = [
            tag.strip().removeprefix("W/").strip('"') for tag in self.request.headers.get("If-Match", "*").split(",")
        ]
        if "*" not in tags and _version(record) not in [tag.partition("-")[0] for tag in tags]:
            raise PreconditionFailed
        return record


def _version(record: Any) -> str:
    return record.updated_at.strftime("%Y%m%d%H%M%S%f")


class EditViewSet(ReadViewSet):
    """The same, with PATCH and DELETE."""

    # Where an edit takes fewer fields than the record shows.
    edit_serializer: Any = None

    def get_serializer_class(self) -> Any:
        return (
            self.edit_serializer if self.edit_serializer and self.action == "partial_update" else self.serializer_class
        )

    def partial_update(self, request: Any, pk: str) -> Response:
        return self.edit(partial=True)

    def edit(self, *, partial: bool) -> Response:
        with transaction.atomic():
            serializer = self.get_serializer(self.locked_object(), data=self.request.data, partial=partial)
            serializer.is_valid(raise_exception=True)
            return self.answer(self.reloaded(serializer.save()))

    def destroy(self, request: Any, pk: str) -> Response:
        with transaction.atomic():
            self.perform_destroy(self.locked_object())
        return Response(status=204)

    def perform_destroy(self, record: Any) -> None:
        delete_record(record)


class _NewestVersionFirst(NewestFirst):
    ordering = "-history_id"


class TrackedViewSet(EditViewSet):
    """The same, with the history of edits."""

    @extend_schema(responses=EditSerializer(many=True), filters=False)
    @action(detail=True, paged=True, pagination_class=_NewestVersionFirst)
    def history(self, request: Any, pk: str) -> Response:
        """Who changed what and when, newest first."""
        record = self.get_object()
        require_owner(request.user, record, "read its history")
        versions = list(self.paginate_queryset(record.history.select_related("history_user")) or [])
        return self.get_paginated_response(
            self.serialized(EditSerializer, edits(versions, self.get_serializer(record)), many=True)
        )


class RecordViewSet(TrackedViewSet):
    """The same, with POST and PUT: a plain record."""

    def create(self, request: Any) -> Response:
        serializer = self.get_serializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        return self.answer(self.reloaded(serializer.save()), 201)

    def update(self, request: Any, pk: str) -> Response:
        return self.edit(partial=False)
