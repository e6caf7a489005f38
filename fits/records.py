"""Every write to a record comes through here, so that the results built on it never go out of date unmarked."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import F, ProtectedError, Q, QuerySet
from django.db.models.functions import Now
from django.utils.module_loading import import_string

from fits.analyses import mark_stale
from fits.models import Analysis
from fits.models.populations import Population
from fits.reducing import queue_reductions, start_reductions
from materials import planning, uploads
from materials.editing import store
from materials.models import Curve, Manufacturer, Specimen, Wire
from materials.models.base import Record
from materials.models.certificates import MillCert, Specification
from materials.models.relaxation import RelaxationTest
from tendonbase.notices import ConflictError

# Edits to these change no number.
COSMETIC = {"label", "name", "notes", "shared", "shared_with", "exclusion_reason", "updated_at"}
# What each kind of record needs done, and when. Dotted paths, because those functions save records themselves.
BEFORE_SAVING = {
    Wire: "fits.certificates.specifications.check_name",
    MillCert: "fits.certificates.specifications.check_name",
    Specification: "fits.certificates.specifications.check_specification",
}
# These also get the names of the changed fields. A correction is an edit that is not merely cosmetic.
AFTER_EDIT = {
    Manufacturer: "fits.records.after_manufacturer",
    MillCert: "fits.certificates.upkeep.after_cert",
    Specification: "fits.certificates.upkeep.after_specification",
}
AFTER_CORRECTION = {
    Wire: "fits.records.after_wire",
    Specimen: "fits.records.after_specimen",
    Curve: "fits.records.after_curve",
    RelaxationTest: "fits.relaxation.after_test",
}
BEFORE_DELETING = {
    Specimen: "fits.records.before_deleting_specimen",
    MillCert: "fits.certificates.upkeep.before_deleting_cert",
    Specification: "fits.certificates.upkeep.before_deleting_specification",
    RelaxationTest: "fits.relaxation.before_deleting_test",
    Population: "fits.records.before_deleting_population",
}


def _call(hooks: dict[Any, str], record: Record, *arguments: Any) -> None:
    if path := hooks.get(type(record)):
        import_string(path)(record, *arguments)


@transaction.atomic
def save_record(record: Record) -> None:
    adding = record._state.adding
    _call(BEFORE_SAVING, record)
    changed = store(record)
    if changed and not adding:
        _call(AFTER_EDIT, record, changed)
        if changed - COSMETIC:
            _call(AFTER_CORRECTION, record, changed)


@transaction.atomic
def delete_record(record: Record) -> None:
    advice = " Exclude the specimen with a reason instead." if isinstance(record, Specimen | Curve) else ""
    with protected_as_conflict(str(record._meta.verbose_name), advice):
        _call(BEFORE_DELETING, record)
        record.delete()


@contextmanager
def protected_as_conflict(name: str, advice: str = "") -> Iterator[None]:
    try:
        yield
    except ProtectedError as error:
        kinds = " and ".join(sorted({str(row._meta.verbose_name_plural) for row in error.protected_objects}))
        raise ConflictError("in_use", f"Stored {kinds} rest on this {name}.{advice}") from error


@transaction.atomic
def upload_file(*, upload: planning.Upload, name: str, content: bytes) -> tuple[list[Curve], bool]:
    curves, created = uploads.store_file(upload=upload, name=name, content=content)
    if created and upload.specimen:
        refresh(Specimen.objects.filter(pk=upload.specimen.pk))
    elif created:
        start_reductions(curves)
    return curves, created


@transaction.atomic
def upload_points(*, specimen: Specimen, **points: Any) -> tuple[list[Curve], bool]:
    curves, created = uploads.store_points(specimen=specimen, **points)
    if created:
        refresh(Specimen.objects.filter(pk=specimen.pk))
    return curves, created


def refresh(specimens: QuerySet) -> None:
    """Refit the specimens' curves where their inputs have changed, and mark the results that include them."""
    # A pack's earlier points are kept as they were: the pack may no longer have an area for them.
    curves = Curve.objects.filter(Q(specimen__pack=None) | Q(specimen__curve=F("pk")), specimen__in=specimens)
    queue_reductions(curves)
    mark_stale(list(specimens.values_list("pk", flat=True)))


def after_specimen(specimen: Specimen, changed: set[str]) -> None:
    for curve in () if specimen.pack_id else specimen.curves.defer("points"):
        curve.check_geometry(specimen.area, specimen.gauge_length)
    refresh(Specimen.objects.filter(pk=specimen.pk))


def after_manufacturer(manufacturer: Manufacturer, changed: set[str]) -> None:
    """Its wires show its name, and their stamps tell the sweeper to check the results again."""
    if "name" in changed:
        manufacturer.wires.update(updated_at=Now())


def after_wire(wire: Wire, changed: set[str]) -> None:
    import_string("fits.certificates.upkeep.after_wire")(wire, changed)
    if "synthetic" in changed and wire.synthetic:
        followers = wire.specimens.filter(synthetic=False)
    else:
        followers = wire.specimens.none()
    if "nominal_area" in changed:
        followers |= wire.specimens.filter(area_source=Specimen.AreaSource.WIRE)
    for specimen in followers.filter(pack=None).select_for_update(no_key=True):
        save_record(specimen)
    wire.specimens.update(updated_at=Now())
    refresh(wire.specimens.all())


def after_curve(curve: Curve, changed: set[str]) -> None:
    refresh(Specimen.objects.filter(pk=curve.specimen_id))


def before_deleting_specimen(specimen: Specimen) -> None:
    if specimen.pack_id:
        detail = f"This specimen is a pack of mill cert {specimen.mill_cert_id}. Exclude it, or delete the pack."
        raise ConflictError("follows_cert", detail)
    if Analysis.objects.filter(specimen_ids__contains=[specimen.pk]).exists():
        raise ConflictError("in_use", "A stored result rests on this specimen. Exclude it with a reason instead.")


def before_deleting_population(population: Population) -> None:
    uses = [(f"settings__{side}__saved", population.pk) for side in ("population", "first", "second")]
    if Analysis.objects.filter(Q(*uses, _connector=Q.OR)).exists():
        raise ConflictError("in_use", "Stored results rest on this population. Delete them first.")
