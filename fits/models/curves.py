"""What is derived from one curve: its properties and its fits."""

from django.db import models
from django.db.models import Case, Prefetch, Q, When

from fits.models.analyses import Analysis
from fits.models.jobs import Job
from materials.models import Curve, Specimen, User
from materials.models.base import OwnedRecord, Record, index_where_known, ownership, visibility
from materials.properties import PROPERTIES


class Reduction(Job, Record):
    """A curve turned into properties under one set of inputs. New inputs make a new row."""

    runner = "fits.reducing.run_reduction"
    result_fields = (*PROPERTIES, "max_stress", "toe_shift", "inferred_from", "modulus_window", "trustworthy")
    result_fields += ("points", "grid")
    batch = 25
    owner_path = "curve__specimen__"

    curve = models.ForeignKey(Curve, models.PROTECT, related_name="reductions")
    current_of = models.OneToOneField(
        Curve, models.PROTECT, null=True, related_name="reduction", help_text="Null once a newer one replaces it."
    )
    inputs = models.JSONField()

    modulus = models.FloatField(null=True)
    yield_strength = models.FloatField(null=True)
    stress_at_1_percent = models.FloatField(null=True)
    stress_at_1_5_percent = models.FloatField(null=True)
    stress_at_4_percent = models.FloatField(null=True)
    proof_stress_0_1 = models.FloatField(null=True)
    proof_stress_0_2 = models.FloatField(null=True)
    tensile_strength = models.FloatField(null=True)
    strain_at_max_load = models.FloatField(null=True)
    elongation = models.FloatField(null=True)

    max_stress = models.FloatField(null=True)
    toe_shift = models.FloatField(null=True)
    inferred_from = models.FloatField(null=True)
    modulus_window = models.JSONField(null=True)
    trustworthy = models.BooleanField(null=True, help_text="False keeps it out of populations by default.")
    points = models.BinaryField(null=True, help_text="The corrected curve: strain, then stress.")
    grid = models.BinaryField(null=True, help_text="Stress on the common strain grid, in single precision.")

    class Meta(Job.Meta):
        indexes = [*Job.Meta.indexes, *(index_where_known(name, f"curve_{name}") for name in PROPERTIES)]

    def __str__(self) -> str:
        return f"Reduction {self.pk} of curve {self.curve_id}"

    @classmethod
    def for_worker(cls) -> models.QuerySet:
        """Each curve has `few_points`: its points, unless they are too many to hold a batch of."""
        few = Case(When(point_count__lte=20_000, then="points"), output_field=models.BinaryField())
        curves = Curve.objects.only("specimen", "load_kind", "deformation_kind").annotate(few_points=few)
        # Not joined: while a first import outruns the tables' statistics, a join is planned as nested scans.
        return cls.objects.prefetch_related(
            Prefetch("curve", curves),
            Prefetch("curve__specimen", Specimen.objects.only("organization")),
        )


class Fit(Job, OwnedRecord):
    """One model fitted by one method, to a stored curve or to the mean curve of an analysis."""

    runner = "fits.fitting.run_fit"
    result_fields = ("constants", "max_error_percent", "quality")

    curve = models.ForeignKey(Curve, models.PROTECT, null=True, related_name="fits")
    reduction = models.ForeignKey(Reduction, models.PROTECT, null=True, related_name="fits")
    mean_curve = models.ForeignKey("Analysis", models.PROTECT, null=True, related_name="fits")
    automatic = models.BooleanField(default=False, help_text="One of the three that every curve gets.")
    model = models.CharField(max_length=40)
    method = models.CharField(max_length=20)
    options = models.JSONField(default=dict, blank=True)

    constants = models.JSONField(null=True)
    max_error_percent = models.FloatField(null=True)
    quality = models.JSONField(default=dict, blank=True)

    STALE = Q(reduction__isnull=False, reduction__current_of__isnull=True) | Q(mean_curve__stale=True)

    class Meta(Job.Meta):
        constraints = [
            models.UniqueConstraint(
                fields=["reduction", "model", "method"], condition=Q(automatic=True), name="one_set_of_fits"
            ),
            models.CheckConstraint(
                condition=Q(reduction__isnull=False) ^ Q(mean_curve__isnull=False), name="fit_has_one_subject"
            ),
        ]

    def __str__(self) -> str:
        return f"Fit {self.pk}: {self.model} by {self.method}"

    @classmethod
    def seen_by(cls, user: User) -> Q:
        """The automatic fits go wherever their curve goes. A requested one is its requester's.

        Unless it is shared, a fit of the site admin's mean curve is kept from their colleagues as that curve is.
        """
        means = Analysis.objects.filter(ownership(user), kind="mean_curve", requested_by__is_superuser=True)
        withheld = Q(mean_curve__in=means.exclude(Analysis.seen_by(user)), shared=False) & ownership(user)
        return (visibility(user) & ~withheld) | (Q(automatic=True) & visibility(user, "curve__specimen__"))

    @property
    def source(self) -> Reduction | Analysis:
        source = self.reduction or self.mean_curve
        assert source
        return source

    @property
    def stale(self) -> bool:
        if self.reduction:
            return self.reduction.current_of_id is None
        return bool(self.mean_curve and self.mean_curve.stale)
