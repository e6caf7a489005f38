"""Certs as a table, a row a pack, under headings that an import reads back."""

from collections.abc import Iterable
from typing import Any

from api.base.fields import in_units
from fits.certificates.specifications import Library, judge
from materials.models.certificates import MillCert
from materials.readers.certs.ranges import PRODUCT_RANGES, RANGES
from materials.readers.certs.template import HEADINGS
from tendonbase.units import UnitSystem

_MORE_HEADINGS = {
    "nominal_area": "Nominal area",
    "tensile_strength": "Tensile strength",
    "yield_strength": "Stress at 1%",
    "proof_stress_0_1": "Rp0.1",
    "proof_stress_0_2": "Rp0.2",
}


def cert_table(certs: Iterable[MillCert], system: UnitSystem) -> tuple[list[str], list[list[Any]]]:
    library = Library()
    rows: list[dict[str, Any]] = []
    for cert in certs:
        packs = list(cert.packs.all())
        found = judge(cert, packs, library).packs
        details = {name: cert.product(name) for name in PRODUCT_RANGES} | {
            "number": cert.number,
            "date": cert.date,
            "manufacturer": cert.maker and cert.maker.name,
            "wire": cert.wire.label,
            "specification": cert.applied_specification,
            "synthetic": "yes" if cert.synthetic else "no",
        }
        rows += [details | pack.values() | {"verdict": found[pack.pk].verdict} for pack in packs]
    names = HEADINGS | _MORE_HEADINGS
    elements = list(dict.fromkeys(symbol for row in rows for symbol in row.get("chemistry", ())))

    def heading(name: str) -> str:
        if name not in RANGES:
            return names[name]
        dimension = RANGES[name].dimension
        return f"{names[name]} ({system.label(dimension) if dimension else '%'})"

    def cells(row: dict[str, Any]) -> list[Any]:
        values = [
            in_units(row.get(name), RANGES[name].dimension, system) if name in RANGES else row.get(name)
            for name in names
        ]
        return [*values, *map(row.get("chemistry", {}).get, elements), row["verdict"], row["synthetic"]]

    headings = [*map(heading, names), *(f"{symbol} (%)" for symbol in elements), "Verdict", "Synthetic"]
    return headings, [cells(row) for row in rows]
