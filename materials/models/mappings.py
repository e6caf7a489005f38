"""Saved ways of reading a file."""

from django.db import models
from simple_history.models import HistoricalRecords

from materials.models.base import OwnedRecord, named_once
from materials.readers.curves import CurveOptions


class Mapping(OwnedRecord):
    """The reading options that one machine's files need."""

    name = models.CharField(max_length=200)
    options = models.JSONField(default=dict, editable=False)
    history = HistoricalRecords()

    class Meta:
        constraints = [named_once("mapping")]

    def __str__(self) -> str:
        return self.name

    def prepare(self, changed: set[str]) -> None:
        CurveOptions(**self.options).check()
