"""The pointwise lower tolerance bound of a population of curves (Devalapura and Tadros 1992, allowing for heats)."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from fits.methods.bounds import cautions
from fits.methods.bounds.diagnostics import Diagnostic, diagnose
from fits.methods.bounds.estimate import (
    BATCHES_NEEDED,
    DEFAULT_CONFIDENCE,
    DEFAULT_CONTENT,
    ESTIMATORS,
    Estimate,
    Level,
    choose_method,
    require_specimens,
)
from fits.methods.bounds.population import CurveMatrix, Ending, curve_matrix, supported_columns
from fits.methods.samples import Integers, Labels, batch_codes, batch_count, percent, standard_deviation
from tendonbase.notices import Notice

CURVES_NEEDED = 3
# Diagnosed besides the yield strain: the knee's end, the hardening line, and ASTM A416's least elongation.
_ALSO_DIAGNOSED = (0.015, 0.02, 0.035)


@dataclass(frozen=True)
class StrainDiagnostics:
    strain: float
    checks: tuple[Diagnostic, ...]  # `flagged` holds rows of the matrix.


@dataclass(frozen=True)
class CurveBound:
    """`strain`, `n`, `mean`, `sd` and `bound` have one item for each strain, up to `end`."""

    method: str  # The one used: never "auto".
    requested_method: str
    content: float
    confidence: float
    statement: str
    batches: int | None
    batch_name: str
    yield_strain: float
    strain: tuple[float, ...]
    n: tuple[int, ...]
    mean: tuple[float, ...]
    sd: tuple[float, ...]
    bound: tuple[float | None, ...]  # None where it would not be positive.
    end: Ending
    diagnostics: tuple[StrainDiagnostics, ...]  # The yield strain comes first, if the bound reaches it.
    warnings: tuple[Notice, ...]


def curve_bound(
    stress: ArrayLike,
    batches: Labels | None = None,
    *,
    strain: ArrayLike | None = None,
    method: str = "auto",
    content: float = DEFAULT_CONTENT,
    confidence: float = DEFAULT_CONFIDENCE,
    yield_strain: float = 0.01,
    batch_name: str = "heat",
) -> CurveBound:
    """Bound a matrix of specimens by strains (STRAIN_GRID unless given), with NaN past each curve's end."""
    level, curves = Level(content, confidence), curve_matrix(stress, strain)
    total = curves.lengths.size
    require_specimens(total, CURVES_NEEDED, "curves", "population")
    codes = batch_codes(batches, total)
    count = None if codes is None else batch_count(codes)
    used = choose_method(method, codes, batch_name)

    def estimate(rows: Integers, column: int) -> Estimate:
        return ESTIMATORS[used](curves.values(rows, column), None if codes is None else codes[rows], level)

    def bound_at(rows: Integers, column: int) -> float | None:
        return estimate(rows, column).positive if curves.strain[column] > 0 else 0.0

    def enough(rows: Integers) -> bool:
        return rows.size >= CURVES_NEEDED and (
            codes is None or batch_count(codes[rows]) >= min(batch_count(codes), BATCHES_NEEDED)
        )

    bound, end = supported_columns(curves, bound_at, enough, "bound")
    columns = (curves.values(curves.rows_at(column), column) for column in range(len(bound)))
    n, mean, sd = zip(*((v.size, float(v.mean()), standard_deviation(v)) for v in columns), strict=True)
    strains = curves.strain[: len(bound)]
    nearest = (int(np.abs(strains - at).argmin()) for at in (yield_strain, *_ALSO_DIAGNOSED) if at <= end.strain)
    diagnosed = list(dict.fromkeys(nearest)) or [len(bound) - 1]
    diagnostics = tuple(_diagnose(curves, codes, column, used) for column in diagnosed)

    warnings = cautions.batch_notices(method, used, codes, batch_name)
    if missing := [column for column, value in enumerate(bound) if value is None]:
        at = min(missing, key=lambda column: abs(strains[column] - yield_strain))
        advice = cautions.collapse_advice(
            estimate(curves.rows_at(at), at), mean[at], used, level, n[at], count, batch_name
        )
        span = f"from {percent(strains[missing[0]])} to {percent(strains[missing[-1]])}"
        detail = f"These tests give no bound above zero at {len(missing)} of the strains {span}. {advice}"
        warnings.append(Notice("bound_not_positive", detail))
    if not any(sd) and end.strain > 0:
        warnings.append(cautions.NO_SCATTER)
    if end.strain < yield_strain:
        detail = f"{end.detail} That is before the yield strain. Leave out the short curves to go further."
        warnings.append(Notice("ends_before_yield", detail))
    warnings += cautions.diagnostic_notices(
        diagnostics[0].checks, used, f"At {percent(diagnostics[0].strain)} strain: "
    )
    return CurveBound(
        method=used,
        requested_method=method,
        content=content,
        confidence=confidence,
        statement=f"{level} lies above the bound. This is pointwise: it holds at each strain, not at all at once.",
        batches=count,
        batch_name=batch_name,
        yield_strain=yield_strain,
        strain=tuple(strains.tolist()),
        n=n,
        mean=mean,
        sd=sd,
        bound=tuple(bound),
        end=end,
        diagnostics=diagnostics,
        warnings=tuple(warnings),
    )


def _diagnose(curves: CurveMatrix, codes: Integers | None, column: int, method: str) -> StrainDiagnostics:
    rows = curves.rows_at(column)
    checks = diagnose(curves.values(rows, column), None if codes is None else codes[rows], method)
    by_row = (replace(check, flagged=tuple(int(rows[i]) for i in check.flagged)) for check in checks)
    return StrainDiagnostics(float(curves.strain[column]), tuple(by_row))
