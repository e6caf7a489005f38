"""Every failure in one shape: {"type", "errors": [{"code", "detail", "attr"}]}."""

import logging
from typing import Any

from django.core.exceptions import SuspiciousOperation
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views import defaults
from drf_standardized_errors.handler import ExceptionHandler
from rest_framework.exceptions import APIException, ErrorDetail, ParseError, ValidationError

from tendonbase.notices import ConflictError, InputError

logger = logging.getLogger(__name__)


class Conflict(APIException):
    status_code = 409


class PreconditionFailed(APIException):
    status_code = 412
    default_code = "precondition_failed"
    default_detail = "The record has changed since you read it. Read it again, and repeat your edit."


class Unavailable(APIException):
    status_code = 503
    default_code = "database_unavailable"
    default_detail = "The database did not answer. Try again shortly; an upload is safe to send twice."
    wait = 2


def details_of(error: InputError, default_field: str = "non_field_errors") -> dict[str, Any]:
    details: dict[str, Any] = {}
    for problem in error.problems:
        details.setdefault(problem.field or default_field, []).append(ErrorDetail(problem.detail, problem.code))
    return details


class ErrorHandler(ExceptionHandler):
    def convert_known_exceptions(self, exc: Exception) -> Exception:
        if isinstance(exc, ConflictError):
            return Conflict(details_of(exc))
        if isinstance(exc, InputError):
            return ValidationError(details_of(exc))
        if isinstance(exc, SuspiciousOperation):
            return ParseError(str(exc))
        if isinstance(exc, OperationalError | InterfaceError):
            logger.warning("The database did not answer: %s", exc)
            return Unavailable()
        if isinstance(exc, ValidationError) and isinstance(exc.detail, dict):
            # The formatter would drop the index 0 of a posted list from `attr`.
            exc.detail = {str(name): detail for name, detail in exc.detail.items()}
        return super().convert_known_exceptions(exc)


def error_response(status: int, code: str, detail: str) -> JsonResponse:
    """The same shape, for a request that never reaches a view."""
    errors = [{"code": code, "detail": detail, "attr": None}]
    return JsonResponse({"type": "client_error", "errors": errors}, status=status)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return error_response(404, "not_found", "There is no such route. /api/v1/docs/ lists them.")
    return defaults.page_not_found(request, exception)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_response(400, "bad_request", str(exception))
