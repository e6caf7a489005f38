"""Every write to a record comes through here, so that the results built on it never go out of date unmarked."""

from typing import Any

from django.db import transaction
from django.db.models import ProtectedError, QuerySet
from django.db.models.functions import Now
from django.utils.module_loading import import_string

from fits.analyses import mark_stale
from fits.models import Analysis
from fits.reducing import queue_reductions
from materials import uploads
from materials.editing import store
from materials.models import Curve, Specimen, Wire
from materials.models.base import Record
from tendonbase.notices import ConflictError

# Edits to these change no number.
COSMETIC = {"label", "name", "notes", "shared", "shared_with", "exclusion_reason", "updated_at"}
# What follows any other edit of a record: a function of the record and the names of its changed fields.
FOLLOW_UPS = {
    "Wire": "fits.records.after_wire",
    "Specimen": "fits.records.after_specimen",
    "Curve": "fits.records.after_curve",
    "RelaxationTest": "fits.relaxation.after_test",
}


@transaction.atomic
def save_record(record: Record) -> None:
    adding = record._state.adding
    changed = store(record)
    if not adding and changed - COSMETIC and (follow_up := FOLLOW_UPS.get(type(record).__name__)):
        import_string(follow_up)(record, changed)


@transaction.atomic
def delete_record(record: Record) -> None:
    name = record._meta.verbose_name
    if isinstance(record, Specimen) and Analysis.objects.filter(specimen_ids__contains=[record.pk]).exists():
        raise ConflictError("in_use", "A stored result rests on this specimen. Exclude it with a reason instead.")
    try:
        record.delete()
    except ProtectedError as error:
        kinds = " and ".join(sorted({str(row._meta.verbose_name_plural) for row in error.protected_objects}))
        advice = " Exclude the specimen with a reason instead." if isinstance(record, Specimen | Curve) else ""
        raise ConflictError("in_use", f"Stored {kinds} rest on this {name}.{advice}") from error


@transaction.atomic
def upload_file(
    *, upload: uploads.Upload, name: str, content: bytes, queue: str | None = None
) -> tuple[list[Curve], bool]:
    curves, created = uploads.store_file(upload=upload, name=name, content=content)
    if created and upload.specimen:
        refresh(Specimen.objects.filter(pk=upload.specimen.pk))
    elif created:
        queue_reductions(Curve.objects.filter(pk__in=[curve.pk for curve in curves]), queue)
    return curves, created


@transaction.atomic
def upload_points(*, specimen: Specimen, **points: Any) -> tuple[list[Curve], bool]:
    curves, created = uploads.store_points(specimen=specimen, **points)
    if created:
        refresh(Specimen.objects.filter(pk=specimen.pk))
    return curves, created


def refresh(specimens: QuerySet) -> None:
    """Refit the specimens' curves where their inputs have changed, and mark the results that include them."""
    queue_reductions(Curve.objects.filter(specimen__in=specimens))
    mark_stale(list(specimens.values_list("pk", flat=True)))


def after_specimen(specimen: Specimen, changed: set[str]) -> None:
    for curve in specimen.curves.defer("points"):
        curve.check_geometry(specimen.area, specimen.gauge_length)
    refresh(Specimen.objects.filter(pk=specimen.pk))


def after_wire(wire: Wire, changed: set[str]) -> None:
    if "synthetic" in changed and wire.synthetic:
        followers = wire.specimens.filter(synthetic=False)
    else:
        followers = wire.specimens.none()
    if "nominal_area" in changed:
        followers |= wire.specimens.filter(area_source=Specimen.AreaSource.WIRE)
    for specimen in followers.select_for_update(no_key=True):
        save_record(specimen)
    wire.specimens.update(updated_at=Now())
    refresh(wire.specimens.all())


def after_curve(curve: Curve, changed: set[str]) -> None:
    refresh(Specimen.objects.filter(pk=curve.specimen_id))
