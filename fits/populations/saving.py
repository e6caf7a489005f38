"""Deleting a saved population."""

from django.db.models import Q

from fits.models import Analysis
from fits.models.populations import Population
from fits.records import delete_record
from tendonbase.notices import ConflictError


def delete_population(population: Population) -> None:
    uses = [(f"settings__{side}__saved", population.pk) for side in ("population", "first", "second")]
    if Analysis.objects.filter(Q(*uses, _connector=Q.OR)).exists():
        raise ConflictError("in_use", "Stored results rest on this population. Delete them first.")
    delete_record(population)
