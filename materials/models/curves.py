"""Uploaded files, and the channels of a tensile test as they were recorded."""

import numpy as np
from django.db import models
from numpy.typing import NDArray
from simple_history.models import HistoricalRecords

from materials.models.accounts import Organization
from materials.models.base import Record
from materials.models.specimens import Specimen
from materials.packing import unpack
from tendonbase.notices import InputError, Problem


class SourceFile(models.Model):
    """An upload, byte for byte. It is reached only through the records that were read from it."""

    organization = models.ForeignKey(Organization, models.PROTECT, related_name="+")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.BigIntegerField()
    content = models.BinaryField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organization", "sha256"], name="source_file_once")]

    def __str__(self) -> str:
        return self.name


class Curve(Record):
    """Force and extension are kept as such, so that a corrected area or gauge length changes the result."""

    class LoadKind(models.TextChoices):
        FORCE = "force"
        STRESS = "stress"

    class DeformationKind(models.TextChoices):
        STRAIN = "strain"
        EXTENSION = "extension"

    class StrainSource(models.TextChoices):
        EXTENSOMETER = "extensometer"
        CROSSHEAD = "crosshead"

    class ModulusMethod(models.TextChoices):
        AUTO = "auto"
        FIXED_WINDOW = "fixed_window"
        SECANT = "secant"

    owner_path = "specimen__"

    specimen = models.ForeignKey(Specimen, models.PROTECT, related_name="curves", editable=False)
    source = models.ForeignKey(SourceFile, models.PROTECT, related_name="curves", editable=False)
    sheet = models.CharField(max_length=200, blank=True, editable=False, help_text="If one sheet was asked for.")
    position = models.PositiveIntegerField(default=0, editable=False, help_text="Among the curves of its file.")
    read_options = models.JSONField(default=dict, blank=True, editable=False)
    columns = models.JSONField(default=list, blank=True, editable=False)
    read_warnings = models.JSONField(default=list, blank=True, editable=False)

    load_kind = models.CharField(max_length=10, choices=LoadKind, editable=False)
    deformation_kind = models.CharField(max_length=10, choices=DeformationKind, editable=False)
    strain_source = models.CharField(max_length=20, choices=StrainSource, default=StrainSource.EXTENSOMETER)
    point_count = models.PositiveIntegerField(editable=False)
    points = models.BinaryField(help_text="Deformation (a ratio or mm), then load (MPa or kN).")

    modulus_method = models.CharField(max_length=20, choices=ModulusMethod, default=ModulusMethod.AUTO)
    modulus_window_from = models.FloatField(default=0.2, help_text="For fixed_window: a share of the maximum load.")
    modulus_window_to = models.FloatField(default=0.7)
    history = HistoricalRecords(excluded_fields=["points", "columns", "read_warnings"])

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "sheet", "position"], name="curve_once_per_file")]

    def __str__(self) -> str:
        return f"Curve {self.pk}"

    def prepare(self, changed: set[str]) -> None:
        if not 0 <= self.modulus_window_from < self.modulus_window_to <= 1:
            detail = "The window runs from a lower to a higher share of the maximum load, between 0 and 1."
            raise InputError("bad_window", detail, "modulus_window_from")

    def check_geometry(self, area: float | None, gauge_length: float | None) -> None:
        """Refuse to go on without the sizes that turn this curve's channels into stress and strain."""
        problems = []
        if self.load_kind == self.LoadKind.FORCE and area is None:
            detail = "The curve records load, and there is no area to turn it into stress. Give `area`."
            problems.append(Problem("area_missing", detail, "area"))
        if self.deformation_kind == self.DeformationKind.EXTENSION and gauge_length is None:
            detail = "The curve records extension, and no gauge length turns it into strain. Give `gauge_length`."
            problems.append(Problem("gauge_length_missing", detail, "gauge_length"))
        if problems:
            raise InputError.of(problems)

    def strain_and_stress(
        self, area: float | None, gauge_length: float | None
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Every recorded point, uncorrected. Strain is NaN where the gauge gave nothing."""
        self.check_geometry(area, gauge_length)
        deformation, load = unpack(self.points, 2)
        strain = deformation / gauge_length if gauge_length and self.deformation_kind == "extension" else deformation
        stress = 1000 * load / area if area and self.load_kind == "force" else load
        return strain, stress
