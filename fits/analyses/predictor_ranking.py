"""The best single predictors of one variable over a population."""

from dataclasses import asdict

from fits.analyses import Outcome
from fits.methods.regression.ranking import CANDIDATES, rank_predictors
from fits.models import Analysis
from fits.populations.points import load_points
from fits.populations.reporting import explaining, outcome


def run(analysis: Analysis) -> Outcome:
    settings, y = analysis.settings, analysis.settings["y"]
    candidates = settings.get("candidates") or CANDIDATES
    points = load_points(settings, analysis.requested_by, list(dict.fromkeys([y, *candidates])))
    with explaining(points.members):
        ranking = rank_predictors(points.rows, y, points.groups, candidates=candidates)
    points.keep([i for i, row in enumerate(points.rows) if row[y] is not None])
    result = {
        "y": y,
        "n": ranking.n,
        "predictors": [{"x": predictor.name, **asdict(predictor)} for predictor in ranking.predictors],
        "unranked": [{"x": entry.name, "reason": entry.reason} for entry in ranking.unranked],
    }
    return outcome(points.members, result, {}, ranking.warnings)
