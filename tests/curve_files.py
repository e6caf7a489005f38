"""Synthetic test files of a known curve: Devalapura and Tadros's 270 ksi strand, without its cap."""

import io
import zipfile

import numpy as np

from fits.methods.synthetic import synthetic_test

KSI = 6.894757
MODULUS = 28_500 * KSI
STRESS_AT_1_PERCENT = 243.04 * KSI
AREA = 98.7


def strand_stress(strain):
    return KSI * strain * (887 + 27_613 / (1 + (112.4 * strain) ** 7.36) ** (1 / 7.36))


def strand_points(seed=0, scale=1.0, **faults):
    strain, stress = synthetic_test(strand_stress, ultimate_strain=0.05, rng=np.random.default_rng(seed), **faults)
    return strain, stress * scale


def strand_file(seed=0, gauge_length=None, **faults):
    """Load on AREA, with strain or, given a gauge length, extension."""
    strain, stress = strand_points(seed, **faults)
    heading = "Extension (mm)" if gauge_length else "Strain (mm/mm)"
    rows = (f"{s * AREA / 1000:.4f},{e * (gauge_length or 1):.7f}" for e, s in zip(strain, stress, strict=True))
    return "\n".join([f"Load (kN),{heading}", *rows]).encode()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return content.getvalue()
