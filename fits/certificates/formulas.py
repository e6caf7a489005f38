"""Power-formula constants for each pack of a cert, by Mattock's procedure."""

from fits.jobs import enqueue
from fits.methods.certificates import constants_from_pack
from fits.models.certificates import CertFormulas
from materials.models.certificates import MillCert

VERSION = "mattock-from-cert/1"


def queue_formulas(certs: list[MillCert]) -> None:
    """A new row for each cert, so that a worker still busy with the old values has nowhere to store them."""
    CertFormulas.objects.filter(cert__in=certs).delete()
    enqueue(CertFormulas.objects.bulk_create(CertFormulas(cert_id=cert.pk) for cert in certs))


def run_formulas(job: CertFormulas) -> None:
    job.method_version = VERSION
    for cert in MillCert.objects.filter(pk=job.cert_id).select_related("wire"):
        for pack in cert.packs.all():
            found = constants_from_pack(pack.values(), kind=cert.wire.kind, nominal_area=cert.product("nominal_area"))
            job.packs[str(pack.pk)] = {
                "constants": found.curve.constants if found.curve else None,
                "assumptions": list(found.assumptions),
                "error": found.reason or "",
            }
