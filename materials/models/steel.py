"""Products and their makers."""

from django.db import models
from simple_history.models import HistoricalRecords

from materials.models.base import OwnedRecord, named_once, positive


class Manufacturer(OwnedRecord):
    name = models.CharField(max_length=200)
    notes = models.TextField(blank=True)
    history = HistoricalRecords()

    class Meta:
        constraints = [named_once("manufacturer")]

    def __str__(self) -> str:
        return self.name


class Wire(OwnedRecord):
    """A product: one wire, strand or bar, of one grade and size."""

    class Kind(models.TextChoices):
        WIRE = "wire"
        STRAND = "strand"
        BAR = "bar"

    class RelaxationClass(models.TextChoices):
        LOW = "low_relaxation"
        STRESS_RELIEVED = "stress_relieved"

    described_by = ("manufacturer",)

    label = models.CharField(max_length=200)
    kind = models.CharField(max_length=10, choices=Kind)
    manufacturer = models.ForeignKey(Manufacturer, models.PROTECT, null=True, blank=True, related_name="wires")
    grade = models.FloatField(null=True, blank=True, help_text="Specified tensile strength, MPa.")
    specification = models.CharField(max_length=100, blank=True)
    relaxation_class = models.CharField(max_length=20, choices=RelaxationClass, blank=True)
    nominal_diameter = models.FloatField(null=True, blank=True, help_text="mm")
    nominal_area = models.FloatField(null=True, blank=True, help_text="mm²")
    indentation_type = models.CharField(max_length=50, blank=True, help_text="Such as smooth, chevron or spiral.")
    indentation_depth = models.FloatField(null=True, blank=True, help_text="mm")
    indentation_length = models.FloatField(null=True, blank=True, help_text="mm")
    indentation_pitch = models.FloatField(null=True, blank=True, help_text="mm")
    lay_length = models.FloatField(null=True, blank=True, help_text="Pitch of a strand's outer wires, mm.")
    lay_direction = models.CharField(max_length=5, choices=[("left", "Left"), ("right", "Right")], blank=True)
    synthetic = models.BooleanField(default=False, help_text="Simulated, as are all its specimens.")
    notes = models.TextField(blank=True)
    history = HistoricalRecords()

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=positive("grade", "nominal_diameter", "nominal_area", "lay_length"),
                name="wire_sizes_positive",
                violation_error_message="Grade and sizes must be above zero.",
            )
        ]

    def __str__(self) -> str:
        return self.label

    @property
    def yield_strain(self) -> float:
        """The total strain at which yield is read (Skogman et al. 1988, Table 1)."""
        return 0.007 if self.kind == self.Kind.BAR else 0.01
