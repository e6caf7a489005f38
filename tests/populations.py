"""Specimens for the tests of populations."""

from fits.methods.tables import published_table
from materials.models import Specimen, Wire
from tendonbase.units import KSI

SYNTHETIC = {"synthetic": True}


def specimen(api, wire, strength=None, *, reported=None, **fields):
    values = {"tensile_strength": strength, **(reported or {})}
    return api.made("specimens/", {"wire": wire, "label": "S", "reported": values, **fields})["id"]


def chen_specimens(api):
    """The 22 results that the thesis prints. Gives the wires' ids by name."""
    return _stored(api, published_table("chen_specimens"), stress_at_1_percent="f_1pct_ksi")


def chen_wire_means(api):
    """One specimen for each of the thesis's wires, with its mean values. Gives the rows."""
    rows = published_table("chen_wire_properties")
    _stored(api, rows, modulus="E_ksi", stress_at_1_percent="f_1pct_ksi", stress_at_1_5_percent="f_1p5pct_ksi")
    return rows


def _stored(api, rows, **stress_columns):
    owner, names = api.user.organization, dict.fromkeys(row["wire"] for row in rows)
    wires = {name: Wire.objects.create(organization=owner, label=name, kind="wire").pk for name in names}
    Specimen.objects.bulk_create(
        Specimen(
            organization=owner,
            wire_id=wires[row["wire"]],
            label="S",
            reported_tensile_strength=float(row["fpu_ksi"]) * KSI,
            reported_strain_at_max_load=float(row["strain_at_fpu_percent"]) / 100,
            **{f"reported_{name}": float(row[column]) * KSI for name, column in stress_columns.items()},
        )
        for row in rows
    )
    return wires


def codes(answer):
    return {warning["code"] for warning in answer["warnings"]}


def left_out(census):
    return {entry["reason"]: entry["count"] for entry in census["left_out"]}
