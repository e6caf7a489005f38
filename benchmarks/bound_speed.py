"""Processor time and extra memory of a lower bound over a matrix of synthetic curves, without the database.

Run: python -m benchmarks.bound_speed
"""

import time
import tracemalloc

import numpy as np

from fits.methods.bounds.curve_bound import curve_bound
from fits.methods.grid import STRAIN_GRID
from fits.methods.published import published_curve


def main() -> None:
    rng = np.random.default_rng(1992)
    shape = published_curve("devalapura-1992/270-strand-0.90").curve.stress(STRAIN_GRID).astype(np.float32)
    for count in (10_000, 100_000):
        heats = np.arange(count) // 10
        scale = rng.normal(1.05, 0.01, count // 10)[heats] + rng.normal(0, 0.003, count)
        stress = np.outer(scale.astype(np.float32), shape)
        stress[rng.normal(0.056, 0.005, (count, 1)) < STRAIN_GRID] = np.nan
        for method in ("auto", "weibull"):
            tracemalloc.start()
            start = time.process_time()
            curve_bound(stress, heats.tolist(), method=method)
            seconds, peak = time.process_time() - start, tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            print(f"{count:>7,} curves, {method}: {seconds:.2f} s, {peak / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
