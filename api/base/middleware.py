"""Refuse a request by its declared size, before any of it is parsed or stored."""

import time
from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from api.base.errors import error_response
from materials.readers.limits import MAX_UPLOAD_BYTES

_FORM_OVERHEAD = 2**16
_DRAIN_S = 1.0


def refuse_oversized_requests(answer: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        declared = request.headers.get("Content-Length", "")
        if not declared and "chunked" in request.headers.get("Transfer-Encoding", "").lower():
            # Django would see an empty body, and an edit would be lost without a word.
            return error_response(411, "length_required", "Send a Content-Length; chunked bodies are not read.")
        size = int(declared) if declared.isdecimal() else 0
        is_upload = request.content_type == "multipart/form-data"
        limit = MAX_UPLOAD_BYTES if is_upload else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if size > limit + _FORM_OVERHEAD:
            _drain(request)
            what = "An upload" if is_upload else "A JSON body"
            detail = f"{what} may be {limit / 2**20:,.0f} MiB at most; this one is {size / 2**20:,.1f} MiB."
            return error_response(413, "too_large", detail)
        return answer(request)

    return middleware


def _drain(request: HttpRequest) -> None:
    """Many clients read no answer until they have sent everything, and would see only a broken connection."""
    deadline = time.monotonic() + _DRAIN_S
    with suppress(OSError):
        while time.monotonic() < deadline and request.read(2**20):
            pass
