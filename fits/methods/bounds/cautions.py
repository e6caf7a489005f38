"""What the reader of a bound must be told: about its batches, its diagnostics, and a bound that collapsed."""

from bisect import bisect_left
from collections.abc import Iterable

import numpy as np

from fits.methods.bounds.diagnostics import Diagnostic
from fits.methods.bounds.estimate import ANOVA_METHODS, BATCHES_NEEDED, Estimate, Level, plural, unbalanced
from fits.methods.bounds.normal import normal_factor
from fits.methods.samples import Integers
from tendonbase.notices import Notice

_MOST_SUGGESTED = 10_000
NO_SCATTER = Notice(
    "no_scatter",
    "The values are all alike, so the bound equals them. Real tests scatter: look for copies or coarse rounding.",
)


def batch_shortage(batches: int, batch_name: str) -> str:
    missing = BATCHES_NEEDED - batches
    return (
        f"The specimens come from {batches} {plural(batch_name, batches)}, and a bound to design with needs "
        f"{BATCHES_NEEDED}. Test {missing} more {plural(batch_name, missing)}."
    )


def batch_notices(requested: str, method: str, codes: Integers | None, batch_name: str) -> list[Notice]:
    if codes is None:
        detail = "No batches were given, so the specimens count as independent. If some share a heat, name the heats."
        return [Notice("independence_assumed", detail)]
    sizes = np.bincount(codes)
    n, batches, notices = codes.size, sizes.size, []
    if batches == 1:
        detail = f"All specimens come from one {batch_name}, so the bound speaks for that {batch_name} only."
        notices.append(Notice("single_batch", detail))
    elif method not in ANOVA_METHODS and batches < n:
        detail = (
            f"The {method} method counts {n} specimens as independent, but they come from {batches} "
            f"{plural(batch_name)}. The true confidence may be far below the stated one; anova allows for this."
        )
        notices.append(Notice("batches_ignored", detail))
    if requested in ANOVA_METHODS and method not in ANOVA_METHODS:
        detail = f"Each {batch_name} has one specimen, so the anova method is the same as the normal one."
        notices.append(Notice("no_replicates", detail))
    if method == "anova" and unbalanced(codes):
        detail = (
            f"The {plural(batch_name)} have from {sizes.min()} to {sizes.max()} specimens. The large ones dominate the "
            "anova method, so its confidence may be under the stated one. The auto method allows for this."
        )
        notices.append(Notice("unbalanced_batches", detail))
    if batches < BATCHES_NEEDED:
        notices.append(Notice("too_few_batches", batch_shortage(batches, batch_name)))
    return notices


def diagnostic_notices(diagnostics: Iterable[Diagnostic], method: str, where: str = "") -> list[Notice]:
    """A notice for each failed check, except one that the method does not rest on."""
    harmless = "batches_alike" if method in ANOVA_METHODS else "equal_variance"
    failed = (check for check in diagnostics if check.status == "failed" and check.name != harmless)
    return [Notice(f"{check.name}_failed", where + check.detail) for check in failed]


def collapse_advice(
    estimate: Estimate, mean: float, method: str, level: Level, n: int, batches: int | None, batch_name: str
) -> str:
    """Why there is no positive bound, and how many specimens or batches of the same scatter would give one."""
    if estimate.value is None:
        return f"The {method} method needs values above zero."
    if estimate.spread is None:
        return f"The {method} method cannot bound {n} specimens with this scatter. Test more, or use another method."
    spread = estimate.spread
    count, unit = (batches, batch_name) if method in ANOVA_METHODS and batches else (n, "specimen")
    sizes = range(max(count + 1, BATCHES_NEEDED if method in ANOVA_METHODS else 0), count + _MOST_SUGGESTED)
    first = bisect_left(sizes, True, key=lambda m: mean > normal_factor(m, level.content, level.confidence) * spread)
    if first == len(sizes):
        return "The scatter is too large beside the mean for more tests to help. Look for mixed products or units."
    needed = sizes[first]
    return f"At this scatter about {needed} {plural(unit)} are needed, {needed - count} more than the {count} found."
