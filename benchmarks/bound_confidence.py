"""How often a lower bound really lies under the population's 5th percentile, when specimens come in heats.

Run: python -m benchmarks.bound_confidence [TRIALS]
"""

import sys

import numpy as np
from scipy import special

from fits.methods.bounds.estimate import DEFAULT_CONFIDENCE, DEFAULT_CONTENT, ESTIMATORS, Level, choose_method

SEED = 1992
TRIALS = 20_000
MEAN = 256.0
DESIGNS = {
    "6 heats of 9": [9] * 6,
    "10 heats of 3": [3] * 10,
    "8 heats of 1, 2, 3, 4, 5, 6, 7 and 8": [1, 2, 3, 4, 5, 6, 7, 8],
    "8 heats of 1, 1, 2, 3, 4, 6, 9 and 14": [1, 1, 2, 3, 4, 6, 9, 14],
    "10 heats of 10 and 30 of 1": [10] * 10 + [1] * 30,
    "1 heat of 200 and 40 of 3": [200] + [3] * 40,
}
# Standard deviations between and within heats, in ksi. The first is that of Chen's wires at 1 % strain.
SCATTERS = ((8.0, 1.0), (4.0, 4.0))


def achieved_confidence(sizes: list[int], between: float, within: float, trials: int) -> dict[str, float]:
    """The share of synthetic samples whose bound is under the true percentile, by each method."""
    rng = np.random.default_rng(SEED)
    codes = np.repeat(np.arange(len(sizes)), sizes)
    samples = (
        MEAN + rng.normal(0, between, (trials, len(sizes)))[:, codes] + rng.normal(0, within, (trials, codes.size))
    )
    percentile = MEAN - special.ndtri(DEFAULT_CONTENT) * np.hypot(between, within)
    level = Level(DEFAULT_CONTENT, DEFAULT_CONFIDENCE)
    shares = {}
    for method in ("auto", "normal", "anova"):
        estimator = ESTIMATORS[choose_method(method, codes, "heat")]
        bounds = np.array([estimator(sample, codes, level).value for sample in samples])
        shares[method] = float(np.mean(bounds <= percentile))
    return shares


def main(trials: int) -> None:
    print("| Design | sd between, within heats (ksi) | Default | The paper's (`normal`) | The handbook's (`anova`) |")
    print("|---|---|---|---|---|")
    for between, within in SCATTERS:
        for name, sizes in DESIGNS.items():
            shares = achieved_confidence(sizes, between, within, trials)
            default, paper, handbook = (f"{100 * share:.1f} %" for share in shares.values())
            print(f"| {name} | {between:g}, {within:g} | {default} | {paper} | {handbook} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else TRIALS)
