"""The baseline: a plain pandas and lmfit script that reads a zip of tests and gives each the same three fits.

It trusts its input, takes the modulus from a fixed window, and stores nothing.
Run: python -m benchmarks.plain_script ZIP
"""

import sys
import zipfile
from typing import IO

import lmfit
import numpy as np
import pandas as pd
from scipy.optimize import brentq

from tests.curve_files import AREA


def power(strain: np.ndarray, E: float, Q: float, knee: float, R: float) -> np.ndarray:
    return E * strain * (Q + (1 - Q) / (1 + np.abs(E * strain / knee) ** R) ** (1 / R))


MODEL = lmfit.Model(power)


def three_fits(file: IO[bytes]) -> list[float]:
    """The largest relative error of each fit."""
    table = pd.read_csv(file)
    table = table.loc[: table["Load (kN)"].idxmax()]
    strain, stress = table["Strain (mm/mm)"].to_numpy(), 1000 * table["Load (kN)"].to_numpy() / AREA
    fpu = stress[-1]
    straight = (stress > 0.1 * fpu) & (stress < 0.5 * fpu)
    E, intercept = np.polyfit(strain[straight], stress[straight], 1)
    strain = strain + intercept / E
    fpy, at_1_5 = np.interp([0.01, 0.015], strain, stress)

    start = MODEL.make_params(E={"value": E, "vary": False}, Q=0.02, knee=1.04 * fpy, R=7)
    least_squares = MODEL.fit(stress, start, strain=strain).best_fit

    slope, offset = np.polyfit(strain[strain > 0.02], stress[strain > 0.02], 1)
    knee = offset / (1 - slope / E)
    Q = (fpu - knee) / (strain[-1] * E - knee)
    mattock = power(strain, E, Q, knee, brentq(lambda R: power(0.01, E, Q, knee, R) - fpy, 0.5, 100))

    x, y = np.array([0.007, 0.015, strain[-1]]), np.array([0.007 * E, at_1_5, fpu])
    f_star, b, c = np.linalg.solve(np.column_stack([x, y, np.ones(3)]), x * y)
    pci = f_star + (c + f_star * b) / (strain - b)

    judged = strain >= 0.007
    return [float(np.abs(fit[judged] / stress[judged] - 1).max()) for fit in (least_squares, mattock, pci)]


def main(path: str) -> None:
    with zipfile.ZipFile(path) as archive:
        errors = [three_fits(archive.open(name)) for name in archive.namelist()]
    print(f"{len(errors)} files; median errors {np.median(errors, axis=0).round(4)}")


if __name__ == "__main__":
    main(sys.argv[1])
