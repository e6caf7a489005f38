"""A strand as a request describes it: `core`, `helical` and `pitch`, in stored units."""

from collections.abc import Mapping
from typing import Any

from fits.methods.strand import Geometry


def geometry_of(request: Mapping[str, Any]) -> Geometry:
    core, helical = request["core"], request["helical"]
    return Geometry(
        core_radius=core["radius"],
        core_inner_radius=core["inner_radius"],
        core_poisson=core["poisson"],
        helical_radius=helical["radius"],
        helical_poisson=helical["poisson"],
        count=helical["count"],
        pitch=request["pitch"],
    )
