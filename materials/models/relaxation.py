"""Relaxation tests, and the files that their readings came from."""

from collections.abc import Sequence

import numpy as np
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from materials.models.base import Record
from materials.models.curves import SourceFile
from materials.models.specimens import Specimen, settle_exclusion
from tendonbase.notices import InputError, Notice, notice_dicts

PLAUSIBLE_TEMPERATURE_C = (-200.0, 600.0)
PLAUSIBLE_STRESS_RATIO = (0.1, 1.0)
# A fall in the loss that is over both of these is more than the drift of a load cell or of the room.
_FALL_PERCENT, _FALL_SHARE = 0.2, 0.15


class RelaxationTest(Record):
    """One specimen held at constant length and temperature."""

    owner_path = "specimen__"

    specimen = models.ForeignKey(Specimen, models.PROTECT, related_name="relaxation_tests", editable=False)
    label = models.CharField(max_length=200, blank=True)
    temperature_c = models.FloatField()
    initial_stress_ratio = models.FloatField(help_text="Initial stress over tensile strength.")

    # Kept so that later readings can be sent as loads, stresses or timestamps alone.
    initial_load = models.FloatField(null=True, editable=False, help_text="kN")
    initial_stress = models.FloatField(null=True, editable=False, help_text="MPa")
    start = models.DateTimeField(null=True, editable=False, help_text="When the load was applied.")

    time_h = ArrayField(models.FloatField(), default=list, editable=False, help_text="Strictly rising.")
    loss_percent = ArrayField(models.FloatField(), default=list, editable=False)
    reading_count = models.PositiveIntegerField(default=0, editable=False)
    duration_h = models.FloatField(default=0, editable=False)
    corrections = models.JSONField(default=list, editable=False, help_text="Each edit of a reading, oldest first.")
    read_warnings = models.JSONField(default=list, editable=False)
    doubts = models.JSONField(default=list, editable=False, help_text="About the readings as they now are.")

    excluded = models.BooleanField(default=False)
    exclusion_reason = models.CharField(max_length=500, blank=True)
    notes = models.TextField(blank=True)
    # A running test is added to many times, so a version holds the count and the corrections, not every reading.
    history = HistoricalRecords(excluded_fields=["time_h", "loss_percent", "read_warnings", "doubts"])

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(temperature_c__range=PLAUSIBLE_TEMPERATURE_C)
                & Q(initial_stress_ratio__range=PLAUSIBLE_STRESS_RATIO),
                name="relaxation_conditions_plausible",
                violation_error_message="The temperature must be -200 to 600 °C, and the stress ratio 0.1 to 1.",
            ),
            models.CheckConstraint(
                condition=Q(excluded=False) | ~Q(exclusion_reason=""),
                name="relaxation_exclusion_has_reason",
                violation_error_message="An excluded test needs a reason.",
            ),
        ]

    def __str__(self) -> str:
        return self.label or f"Relaxation test {self.pk}"

    @property
    def warnings(self) -> list[dict[str, str]]:
        return [*self.read_warnings, *self.doubts]

    def prepare(self, changed: set[str]) -> None:
        settle_exclusion(self, changed)
        if not self.time_h:
            raise InputError("no_readings", "A test needs at least one reading with a time.", "time_h")
        self.reading_count, self.duration_h = len(self.time_h), self.time_h[-1]
        self.doubts = notice_dicts(reading_doubts(self.time_h, self.loss_percent))


def reading_doubts(time_h: Sequence[float], loss_percent: Sequence[float]) -> list[Notice]:
    loss, notices = np.array(loss_percent), []
    highest = np.maximum.accumulate(loss)
    if (fallen := np.flatnonzero(highest - loss > np.maximum(_FALL_PERCENT, _FALL_SHARE * highest))).size:
        detail = (
            f"At {time_h[fallen[0]]:g} h the loss is well below an earlier reading. "
            "Relaxation does not reverse: check the readings and the temperature record."
        )
        notices.append(Notice("loss_falls", detail))
    if highest[-1] < 0.1 and time_h[-1] >= 24:
        detail = "The loss stays under 0.1 %, less than any steel's. Was it given as a ratio?"
        notices.append(Notice("loss_very_small", detail))
    return notices


class RelaxationFile(models.Model):
    """A file that gave a test its first readings, or later ones."""

    test = models.ForeignKey(RelaxationTest, models.CASCADE, related_name="files")
    source = models.ForeignKey(SourceFile, models.PROTECT, related_name="relaxation_files")
    read_options = models.JSONField(default=dict)
    columns = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.source.name
