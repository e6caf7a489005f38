"""One piece of steel, and the circumstances of its test."""

from typing import Any

from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from materials.models.base import OwnedRecord, index_where_known, positive
from materials.models.certificates import MillCert, Pack
from materials.models.steel import Wire
from materials.properties import PROPERTIES
from tendonbase.notices import ConflictError, InputError
from tendonbase.units import INCH, POUND, in_both_systems

STEEL_DENSITY = 0.2836 * POUND / INCH**3  # g/mm³, as Chen (2016) takes it
PLAUSIBLE_AREA = (0.5, 10_000.0)


def area_by_weighing(mass: float, length: float) -> float:
    """Mean area in mm² of a piece weighed in g and measured in mm."""
    return mass / (length * STEEL_DENSITY)


def settle_exclusion(record: Any, changed: set[str]) -> None:
    """`excluded` and `exclusion_reason` go together."""
    if record.excluded and not record.exclusion_reason:
        raise InputError("required", f"Say why the {record._meta.verbose_name} is excluded.", "exclusion_reason")
    if not record.excluded and record.exclusion_reason:
        if "exclusion_reason" in changed:
            raise InputError("not_excluded", "A reason was given: set `excluded` as well.", "excluded")
        record.exclusion_reason = ""


class Specimen(OwnedRecord):
    class TestedBy(models.TextChoices):
        MILL = "mill"
        PRODUCER = "producer"
        OTHER = "other"

    class Fracture(models.TextChoices):
        IN_GAUGE = "gauge"
        OUTSIDE_GAUGE = "outside_gauge"
        IN_GRIP = "grip"
        STOPPED = "none", "None: the test was stopped"

    class AreaBasis(models.TextChoices):
        MEASURED = "measured"
        CERT = "cert"
        NOMINAL = "nominal"

    class AreaSource(models.TextChoices):
        GIVEN = "given"
        FILE = "file"
        WEIGHED = "weighed"
        CERT = "cert"
        WIRE = "wire"

    INVALID_FRACTURES = (Fracture.OUTSIDE_GAUGE, Fracture.IN_GRIP, Fracture.STOPPED)
    # A pack's specimen takes all but these from its cert.
    NOT_FROM_CERT = frozenset({"excluded", "exclusion_reason", "notes", "grip", "fracture_location", "gauge_length"})
    described_by = ("wire",)

    wire = models.ForeignKey(Wire, models.PROTECT, related_name="specimens")
    label = models.CharField(max_length=200)
    heat = models.CharField(max_length=100, blank=True, db_index=True)
    mill_cert = models.ForeignKey(MillCert, models.PROTECT, null=True, blank=True, related_name="specimens")
    pack = models.OneToOneField(
        Pack, models.PROTECT, null=True, editable=False, help_text="Set if this is the mill's own test of that pack."
    )
    laboratory = models.CharField(max_length=200, blank=True)
    tested_by = models.CharField(max_length=10, choices=TestedBy, default=TestedBy.PRODUCER)
    test_date = models.DateField(null=True, blank=True)
    grip = models.CharField(max_length=100, blank=True)
    fracture_location = models.CharField(max_length=20, choices=Fracture, blank=True)

    area = models.FloatField(null=True, blank=True, help_text="mm²")
    area_basis = models.CharField(max_length=10, choices=AreaBasis, blank=True)
    area_source = models.CharField(max_length=10, choices=AreaSource, blank=True, editable=False)
    mass = models.FloatField(null=True, blank=True, help_text="g")
    length = models.FloatField(null=True, blank=True, help_text="Length of the piece that was weighed, mm.")
    gauge_length = models.FloatField(null=True, blank=True, help_text="mm")

    reported_modulus = models.FloatField(null=True, blank=True, help_text="MPa")
    reported_yield_strength = models.FloatField(null=True, blank=True, help_text="MPa")
    reported_stress_at_1_percent = models.FloatField(null=True, blank=True, help_text="MPa")
    reported_stress_at_1_5_percent = models.FloatField(null=True, blank=True, help_text="MPa")
    reported_stress_at_4_percent = models.FloatField(null=True, blank=True, help_text="MPa")
    reported_proof_stress_0_1 = models.FloatField(null=True, blank=True, help_text="MPa")
    reported_proof_stress_0_2 = models.FloatField(null=True, blank=True, help_text="MPa")
    reported_tensile_strength = models.FloatField(null=True, blank=True, help_text="MPa")
    reported_strain_at_max_load = models.FloatField(null=True, blank=True, help_text="A ratio.")
    reported_elongation = models.FloatField(null=True, blank=True, help_text="A ratio.")

    curve = models.OneToOneField(
        "Curve",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The curve that counts for this specimen: the newest, unless another is chosen.",
    )
    excluded = models.BooleanField(default=False)
    exclusion_reason = models.CharField(max_length=500, blank=True)
    synthetic = models.BooleanField(default=False)
    notes = models.TextField(blank=True)
    history = HistoricalRecords()

    class Meta:
        indexes = [index_where_known(f"reported_{name}", f"reported_{name}") for name in PROPERTIES]
        constraints = [
            models.CheckConstraint(
                condition=positive("area", "mass", "length", "gauge_length"),
                name="specimen_sizes_positive",
                violation_error_message="Area, mass and lengths must be above zero.",
            ),
            models.CheckConstraint(
                condition=Q(excluded=False) | ~Q(exclusion_reason=""),
                name="specimen_exclusion_has_reason",
                violation_error_message="An excluded specimen needs a reason.",
            ),
        ]

    def __str__(self) -> str:
        return self.label

    @property
    def reported(self) -> dict[str, float]:
        values = {name: getattr(self, f"reported_{name}") for name in PROPERTIES}
        return {name: value for name, value in values.items() if value is not None}

    @property
    def fracture_is_valid(self) -> bool:
        return self.fracture_location not in self.INVALID_FRACTURES

    def prepare(self, changed: set[str]) -> None:
        if self.pack_id:
            self._check_agrees_with_cert(changed)
            settle_exclusion(self, changed)
            return
        self.synthetic = self.synthetic or self.wire.synthetic
        self._settle_cert(changed)
        self._settle_area(changed)
        settle_exclusion(self, changed)
        self.check_reported(changed)
        if "curve" in changed and self.curve and self.curve.specimen_id != self.pk:
            raise InputError("foreign_curve", f"Curve {self.curve_id} belongs to another specimen.", "curve")

    def _check_agrees_with_cert(self, changed: set[str]) -> None:
        if fixed := sorted(changed - self.NOT_FROM_CERT - {"updated_at"}):
            detail = (
                f"This specimen is a pack of mill cert {self.mill_cert_id}, and follows it. Edit the cert instead; "
                "for a test of your own, make another specimen with that `mill_cert`."
            )
            raise ConflictError("follows_cert", detail, fixed[0].replace("reported_", "reported."))

    def _settle_cert(self, changed: set[str]) -> None:
        if not changed & {"mill_cert", "wire"} or self.mill_cert is None:
            return
        if self.mill_cert.wire_id != self.wire_id:
            detail = f"Mill cert {self.mill_cert_id} is of wire {self.mill_cert.wire_id}, not of this specimen's."
            raise InputError("mismatch", detail, "mill_cert")
        self.synthetic = self.synthetic or self.mill_cert.synthetic
        if not self.heat and len(heats := set(self.mill_cert.packs.values_list("heat", flat=True))) == 1:
            self.heat = heats.pop()

    def take_unmeasured_area(self) -> None:
        """For want of a measured area: the cert's, else the wire's nominal one."""
        if area := self.mill_cert and self.mill_cert.area_of_heat(self.heat):
            self.area, self.area_source, self.area_basis = area, self.AreaSource.CERT, self.AreaBasis.CERT
        else:
            self.area, self.area_source = self.wire.nominal_area, self.AreaSource.WIRE
            self.area_basis = self.AreaBasis.NOMINAL

    def _settle_area(self, changed: set[str]) -> None:
        """An area that was stated stands. One that was derived follows what it was derived from."""
        if "area" in changed and "area_source" not in changed:
            self.area_source = self.AreaSource.GIVEN
            if "area_basis" not in changed:
                self.area_basis = self.AreaBasis.MEASURED
        stated = self.area is not None and self.area_source in (self.AreaSource.GIVEN, self.AreaSource.FILE)
        if not stated and self.mass and self.length:
            self.area = area_by_weighing(self.mass, self.length)
            self.area_source, self.area_basis = self.AreaSource.WEIGHED, self.AreaBasis.MEASURED
            if not PLAUSIBLE_AREA[0] <= self.area <= PLAUSIBLE_AREA[1]:
                area = in_both_systems(self.area, "area")
                raise InputError("implausible", f"Mass and length give an area of {area}. Check their units.", "mass")
        elif self.area_source in (self.AreaSource.CERT, self.AreaSource.WIRE):
            self.take_unmeasured_area()
        if self.area is None:
            self.area_source = self.area_basis = ""
        elif not self.area_basis:
            self.area_basis = self.AreaBasis.MEASURED

    def check_reported(self, changed: set[str]) -> None:
        strength = self.reported_tensile_strength
        for name, value in self.reported.items():
            is_stress = PROPERTIES[name].dimension == "stress" and name != "modulus"
            edited = changed & {f"reported_{name}", "reported_tensile_strength"}
            if is_stress and edited and strength and value > strength:
                raise InputError(
                    "above_strength",
                    f"{PROPERTIES[name].label}, {in_both_systems(value, 'stress')}, is above the tensile strength, "
                    f"{in_both_systems(strength, 'stress')}.",
                    f"reported.{name}",
                )
