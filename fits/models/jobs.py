"""The columns of any row that a worker fills in. fits.jobs moves them through their life cycle."""

from collections.abc import Iterable
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from tendonbase.celery import QUICK
from tendonbase.notices import Notice, notice_dicts


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


UNFINISHED = Q(status__in=[Status.QUEUED, Status.RUNNING])


class Job(models.Model):
    # The dotted path of a function that fills in the row, and may return further unsaved rows to store with it.
    runner: ClassVar[str]
    # The columns that the runner fills. No others are written, because users may edit them meanwhile.
    result_fields: ClassVar[tuple[str, ...]]
    queue: ClassVar[str] = QUICK
    # How many go in one message, which then has the time limit for them all.
    batch: ClassVar[int] = 1
    time_limit_s: ClassVar[int] = settings.CURVE_TIME_LIMIT_S

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    error = models.TextField(blank=True)
    error_code = models.CharField(max_length=50, blank=True)
    warnings = models.JSONField(default=list, blank=True)
    method_version = models.CharField(max_length=100, blank=True)
    sent_to = models.CharField(max_length=10, blank=True, help_text="Another queue than its kind's, for bulk work.")
    attempts = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(default=timezone.now, help_text="When the sweeper should next step in.")
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["due_at"], condition=UNFINISHED, name="%(class)s_due")]

    @classmethod
    def for_worker(cls) -> models.QuerySet:
        """The rows with whatever the runner would otherwise have to fetch for each."""
        return cls._default_manager.all()

    def warn(self, notices: Iterable[Notice]) -> None:
        self.warnings = self.warnings + [notice for notice in notice_dicts(notices) if notice not in self.warnings]

    def finish(self, error_code: str = "", error: str = "") -> None:
        self.status = Status.FAILED if error_code else Status.DONE
        self.error_code, self.error, self.finished_at = error_code, error, timezone.now()
