"""A population's members, read in one query so that they and their fingerprint are of one moment."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import Q
from numpy.typing import NDArray

from fits.methods.grid import STRAIN_GRID
from fits.populations.criteria import property_value
from fits.populations.selection import CURVE, REASONS, candidates, resolved
from fits.reducing import GRID_DTYPE
from materials.models import User, Wire
from tendonbase.notices import InputError

BATCHINGS = ("heat", "wire", "manufacturer")
# In the order of Member's fields.
_COLUMNS = (
    *("pk", "label", "wire", "heat", "area_basis", "synthetic"),
    *("curve__reduction__pk", "curve__reduction__inferred_from", "sparse"),
)
_SPARSE = Q(curve__reduction__warnings__contains=[{"code": "sparse_points"}])


@dataclass(slots=True)
class Member:
    id: int
    label: str
    wire_id: int
    heat: str
    area_basis: str
    synthetic: bool
    reduction_id: int | None
    inferred_from: float | None
    sparse: bool | None
    values: dict[str, Any]
    grid: bytes | None


@dataclass
class Members:
    """`population` and `need` are as they were asked for, and `filters` are what the population then stood for."""

    population: Mapping[str, Any]
    need: str | None
    filters: Mapping[str, Any]
    rows: list[Member] = field(default_factory=list)
    left_out: dict[str, list[int]] = field(default_factory=dict)  # Specimen ids by reason.
    wires: dict[int, Wire] = field(default_factory=dict)
    fingerprint: int = 0

    def column(self, name: str) -> list[Any]:
        return [row.values.get(name) for row in self.rows]

    def keep(self, positions: Collection[int]) -> None:
        """Leave out all but these rows, for lack of a value."""
        kept = set(positions)
        if lacking := [row.id for i, row in enumerate(self.rows) if i not in kept]:
            self.left_out.setdefault("no_value", []).extend(lacking)
            self.rows = [row for i, row in enumerate(self.rows) if i in kept]
            self.wires = {row.wire_id: self.wires[row.wire_id] for row in self.rows}

    def batch(self, row: Member, by: str) -> Hashable:
        """A heat number belongs to its manufacturer, which each organization records for itself under its name."""
        wire = self.wires[row.wire_id]
        maker = wire.manufacturer.name.casefold() if wire.manufacturer else wire.organization_id
        if by == "manufacturer":
            return maker
        return (maker, row.heat.casefold()) if by == "heat" and row.heat else row.wire_id

    def batches(self, by: str) -> list[Hashable]:
        return [self.batch(row, by) for row in self.rows]

    def by_wire(self) -> dict[int, list[Member]]:
        groups: dict[int, list[Member]] = {pk: [] for pk in sorted(self.wires)}
        for row in self.rows:
            groups[row.wire_id].append(row)
        return groups

    @property
    def yield_strain(self) -> float:
        return max(wire.yield_strain for wire in self.wires.values())

    def why_left_out(self, *, with_switches: bool = False) -> str:
        """Counts by reason. In a refusal, `with_switches` adds what to send to have them counted."""
        parts = (
            f"{len(self.left_out[code]):,} {reason.detail}"
            + (f" (set {reason.switch} to count them)" if with_switches and reason.switch else "")
            for code, reason in REASONS.items()
            if code in self.left_out
        )
        return f"Left out: {'; '.join(parts)}." if self.left_out else ""

    def require_any(self, name: str = "population") -> None:
        if not self.rows:
            why = self.why_left_out(with_switches=True) or "No specimen that you can see matches its filters."
            subject = "The population" if name == "population" else f"The {name} population"
            raise InputError("empty_population", f"{subject} has no specimens to use. {why}", name)


def load_members(
    population: Mapping[str, Any],
    user: User,
    need: str | None,
    *,
    properties: Sequence[str] = (),
    columns: Sequence[str] = (),
    curves: bool | None = None,
) -> Members:
    """Each row's `values` holds the named properties and specimen columns. Curves come if they are the need."""
    filters = resolved(population, user)
    values = [property_value(name, any_fracture=bool(filters.get("include_invalid"))) for name in properties]
    grid = ["curve__reduction__grid"] if (need == CURVE if curves is None else curves) else []
    matched = candidates(filters, user, need).annotate(sparse=_SPARSE)
    found = matched.values_list("left_out", "signature", *_COLUMNS, *values, *columns, *grid)
    members, names, first = Members(population, need, filters), (*properties, *columns), len(_COLUMNS)
    with transaction.atomic():
        for reason, signature, *row in found.order_by("pk").iterator(chunk_size=5000):
            if reason:
                members.left_out.setdefault(reason, []).append(row[0])
                continue
            members.fingerprint += signature
            own = dict(zip(names, row[first:], strict=False))
            members.rows.append(Member(*row[:first], own, row[-1] if grid else None))  # type: ignore[call-arg]
    members.wires = Wire.objects.select_related("manufacturer").in_bulk({row.wire_id for row in members.rows})
    return members


def measured_stress(rows: Sequence[Member]) -> NDArray[np.float32]:
    """Specimens by STRAIN_GRID, with NaN past each curve's end. An inferred span was not measured, and is cut off."""
    packed = bytearray().join(row.grid or b"" for row in rows)
    stress = np.frombuffer(packed, dtype=GRID_DTYPE).reshape(len(rows), STRAIN_GRID.size)
    for i, row in enumerate(rows):
        if row.inferred_from is not None:
            stress[i, np.searchsorted(STRAIN_GRID, row.inferred_from * (1 + 1e-7), side="right") :] = np.nan
    return stress
