"""Mill certs, their packs, drafts that wait to be confirmed, and an organization's own specifications."""

from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from simple_history.models import HistoricalRecords

from materials.models.accounts import Organization, User
from materials.models.base import OwnedRecord, Record, named_once, ownership, positive
from materials.models.steel import Manufacturer, Wire
from materials.readers.certs.ranges import PACK_RANGES, pack_problems
from tendonbase.notices import InputError

# All that a cert can say of a pack.
PACK_VALUES = ("pack", "heat", *PACK_RANGES, "chemistry", "strain", "load")


class Specification(OwnedRecord):
    """Limits that an organization sets for itself. A wire or a cert refers to them by name."""

    name = models.CharField(max_length=100)
    limits = models.JSONField(help_text="A list of {property, minimum, maximum, required, source}, in SI units.")
    notes = models.TextField(blank=True)
    history = HistoricalRecords()

    class Meta:
        constraints = [named_once("specification")]

    def __str__(self) -> str:
        return self.name


class WithPackChanges(models.Model):
    """A version of a cert also says what happened to its packs: a list of {pack, field, before, after}."""

    pack_changes = models.JSONField(default=list)

    class Meta:
        abstract = True


class MillCert(OwnedRecord):
    """The product is the wire. What the cert itself says of grade and size fills gaps in the wire's description."""

    class Verdict(models.TextChoices):
        PASS = "pass"
        FAIL = "fail"
        INCOMPLETE = "incomplete"

    described_by = ("wire", "manufacturer")

    wire = models.ForeignKey(Wire, models.PROTECT, related_name="certs")
    number = models.CharField(max_length=100)
    date = models.DateField(null=True, blank=True)
    manufacturer = models.ForeignKey(
        Manufacturer, models.PROTECT, null=True, blank=True, related_name="certs", help_text="Else the wire's."
    )
    specification = models.CharField(max_length=100, blank=True, help_text="Overrides the wire's.")
    grade = models.FloatField(null=True, blank=True, help_text="MPa")
    nominal_diameter = models.FloatField(null=True, blank=True, help_text="mm")
    nominal_area = models.FloatField(null=True, blank=True, help_text="mm²")
    relaxation_class = models.CharField(max_length=20, choices=Wire.RelaxationClass, blank=True)
    synthetic = models.BooleanField(default=False)
    notes = models.TextField(blank=True)

    source = models.ForeignKey("SourceFile", models.PROTECT, null=True, editable=False, related_name="certs")
    certs_in_source = models.PositiveIntegerField(default=0, editable=False)
    read_warnings = models.JSONField(default=list, editable=False)
    verdict = models.CharField(max_length=10, choices=Verdict, default=Verdict.INCOMPLETE, editable=False)
    history = HistoricalRecords(
        bases=[WithPackChanges], excluded_fields=["certs_in_source", "read_warnings", "verdict"]
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                Lower("number"),
                "wire",
                "manufacturer",
                nulls_distinct=False,
                name="cert_number",
                violation_error_message="The wire has a cert of this number.",
            ),
            models.CheckConstraint(
                condition=positive("grade", "nominal_diameter", "nominal_area"),
                name="cert_sizes_positive",
                violation_error_message="Grade and sizes must be above zero.",
            ),
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def maker(self) -> Manufacturer | None:
        return self.manufacturer or self.wire.manufacturer

    @property
    def maker_id(self) -> int | None:
        return self.manufacturer_id or self.wire.manufacturer_id

    @property
    def applied_specification(self) -> str:
        return self.specification or self.wire.specification

    def product(self, name: str) -> Any:
        """The grade, nominal_diameter, nominal_area or relaxation_class that counts."""
        return getattr(self.wire, name) or getattr(self, name)

    def prepare(self, changed: set[str]) -> None:
        self.synthetic = self.synthetic or self.wire.synthetic
        if self.manufacturer_id == self.wire.manufacturer_id:
            self.manufacturer = None

    def area_of_heat(self, heat: str) -> float | None:
        """The mean area of a heat's packs; of all packs, when the heat is not known."""
        packs = self.packs.filter(heat__iexact=heat) if heat else self.packs.all()
        return packs.aggregate(mean=models.Avg("area"))["mean"]


class Pack(Record):
    """One pack, reel or coil. Its edits are in its cert's history."""

    owner_path = "cert__"

    cert = models.ForeignKey(MillCert, models.CASCADE, related_name="packs", editable=False)
    source = models.ForeignKey("SourceFile", models.PROTECT, null=True, editable=False, related_name="+")
    pack = models.CharField(max_length=100, blank=True)
    heat = models.CharField(max_length=100, blank=True, db_index=True)
    unit_system = models.CharField(max_length=2, choices=[("si", "SI"), ("us", "Inch-pound")])

    area = models.FloatField(null=True, blank=True, help_text="mm²")
    diameter = models.FloatField(null=True, blank=True, help_text="mm")
    modulus = models.FloatField(null=True, blank=True, help_text="MPa")
    breaking_load = models.FloatField(null=True, blank=True, help_text="kN")
    load_at_1_percent = models.FloatField(null=True, blank=True, help_text="kN")
    tensile_strength = models.FloatField(null=True, blank=True, help_text="MPa")
    yield_strength = models.FloatField(null=True, blank=True, help_text="Stress at 1 % strain, MPa.")
    proof_stress_0_1 = models.FloatField(null=True, blank=True, help_text="MPa")
    proof_stress_0_2 = models.FloatField(null=True, blank=True, help_text="MPa")
    elongation_percent = models.FloatField(null=True, blank=True)
    lay_length = models.FloatField(null=True, blank=True, help_text="mm")
    relaxation_1000h_percent = models.FloatField(null=True, blank=True)
    chemistry = models.JSONField(default=dict, blank=True, help_text="Percent by mass, by element.")
    strain = ArrayField(models.FloatField(), default=list, blank=True)
    load = ArrayField(models.FloatField(), default=list, blank=True, help_text="kN")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint("cert", Lower("pack"), condition=~Q(pack=""), name="pack_once_per_cert"),
            models.CheckConstraint(condition=positive(*PACK_RANGES), name="pack_values_positive"),
        ]

    def __str__(self) -> str:
        return self.pack or (f"of heat {self.heat}" if self.heat else "without a name")

    def values(self) -> dict[str, Any]:
        """What the cert says of the pack, without what is missing."""
        return {name: value for name in PACK_VALUES if (value := getattr(self, name))}

    def prepare(self, changed: set[str]) -> None:
        if problems := pack_problems(self.values()):
            raise InputError.of(problems)


class CertDraft(Record):
    """What was read from a PDF. It enters no statistic, and is never shared."""

    organization = models.ForeignKey(Organization, models.PROTECT, related_name="+")
    source = models.OneToOneField("SourceFile", models.PROTECT, related_name="draft")
    is_scan = models.BooleanField(default=False)
    pages = models.JSONField(default=list)
    certs = models.JSONField(default=list)
    values = models.JSONField(default=list)
    warnings = models.JSONField(default=list)
    confirmed_at = models.DateTimeField(null=True)
    mill_certs = ArrayField(models.BigIntegerField(), default=list)

    def __str__(self) -> str:
        return f"Draft {self.pk}"

    @classmethod
    def seen_by(cls, user: User) -> Q:
        return ownership(user)
