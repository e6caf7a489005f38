"""The lower tolerance bound of one property."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from fits.methods.bounds import cautions
from fits.methods.bounds.diagnostics import Diagnostic, diagnose
from fits.methods.bounds.estimate import (
    DEFAULT_CONFIDENCE,
    DEFAULT_CONTENT,
    ESTIMATORS,
    Level,
    choose_method,
    require_specimens,
)
from fits.methods.samples import Labels, batch_codes, batch_count, finite_values, standard_deviation
from tendonbase.notices import Notice


@dataclass(frozen=True)
class SampleBound:
    """`mean`, `sd`, `spread` and `bound` are in the unit of the values."""

    method: str  # The one used: never "auto".
    content: float
    confidence: float
    statement: str
    n: int
    batches: int | None
    mean: float
    sd: float
    bound: float | None  # None when it would not be positive; a warning says why.
    factor: float | None  # k, T or the Hanson-Koopmans exponent.
    spread: float | None  # What k or T multiplies: sd or S.
    rank: int | None  # The order statistic of a nonparametric bound.
    diagnostics: tuple[Diagnostic, ...]
    warnings: tuple[Notice, ...]


def tolerance_bound(
    values: ArrayLike,
    batches: Labels | None = None,
    *,
    method: str = "auto",
    content: float = DEFAULT_CONTENT,
    confidence: float = DEFAULT_CONFIDENCE,
    batch_name: str = "heat",
) -> SampleBound:
    """The value that `content` of the population exceeds, with `confidence`. For a positive quantity in any unit.

    `batches` labels each value's heat; `batch_name` is what messages call one.
    """
    level, numbers = Level(content, confidence), finite_values(values)
    n = numbers.size
    require_specimens(n, 2, "values", "values")
    codes = batch_codes(batches, n)
    count = None if codes is None else batch_count(codes)
    used = choose_method(method, codes, batch_name)
    estimate = ESTIMATORS[used](numbers, codes, level)
    mean, sd = float(numbers.mean()), standard_deviation(numbers)
    diagnostics = diagnose(numbers, codes, used)

    warnings = cautions.batch_notices(method, used, codes, batch_name)
    if estimate.positive is None:
        advice = cautions.collapse_advice(estimate, mean, used, level, n, count, batch_name)
        warnings.append(Notice("bound_not_positive", f"These tests give no bound above zero. {advice}"))
    elif sd == 0:
        warnings.append(cautions.NO_SCATTER)
    return SampleBound(
        method=used,
        content=content,
        confidence=confidence,
        statement=f"{level} lies above the bound.",
        n=n,
        batches=count,
        mean=mean,
        sd=sd,
        bound=estimate.positive,
        factor=estimate.factor,
        spread=estimate.spread,
        rank=estimate.rank,
        diagnostics=diagnostics,
        warnings=(*warnings, *cautions.diagnostic_notices(diagnostics, used)),
    )
