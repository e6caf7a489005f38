"""The points of a regression: a population's specimens, or its wires' means."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from fits.methods.regression.variables import Row, group_means
from fits.methods.samples import Labels
from fits.populations.members import Members
from fits.populations.variables import load_variables
from materials.models import User


@dataclass(frozen=True)
class Points:
    members: Members
    rows: list[Row]
    names: list[dict[str, Any]]  # Each row's specimen (None for a mean), wire and label.
    groups: Labels | None = None  # By specimen: what a leave-one-out error leaves out together.
    group_name: str = "wire"

    def keep(self, used: Collection[int]) -> None:
        """Leave out the members that stand behind none of these rows."""
        if self.groups is None:
            wires = {self.names[i]["wire"] for i in used}
            used = [
                i
                for i, row in enumerate(self.members.rows)
                if row.wire_id in wires and any(value is not None for value in row.values.values())
            ]
        self.members.keep(used)


def load_points(settings: Mapping[str, Any], user: User, variables: Sequence[str]) -> Points:
    members = load_variables(settings["population"], user, variables, settings["power_fit"])
    members.require_any()
    for row in members.rows:
        row.values = {name: row.values[name] for name in variables}
    rows: list[Row] = [row.values for row in members.rows]
    wires = [row.wire_id for row in members.rows]
    if settings["level"] == "specimen":
        names = [{"specimen": row.id, "wire": row.wire_id, "label": row.label} for row in members.rows]
        # Within one product, a line is used to predict the next heat, not the next wire.
        by = "wire" if len(members.wires) > 1 else "heat"
        return Points(members, rows, names, members.batches(by), by)
    means: Mapping[Any, Row] = group_means(rows, wires, variables)
    names = [{"specimen": None, "wire": pk, "label": members.wires[pk].label} for pk in means]
    return Points(members, list(means.values()), names)
