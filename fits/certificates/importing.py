"""Certs from files. A table or EN 10168 JSON is stored at once; a PDF becomes a draft to confirm."""

from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.utils import timezone

from fits.certificates.intake import Incoming, Intake, take_in
from fits.certificates.upkeep import lock_certs
from materials.files import keep_file
from materials.models import Wire
from materials.models.certificates import CertDraft, MillCert
from materials.readers.cells import quoted
from materials.readers.certs import CertOptions, CertReading, PdfDraft, read_certs, read_pdf_draft
from materials.readers.certs.ranges import PRODUCT_RANGES
from tendonbase.notices import ConflictError, InputError, Notice, Problem, notice_dicts

MAX_NAME = 100
_CLASSES = {True: Wire.RelaxationClass.LOW, False: Wire.RelaxationClass.STRESS_RELIEVED, None: ""}


def import_certs(
    *, organization_id: int, name: str, content: bytes, options: CertOptions, given: dict[str, Any]
) -> tuple[Intake, list[CertReading]]:
    """`given` is fields for every cert of the file. A `date` is for those that have none."""
    readings = read_certs(content, name, options)
    incoming = [_incoming(reading, given, options) for reading in readings]
    _check_names(readings)
    with transaction.atomic():
        lock_certs(organization_id)
        source = keep_file(organization_id=organization_id, name=name, content=content)
        return take_in(organization_id=organization_id, incoming=incoming, source=source), readings


def _incoming(reading: CertReading, given: dict[str, Any], options: CertOptions) -> Incoming:
    fields = {name: getattr(reading, name) for name in ("number", *PRODUCT_RANGES)}
    fields |= {"relaxation_class": _CLASSES[reading.low_relaxation], **given, "date": reading.date or given.get("date")}
    warnings = list(reading.warnings)
    for name, value in (("number", options.number), ("date", given.get("date"))):
        if value and value != fields[name]:
            detail = f"The file has its own {name}, {quoted(str(fields[name]))}, so the one given was not used."
            warnings.append(Notice("option_unused", detail))
    packs = []
    for pack in reading.packs:
        values = {name: list(value) if isinstance(value, tuple) else value for name, value in pack.values().items()}
        packs.append(values | {"unit_system": pack.unit_system or reading.unit_system})
    words = (reading.wire or "", reading.manufacturer or "", reading.specification or "")
    return Incoming(fields, packs, None, *words, warnings)


def _check_names(readings: list[CertReading]) -> None:
    names: list[tuple[Any, str]] = [(cert, "number") for cert in readings]
    names += [(pack, name) for cert in readings for pack in cert.packs for name in ("pack", "heat")]
    problems = [
        Problem("too_long", f"{record.sources[name].place.label}: the {name} is over {MAX_NAME} characters.", "file")
        for record, name in names
        if len(getattr(record, name) or "") > MAX_NAME
    ]
    if problems:
        raise InputError.of(problems[:100])


def import_pdf(
    *, organization_id: int, name: str, content: bytes, options: CertOptions, given: dict[str, Any]
) -> tuple[CertDraft, bool]:
    """The file's draft, and whether it is new. One that is still unconfirmed is read again with these options."""
    read = read_pdf_draft(content, options)
    with transaction.atomic():
        lock_certs(organization_id)
        source = keep_file(organization_id=organization_id, name=name, content=content)
        draft, new = CertDraft.objects.get_or_create(organization_id=organization_id, source=source)
        if not MillCert.objects.filter(pk__in=draft.mill_certs).exists():
            _fill(draft, read, given, options)
            draft.save()
        return draft, new


def _fill(draft: CertDraft, read: PdfDraft, given: dict[str, Any], options: CertOptions) -> None:
    draft.certs = []
    for reading in read.certs or [CertReading(number=options.number)]:
        incoming = _incoming(reading, given, options)
        words = {name: getattr(incoming, name) for name in ("product", "manufacturer_name", "specification_name")}
        fields = {name: _plain(value) for name, value in incoming.fields.items()}
        draft.certs.append({**fields, **words, "packs": incoming.packs})
    draft.is_scan, draft.pages, draft.warnings = read.is_scan, list(read.pages), notice_dicts(read.warnings)
    draft.values = [asdict(value) | {"value": _plain(value.value)} for value in read.values]
    draft.confirmed_at, draft.mill_certs = None, []


def _plain(value: Any) -> Any:
    """A record as its id, and a date as text."""
    return value.isoformat() if hasattr(value, "isoformat") else getattr(value, "pk", value)


@transaction.atomic
def confirm_draft(*, draft: CertDraft, incoming: list[Incoming]) -> Intake:
    """Store the certs as the user corrected them, with the PDF as their file."""
    given = Wire.objects.filter(pk=draft.certs[0].get("wire")).first()
    for cert in incoming:
        cert.fields.setdefault("wire", given)
    intake = take_in(organization_id=draft.organization_id, incoming=incoming, source=draft.source)
    # The PDF may hold certs that were not confirmed, and those are shared with nobody.
    draft.source.certs.filter(certs_in_source__lt=len(draft.certs)).update(certs_in_source=len(draft.certs))
    draft.confirmed_at, draft.mill_certs = timezone.now(), sorted({cert.pk for cert in intake.certs})
    draft.save()
    return intake


@transaction.atomic
def discard_draft(draft: CertDraft) -> None:
    lock_certs(draft.organization_id)
    if MillCert.objects.filter(packs__source=draft.source_id).exists() or draft.source.certs.exists():
        raise ConflictError("in_use", "The draft was confirmed, and shows where its certs' values came from.")
    draft.delete()
    draft.source.delete()
