"""The relaxation curves of design codes."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from api.base.serializers import Strict
from api.base.views import Route
from api.relaxation.extrapolations import times_field
from api.relaxation.queries import rho_field, yield_ratio_field
from api.relaxation.results import CodeCurveSerializer
from api.relaxation.uploads import stress_ratio_field
from fits.methods.relaxation import EUROCODE_CLASSES, MAGURA_VARIANTS, CodeCurve, eurocode, magura
from fits.relaxation_methods import flattened


class EurocodeRelaxationSerializer(Strict):
    relaxation_class = serializers.ChoiceField(
        list(EUROCODE_CLASSES), help_text="1: ordinary wire or strand. 2: low relaxation. 3: bars."
    )
    initial_stress_ratio = stress_ratio_field()
    rho_1000_percent = rho_field()
    times_h = times_field()


class MaguraRelaxationSerializer(Strict):
    variant = serializers.ChoiceField(list(MAGURA_VARIANTS), help_text="K is 10, 40 or 45.")
    initial_stress_ratio = stress_ratio_field()
    yield_ratio = yield_ratio_field()
    times_h = times_field()


class _CodeCurveView(Route):
    stores_nothing = True
    formula: Callable[..., CodeCurve]

    @extend_schema(responses=CodeCurveSerializer)
    def post(self, request: Any) -> Response:
        curve = type(self).formula(**self.validated(self.serializer_class, request.data))
        return Response(self.serialized(CodeCurveSerializer, flattened(curve)))


class EurocodeRelaxationView(_CodeCurveView):
    """The loss by EN 1992-1-1:2004, Eqs. 3.28 to 3.30."""

    serializer_class = EurocodeRelaxationSerializer
    formula = eurocode


class MaguraRelaxationView(_CodeCurveView):
    """The loss by Magura's form."""

    serializer_class = MaguraRelaxationSerializer
    formula = magura
