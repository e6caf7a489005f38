"""Time one least-squares fit of the power formula against lmfit, on synthetic strand curves.

Both get the same points, weights, cap, held modulus and starting values. Ours also checks its input and measures
its error inside the timed call. Run: python -m benchmarks.fit_speed
"""

import time
from collections.abc import Callable
from functools import partial

import lmfit
import numpy as np

from fits.methods.curves.interface import Floats
from fits.methods.curves.power import PowerCurve, abcd, power_stress
from fits.methods.fitting import FitOptions, KeyPoints, fit_curve
from fits.methods.fitting.window import Window, fit_window
from fits.methods.published import published_curve

CURVES, REPEATS, NOISE_MPA = 20, 7, 2.0


def formula(strain: Floats, E: float, Q: float, knee_stress: float, R: float, fpu: float) -> Floats:
    return np.minimum(power_stress(strain, *abcd(E, knee_stress, Q, R)), fpu)


MODEL = lmfit.Model(formula)


def lmfit_rms(window: Window, start: lmfit.Parameters) -> float:
    return float(MODEL.fit(window.stress, start, strain=window.strain, weights=np.sqrt(window.weight)).chisqr ** 0.5)


def our_rms(strain: Floats, stress: Floats, key_points: KeyPoints) -> float:
    return fit_curve(strain, stress, key_points, "power", "least_squares").rms_error


def timed(fits: list[Callable[[], float]]) -> list[tuple[float, float]]:
    """Each fit's best processor time in ms, and its rms error. The fits take turns, so load affects them alike."""
    runs: list[list[tuple[float, float]]] = [[] for _ in fits]
    for _ in range(REPEATS):
        for fit, own in zip(fits, runs, strict=True):
            started = time.process_time()
            rms = fit()
            own.append((1000 * (time.process_time() - started), rms))
    return [min(own) for own in runs]


def main() -> None:
    random = np.random.default_rng(0)
    true = published_curve("skogman-1988/270-strand-0.90").curve
    key_points = KeyPoints(modulus=true.modulus, tensile_strength=true.fpu, strain_at_max_load=0.05)
    print("points  ours ms  lmfit ms  speed-up  largest rms ratio")
    for points in (100, 500, 2000, 5000):
        strain, rows = np.linspace(0, 0.05, points), []
        for _ in range(CURVES):
            stress = true.stress(strain) + random.normal(0, NOISE_MPA, points)
            window = fit_window(strain, stress, key_points, FitOptions())
            start = MODEL.make_params(**PowerCurve.guess(window.shape()), fpu=true.fpu)
            start["E"].vary = start["fpu"].vary = False
            rows.append(timed([partial(our_rms, strain, stress, key_points), partial(lmfit_rms, window, start)]))
        (ours, our_error), (theirs, their_error) = np.transpose(rows, (1, 2, 0))
        times = f"{np.median(ours):7.2f}  {np.median(theirs):8.2f}  {np.median(theirs / ours):8.1f}"
        print(f"{points:6}  {times}  {np.max(our_error / their_error):17.8f}")


if __name__ == "__main__":
    main()
