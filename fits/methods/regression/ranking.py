"""Regressions between named variables, and the best single predictors of one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fits.methods.regression.linear import POINTS_NEEDED, Regression, leave_one_out_error, regress, varies
from fits.methods.regression.variables import VARIABLES, Row, shared_sources, value_of, variable
from fits.methods.samples import Labels, batch_codes
from tendonbase.notices import InputError, Notice

# Every property and derived term: what is known of a wire before its constants are.
CANDIDATES = tuple(name for name, each in VARIABLES.items() if each.kind != "constant")


def regress_variables(
    rows: Sequence[Row],
    x: str,
    y: str,
    groups: Labels | None = None,
    *,
    confidence: float = 0.95,
    group_name: str = "wire",
) -> tuple[Regression, tuple[int, ...]]:
    """Regress over the rows that have both variables. Also gives the positions of those rows."""
    x_label, y_label = _quoted(x, "x"), _quoted(y, "y")
    pairs = {i: pair for i, row in enumerate(rows) if None not in (pair := (value_of(x, row), value_of(y, row)))}
    if len(pairs) < POINTS_NEEDED:
        needed = f"at least {POINTS_NEEDED} points with both {x_label} and {y_label}"
        detail = f"A regression needs {needed}; found {len(pairs)} among {len(rows)}."
        raise InputError("too_few_points", detail, "population")
    xs, ys = np.array(list(pairs.values()), dtype=float).T
    kept = None if groups is None else [groups[i] for i in pairs]
    result = regress(xs, ys, kept, confidence=confidence, group_name=group_name)
    warnings = list(result.warnings)
    if len(pairs) < len(rows):
        detail = f"Left out for lack of {x_label} or {y_label}: {len(rows) - len(pairs)} of {len(rows)}."
        warnings.append(Notice("values_missing", detail))
    if shared := shared_sources(x, y):
        common = ", ".join(map(_quoted, shared))
        detail = f"{x_label} and {y_label} both rest on {common}, so a good fit is partly arithmetic."
        warnings.append(Notice("computed_from_predictor", detail))
    return replace(result, warnings=tuple(warnings)), tuple(pairs)


def _quoted(name: str, field: str = "x") -> str:
    return f'"{variable(name, field).label}"'


@dataclass(frozen=True)
class Predictor:
    name: str
    leave_one_out_error: float
    baseline_error: float  # Of the mean alone, on the same rows. A predictor that does not beat it is of no use.
    r_squared: float | None
    slope: float
    intercept: float
    n: int
    computed_from: bool  # The target is computed from it, or both from the same values:
    shared_sources: tuple[str, ...]


@dataclass(frozen=True)
class Unranked:
    name: str
    reason: str


@dataclass(frozen=True)
class Ranking:
    target: str
    n: int
    predictors: tuple[Predictor, ...]  # Best first.
    unranked: tuple[Unranked, ...]
    warnings: tuple[Notice, ...]


def rank_predictors(
    rows: Sequence[Row], target: str, groups: Labels | None = None, *, candidates: Sequence[str] = CANDIDATES
) -> Ranking:
    """Rank by leave-one-out error."""
    label = _quoted(target, "y")
    known = {i: value for i, row in enumerate(rows) if (value := value_of(target, row)) is not None}
    if len(known) <= POINTS_NEEDED:
        detail = f"A ranking needs at least {POINTS_NEEDED + 1} values of {label}; found {len(known)}."
        raise InputError("too_few_points", detail, "population")
    y = np.array(list(known.values()))
    if not varies(y):
        raise InputError("constant_y", f"{label} is the same everywhere, so there is nothing to predict.", "y")
    kept, labels = [rows[i] for i in known], None if groups is None else [groups[i] for i in known]
    for name in candidates:
        variable(name, "candidates")
    outcomes = [_assess(kept, name, target, labels) for name in dict.fromkeys(candidates) if name != target]
    ranked = sorted((o for o in outcomes if isinstance(o, Predictor)), key=lambda o: o.leave_one_out_error)

    warnings = []
    if partial := [_quoted(predictor.name) for predictor in ranked if predictor.n < y.size]:
        detail = f"Some points lack {', '.join(partial)}, so the errors are not all measured on the same points."
        warnings.append(Notice("values_missing", detail))
    if not ranked:
        warnings.append(Notice("nothing_ranked", "No predictor could be assessed. Each is listed with the reason."))
    elif not any(predictor.leave_one_out_error < predictor.baseline_error for predictor in ranked):
        warnings.append(Notice("no_useful_predictor", f"Nothing predicts {label} better than its own mean."))
    return Ranking(
        target, y.size, tuple(ranked), tuple(o for o in outcomes if isinstance(o, Unranked)), tuple(warnings)
    )


def _assess(rows: Sequence[Row], name: str, target: str, groups: Labels | None) -> Predictor | Unranked:
    try:
        fit, used = regress_variables(rows, name, target, groups)
    except InputError as error:
        return Unranked(name, error.detail)
    if len(used) < max(len(rows) / 2, POINTS_NEEDED + 1):
        return Unranked(name, f"Only {len(used)} of the {len(rows)} points have it: too few to compare with the rest.")
    codes = batch_codes(None if groups is None else [groups[i] for i in used], len(used))
    baseline = leave_one_out_error(None, np.array(fit.y), codes)
    if fit.leave_one_out_error is None or baseline is None:
        return Unranked(name, "Its slope rests on one point, or on one wire or heat.")
    shared, line = shared_sources(name, target), fit.line
    return Predictor(
        name, fit.leave_one_out_error, baseline, fit.r_squared, line.slope, line.intercept, line.n, bool(shared), shared
    )
