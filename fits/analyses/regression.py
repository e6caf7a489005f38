"""One variable against another over a population."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from fits.analyses import Outcome
from fits.methods.regression.linear import Regression, bands
from fits.methods.regression.ranking import regress_variables
from fits.models import Analysis
from fits.populations.points import load_points
from fits.populations.reporting import explaining, outcome
from tendonbase.notices import Notice

MOST_POINTS = 10_000


def shareable_line(fit: Regression, x: str, y: str) -> dict[str, Any]:
    line = fit.line.rounded_inward()
    figures = ("slope_se", "intercept_se", "r_squared", "p_value", "leave_one_out_error", "confidence")
    return {
        "x": x,
        "y": y,
        **{name: getattr(line, name) for name in ("slope", "intercept", "n", "residual_sd")},
        **{name: getattr(fit, name) for name in figures},
        "bands": asdict(bands(line, fit.confidence)),
    }


def line_details(fit: Regression, names: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    listed = np.linspace(0, fit.line.n - 1, min(fit.line.n, MOST_POINTS)).round().astype(int).tolist()
    points = [{**names[i], "x": fit.x[i], "y": fit.y[i], "residual": fit.residuals[i]} for i in listed]
    return {"bands": asdict(fit.bands), "points": points}


def run(analysis: Analysis) -> Outcome:
    x, y = analysis.settings["x"], analysis.settings["y"]
    points = load_points(analysis.settings, analysis.requested_by, [x, y])
    with explaining(points.members):
        fit, used = regress_variables(
            points.rows, x, y, points.groups, confidence=analysis.settings["confidence"], group_name=points.group_name
        )
    points.keep(used)
    warnings = list(fit.warnings)
    if len(used) > MOST_POINTS:
        detail = f"The line rests on all {len(used):,} points. An even sample of {MOST_POINTS:,} is listed and drawn."
        warnings.append(Notice("points_sampled", detail))
    details = line_details(fit, [points.names[i] for i in used])
    return outcome(points.members, shareable_line(fit, x, y), details, warnings)
