"""The wires of a strand, as a request gives them."""

from rest_framework import serializers

from api.base.fields import Number
from api.base.serializers import Strict


class _WireFields(Strict):
    radius = Number("length", help_text="A radius, not a diameter.")
    poisson = Number(default=0.3)


class CoreFields(_WireFields):
    inner_radius = Number("length", default=0.0, help_text="Makes the core a tube.")


class HelicalWiresSerializer(_WireFields):
    count = serializers.IntegerField(default=6)


def pitch_field() -> Number:
    return Number("length", help_text="The lay length: the distance along the strand of one turn.")
