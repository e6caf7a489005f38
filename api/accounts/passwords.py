"""Every check of a password comes through here, so that guessing is limited in the API and the admin alike."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest, HttpResponse
from rest_framework.exceptions import Throttled
from rest_framework.throttling import BaseThrottle

from api.base.rates import refund, spend


class LimitedBackend(ModelBackend):
    def authenticate(self, request: Any, username: str | None = None, password: str | None = None, **more: Any) -> Any:
        # A try counts as a failure until it succeeds, so that guesses sent at once cannot pass the limit together.
        address = BaseThrottle().get_ident(request) if request else None
        spend("address", address, "failed sign-ins from this address")
        spend("account", username, "failed sign-ins to this account")
        user = super().authenticate(request, username, password, **more)
        if user:
            refund("address", address)
            refund("account", username)
        return user


def admin_login(request: HttpRequest) -> HttpResponse:
    try:
        return admin.site.login(request)
    except Throttled as refusal:
        headers = {"Retry-After": str(refusal.wait)}  # type: ignore[attr-defined]
        return HttpResponse(str(refusal.detail), "text/plain; charset=utf-8", 429, headers=headers)
