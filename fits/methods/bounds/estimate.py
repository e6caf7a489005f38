"""The choice of a method, and the bound of one checked sample by it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import exp

import numpy as np

from fits.methods.bounds.nonparametric import bounding_rank, hanson_koopmans_bound
from fits.methods.bounds.normal import anova_factor, anova_spread, normal_factor
from fits.methods.bounds.weibull import weibull_bound
from fits.methods.curves.interface import Floats
from fits.methods.samples import (
    Integers,
    batch_count,
    batch_means,
    check_probability,
    one_way_anova,
    percent,
    standard_deviation,
)
from tendonbase.notices import InputError

DEFAULT_CONTENT = 0.95
DEFAULT_CONFIDENCE = 0.99
# With fewer, the scatter between batches is so uncertain that the bound collapses: k(2) = 131.
BATCHES_NEEDED = 5
ANOVA_METHODS = ("anova", "anova_unweighted", "anova_lower")
# n² / (r Σnᵢ²) is 1 for equal batches. Below this, simulation puts anova's 99 % confidence under 98 %.
_LEAST_BALANCE = 0.8


@dataclass(frozen=True)
class Level:
    """At least `content` of the population lies above the bound, with probability `confidence`."""

    content: float
    confidence: float

    def __post_init__(self) -> None:
        check_probability(self.content, "content")
        check_probability(self.confidence, "confidence")

    def __str__(self) -> str:
        return f"With {percent(self.confidence)} confidence, at least {percent(self.content)} of the population"


@dataclass(frozen=True)
class Estimate:
    """A bound as its formula gives it, which may be negative. None: the method needs positive values."""

    value: float | None
    factor: float | None = None
    spread: float | None = None
    rank: int | None = None

    @property
    def positive(self) -> float | None:
        # A bound that is a vanishing number (a logarithm's collapse) says no more than a negative one.
        return self.value if self.value is not None and self.value > 1e-12 else None


def _normal(values: Floats, codes: Integers | None, level: Level) -> Estimate:
    k, sd = normal_factor(values.size, level.content, level.confidence), standard_deviation(values)
    return Estimate(float(values.mean()) - k * sd, k, sd)


def _anova(values: Floats, codes: Integers | None, level: Level) -> Estimate:
    if codes is None or batch_count(codes) == values.size:
        return _normal(values, codes, level)  # The limit of the formula as n′ falls to 1.
    anova = one_way_anova(values, codes)
    factor, spread = anova_factor(values.size, anova, level.content, level.confidence), anova_spread(anova)
    return Estimate(float(values.mean()) - factor * spread, factor, spread)


def _anova_unweighted(values: Floats, codes: Integers | None, level: Level) -> Estimate:
    """The same formula with each batch counted once: the mean of the batch means, and n′ the harmonic mean size."""
    if codes is None or batch_count(codes) == values.size:
        return _normal(values, codes, level)
    means, sizes = batch_means(values, codes)
    size = float(1 / np.mean(1 / sizes))
    between = size * standard_deviation(means) ** 2
    anova = replace(one_way_anova(values, codes), between=between, effective_size=size)
    factor = anova_factor(round(size * sizes.size), anova, level.content, level.confidence)
    return Estimate(float(means.mean()) - factor * anova_spread(anova), factor, anova_spread(anova))


def _anova_lower(values: Floats, codes: Integers | None, level: Level) -> Estimate:
    """The lower of the two, so its confidence is at least that of either."""
    both = _anova(values, codes, level), _anova_unweighted(values, codes, level)
    return min(both, key=lambda estimate: estimate.value or 0.0)


def _lognormal(values: Floats, codes: Integers | None, level: Level) -> Estimate:
    if values.min() <= 0:
        return Estimate(None)
    logs, k = np.log(values), normal_factor(values.size, level.content, level.confidence)
    return Estimate(exp(logs.mean() - k * standard_deviation(logs)), k)


def _weibull(values: Floats, codes: Integers | None, level: Level) -> Estimate:
    if values.min() <= 0:
        return Estimate(None)
    if np.ptp(values) <= 1e-12 * values.min():
        return Estimate(float(values.min()))
    return Estimate(weibull_bound(values, level.content, level.confidence))


def _nonparametric(values: Floats, codes: Integers | None, level: Level) -> Estimate:
    if rank := bounding_rank(values.size, level.content, level.confidence):
        return Estimate(float(np.partition(values, rank - 1)[rank - 1]), rank=rank)
    if values.min() <= 0:
        return Estimate(None)
    value, rank, factor = hanson_koopmans_bound(values, level.content, level.confidence)
    return Estimate(value, factor, rank=rank)


ESTIMATORS: dict[str, Callable[[Floats, Integers | None, Level], Estimate]] = {
    "normal": _normal,
    "anova": _anova,
    "anova_unweighted": _anova_unweighted,
    "anova_lower": _anova_lower,
    "lognormal": _lognormal,
    "weibull": _weibull,
    "nonparametric": _nonparametric,
}
METHODS = ("auto", *ESTIMATORS)


def unbalanced(codes: Integers) -> bool:
    sizes = np.bincount(codes)
    return bool(codes.size**2 < _LEAST_BALANCE * batch_count(codes) * np.sum(sizes**2))


def choose_method(method: str, codes: Integers | None, batch_name: str) -> str:
    """With replicates in two or more batches `auto` is `anova`, or `anova_lower` if unbalanced. Else `normal`."""
    batches = None if codes is None else batch_count(codes)
    if method not in METHODS:
        raise InputError("unknown_method", f'There is no method "{method}". Use one of {", ".join(METHODS)}.', "method")
    if method in ANOVA_METHODS and (batches or 0) < 2:
        raise InputError(
            "too_few_batches",
            f"The anova method needs specimens from at least 2 {plural(batch_name)}, and {BATCHES_NEEDED} for a bound "
            f"to design with; found {batches or 'no batch labels'}. Add more, or ask for the normal method.",
            "method",
        )
    if method not in ("auto", *ANOVA_METHODS):
        return method
    if codes is None or not 2 <= batch_count(codes) < codes.size:
        return "normal"
    if method == "auto":
        return "anova_lower" if unbalanced(codes) else "anova"
    return method


def plural(batch_name: str, count: int = 2) -> str:
    return batch_name if count == 1 else batch_name + ("es" if batch_name.endswith("ch") else "s")


def require_specimens(found: int, needed: int, what: str, field: str) -> None:
    if found < needed:
        detail = f"A lower bound needs at least {needed} {what}; found {found}. Add {needed - found} more."
        raise InputError("too_few_specimens", detail, field)
