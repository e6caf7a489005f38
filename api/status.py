"""The routes that need no sign-in: health, and the API's description of itself."""

from typing import Any

from django.db import DatabaseError, InterfaceError, connection
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from redis import RedisError
from rest_framework import serializers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.response import Response

from api.base.views import Route
from tendonbase import __version__
from tendonbase.celery import QUEUES, broker, presence_key

_STATES = ["ok", "down"]


class HealthSerializer(serializers.Serializer):
    status = serializers.ChoiceField(_STATES)
    database = serializers.ChoiceField(_STATES)
    broker = serializers.ChoiceField(_STATES)
    worker = serializers.ChoiceField(_STATES, help_text="ok when every queue has a worker.")
    failing = serializers.ListField(child=serializers.CharField())
    version = serializers.CharField()


class HealthView(Route):
    authentication_classes = ()
    permission_classes = ()
    throttle_classes = ()

    @extend_schema(responses={200: HealthSerializer, 503: HealthSerializer})
    def get(self, request: Any) -> Response:
        """200 once the database, the broker and the workers answer."""
        parts = {"database": _database_answers(), **_broker_and_workers()}
        failing = [name for name, answers in parts.items() if not answers]
        states = {name: "ok" if answers else "down" for name, answers in {"status": not failing, **parts}.items()}
        return Response({**states, "failing": failing, "version": __version__}, 503 if failing else 200)


def _database_answers() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except (DatabaseError, InterfaceError):
        return False
    return True


def _broker_and_workers() -> dict[str, bool]:
    try:
        return {"broker": True, "worker": broker().exists(*map(presence_key, QUEUES)) == len(QUEUES)}
    except RedisError:
        return {"broker": False, "worker": False}


class _FormatOrAccept(DefaultContentNegotiation):
    def select_renderer(self, request: Any, renderers: Any, format_suffix: str | None = None) -> Any:
        return super().select_renderer(request, renderers, request.query_params.get("format"))


class SchemaView(SpectacularAPIView):
    content_negotiation_class = _FormatOrAccept
