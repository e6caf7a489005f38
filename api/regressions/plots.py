"""Drawings of regressions, rankings and studies."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from api.base.plotting import COLOURS, FAINT, INK, Drawing, axis_label, short
from api.populations.fields import dimension_of, unit_of, variable_label
from api.summaries.plots import scaled, title_figure
from fits.methods.curves import build_curve
from fits.methods.regression.chen_study import FITTED_SHARPNESS
from fits.methods.regression.variables import VARIABLES
from fits.methods.samples import percent
from tendonbase.units import UnitSystem

_MOST_LABELLED = 15


def _draw_line(axes: Axes, line: dict[str, Any], system: UnitSystem, lead: str = "") -> None:
    x_unit, y_unit, bands = unit_of(line["x"], system), unit_of(line["y"], system), line["bands"]
    x = scaled(bands["x"], x_unit)
    for name, alpha in (("prediction", 0.1), ("confidence", 0.25)):
        lower, upper = (scaled(bands[f"{name}_{end}"], y_unit) for end in ("lower", "upper"))
        label = f"{percent(line['confidence'])} {name} band"
        axes.fill_between(x, lower, upper, color=COLOURS[0], alpha=alpha, lw=0, label=label)
    axes.plot(x, scaled(bands["fitted"], y_unit), color=COLOURS[0])
    _draw_points(axes, line, "y", system)
    slope, intercept = line["slope"] * x_unit / y_unit, line["intercept"] / y_unit
    fit = "" if line["r_squared"] is None else f", R² {line['r_squared']:.3f}"
    axes.set_title(f"{lead}y = {slope:.4g} x {'−' if intercept < 0 else '+'} {abs(intercept):.4g}{fit}", fontsize=9)
    axes.set(xlabel=variable_label(line["x"], system), ylabel=variable_label(line["y"], system))
    axes.locator_params(nbins=6)


def _draw_points(axes: Axes, line: dict[str, Any], height: str, system: UnitSystem) -> None:
    points = line.get("points") or []
    x = scaled([point["x"] for point in points], unit_of(line["x"], system))
    y = scaled([point[height] for point in points], unit_of(line["y"], system))
    crowded = len(points) > 500
    axes.plot(x, y, "o", color=INK, ms=1.5 if crowded else 3.5, rasterized=crowded)
    if height == "y" and len(points) <= _MOST_LABELLED:
        for point, place in zip(points, zip(x, y, strict=True), strict=True):
            axes.annotate(short(point["label"], 12), place, (3, 3), textcoords="offset points", fontsize=7)


def regression(result: dict[str, Any], title: str, system: UnitSystem) -> Drawing:
    def draw(figure: Figure) -> None:
        title_figure(figure, title)
        if "points" in result:
            axes, residuals = figure.subplots(2, sharex=True, height_ratios=[3, 1])
            _draw_points(residuals, result, "residual", system)
            residuals.axhline(0, color=COLOURS[0])
            residuals.set(xlabel=variable_label(result["x"], system))
            residuals.set(ylabel=axis_label("Residual", dimension_of(result["y"]), system))
        else:
            axes = figure.subplots()
        _draw_line(axes, result, system)
        axes.label_outer()
        axes.legend()

    return draw


def ranking(result: dict[str, Any], title: str, system: UnitSystem) -> Drawing:
    unit, predictors = unit_of(result["y"], system), result["predictors"]

    def draw(figure: Figure) -> None:
        title_figure(figure, title)
        axes, places = figure.subplots(), np.arange(len(predictors))
        errors = scaled([each["leave_one_out_error"] for each in predictors], unit)
        axes.barh(places, errors, color=[FAINT if each["computed_from"] else COLOURS[0] for each in predictors])
        baselines = scaled([each["baseline_error"] for each in predictors], unit)
        marks = axes.plot(baselines, places, "|", color=COLOURS[1], ms=14, mew=2, label="The mean alone")
        axes.set_yticks(places, [VARIABLES[each["x"]].label for each in predictors])
        axes.invert_yaxis()
        axes.set(xlabel=axis_label("Leave-one-out error", dimension_of(result["y"]), system))
        kinds = [Patch(color=COLOURS[0], label="Independent"), Patch(color=FAINT, label="Shares an ingredient")]
        figure.legend(handles=[*kinds, *marks], ncols=3, loc="outside lower center")

    return draw


def study(result: dict[str, Any], title: str, system: UnitSystem) -> Drawing:
    def draw(figure: Figure) -> None:
        title_figure(figure, title)
        *panels, last = figure.subplots(3, 3).flat
        for axes, entry in zip(panels, result["regressions"], strict=True):
            lead = f"{entry['equation']}{' on fitted R' if entry['name'] == FITTED_SHARPNESS else ''}: "
            if entry["line"]:
                _draw_line(axes, entry["line"], system, lead)
            else:
                _draw_reason(axes, entry["reason"])
        _draw_grades(last, result["design_curves"], system)

    return draw


def _draw_reason(axes: Axes, reason: str) -> None:
    axes.axis("off")
    axes.text(0.5, 0.5, textwrap.fill(reason, 36), ha="center", va="center")


def _draw_grades(axes: Axes, grades: list[dict[str, Any]], system: UnitSystem) -> None:
    model = "power" if any(grade["power"]["constants"] for grade in grades) else "pci"
    if not (drawn := [grade for grade in grades if grade[model]["constants"]]):
        _draw_reason(axes, f"No design curves. {grades[0][model]['reason']}")
        return
    unit, strain = system.factor("stress"), np.linspace(0, 0.04, 200)
    for grade in drawn:
        stress = build_curve(model, grade[model]["constants"]).stress(strain)
        axes.plot(100 * strain, stress / unit, lw=1, label=f"{grade['grade'] / unit:.4g}")
    axes.set_title("Average wires by grade: not bounds", fontsize=9)
    axes.set(xlabel="Strain (%)", ylabel=axis_label("Stress", "stress", system), xlim=(0, 4), ylim=(0, None))
    axes.legend(ncols=2, fontsize=7, loc="lower right")
