"""The records that `--demo` loads, in an organization of their own."""

from django.db import transaction

from fits import jobs
from fits.demo.relaxation import load_relaxation_tests
from fits.demo.strands import load_synthetic_strands
from fits.demo.tie_wires import load_tie_wires
from fits.models import Reduction
from materials.models import Organization

DEMO = "Demonstration data"


def load_demo() -> None:
    with transaction.atomic():
        organization, new = Organization.objects.get_or_create(name=DEMO)
        if new:
            load_tie_wires(organization)
            load_synthetic_strands(organization)
            load_relaxation_tests(organization)
    # Here and now, so that the demonstration is complete when the service first answers.
    waiting = Reduction.objects.filter(curve__specimen__organization=organization, status="queued")
    for job_id in waiting.values_list("pk", flat=True):
        jobs.run(Reduction, job_id)
