"""Members with the values of named variables: properties, fitted constants and derived terms."""

from collections.abc import Mapping, Sequence
from typing import Any

from fits.methods.regression.chen_wires import StudyWire, fit_pci
from fits.methods.regression.variables import PCI_KEY_VALUES, VARIABLES, value_of
from fits.models import Fit, Status
from fits.populations.members import Members, load_members
from materials.models import User
from materials.properties import PROPERTIES

# Of each curve's automatic fits, the ones that give the power formula's constants. The first is Chen's.
POWER_FITS = ("mattock", "least_squares")
_CHUNK = 5000


def load_variables(
    population: Mapping[str, Any], user: User, names: Sequence[str], power_fit: str, columns: Sequence[str] = ()
) -> Members:
    """Each row's `values` holds every named variable, as None where the specimen cannot say."""
    plain = all(name in PROPERTIES for name in names)
    need = names[0] if plain and len(names) == 1 else None
    members = load_members(population, user, need, properties=names if plain else [*PROPERTIES], columns=columns)
    models = {VARIABLES[name].model for name in names}
    if "power" in models:
        _add_constants(members, "power", power_fit)
    if "pci" in models:
        _add_constants(members, "pci", "three_point")
        _solve_pci_without_curves(members)
    if not plain:
        for row in members.rows:
            row.values.update({name: value_of(name, row.values) for name in names})
    return members


def load_one_variable(
    settings: Mapping[str, Any], user: User, side: str = "population", columns: Sequence[str] = ()
) -> Members:
    """The members of one of an analysis's populations that have its `property`."""
    name = settings["property"]
    members = load_variables(settings[side], user, [name], settings["power_fit"], columns)
    members.keep([i for i, value in enumerate(members.column(name)) if value is not None])
    members.require_any(side)
    return members


def _add_constants(members: Members, model: str, method: str) -> None:
    fits = Fit.objects.filter(automatic=True, model=model, method=method, status=Status.DONE)
    wanted = {name for name, variable in VARIABLES.items() if variable.model == model}
    wanted |= {"fpy", "yield_strain"} if model == "power" else set()
    for start in range(0, len(members.rows), _CHUNK):
        rows = {row.reduction_id: row for row in members.rows[start : start + _CHUNK] if row.reduction_id}
        for reduction_id, constants in fits.filter(reduction__in=rows).values_list("reduction", "constants"):
            rows[reduction_id].values.update({name: v for name, v in (constants or {}).items() if name in wanted})


def _solve_pci_without_curves(members: Members) -> None:
    """Chen's three points are all values that a laboratory reports."""
    for row in members.rows:
        points = {name: row.values[name] for name in PCI_KEY_VALUES}
        if "f_star" not in row.values and None not in points.values():
            constants = fit_pci(StudyWire(row.label, **points)).constants or {}
            row.values.update({name: constants.get(name) for name in ("f_star", "a", "b")})
