"""A look at a population before anything is computed from it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from fits.methods.grid import STRAIN_GRID
from fits.models import Reduction
from fits.populations.members import load_members, measured_stress
from fits.populations.reporting import census, population_notices
from materials.models import User
from tendonbase.notices import notice_dicts


def preview(population: Mapping[str, Any], user: User, need: str | None, max_curves: int) -> dict[str, Any]:
    members = load_members(population, user, need, columns=["curve", "curve__reduction__status"], curves=False)
    tested = [row for row in members.rows if row.values["curve__reduction__status"] == "done"]
    sample = [tested[i] for i in np.linspace(0, len(tested) - 1, min(len(tested), max_curves)).round().astype(int)]
    reductions = Reduction.objects.filter(pk__in=[row.reduction_id for row in sample])
    grids: dict[Any, Any] = dict(reductions.values_list("pk", "grid"))
    stresses = measured_stress([replace(row, grid=grids[row.reduction_id]) for row in sample])
    curves: list[dict[str, Any]] = [
        {
            "specimen": row.id,
            "curve": row.values["curve"],
            "label": row.label,
            "wire": row.wire_id,
            "wire_label": members.wires[row.wire_id].label,
            "heat": row.heat,
            "synthetic": row.synthetic,
            "stress": stress[~np.isnan(stress)].astype(float).round(3),
        }
        for row, stress in zip(sample, stresses, strict=True)
    ]
    return {
        **census(members),
        "with_curve": len(tested),
        "warnings": notice_dicts(population_notices(members)),
        "strain": STRAIN_GRID[: max((len(curve["stress"]) for curve in curves), default=0)],
        "curves": curves,
    }
