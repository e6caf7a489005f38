"""The published curves."""

import math
from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.response import Response

from api.base.fields import Number, Units
from api.base.serializers import Strict
from api.catalogue.lists import FixedList
from api.fitting.constants import Constants
from fits.methods.published import PUBLISHED, PublishedCurve, published_curve
from tendonbase.notices import InputError

# So that 1860 MPa finds grade 270, which is 1861.6 MPa.
GRADE_AGREEMENT = 0.002


def _publication(key: str) -> str:
    return key.partition("/")[0]


class PublishedQuery(Strict):
    publication = serializers.ChoiceField(sorted(set(map(_publication, PUBLISHED))), required=False)
    kind = serializers.ChoiceField(sorted({entry.kind for entry in PUBLISHED.values()}), required=False)
    model = serializers.ChoiceField(sorted({entry.curve.model for entry in PUBLISHED.values()}), required=False)
    grade = Number("stress", (700, 3000), required=False)
    search = serializers.CharField(required=False, allow_blank=True, help_text="Text in the key, title or source.")


class PublishedCurveSerializer(serializers.Serializer):
    key = serializers.CharField(help_text='Use it as {"published": key}.')
    title = serializers.CharField()
    publication = serializers.CharField()
    source = serializers.CharField()  # type: ignore[assignment]
    errata = serializers.ListField(child=serializers.CharField())
    kind = serializers.CharField()
    grade = Number("stress", help_text="The specified tensile strength; for a tested wire, the measured one.")
    model = serializers.CharField()
    constants = Constants()
    units = Units()


def _entry(published: PublishedCurve) -> dict[str, Any]:
    curve = published.curve
    return vars(published) | {
        "publication": _publication(published.key),
        "model": curve.model,
        "constants": curve.constants,
    }


def _matches(entry: dict[str, Any], name: str, value: Any) -> bool:
    if name == "grade":
        return math.isclose(entry[name], value, rel_tol=GRADE_AGREEMENT)
    if name == "search":
        return any(value.lower() in entry[text].lower() for text in ("key", "title", "source"))
    return entry[name] == value


class PublishedCurveViewSet(FixedList):
    """Curves from the literature, each with its source and errata."""

    serializer_class = PublishedCurveSerializer
    lookup_field = "key"
    lookup_value_regex = ".+"

    def query_serializers(self) -> list[Any]:
        return [PublishedQuery] if self.is_list else []

    def entries(self) -> list[Any]:
        filters = self.parse_query(PublishedQuery).items()
        return [entry for entry in map(_entry, PUBLISHED.values()) if all(_matches(entry, *pair) for pair in filters)]

    @extend_schema(parameters=[OpenApiParameter("key", str, "path")])
    def retrieve(self, request: Any, key: str) -> Response:
        try:
            return Response(self.serialized(self.serializer_class, _entry(published_curve(key))))
        except InputError as error:
            raise NotFound(error.detail) from error
