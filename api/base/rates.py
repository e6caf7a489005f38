"""Rate limits, counted in the broker so that all web processes share them. Without the broker there are none."""

import hashlib
import logging
import time
from typing import Any

from django.conf import settings
from redis import RedisError
from rest_framework.exceptions import Throttled
from rest_framework.parsers import MultiPartParser
from rest_framework.throttling import BaseThrottle

from tendonbase.celery import broker

logger = logging.getLogger(__name__)
TIMEOUT_S = 0.3
# After the broker has failed to answer, requests do not wait for it again so soon.
REST_S = 3.0
_resting_until = 0.0


def spend(limit: str, who: object, what: str) -> None:
    """Count one use against a limit of settings.RATE_LIMITS, and raise Throttled if it is one too many."""
    allowed, seconds = settings.RATE_LIMITS[limit]
    used, wait_s = _add(limit, who, 1)
    if used > allowed:
        raise Throttled(max(wait_s, 1), f"Too many {what}: the limit is {allowed:,} in {seconds} s.")


def refund(limit: str, who: object) -> None:
    _add(limit, who, -1)


def _add(limit: str, who: object, amount: int) -> tuple[int, int]:
    """The count in a window that opens at the first use, and the seconds until it closes."""
    global _resting_until
    allowed, seconds = settings.RATE_LIMITS[limit]
    if allowed <= 0 or time.monotonic() < _resting_until:
        return allowed, 0
    # Hashed, because people type passwords into the username field.
    key = f"tendonbase:rate:{limit}:{hashlib.sha256(str(who).encode()).hexdigest()[:32]}"
    try:
        steps: Any = broker(TIMEOUT_S).pipeline()
        _, used, wait_s = steps.set(key, 0, ex=seconds, nx=True).incrby(key, amount).ttl(key).execute()
    except RedisError as error:
        logger.warning("Rate limits are off until the broker answers: %s", error)
        _resting_until = time.monotonic() + REST_S
        return allowed, 0
    return used, wait_s


class UploadThrottle(BaseThrottle):
    """Counts each user's posts to the routes that take files."""

    def allow_request(self, request: Any, view: Any) -> bool:
        if request.method == "POST" and any(isinstance(parser, MultiPartParser) for parser in request.parsers):
            spend("uploads", request.user.pk, "uploads")
        return True
