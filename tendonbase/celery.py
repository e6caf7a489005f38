"""The Celery app. The broker only wakes workers: what has to be done is in the database (see fits.jobs)."""

import logging
import os
from functools import cache
from typing import Any

from celery import Celery, bootsteps, signals
from django.conf import settings
from kombu import Queue
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tendonbase.settings")
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
logger = logging.getLogger(__name__)

# Population work has workers of its own, so that it cannot hold up an upload.
QUICK, LONG = "quick", "long"
QUEUES = (QUICK, LONG)
BROKER_TIMEOUT_S = 0.7
PRESENCE_S = 5

app = Celery("tendonbase", broker=settings.REDIS_URL, include=["fits.tasks"])
app.conf.update(
    task_queues=[Queue(name, routing_key=name) for name in QUEUES],
    task_default_queue=QUICK,
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    CELERY_DB_REUSE_MAX=1000,
)


@signals.setup_logging.connect
def keep_django_logging(**_: Any) -> None:
    """Celery would replace the level, and the formatter that hides secrets, if nothing answered this signal."""


@cache
def broker(timeout_s: float = BROKER_TIMEOUT_S) -> Redis:
    """A client that gives up quickly, for questions asked while a user waits."""
    return Redis.from_url(
        settings.REDIS_URL,
        socket_timeout=timeout_s,
        socket_connect_timeout=timeout_s,
        retry=Retry(NoBackoff(), 0),
    )


def presence_key(queue: str) -> str:
    return f"tendonbase:worker:{queue}"


class Presence(bootsteps.StartStopStep):
    """While a worker's event loop turns, it renews one short-lived key for each of its queues."""

    timer: Any = None

    def start(self, parent: Any) -> None:
        self.renew()
        self.timer = parent.timer.call_repeatedly(1.0, self.renew)

    def stop(self, parent: Any) -> None:
        if self.timer:
            self.timer.cancel()

    def renew(self) -> None:
        try:
            for queue in app.amqp.queues.consume_from:
                broker().set(presence_key(queue), 1, ex=PRESENCE_S)
        except RedisError as error:
            logger.warning("The broker did not answer: %s", error)


app.steps["consumer"].add(Presence)
