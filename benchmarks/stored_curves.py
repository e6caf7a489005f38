"""Synthetic reduced curves of grade 270 strand, inserted in bulk, so that a benchmark need not upload and fit them.

    with Service() as service:
        use_database_of(service)
        wire = store_curves(10_000)

Each specimen has a curve and a finished reduction. There are no fits, and the points are those of the common grid.
"""

import os
import uuid
from typing import Any

import django
import numpy as np

from fits.methods.curves.power import mattock_constants
from fits.methods.grid import STRAIN_GRID
from materials.packing import pack
from tendonbase.units import KSI

CHUNK = 5000
MODULUS, ULTIMATE_STRAIN = 28_700 * KSI, 0.058
_SHAPE = mattock_constants(MODULUS, 256 * KSI, 284 * KSI, ULTIMATE_STRAIN).stress(STRAIN_GRID)


def use_database_of(service: Any) -> None:
    """Set Django up in this process, on the database of a running tests.service.Service."""
    os.environ.update(service.folder.environment(), DJANGO_SETTINGS_MODULE="tendonbase.settings")
    django.setup()


def store_curves(count: int, *, organization_id: int | None = None, per_heat: int = 10, seed: int = 1992) -> int:
    """The id of a new synthetic wire with so many tests. It is the site admin's organization's, unless named."""
    # Models can be imported only once Django is set up.
    from django.db import connection, transaction

    from materials.models import SourceFile, User, Wire

    owner = organization_id or User.objects.filter(is_superuser=True).earliest("pk").organization_id
    rng, heats = np.random.default_rng(seed), np.arange(count) // per_heat
    scales = rng.normal(1, 0.008, heats[-1] + 1)[heats] + rng.normal(0, 0.003, count)
    ends = rng.normal(ULTIMATE_STRAIN, 0.003, count)
    product = {"kind": "strand", "grade": 270 * KSI, "relaxation_class": "low_relaxation", "synthetic": True}
    wire = Wire.objects.create(organization_id=owner, label="Synthetic strand", **product)
    source = SourceFile.objects.create(
        organization_id=owner, name="synthetic.csv", sha256=uuid.uuid4().hex, size=0, content=b""
    )
    tests = list(zip(range(count), heats.tolist(), scales.tolist(), ends.tolist(), strict=True))
    for start in range(0, count, CHUNK):
        with transaction.atomic():
            _insert(wire, source, tests[start : start + CHUNK])
    if not connection.in_atomic_block:
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
    return wire.pk


def _insert(wire: Any, source: Any, tests: list[tuple[int, int, float, float]]) -> None:
    from django.db.models import OuterRef

    from fits.models import Reduction
    from fits.reducing import GRID_DTYPE, reduction_inputs
    from materials.models import Curve, Specimen

    specimens, curves, reductions = [], [], []
    for number, heat, scale, end in tests:
        measured = end >= STRAIN_GRID
        strain, stress = STRAIN_GRID[measured], scale * _SHAPE[measured]
        points = pack(strain, stress)
        labels = {"label": f"Synthetic {number + 1}", "heat": f"SYN-{heat + 1}"}
        specimens.append(Specimen(organization_id=wire.organization_id, wire=wire, synthetic=True, **labels))
        channels = {"load_kind": "stress", "deformation_kind": "strain", "point_count": strain.size, "points": points}
        curves.append(curve := Curve(specimen=specimens[-1], source=source, position=number, **channels))
        at_1, at_1_5, at_4 = np.interp([0.01, 0.015, 0.04], strain, stress)
        reductions.append(
            Reduction(
                curve=curve,
                current_of=curve,
                inputs=reduction_inputs(curve),
                status="done",
                trustworthy=True,
                modulus=scale * MODULUS,
                yield_strength=at_1,
                stress_at_1_percent=at_1,
                stress_at_1_5_percent=at_1_5,
                stress_at_4_percent=at_4,
                tensile_strength=stress[-1],
                max_stress=stress[-1],
                strain_at_max_load=strain[-1],
                points=points,
                grid=pack(np.where(measured, scale * _SHAPE, np.nan), dtype=GRID_DTYPE),
            )
        )
    Specimen.objects.bulk_create(specimens)
    Curve.objects.bulk_create(curves)
    Reduction.objects.bulk_create(reductions)
    own_curve = Curve.objects.filter(specimen=OuterRef("pk")).values("pk")
    Specimen.objects.filter(wire=wire, pk__gte=specimens[0].pk).update(curve=own_curve)
