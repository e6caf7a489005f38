"""Tensile strength by heat, to watch a manufacturer over time."""

from typing import Any

from django.db.models import Avg, Case, Count, F, Max, Min, Q, When
from django.db.models.functions import Coalesce, TruncDate, Upper
from rest_framework import serializers
from rest_framework.response import Response

from api.base.fields import Id, Number, Units
from api.base.serializers import Strict
from api.base.views import Route
from fits.populations.criteria import property_value
from materials.models import Manufacturer, Specimen

MAX_HEATS = 2000


class HeatStrengthsQuery(Strict):
    manufacturer = Id(required=False)


class HeatStrengthSerializer(serializers.Serializer):
    manufacturer = serializers.IntegerField(source="maker", allow_null=True)
    manufacturer_name = serializers.CharField(allow_null=True)
    wire = serializers.IntegerField()
    wire_label = serializers.CharField(source="wire__label")
    grade = Number("stress", source="wire__grade", allow_null=True, help_text="The specified minimum.")
    heat = serializers.CharField(source="heat_name")
    by_mill = serializers.BooleanField(help_text="The mill's tests of a heat are kept apart from the others.")
    synthetic = serializers.BooleanField()
    date = serializers.DateField(help_text="Of the first test; if none is dated, of the first upload.")
    dated = serializers.BooleanField()
    n = serializers.IntegerField()
    mean = Number("stress")
    minimum = Number("stress")
    maximum = Number("stress")


class HeatStrengthsSerializer(serializers.Serializer):
    heats = HeatStrengthSerializer(many=True, help_text="Newest first.")
    truncated = serializers.BooleanField(help_text=f"Whether there are more than these {MAX_HEATS:,}.")
    without_heat = serializers.IntegerField(help_text="Specimens that have a strength, but no heat.")
    units = Units()


def _strength_on_nominal_area() -> Coalesce:
    """A grade is a load over the nominal area, so a heavy strand's lower stress on its own area is no shortfall."""
    strength, nominal = property_value("tensile_strength"), F("wire__nominal_area")
    # A cert that gives no load does not say which area its stress is on.
    own_test = Case(When(pack=None, then=strength * F("area") / nominal))
    from_load = Case(When(~Q(fracture_location__in=Specimen.INVALID_FRACTURES), then=F("pack__breaking_load") * 1000.0))
    return Coalesce(from_load / nominal, own_test, strength)


class HeatStrengthsView(Route):
    serializer_class = HeatStrengthsSerializer
    query_serializer = HeatStrengthsQuery

    def get(self, request: Any) -> Response:
        """The strength of each heat of each wire, without excluded specimens and doubtful curves.

        It is the breaking load over the wire's nominal area where both are known, and otherwise the stress as stored.
        """
        specimens = Specimen.objects.visible_to(request.user).filter(excluded=False)
        specimens = specimens.exclude(curve__reduction__trustworthy=False)
        specimens = specimens.alias(strength=_strength_on_nominal_area()).filter(strength__isnull=False)
        specimens = specimens.annotate(maker=Coalesce("mill_cert__manufacturer", "wire__manufacturer"))
        if "manufacturer" in self.query:
            specimens = specimens.filter(maker=self.query["manufacturer"])
        groups = specimens.exclude(heat="").values(
            "maker", "wire", "wire__label", "wire__grade", "synthetic", key=Upper("heat"), by_mill=Q(tested_by="mill")
        )
        heats: list[Any] = list(
            groups.annotate(
                heat_name=Min("heat"),
                date=Coalesce(Min("test_date"), TruncDate(Min("created_at"))),
                dated=Count("test_date"),
                n=Count("pk"),
                mean=Avg("strength"),
                minimum=Min("strength"),
                maximum=Max("strength"),
            ).order_by("-date", "wire", "key", "by_mill")[: MAX_HEATS + 1]
        )
        makers = Manufacturer.objects.visible_to(request.user).in_bulk({heat["maker"] for heat in heats})
        for heat in heats:
            maker = makers.get(heat["maker"])
            heat.update(maker=maker and maker.pk, manufacturer_name=maker and maker.name)
        found = {"heats": heats[:MAX_HEATS], "truncated": len(heats) > MAX_HEATS}
        return Response(
            self.serialized(HeatStrengthsSerializer, {**found, "without_heat": specimens.filter(heat="").count()})
        )
