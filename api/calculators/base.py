"""What every calculator shares: it answers at once, stores nothing, and is open to viewers."""

from abc import ABC, abstractmethod
from typing import Any

from rest_framework import serializers
from rest_framework.response import Response

from api.base.fields import Units
from api.base.schema import RouteSchema
from api.base.serializers import Strict, warnings_field
from api.base.views import Route
from api.fitting.constants import Constants


class Question(Strict):
    units = Units()


class Answer(serializers.Serializer):
    warnings = warnings_field()
    units = Units()


class InlineCurveSerializer(serializers.Serializer):
    """It can be sent back as a `curve`, in the same units."""

    model = serializers.CharField()
    constants = Constants()


class _CalculatorSchema(RouteSchema):
    def get_response_serializers(self) -> Any:
        return self.view.answer_serializer


class Calculator(Route, ABC):
    """`serializer_class` reads the request and `answer_serializer` serves the result."""

    stores_nothing = True
    schema = _CalculatorSchema()
    answer_serializer: Any

    @abstractmethod
    def calculate(self, asked: dict[str, Any]) -> Any:
        """Both in stored units."""

    def post(self, request: Any) -> Response:
        result = self.calculate(self.validated(self.serializer_class, request.data))
        return Response(self.serialized(self.answer_serializer, result))
