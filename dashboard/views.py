"""One HTML shell for every page, and the chart library. All data comes from the public API."""

import gzip
from functools import cache
from importlib.metadata import distribution

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers

from tendonbase import __version__
from tendonbase.units import SYSTEMS

# Plotly writes style rules at run time. Scripts come from this service alone.
CONTENT_SECURITY_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


@require_safe
@cache_control(no_cache=True)
def shell(request: HttpRequest) -> HttpResponse:
    context = {"version": __version__, "units": {name: system.units for name, system in SYSTEMS.items()}}
    response = render(request, "dashboard/shell.html", context)
    response["Content-Security-Policy"] = CONTENT_SECURITY_POLICY
    return response


@require_safe
@cache_control(public=True, max_age=24 * 3600)
@vary_on_headers("Accept-Encoding")
def plotly_script(request: HttpRequest) -> HttpResponse:
    compressed = "gzip" in request.headers.get("Accept-Encoding", "")
    headers = {"Content-Encoding": "gzip"} if compressed else {}
    return HttpResponse(_plotly(compressed), content_type="text/javascript; charset=utf-8", headers=headers)


@cache
def _plotly(compressed: bool) -> bytes:
    """Read from the wheel's files, because importing plotly is slow."""
    script = distribution("plotly").locate_file("plotly/package_data/plotly.min.js").read_bytes()  # type: ignore[attr-defined]
    return gzip.compress(script, 4, mtime=0) if compressed else script
