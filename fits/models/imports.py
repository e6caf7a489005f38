"""Imports of many files."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q

from fits.models.jobs import Job
from materials.models import Organization, SourceFile, User, Wire
from materials.models.base import Record, ownership
from tendonbase.celery import LONG


class CurveImport(Job, Record):
    """A zip of test files, which a worker reads one by one. It is never shared; its specimens can be."""

    runner = "fits.importing.run_import"
    result_fields = ()
    queue = LONG
    time_limit_s = 3600

    organization = models.ForeignKey(Organization, models.PROTECT, related_name="+")
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    source = models.ForeignKey(SourceFile, models.PROTECT, related_name="imports")
    wire = models.ForeignKey(Wire, models.PROTECT, related_name="imports")
    settings = models.JSONField(help_text="What the sender said of every file.")
    file_count = models.PositiveIntegerField()

    class Meta(Job.Meta):
        pass

    def __str__(self) -> str:
        return f"Import {self.pk}"

    @classmethod
    def seen_by(cls, user: User) -> Q:
        return ownership(user)


class ImportedFile(models.Model):
    """What became of one file of a zip."""

    class Outcome(models.TextChoices):
        STORED = "stored"
        ALREADY_STORED = "already_stored"
        REFUSED = "refused"

    curve_import = models.ForeignKey(CurveImport, models.CASCADE, related_name="files")
    position = models.PositiveIntegerField()
    name = models.TextField()
    outcome = models.CharField(max_length=20, choices=Outcome)
    curves = ArrayField(models.BigIntegerField(), default=list)
    problems = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["curve_import", "position"], name="imported_file_once")]

    def __str__(self) -> str:
        return self.name
