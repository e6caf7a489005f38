"""From a test to its properties."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from fits.methods.fitting import KeyPoints, fit_curve
from fits.methods.published import published_curve
from fits.methods.reduction import reduce_test
from fits.methods.synthetic import synthetic_test
from fits.methods.tables import published_table
from fits.validation.checks import Check, Tolerance, worst
from materials.models.specimens import area_by_weighing
from materials.readers.curves import read_curves
from tendonbase.units import INCH, KSI, POUND

# The laboratory, the area in mm², and its modulus, 0.2 % proof stress and tensile strength in MPa.
LABORATORIES = {
    "iwm-46NT71.csv": ("Fraunhofer IWM", 19.6585, 201_876, 1132.3, 1198.7),
    "iwm-46NT9D.csv": ("Fraunhofer IWM", 19.6428, 207_076, 1090.1, 1175.4),
    "bam-Zx1.csv": ("BAM", 120.636, 194_000, 375, 514),
    "bam-Zx2.csv": ("BAM", 120.444, 199_000, 374, 504),
}
FIT_LIMITS_PERCENT = {"least_squares": 2.0, "minimax": 1.2}


def checks() -> Iterator[Check]:
    weighed = [
        (
            row["wire"],
            float(row["area_in2"]),
            area_by_weighing(float(row["weight_lb"]) * POUND, float(row["length_in"]) * INCH) / INCH**2,
        )
        for row in published_table("chen_wire_geometry")
    ]
    yield worst("Area by weighing, in²", "Chen", Tolerance(0.0001), weighed)

    strand = published_curve("devalapura-1992/270-strand-0.90").curve
    test = synthetic_test(strand.stress, ultimate_strain=0.05, rng=np.random.default_rng(7), toe=0.0005)
    found, what = reduce_test(*test).properties, "of a noisy synthetic test with a toe, ksi"
    modulus, at_1_percent = (value and value / KSI for value in (found.modulus, found.stress_at_1_percent))
    yield Check(f"Modulus {what}", "Devalapura, Table 1", 28_500, modulus, Tolerance(percent=1))
    yield Check(f"Stress at 1 % {what}", "Devalapura, Table 2", 243.0, at_1_percent, Tolerance(percent=0.3))


def laboratory_checks(folder: Path) -> Iterator[Check]:
    for name, (source, area, modulus, proof_stress, strength) in LABORATORIES.items():
        (reading,) = read_curves((folder / "samples" / name).read_bytes(), name)
        stress = 1000 * reading.load / area if reading.load_kind == "force" else reading.load
        gauge_length = reading.gauge_length if reading.deformation_kind == "extension" else None
        test = reduce_test(reading.deformation / (gauge_length or 1), stress)
        found = test.properties
        yield Check(f"`{name}`: modulus, MPa", source, modulus, found.modulus, Tolerance(percent=3))
        yield Check(
            f"`{name}`: 0.2 % proof stress, MPa", source, proof_stress, found.proof_stress_0_2, Tolerance(percent=0.5)
        )
        yield Check(
            f"`{name}`: tensile strength, MPa", source, strength, found.tensile_strength, Tolerance(percent=0.1)
        )
        if name.startswith("iwm"):
            key_points = KeyPoints(
                modulus=found.modulus,
                yield_strength=found.yield_strength,
                tensile_strength=found.tensile_strength,
                strain_at_max_load=found.strain_at_max_load,
            )
            for method, limit in FIT_LIMITS_PERCENT.items():
                error = fit_curve(test.strain, test.stress, key_points, "power", method).max_error_percent
                what = f"`{name}`: largest error of the power formula by {method.replace('_', ' ')}, %"
                yield Check(what, "Our requirement", limit, error, None)
