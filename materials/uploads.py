"""Storing uploaded curves: each file once, and all of a file or none of it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.db import transaction

from materials.bulk import draw_ids, insert, insert_with_history, sent_as_binary
from materials.editing import store
from materials.files import claim_files, keep_file
from materials.models import Curve, SourceFile, Specimen
from materials.packing import pack
from materials.planning import GEOMETRY, Upload, given_options, plan_curve, read_file, size_differs
from tendonbase.notices import ConflictError


@dataclass(frozen=True)
class Stored:
    """What became of one file: its curves and whether they are new, or why it has none."""

    curves: list[Curve] = field(default_factory=list)
    created: bool = False
    error: Exception | None = None


def store_file(*, upload: Upload, name: str, content: bytes) -> tuple[list[Curve], bool]:
    """The file's curves, and whether they are new."""
    (result,) = store_files(upload, [(name, content)])
    if result.error:
        raise result.error
    return result.curves, result.created


@transaction.atomic
def store_files(upload: Upload, files: Sequence[tuple[str, bytes]]) -> list[Stored]:
    """One result for each name and content. A file that cannot be read leaves nothing, and stops no other."""
    sources = claim_files(upload.wire.organization_id, files)
    upload = replace(upload, specimen=upload.specimen and _locked(upload.specimen))
    results: list[Stored] = []
    first: dict[str, Stored] = {}
    for source, (name, content) in zip(sources, files, strict=True):
        if earlier := first.get(source.sha256):
            results.append(replace(earlier, created=False))
        else:
            results.append(first.setdefault(source.sha256, _find_or_plan(upload, source, name, content)))

    new = [curve for result in results if result.created for curve in result.curves]
    insert(list({curve.source.sha256: curve.source for curve in new if not curve.source.pk}.values()))
    if upload.specimen:
        for curve in new:
            _attach(curve)
    else:
        _insert_with_specimens(new)
    return results


def _find_or_plan(upload: Upload, source: SourceFile, name: str, content: bytes) -> Stored:
    sheet, existing = str(upload.options.sheet or ""), []
    if source.pk:
        stored = source.curves.defer("points").select_related("specimen").order_by("pk")
        existing = list(stored.filter(sheet__in=[sheet, ""]) if sheet else stored)
    try:
        if existing:
            _check_same_upload(existing, upload)
            return Stored(existing)
        readings, curves = read_file(upload, name, content), []
        for position, reading in enumerate(readings):
            curve = plan_curve(upload, reading, name, position if len(readings) > 1 else None)
            curve.source, curve.sheet, curve.position = source, sheet, position
            curves.append(curve)
    except Exception as error:
        return Stored(error=error)
    return Stored(curves, created=True)


def _insert_with_specimens(curves: list[Curve]) -> None:
    """Each curve and its new specimen point at each other, so the curves' ids are drawn first."""
    draw_ids(curves)
    for curve in curves:
        curve.specimen.curve_id = curve.pk
    insert_with_history([curve.specimen for curve in curves])
    insert_with_history(curves)


def store_points(
    *, specimen: Specimen, strain: list[float | None], stress: list[float], curve_fields: dict[str, Any] | None = None
) -> tuple[list[Curve], bool]:
    """Points in MPa. With no file to keep, the points as JSON are the original."""
    content = json.dumps({"specimen": specimen.pk, "strain": strain, "stress_mpa": stress}).encode()
    with transaction.atomic():
        source = keep_file(organization_id=specimen.organization_id, name="points.json", content=content)
        if existing := list(source.curves.defer("points")):
            return existing, False
        curve = Curve(
            specimen=_locked(specimen),
            source=source,
            load_kind=Curve.LoadKind.STRESS,
            deformation_kind=Curve.DeformationKind.STRAIN,
            point_count=len(stress),
            points=pack(strain, stress),  # type: ignore[arg-type]
            **(curve_fields or {}),
        )
        return [_attach(curve)], True


def _check_same_upload(existing: list[Curve], upload: Upload) -> None:
    for curve in existing:
        specimen, options = curve.specimen, given_options(upload.options)
        differs = {
            "specimen": upload.specimen and upload.specimen.pk != specimen.pk,
            "wire": upload.wire.pk != specimen.wire_id,
            **{name: size_differs(getattr(upload, name), getattr(specimen, name)) for name in GEOMETRY},
            **{name: curve.read_options.get(name) != value for name, value in options.items() if name != "sheet"},
        }
        if name := next((name for name, different in differs.items() if different), None):
            places = ", ".join(f"curve {curve.pk} of specimen {curve.specimen_id}" for curve in existing[:20])
            detail = f"This file is stored already, with another `{name}`: {places}. Correct those records instead."
            raise ConflictError("already_stored", detail, name)


def _locked(specimen: Specimen) -> Specimen:
    return Specimen.objects.select_for_update(no_key=True).get(pk=specimen.pk)


def _attach(curve: Curve) -> Curve:
    """Store a curve as the one that counts for its specimen."""
    with sent_as_binary():
        store(curve)
    curve.specimen.curve = curve
    store(curve.specimen)
    return curve
