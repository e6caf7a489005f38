"""The life cycle of every job: enqueue, claim, run, store, and sweep up what a fault left behind.

The row is the truth and a message is only a nudge, so messages may be lost or repeated. A worker holds a job by a
lease that it keeps renewing, and stores its result only if nobody has claimed the job since.
"""

import logging
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.apps import apps
from django.conf import settings
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Now
from django.utils.module_loading import import_string
from kombu.exceptions import KombuError
from redis import RedisError

from fits.models.jobs import UNFINISHED, Job, Status
from materials.bulk import insert, sent_as_binary
from tendonbase.celery import BROKER_TIMEOUT_S, app, broker
from tendonbase.notices import InputError

logger = logging.getLogger(__name__)

LEASE = timedelta(seconds=settings.JOB_LEASE_S)
RESEND_AFTER = timedelta(seconds=10)
# A new job's own message gets this long to arrive before the sweeper sends another.
GRACE = timedelta(seconds=2)
PATIENCE = timedelta(seconds=10)
MAX_ATTEMPTS = 4
# With this many messages waiting, workers are busy or absent, and more reminders would only pile up.
BACKLOG = 200

_FAIL_FAST = {"max_retries": 0, "socket_timeout": BROKER_TIMEOUT_S, "socket_connect_timeout": BROKER_TIMEOUT_S}
_LIFE_CYCLE = ("status", "error", "error_code", "warnings", "method_version", "finished_at", "updated_at")


def job_models() -> list[Any]:
    return [model for model in apps.get_models() if issubclass(model, Job)]


def enqueue(jobs: Sequence[Job]) -> None:
    """Wake workers for saved jobs of one model and queue, once the transaction commits."""
    if jobs:
        transaction.on_commit(partial(_send, type(jobs[0]), [job.pk for job in jobs], jobs[0].sent_to, jobs[0].batch))


def _send(model: type[Job], ids: list[int], queue: str, batch: int) -> bool:
    try:
        with app.connection_for_write(connect_timeout=BROKER_TIMEOUT_S, transport_options=_FAIL_FAST) as link:
            for start in range(0, len(ids), batch):
                app.send_task(
                    "fits.run_jobs",
                    args=[model._meta.label, ids[start : start + batch]],
                    queue=queue or model.queue,
                    time_limit=model.time_limit_s,
                    connection=link,
                )
    except (KombuError, RedisError, OSError) as error:
        logger.warning("The broker did not take %d job(s); the sweeper will send them: %s", len(ids), error)
        return False
    return True


def run(model: Any, *ids: int) -> None:
    """Run the jobs that are neither finished nor held by another worker, and store their results together."""
    jobs = _claim(model, ids)
    if not jobs:
        return
    try:
        with _lease_renewed(_held(model, jobs)):
            results = {job: rows for job in jobs if (rows := _compute(job)) is not None}
            _store(model, results)
    except (OperationalError, InterfaceError):
        logger.exception("The database failed during %s; they run again when their lease ends.", jobs)
        connection.close()
        return
    except Exception:
        logger.exception("The results of %s could not be stored.", jobs)
        results = {}
    if crashed := [job for job in jobs if job not in results]:
        _held(model, crashed).update(due_at=Now())


def _claim(model: Any, ids: Sequence[int]) -> list[Any]:
    free = Q(status=Status.QUEUED) | Q(status=Status.RUNNING, due_at__lte=Now())
    rows = model.for_worker().filter(free, pk__in=ids, attempts__lt=MAX_ATTEMPTS).order_by("pk")
    with transaction.atomic():
        jobs = list(rows.select_for_update(no_key=True))
        for job in jobs:
            job.status, job.attempts = Status.RUNNING, job.attempts + 1
        model.objects.filter(pk__in=[job.pk for job in jobs]).update(
            status=Status.RUNNING, attempts=F("attempts") + 1, due_at=Now() + LEASE
        )
    return jobs


def _held(model: Any, jobs: Iterable[Job]) -> QuerySet:
    """Those of the jobs that nobody has claimed since this worker did."""
    claims = Q(pk__in=[])
    for attempts, same in groupby(jobs, attrgetter("attempts")):
        claims |= Q(attempts=attempts, pk__in=[job.pk for job in same])
    return model.objects.filter(claims, status=Status.RUNNING)


def _compute(job: Job) -> list[Any] | None:
    """Fill in a job, and give the further rows that go with it. None if it crashed."""
    try:
        rows = import_string(job.runner)(job) or []
    except InputError as error:
        job.finish(error.code, str(error))
        return []
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        logger.exception("%s crashed on attempt %d.", job, job.attempts)
        return None
    job.finish()
    return rows


@transaction.atomic
def _store(model: Any, results: dict[Job, list[Any]]) -> None:
    held = set(_held(model, results).select_for_update(no_key=True).order_by("pk").values_list("pk", flat=True))
    jobs = [job for job in results if job.pk in held]
    # The rows exist and are locked, so this only updates. It is several times faster than bulk_update.
    columns = [*_LIFE_CYCLE, *model.result_fields]
    with sent_as_binary():
        model.objects.bulk_create(jobs, update_conflicts=True, unique_fields=["pk"], update_fields=columns)
    insert([row for job in jobs for row in results[job]])


@contextmanager
def _lease_renewed(held: QuerySet) -> Iterator[None]:
    over = threading.Event()

    def renew() -> None:
        while not over.wait(LEASE.total_seconds() / 4):
            with suppress(OperationalError, InterfaceError):
                held.update(due_at=Now() + LEASE)
            connection.close()

    thread = threading.Thread(target=renew, daemon=True)
    thread.start()
    try:
        yield
    finally:
        over.set()
        thread.join()


def sweep() -> int:
    """Fail the jobs that are out of tries, and send again those that wait or whose lease ran out."""
    sent = 0
    for model in job_models():
        due = model.objects.filter(UNFINISHED, due_at__lte=Now()).order_by("due_at")
        due.filter(attempts__gte=MAX_ATTEMPTS).update(
            status=Status.FAILED,
            error_code="internal_error",
            error=f"The work crashed or ran out of time in each of {MAX_ATTEMPTS} tries. The fault is the service's, "
            "not the data's; the worker's log has the cause.",
            finished_at=Now(),
            updated_at=Now(),
        )
        for queue in due.order_by().values_list("sent_to", flat=True).distinct():
            with suppress(RedisError):
                sent += _resend_due(model, due.filter(sent_to=queue), queue or model.queue)
    return sent


def _resend_due(model: Any, due: QuerySet, queue: str) -> int:
    # Each goes alone, so that a job which kills its worker takes no others with it.
    sent = _resend(model, due.filter(status=Status.RUNNING), queue, batch=1)
    # While messages are waiting, a job's own is most likely among them.
    waiting = broker().llen(queue)
    if waiting < BACKLOG:
        lost = due.filter(status=Status.QUEUED, due_at__lte=Now() - (PATIENCE if waiting else GRACE))
        sent += _resend(model, lost, queue, model.batch)
    return sent


def _resend(model: Any, due: QuerySet, queue: str, batch: int) -> int:
    ids = list(due.values_list("pk", flat=True)[: BACKLOG * batch])
    if not ids or not _send(model, ids, queue, batch):
        return 0
    due.filter(pk__in=ids).update(status=Status.QUEUED, due_at=Now() + RESEND_AFTER)
    return len(ids)
