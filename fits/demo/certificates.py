"""Synthetic mill certs: most pass, one fails and one is incomplete. The values describe no real mill."""

from datetime import date, timedelta

import numpy as np

from fits.certificates.importing import import_certs
from materials.models import Organization
from materials.readers.certs import CertOptions

CERTS, PACKS = 10, 3
FAILING, INCOMPLETE = 7, 9
HEADINGS = "Reel #,Heat #,Area (sq in),MOE (psi x 10^6),Break Load (lbs),Load @ 1% (lbs),Elong. %"
# In the order and the units of the headings.
MEAN = np.array([0.2175, 28.6, 61_400, 55_600, 5.6])
HEAT_SD = np.array([0.0005, 0.15, 400, 380, 0.25])
PACK_SD = np.array([0.0002, 0.08, 160, 160, 0.15])


def synthetic_cert_file(number: int, rng: np.random.Generator) -> bytes:
    lines = [
        f"Certificate No:,SYN-C{number:02},Date:,{date(2025, 1, 13) + timedelta(days=30 * number)}",
        "Manufacturer:,Synthetic mill",
        "Product:,Synthetic 0.6 in 270K low-relaxation strand ASTM A416",
        HEADINGS,
    ]
    heat = MEAN + HEAT_SD * rng.normal(size=4)[[0, 1, 2, 2, 3]]
    for pack in range(1, PACKS + 1):
        area, modulus, breaking, at_1_percent, elongation = heat + PACK_SD * rng.normal(size=5)
        if number == FAILING:
            breaking, at_1_percent = 0.94 * breaking, 0.955 * at_1_percent
        loads = f"{round(breaking, -1):.0f},{round(at_1_percent, -1):.0f}"
        last = "" if number == INCOMPLETE else f"{elongation:.1f}"
        lines.append(f"{number:02}-{pack},SYN-H{number:02},{area:.4f},{modulus:.1f},{loads},{last}")
    return "\n".join(lines).encode()


def load_synthetic_certs(organization: Organization) -> None:
    rng = np.random.default_rng(416)
    for number in range(1, CERTS + 1):
        import_certs(
            organization_id=organization.pk,
            name=f"synthetic-cert-{number:02}.csv",
            content=synthetic_cert_file(number, rng),
            options=CertOptions(),
            given={"synthetic": True},
        )
