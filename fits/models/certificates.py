"""What a worker derives from a mill cert."""

from django.db import models

from fits.models.jobs import Job
from materials.models.base import Record
from materials.models.certificates import MillCert


class CertFormulas(Job, Record):
    """The power formula of each of a cert's packs. An edit of the cert replaces the row."""

    runner = "fits.certificates.formulas.run_formulas"
    result_fields = ("packs",)
    owner_path = "cert__"

    cert = models.OneToOneField(MillCert, models.CASCADE, related_name="formulas")
    packs = models.JSONField(default=dict, help_text="By the pack's id.")

    class Meta(Job.Meta):
        verbose_name_plural = "cert formulas"

    def __str__(self) -> str:
        return f"Power formulas of cert {self.cert_id}"
