"""What the OpenAPI document says of every route without being told: units, query parameters and errors."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers

from tendonbase.units import SYSTEMS


class ProblemSerializer(serializers.Serializer):
    code = serializers.CharField()
    detail = serializers.CharField()
    attr = serializers.CharField(allow_null=True, allow_blank=True, help_text="The field at fault, dotted if nested.")


class FailureSerializer(serializers.Serializer):
    type = serializers.ChoiceField(["validation_error", "client_error", "server_error"])
    errors = ProblemSerializer(many=True)  # type: ignore[assignment]


class RouteSchema(AutoSchema):
    view: Any

    def get_override_parameters(self) -> list[Any]:
        description = "si: MPa, mm, mm², kN, kN·m, g. us: ksi, in, in², kip, kip·ft, lb."
        units = OpenApiParameter("units", enum=list(SYSTEMS), default="si", description=description)
        return [units, *self.view.query_serializers()]

    def _map_serializer_field(self, field: Any, direction: Any, bypass_extensions: bool = False) -> Any:
        # A read-only field forgets that its column may be blank.
        model = getattr(getattr(field.parent, "Meta", None), "model", None)
        if model and isinstance(field, serializers.ChoiceField) and field.read_only:
            field.allow_blank |= any(column.name == field.source and column.blank for column in model._meta.fields)
        return super()._map_serializer_field(field, direction, bypass_extensions)

    def get_response_serializers(self) -> Any:
        if self.method == "PATCH":
            return self.view.serializer_class
        return super().get_response_serializers()

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            content = {"application/json": {"schema": self.resolve_serializer(FailureSerializer, "response").ref}}
            operation["responses"].setdefault("4XX", {"description": "Refused, and why.", "content": content})
            operation["responses"].setdefault("503", {"description": "The database is down.", "content": content})
        return operation


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "api.base.access.BearerAuthentication"
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
