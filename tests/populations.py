"""Specimens for the tests of populations."""

from fits.methods.tables import published_table

SYNTHETIC = {"synthetic": True}


def specimen(api, wire, strength=None, *, reported=None, **fields):
    values = {"tensile_strength": strength, **(reported or {})}
    return api.made("specimens/", {"wire": wire, "label": "S", "reported": values, **fields})["id"]


def chen_specimens(api):
    """The 22 results that the thesis prints. Gives the wires' ids by name."""
    rows = published_table("chen_specimens")
    wires = {name: api.made("wires/", {"label": name, "kind": "wire"})["id"] for name in {r["wire"]: 0 for r in rows}}
    for row in rows:
        reported = {"stress_at_1_percent": f"{row['f_1pct_ksi']} ksi"}
        specimen(api, wires[row["wire"]], f"{row['fpu_ksi']} ksi", reported=reported)
    return wires


def chen_wire_means(api):
    """One specimen for each of the thesis's wires, with its mean values. Gives the rows."""
    rows = published_table("chen_wire_properties")
    for row in rows:
        wire = api.made("wires/", {"label": row["wire"], "kind": "wire"})["id"]
        columns = {"modulus": "E_ksi", "stress_at_1_percent": "f_1pct_ksi", "stress_at_1_5_percent": "f_1p5pct_ksi"}
        reported = {name: f"{row[column]} ksi" for name, column in columns.items()}
        reported["strain_at_max_load"] = float(row["strain_at_fpu_percent"]) / 100
        specimen(api, wire, f"{row['fpu_ksi']} ksi", reported=reported)
    return rows


def codes(answer):
    return {warning["code"] for warning in answer["warnings"]}


def left_out(census):
    return {entry["reason"]: entry["count"] for entry in census["left_out"]}
