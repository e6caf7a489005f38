from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action

from api.base.downloads import TableQuery, file_responses, table_download
from api.base.fields import Number
from api.base.filters import Ids, RecordFilter, search_filter
from api.base.serializers import OWNED_FIELDS
from api.base.views import RecordViewSet
from api.steel.serializers import ManufacturerSerializer, WireSerializer
from fits.populations.criteria import near
from materials.models import Manufacturer, Wire
from tendonbase.units import Dimension


class ManufacturerFilter(RecordFilter):
    searched = ("name", "notes")
    search = search_filter()
    organization = Ids()

    class Meta:
        model = Manufacturer
        fields = ["name", "shared"]


class ManufacturerViewSet(RecordViewSet):
    queryset = Manufacturer.objects.all()
    serializer_class = ManufacturerSerializer
    filterset_class = ManufacturerFilter


class WireFilter(RecordFilter):
    searched = ("label", "notes", "manufacturer__name")
    dimensions: dict[str, Dimension] = {"grade": "stress", "nominal_diameter": "length"}
    search = search_filter()
    organization = Ids()
    manufacturer = Ids()
    grade = filters.NumberFilter(method="nominally", help_text="Within 0.5 %, so that 1860 MPa finds 270 ksi.")
    nominal_diameter = filters.NumberFilter(method="nominally", help_text="Within 0.5 %.")

    class Meta:
        model = Wire
        fields = ["label", "kind", "specification", "relaxation_class", "indentation_type", "synthetic", "shared"]

    def nominally(self, wires: QuerySet, name: str, value: Any) -> QuerySet:
        factor = self.request.parser_context["view"].units.factor(self.dimensions[name])
        return wires.filter(near(name, [float(value) * factor]))


class WireViewSet(RecordViewSet):
    """Products: each one wire, strand or bar, of one grade and size."""

    queryset = Wire.objects.select_related("manufacturer")
    serializer_class = WireSerializer
    filterset_class = WireFilter

    @extend_schema(responses=file_responses("csv", "xlsx"), filters=True)
    @action(detail=False, filtered=True, query_serializer=TableQuery)
    def export(self, request: Any) -> HttpResponse:
        """The list as one table, with the same filters."""
        left_out = ["manufacturer", "units", *OWNED_FIELDS]
        fields = {name: field for name, field in WireSerializer().fields.items() if name not in left_out}
        headings = [
            f"{name} ({self.units.label(field.dimension)})" if isinstance(field, Number) and field.dimension else name
            for name, field in fields.items()
        ]
        wires = self.serialized(WireSerializer, self.filter_queryset(self.get_queryset()).order_by("pk"), many=True)
        rows = [[wire[name] for name in fields] for wire in wires]
        return table_download("wires", headings, rows, self.query["format"])
