"""A zip of test files becomes curves. One bad file is reported and stops no other."""

import logging
from dataclasses import asdict, replace

from django.db import transaction
from django.db.models.functions import Now

from fits.jobs import enqueue
from fits.models.imports import CurveImport, ImportedFile
from fits.reducing import start_reductions
from materials.bulk import insert
from materials.editing import acting_as
from materials.files import keep_file
from materials.models import User
from materials.planning import Upload
from materials.readers.archives import Archive
from materials.readers.curves import CurveOptions
from materials.uploads import Stored, store_files
from tendonbase.celery import LONG
from tendonbase.notices import InputError, Notice, Problem

logger = logging.getLogger(__name__)
# Files are committed this many at a time. A worker that takes over goes on from the last commit.
CHUNK = 50
CHUNK_BYTES = 20 * 2**20


@transaction.atomic
def request_import(*, user: User, upload: Upload, name: str, content: bytes) -> tuple[CurveImport, bool]:
    """The import, and whether it is new."""
    if upload.specimen:
        raise InputError("several_curves", "A zip holds many tests. Send it with `wire`, not `specimen`.", "specimen")
    if "label" in upload.specimen_fields:
        raise InputError("not_used", "The specimens of a zip take their labels from their files.", "label")
    upload.options.check()
    file_count, owner = len(Archive(content).names), upload.wire.organization_id
    source = keep_file(organization_id=owner, name=name, content=content)
    settings = asdict(replace(upload, wire=None))  # type: ignore[arg-type]
    del settings["wire"], settings["specimen"]
    same = source.imports.filter(wire=upload.wire, settings=settings).exclude(status="failed")
    # Files that were refused may be readable now, for example because the wire has been given an area.
    if earlier := same.exclude(status="done", files__outcome=ImportedFile.Outcome.REFUSED).last():
        return earlier, False
    job = CurveImport.objects.create(
        organization_id=owner,
        requested_by=user,
        source=source,
        wire=upload.wire,
        settings=settings,
        file_count=file_count,
    )
    enqueue([job])
    return job, True


def run_import(job: CurveImport) -> None:
    archive = Archive(bytes(job.source.content))
    upload = Upload(wire=job.wire, **{**job.settings, "options": CurveOptions(**job.settings["options"])})
    with acting_as(job.requested_by):
        while _import_chunk(job, archive, upload):
            pass
    if refused := job.files.filter(outcome=ImportedFile.Outcome.REFUSED).count():
        detail = f"{refused:,} of {job.file_count:,} files were refused. Each file's result says why."
        if refused == job.file_count:
            raise InputError("all_files_refused", detail)
        job.warn([Notice("files_refused", detail)])


@transaction.atomic
def _import_chunk(job: CurveImport, archive: Archive, upload: Upload) -> bool:
    # The update also locks the row, so that no two workers take the same files.
    CurveImport.objects.filter(pk=job.pk).update(updated_at=Now())
    last = job.files.order_by("position").last()
    start = last.position + 1 if last else 0
    results: dict[str, Stored] = {}
    contents: dict[str, bytes] = {}
    for name in archive.names[start : start + CHUNK]:
        results[name] = Stored()
        try:
            contents[name] = archive.read(name)
        except InputError as error:
            results[name] = Stored(error=error)
        if sum(map(len, contents.values())) > CHUNK_BYTES:
            break
    results |= zip(contents, store_files(upload, list(contents.items())), strict=True)
    files = [
        ImportedFile(curve_import=job, position=position, name=name) for position, name in enumerate(results, start)
    ]
    insert([_described(file, results[file.name]) for file in files])
    start_reductions([curve for result in results.values() if result.created for curve in result.curves], LONG)
    return bool(results)


def _described(file: ImportedFile, result: Stored) -> ImportedFile:
    file.curves = [curve.pk for curve in result.curves]
    if result.error is None:
        file.outcome = ImportedFile.Outcome.STORED if result.created else ImportedFile.Outcome.ALREADY_STORED
        return file
    if isinstance(result.error, InputError):
        problems = result.error.problems
    else:
        logger.error("Reading file %d of %s crashed.", file.position, file.curve_import, exc_info=result.error)
        problems = [Problem("internal_error", "Reading this file crashed. The worker's log has the cause.")]
    file.outcome, file.problems = ImportedFile.Outcome.REFUSED, [asdict(problem) for problem in problems]
    return file
