"""Filters that every plain list has."""

from functools import reduce
from operator import or_
from typing import Any

from django import forms
from django.db import models
from django.db.models import Q, QuerySet
from django_filters import rest_framework as filters
from django_filters.fields import IsoDateTimeField


class _IdFilter(filters.NumberFilter):
    field_class = forms.IntegerField


class _ManyValues(forms.TextInput):
    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return [part for value in data.getlist(name) for part in value.split(",")] or None


class Ids(filters.BaseInFilter, _IdFilter):
    """Ids, repeated or with commas between. It never says whether an id exists."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, widget=_ManyValues, min_value=1, required=False, **kwargs)

    def get_max_validator(self) -> None:
        return None


class _FlagField(forms.Field):
    def to_python(self, value: Any) -> bool | None:
        words = {"true": True, "1": True, "false": False, "0": False, "": None}
        if (value or "").lower() not in words:
            raise forms.ValidationError("Give true or false.", "invalid")
        return words[(value or "").lower()]


class Flag(filters.BooleanFilter):
    """Unlike the library's, it refuses a word it does not know instead of ignoring it."""

    field_class = _FlagField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{**kwargs, "widget": forms.TextInput})


class _InstantField(IsoDateTimeField):
    def to_python(self, value: Any) -> Any:
        # An unescaped "+" in a query string arrives as a space.
        return super().to_python(value.replace(" ", "+") if value and "T" in value else value)


class Instant(filters.IsoDateTimeFilter):
    field_class = _InstantField


class RecordFilter(filters.FilterSet):
    FILTER_DEFAULTS = {**filters.FilterSet.FILTER_DEFAULTS, models.BooleanField: {"filter_class": Flag}}
    # The lookups that `search` looks in, and the time stamps that `updated_since` looks at.
    searched: tuple[str, ...] = ()
    stamps: tuple[str, ...] = ("updated_at",)

    id = Ids()
    updated_since = Instant(method="changed_since", help_text="Created or changed at or after this time.")

    def changed_since(self, records: QuerySet, name: str, value: Any) -> QuerySet:
        return records.filter(reduce(or_, (Q(**{f"{stamp}__gte": value}) for stamp in self.stamps)))

    def containing(self, records: QuerySet, name: str, value: str) -> QuerySet:
        return records.filter(reduce(or_, (Q(**{f"{path}__icontains": value}) for path in self.searched)))


def search_filter() -> filters.CharFilter:
    return filters.CharFilter(method="containing", help_text="Text to look for, in any letter case.")
