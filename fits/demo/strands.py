"""A synthetic population of grade 270 strand. The scatter is invented, and describes no real mill."""

from datetime import date, timedelta

import numpy as np

from fits.methods.curves.power import mattock_constants
from fits.methods.synthetic import synthetic_test
from fits.records import save_record, upload_file
from materials.models import Manufacturer, Organization, Wire
from materials.planning import Upload
from tendonbase.units import INCH, KSI

HEATS, TESTS_PER_HEAT = 14, 4
AREA = 0.153 * INCH**2
# Modulus, yield strength and tensile strength in ksi, and strain at maximum load.
MEAN = np.array([28_700, 256.0, 284.0, 0.058])
HEAT_SD = np.array([200, 2.0, 2.2, 0.002])
TEST_SD = np.array([100, 0.8, 0.8, 0.002])


def synthetic_strand_file(key_values: np.ndarray, rng: np.random.Generator, points: int = 600) -> bytes:
    """What a machine would write for a strand test, which starts at 10 % of the breaking load with the gauge reset."""
    modulus, yield_strength, strength = key_values[:3] * KSI
    curve = mattock_constants(modulus, yield_strength, strength, key_values[3])
    strain, stress = synthetic_test(curve.stress, ultimate_strain=key_values[3], rng=rng, points=points, preload=0.1)
    header = f"Synthetic test of 0.5 in grade 270 strand (simulated data)\nArea,{AREA:.2f},mm2\nLoad (kN),Strain (%)\n"
    rows = (f"{load:.3f},{percent:.4f}\n" for load, percent in zip(stress * AREA / 1000, 100 * strain, strict=True))
    return (header + "".join(rows)).encode()


def load_synthetic_strands(organization: Organization) -> None:
    mill = Manufacturer(organization=organization, name="Synthetic mill", notes="Not a real manufacturer.")
    save_record(mill)
    wire = Wire(
        organization=organization,
        manufacturer=mill,
        label="Synthetic 0.5 in strand",
        kind=Wire.Kind.STRAND,
        grade=270 * KSI,
        specification="astm-a416",
        relaxation_class=Wire.RelaxationClass.LOW,
        nominal_diameter=0.5 * INCH,
        nominal_area=AREA,
        synthetic=True,
        notes="Simulated from the power formula, with invented scatter between heats and between tests.",
    )
    save_record(wire)
    rng = np.random.default_rng(1992)
    for heat in range(1, HEATS + 1):
        # A strong heat is strong at yield and at fracture alike.
        heat_mean = MEAN + HEAT_SD * rng.normal(size=3)[[0, 1, 1, 2]]
        for test in range(1, TESTS_PER_HEAT + 1):
            fields = {
                "heat": f"SYN-{heat:02}",
                "laboratory": "Synthetic laboratory",
                "test_date": date(2025, 1, 6) + timedelta(days=25 * heat + test),
                "fracture_location": "gauge",
            }
            content = synthetic_strand_file(heat_mean + TEST_SD * rng.normal(size=4), rng)
            upload = Upload(wire=wire, specimen_fields=fields)
            upload_file(upload=upload, name=f"synthetic-{heat:02}-{test}.csv", content=content)
