"""Faults of an instance's own processes. Each returns once the fault is over; the supervisor does the restarting."""

import os
import signal
from contextlib import suppress

import psutil
import redis

from tests.service import CHILDREN, Service, eventually

WORKERS = ("worker-quick", "worker-long")


def sabotaged_service(**settings):
    """An instance whose workers obey the labels in `tests.trials.saboteur`."""
    return Service(environment={"CELERY_WORKER_INCLUDE": "tests.trials.saboteur", **settings})


def kill(service, *children):
    """`kill -9`, and wait until others have taken their places."""
    killed = {child: service.pid(child) for child in children}
    for pid in killed.values():
        os.kill(pid, signal.SIGKILL)
    eventually(lambda: all(service.pid(child) not in (None, pid) for child, pid in killed.items()))


def kill_children_of(service, *children):
    for child in children:
        for process in psutil.Process(service.pid(child)).children():
            with suppress(psutil.NoSuchProcess):
                process.kill()


def wipe_broker(traffic):
    with redis.Redis.from_url(traffic.service.folder.environment()["REDIS_URL"]) as broker:
        broker.flushall()


def freeze_broker(traffic, uploads=4):
    broker = psutil.Process(traffic.service.pid("valkey"))
    broker.suspend()
    try:
        traffic.await_more(uploads)
    finally:
        broker.resume()


FAULTS = {
    "Worker children killed": lambda traffic: kill_children_of(traffic.service, *WORKERS),
    "Whole workers killed": lambda traffic: kill(traffic.service, *WORKERS),
    "Broker killed, losing its data": lambda traffic: kill(traffic.service, "valkey"),
    "Broker wiped while running": wipe_broker,
    "Broker frozen": freeze_broker,
    "PostgreSQL killed": lambda traffic: kill(traffic.service, "postgres"),
    "Web server killed": lambda traffic: kill(traffic.service, "web"),
    "All of them killed at once": lambda traffic: kill(traffic.service, *CHILDREN),
}
