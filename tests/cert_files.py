"""Synthetic mill certs for tests."""

import io
from pathlib import Path

from reportlab.pdfgen.canvas import Canvas

EXAMPLE = (Path(__file__).parents[1] / "examples/synthetic-mill-cert.csv").read_bytes()
STRAND = {"label": "Half inch", "kind": "strand", "grade": 270, "nominal_diameter": 0.5, "specification": "astm-a416"}
# Inch-pound units.
PACK = {"pack": "1", "heat": "H1", "area": 0.153, "modulus": 28_600, "breaking_load": 43.1, "load_at_1_percent": 39.2}
PACK["elongation_percent"] = 5.2


def cert_body(wire, number="C-1", packs=({},), **fields):
    """Each of `packs` is what differs from a conforming pack. Send it with ?units=us."""
    packs = [PACK | {"pack": str(index)} | pack for index, pack in enumerate(packs, 1)]
    return {"number": number, "wire": wire, "packs": packs, **fields}


def make_cert(api, wire, *args, **kwargs):
    return api.made("mill-certs/?units=us", cert_body(wire, *args, **kwargs))


def cert_pdf(*, scan=False):
    canvas = Canvas(file := io.BytesIO(), invariant=True)
    if scan:
        canvas.rect(50, 50, 400, 600, fill=1)
    lines = ["Certificate No: P-7", "Manufacturer: Synthetic mill", "Product: 1/2 in Grade 270 strand, ASTM A416"]
    rows = [["Pack", "Heat", "Area (sq in)", "Break load (lbs)"], ["R1", "007", "0.153", "43,100"]]
    for index, cells in enumerate([] if scan else [[line] for line in lines] + rows):
        for column, cell in enumerate(cells):
            canvas.drawString(50 + 120 * column, 750 - 20 * index, cell)
    canvas.showPage()
    canvas.save()
    return file.getvalue()
