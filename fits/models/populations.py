"""Saved populations."""

from django.db import models
from simple_history.models import HistoricalRecords

from materials.models.base import OwnedRecord


class Population(OwnedRecord):
    """Filters under a name. They are applied afresh at each use, to what that user may see."""

    name = models.CharField(max_length=200)
    filters = models.JSONField(default=dict, blank=True, help_text="In SI units.")
    notes = models.TextField(blank=True)
    history = HistoricalRecords()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["organization", "name"],
                name="population_name",
                violation_error_message="The organization has a population of this name.",
            )
        ]

    def __str__(self) -> str:
        return self.name
