"""What must follow a change to a cert, or to the wire or specification that it rests on."""

from django.db import connection
from django.db.models import Q, QuerySet
from django.db.models.functions import Now

from fits.certificates.formulas import queue_formulas
from fits.certificates.members import follow_packs, remove_members
from fits.certificates.specifications import Library, judge
from fits.records import save_record
from materials.models import Specimen, Wire
from materials.models.certificates import MillCert, Specification
from tendonbase.notices import ConflictError, Notice, notice_dicts

_CERT_LOCKS = 416
_NEW_FORMULAS = {"wire", "kind", "nominal_area", "packs"}
_STATED = {"number", "date", "manufacturer", "grade", "nominal_diameter", "nominal_area", "relaxation_class"}
EDITED = Notice(
    "edited_since_import",
    "The cert was edited after its file was read, so its values and verdict may differ from the file's. "
    "Its history has each change.",
)


def lock_certs(organization_id: int) -> None:
    """One writer of an organization's certs at a time, until the transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", [_CERT_LOCKS, organization_id % 2**31])


def bring_up_to_date(certs: QuerySet, changed: set[str]) -> None:
    """Verdicts, the packs' specimens and the power formulas, from what is stored now. Call it holding the lock."""
    loaded = list(certs.select_related("wire").prefetch_related("packs"))
    if not loaded:
        return
    library = Library()
    verdicts: dict[str, list[int]] = {}
    for cert in loaded:
        verdicts.setdefault(judge(cert, list(cert.packs.all()), library).verdict, []).append(cert.pk)
    for verdict, ids in verdicts.items():
        MillCert.objects.filter(pk__in=ids).update(verdict=verdict, updated_at=Now())
    if changed - {"limits", "specification", "grade"}:
        follow_packs(loaded)
    if changed & _NEW_FORMULAS:
        queue_formulas(loaded)
    if "packs" in changed:
        _update_own_tests(loaded)


def _update_own_tests(certs: list[MillCert]) -> None:
    """A test that has no measured area uses its cert's."""
    tests = Specimen.objects.filter(mill_cert__in=certs, pack=None).select_for_update(no_key=True, of=["self"])
    for specimen in tests.filter(area_source__in=[Specimen.AreaSource.CERT, Specimen.AreaSource.WIRE]):
        save_record(specimen)


def mark_edited(cert: MillCert) -> None:
    """A report names the mill's file, and must not pass off other values as that file's."""
    if cert.source_id and (notice := notice_dicts([EDITED])[0]) not in cert.read_warnings:
        cert.read_warnings = [notice, *cert.read_warnings]
        MillCert.objects.filter(pk=cert.pk).update(read_warnings=cert.read_warnings)


def after_cert(cert: MillCert, changed: set[str]) -> None:
    lock_certs(cert.organization_id)
    if changed & _STATED:
        mark_edited(cert)
    if "wire" in changed and (test := cert.specimens.filter(pack=None).first()):
        detail = f"Specimen {test.pk} names this cert and is of the old wire. Clear its `mill_cert` first."
        raise ConflictError("in_use", detail, "wire")
    bring_up_to_date(MillCert.objects.filter(pk=cert.pk), changed)


def after_wire(wire: Wire, changed: set[str]) -> None:
    lock_certs(wire.organization_id)
    for cert in wire.certs.filter(synthetic=False) if wire.synthetic else ():
        save_record(cert)
    bring_up_to_date(wire.certs.all(), changed)


def after_specification(specification: Specification, changed: set[str]) -> None:
    organization, name = specification.organization_id, specification.name
    lock_certs(organization)
    if "name" in changed:
        old = specification.history.latest().prev_record.name
        for model in (Wire, MillCert):
            for record in model.objects.filter(organization=organization, specification=old):
                record.specification = name
                save_record(record)
    named = Q(specification=name) | Q(specification="", wire__specification=name)
    bring_up_to_date(MillCert.objects.filter(named, organization=organization), {"limits"})


def before_deleting_specification(specification: Specification) -> None:
    lock_certs(specification.organization_id)
    for model in (Wire, MillCert):
        users = model.objects.filter(organization=specification.organization_id, specification=specification.name)
        if record := users.first():
            detail = f"The {model._meta.verbose_name} {record.pk} names this specification. Change that first."
            raise ConflictError("in_use", detail)


def before_deleting_cert(cert: MillCert) -> None:
    lock_certs(cert.organization_id)
    remove_members(list(cert.packs.all()))
