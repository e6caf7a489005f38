"""Each pack as a specimen, so that populations take in the mill's tests like any others."""

import hashlib
import json
from typing import Any

from django.utils import timezone

from fits.analyses import mark_stale
from fits.methods.certificates import pack_stress
from fits.methods.reduction.channels import MIN_POINTS
from fits.models import Analysis, Fit, Reduction
from fits.reducing import queue_reductions
from materials.bulk import insert, insert_with_history
from materials.models import Curve, SourceFile, Specimen, Wire
from materials.models.certificates import MillCert, Pack
from materials.packing import pack as packed
from tendonbase.notices import ConflictError

BATCH = 500
_NO_NUMBER = {"label", "shared", "shared_with"}


def follow_packs(certs: list[MillCert]) -> None:
    """Make or correct the specimens of these certs' packs, in a fixed number of queries where all are new."""
    stored = Specimen.objects.filter(pack__cert__in=certs).select_related("curve")
    held = {specimen.pack_id: specimen for specimen in stored.select_for_update(no_key=True, of=["self"])}
    new, moved, needing_curves = [], [], []
    for cert in certs:
        for position, pack in enumerate(cert.packs.all(), 1):
            fields = _specimen_fields(cert, pack, position)
            specimen = held.get(pack.pk) or Specimen(pack=pack, **fields)
            has_curve = fields["area"] and len(pack.strain) >= MIN_POINTS
            points = packed(pack.strain, pack.load) if has_curve else None
            if points != (specimen.curve and bytes(specimen.curve.points)):
                fields["curve"] = None
                needing_curves += [(specimen, pack)] if points else []
            if not specimen.pk:
                new.append(specimen)
            elif changed := {name for name, value in fields.items() if getattr(specimen, name) != value}:
                for name in changed:
                    setattr(specimen, name, fields[name])
                specimen.save()
                moved += [specimen.pk] if changed - _NO_NUMBER else []
    insert_with_history(new)
    if needing_curves:
        _add_curves(needing_curves)
    moved += [specimen.pk for specimen, _ in needing_curves]
    if moved:
        queue_reductions(Curve.objects.filter(pk__in=Specimen.objects.filter(pk__in=moved).values("curve")))
        mark_stale(moved)


def _specimen_fields(cert: MillCert, pack: Pack, position: int) -> dict[str, Any]:
    values, area = pack.values(), pack.area or cert.product("nominal_area")

    def stress(name: str) -> float | None:
        """Without the pack's own area, a stress that the mill states is better than one on the nominal area."""
        return pack_stress(values, name, pack.area) or pack_stress(values, name, area)

    at_1_percent = stress("yield_strength")
    return {
        "organization_id": cert.organization_id,
        "wire_id": cert.wire_id,
        "mill_cert_id": cert.pk,
        "label": f"{cert.number} / {pack.pack or position}"[:200],
        "heat": pack.heat,
        "tested_by": Specimen.TestedBy.MILL,
        "test_date": cert.date,
        "area": area,
        "area_basis": Specimen.AreaBasis.CERT if pack.area else Specimen.AreaBasis.NOMINAL if area else "",
        "area_source": Specimen.AreaSource.CERT if pack.area else Specimen.AreaSource.WIRE if area else "",
        "reported_modulus": pack.modulus,
        "reported_stress_at_1_percent": at_1_percent,
        "reported_yield_strength": None if cert.wire.kind == Wire.Kind.BAR else at_1_percent,
        "reported_proof_stress_0_1": pack.proof_stress_0_1,
        "reported_proof_stress_0_2": pack.proof_stress_0_2,
        "reported_tensile_strength": stress("tensile_strength"),
        "reported_elongation": pack.elongation_percent and pack.elongation_percent / 100,
        "synthetic": cert.synthetic or cert.wire.synthetic,
        "shared": cert.shared,
        "shared_with": cert.shared_with,
    }


def _add_curves(pairs: list[tuple[Specimen, Pack]]) -> None:
    """The points alone stand as each curve's file: the cert's own may hold packs that are not shared."""
    curves, now = [], timezone.now()
    for specimen, pack in pairs:
        points = {"pack": pack.pk, "as_of": now.isoformat(), "strain": pack.strain, "load_kn": pack.load}
        content = json.dumps(points).encode()
        source = SourceFile(
            organization_id=specimen.organization_id,
            name="points.json",
            sha256=hashlib.sha256(content).hexdigest(),
            size=len(content),
            content=content,
        )
        curves.append(
            Curve(
                specimen=specimen,
                source=source,
                load_kind=Curve.LoadKind.FORCE,
                deformation_kind=Curve.DeformationKind.STRAIN,
                point_count=len(pack.load),
                points=packed(pack.strain, pack.load),
            )
        )
    insert([curve.source for curve in curves])
    insert_with_history(curves)
    for curve in curves:
        curve.specimen.curve, curve.specimen.updated_at = curve, now
    Specimen.objects.bulk_update([specimen for specimen, _ in pairs], ["curve", "updated_at"], BATCH)


def remove_members(packs: list[Pack]) -> None:
    """Delete the packs' specimens with what was made for them unasked. Anything else that rests on them refuses."""
    specimens = Specimen.objects.filter(pack__in=packs)
    ids = list(specimens.select_for_update(of=["self"]).values_list("pk", flat=True))
    if Analysis.objects.filter(specimen_ids__overlap=ids).exists():
        detail = "A stored result rests on the mill's values. Exclude the pack's specimen with a reason instead."
        raise ConflictError("in_use", detail)
    curves = Curve.objects.filter(specimen__in=ids)
    sources = list(curves.values_list("source", flat=True))
    Fit.objects.filter(curve__in=curves, automatic=True).delete()
    Reduction.objects.filter(curve__in=curves).delete()
    specimens.update(curve=None)
    curves.delete()
    SourceFile.objects.filter(pk__in=sources).delete()
    specimens.delete()
