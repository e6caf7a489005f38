"""The headings of a blank cert table."""

from materials.readers.certs.ranges import RANGES
from tendonbase.units import SYSTEMS

HEADINGS = {
    "number": "Cert No",
    "date": "Date",
    "manufacturer": "Manufacturer",
    "wire": "Product",
    "specification": "Specification",
    "grade": "Grade",
    "nominal_diameter": "Nominal diameter",
    "pack": "Pack",
    "heat": "Heat",
    "area": "Area",
    "diameter": "Diameter",
    "modulus": "Modulus",
    "breaking_load": "Breaking load",
    "load_at_1_percent": "Load at 1%",
    "elongation_percent": "Elongation",
    "lay_length": "Lay length",
    "relaxation_1000h_percent": "Relaxation 1000 h",
}


def template_headings(system: str) -> list[str]:
    """For "si" or "us", in ASCII. Loads in inch-pound units are in lbf, as mills print them."""
    headings = []
    for field, heading in HEADINGS.items():
        if field in RANGES:
            dimension = RANGES[field].dimension
            unit = SYSTEMS[system].label(dimension) if dimension else "%"
            heading = f"{heading} ({unit.replace('kip', 'lbf').replace('²', '2')})"
        headings.append(heading)
    return [*headings, *(f"{symbol} (%)" for symbol in ("C", "Mn", "Si", "P", "S"))]
