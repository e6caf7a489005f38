"""An organization's own specifications, listed beside the built-in ones."""

from collections.abc import Mapping
from typing import Any

from django_filters import rest_framework as filters
from rest_framework import serializers
from rest_framework.response import Response

from api.base.fields import Units, in_units, optional_number, unit_system
from api.base.filters import Ids, RecordFilter, search_filter
from api.base.paging import NewestFirst
from api.base.serializers import OWNED_FIELDS, OwnedSerializer, Strict
from api.base.views import RecordViewSet
from api.certificates.views import OneWriter
from fits.methods.conformance import SPECIFICATIONS, property_dimension
from materials.models.certificates import Specification
from materials.readers.certs import PACK_RANGES

BOUNDS = ("minimum", "maximum")


class LimitSerializer(Strict):
    property = serializers.CharField(max_length=50, help_text="A pack's field, or an element such as chemistry.P.")
    minimum = optional_number(help_text="In the property's unit, or with its own.")
    maximum = optional_number()
    required = serializers.BooleanField(required=False, help_text="Whether a pack without it is incomplete (true).")  # type: ignore[assignment]
    source = serializers.CharField(required=False, allow_blank=True, max_length=300)  # type: ignore[assignment]

    def to_internal_value(self, data: Any) -> Any:
        expected = PACK_RANGES.get(str(data.get("property")).strip()) if isinstance(data, Mapping) else None
        for bound in BOUNDS:
            # A limit in the wrong unit would pass every pack, or none.
            plausible = expected and expected.dimension and (expected.low, expected.high)
            self.fields[bound] = optional_number(expected and expected.dimension, plausible or (0, 100))
        return super().to_internal_value(data)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("property") == "elongation_percent" and 0 < (attrs.get("minimum") or 0) < 0.5:
            raise serializers.ValidationError({"minimum": "Is it a ratio? This is in percent."}, "implausible")
        return attrs

    def to_representation(self, instance: Any) -> dict[str, Any]:
        dimension, system = property_dimension(instance["property"]), unit_system(self.context)
        return {**instance, **{bound: in_units(instance[bound], dimension, system) for bound in BOUNDS}}


class SpecificationSerializer(OwnedSerializer):
    limits = LimitSerializer(many=True, allow_empty=False, max_length=100)  # type: ignore[call-arg]
    units = Units()

    class Meta:
        model = Specification
        fields = ["id", "name", "limits", "notes", "units", *OWNED_FIELDS]


class SpecificationFilter(RecordFilter):
    searched = ("name", "notes")
    search = search_filter()
    organization = Ids()
    name = filters.CharFilter(lookup_expr="iexact")

    class Meta:
        model = Specification
        fields = ["shared"]


class WithBuiltIns(NewestFirst):
    """The built-in specifications are not records, so they stand beside `results`."""

    def get_paginated_response(self, data: Any) -> Response:
        response = super().get_paginated_response(data)
        response.data["built_in"] = [{"name": name, "title": title} for name, title in SPECIFICATIONS.items()]
        return response

    def get_paginated_response_schema(self, schema: Any) -> Any:
        page = super().get_paginated_response_schema(schema)
        entry = {"type": "object", "properties": {"name": {"type": "string"}, "title": {"type": "string"}}}
        page["properties"]["built_in"] = {"type": "array", "items": entry}
        return page


class SpecificationViewSet(OneWriter, RecordViewSet):
    """Limits of your own. A wire or a cert takes one by its name, and an edit updates their verdicts."""

    queryset = Specification.objects.all()
    serializer_class = SpecificationSerializer
    filterset_class = SpecificationFilter
    pagination_class = WithBuiltIns

    def get_paginated_response(self, data: Any) -> Response:
        for change in (change for entry in data if self.action == "history" for change in entry["changes"]):
            for end in ("before", "after") if change["field"] == "limits" else ():
                change[end] = change[end] and self.serialized(LimitSerializer, change[end], many=True)
        return super().get_paginated_response(data)
