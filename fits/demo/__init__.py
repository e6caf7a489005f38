"""The records that `--demo` loads, in an organization of their own."""

from django.db import transaction

from fits import jobs
from fits.demo.certificates import load_synthetic_certs
from fits.demo.relaxation import load_relaxation_tests
from fits.demo.strands import load_synthetic_strands
from fits.demo.tie_wires import load_tie_wires
from fits.models import Reduction
from fits.models.certificates import CertFormulas
from materials.models import Organization

DEMO = "Demonstration data"


def load_demo() -> None:
    with transaction.atomic():
        organization, new = Organization.objects.get_or_create(name=DEMO)
        if new:
            load_tie_wires(organization)
            load_synthetic_strands(organization)
            load_synthetic_certs(organization)
            load_relaxation_tests(organization)
    # Here and now, so that the demonstration is complete when the service first answers.
    owned = (
        Reduction.objects.filter(curve__specimen__organization=organization),
        CertFormulas.objects.filter(cert__organization=organization),
    )
    for rows in owned:
        jobs.run(rows.model, *rows.filter(status="queued").values_list("pk", flat=True))
