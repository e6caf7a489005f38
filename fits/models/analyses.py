"""A stored result that rests on many records: a bound, a regression, an extrapolation."""

from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models
from django.db.models import Q

from fits.models.jobs import Job, Status
from materials.models import Specimen, User
from materials.models.base import OwnedRecord, visibility
from tendonbase.celery import LONG


class Analysis(Job, OwnedRecord):
    runner = "fits.analyses.run_analysis"
    result_fields = ("result", "member_details", "specimen_ids", "basis", "roster", "gives_members_away")
    queue = LONG
    time_limit_s = 1800

    kind = models.CharField(max_length=40, db_index=True)
    name = models.CharField(max_length=200, blank=True)
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    settings = models.JSONField()

    result = models.JSONField(null=True, help_text="Says nothing of any one member, so it can be shared.")
    member_details = models.JSONField(null=True, help_text="Shown only to those who may see every member.")
    specimen_ids = ArrayField(models.BigIntegerField(), default=list)
    basis = models.JSONField(null=True, help_text="The state of the inputs that the result was computed from.")
    roster = models.JSONField(null=True, help_text="Specimen ids by the population they served or why they did not.")
    gives_members_away = models.BooleanField(default=False, help_text="So few members that a mean betrays them.")
    checked_at = models.DateTimeField(null=True, blank=True, help_text="When the sweeper last compared the basis.")
    stale = models.BooleanField(default=False)
    rerun_of = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta(Job.Meta):
        verbose_name_plural = "analyses"
        indexes = [*Job.Meta.indexes, GinIndex(fields=["specimen_ids"], name="analysis_members")]

    def __str__(self) -> str:
        return self.name or f"{self.kind.replace('_', ' ').capitalize()} {self.pk}"

    @classmethod
    def seen_by(cls, user: User) -> Q:
        """Two kinds of result are seen only by their requester and by those who may see every member.

        One gives its members away. The other is the site admin's, until it is shared: its members may be any
        organization's, and nobody has chosen to show them to the admin's colleagues.
        """
        is_member = models.Func(
            "pk",
            models.OuterRef("specimen_ids"),
            template="%(expressions)s)",
            arg_joiner=" = ANY(",
            output_field=models.BooleanField(),
        )
        hidden = Specimen.objects.filter(is_member).exclude(Specimen.seen_by(user))
        meant_for_user = Q(requested_by__is_superuser=False) | Q(shared=True)
        meant_for_user |= Q(shared_with__contains=[user.organization_id])
        harmless = Q(gives_members_away=False) & meant_for_user
        sees_every_member = Q(status=Status.DONE) & ~Q(models.Exists(hidden))
        return visibility(user) & (harmless | Q(requested_by=user) | sees_every_member)

    def members(self) -> models.QuerySet:
        stored = Analysis.objects.filter(pk=self.pk).values_list(models.Func("specimen_ids", function="unnest"))
        return Specimen.objects.filter(pk__in=stored)

    def discloses_members_to(self, user: User) -> bool:
        return user.is_superuser or not self.members().exclude(Specimen.seen_by(user)).exists()
