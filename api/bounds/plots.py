"""Drawings of lower bounds and deviations."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from api.base.plotting import COLOURS, FAINT, INK, Drawing, axis_label
from api.populations.fields import unit_of, variable_label
from api.summaries.plots import draw_distribution, draw_mean_curve, frame_knee, scaled, title_figure
from tendonbase.units import UnitSystem

BOUND, DESIGN, PUBLISHED = COLOURS[:3]


def curve_bound(result: dict[str, Any], title: str, system: UnitSystem) -> Drawing:
    unit, design = system.factor("stress"), result["design_curve"]
    strain, bound = scaled(result["strain"], 0.01), scaled(result["bound"], unit)

    def draw(figure: Figure) -> None:
        axes = figure.subplot_mosaic([["whole", "knee"], ["gain", "n"]], height_ratios=[5, 2])
        title_figure(figure, title)
        for panel in (axes["whole"], axes["knee"]):
            draw_mean_curve(panel, result, system)
            panel.plot(strain, bound, color=BOUND, label="Lower bound (pointwise)")
            if design:
                panel.plot(strain, scaled(design["stress"], unit), color=DESIGN, lw=1.8, label="Design curve")
            if design and design["published_name"]:
                published = scaled(design["published"], unit)
                panel.plot(strain, published, color=PUBLISHED, ls="--", label=design["published_name"])
        axes["whole"].set(xlim=(0, None), ylim=(0, None))
        axes["whole"].legend(loc="lower right")
        frame_knee(axes["knee"], result, result["yield_strain"], unit)
        axes["n"].step(strain, result["n"], where="post", color=INK)
        axes["n"].set(xlabel="Strain (%)", ylabel="Curves", xlim=(0, None), ylim=(0, 1.15 * result["n"][0]))
        _draw_margins(axes["gain"], result, system)

    return draw


def _draw_margins(axes: Axes, result: dict[str, Any], system: UnitSystem) -> None:
    if not (design := result["design_curve"]):
        axes.axis("off")
        reason = result["why_no_design_curve"]["code"].replace("_", " ")
        axes.text(0.5, 0.5, f"No design curve: {reason}.\nThe result says more.", ha="center", va="center")
        return
    unit, strain = system.factor("stress"), scaled(result["strain"], 0.01)
    axes.axhline(0, color=INK, lw=0.6)
    axes.plot(
        strain, scaled(design["stress"], unit) - scaled(result["bound"], unit), color=BOUND, label="Design − bound"
    )
    if design["published_name"]:
        axes.plot(strain, scaled(design["gain"], unit), color=PUBLISHED, ls="--", label="Design − compared")
    axes.set(xlabel="Strain (%)", ylabel=axis_label("Difference", "stress", system), xlim=(0, None))
    axes.legend(ncols=2, loc="lower left", bbox_to_anchor=(0, 0.98))


def property_bound(result: dict[str, Any], title: str, system: UnitSystem) -> Drawing:
    unit = unit_of(result["property"], system)

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        title_figure(figure, title)
        draw_distribution(axes, result, unit)
        if result["bound"] is None:
            axes.plot([], [], " ", label="No bound above zero")
        else:
            axes.axvline(result["bound"] / unit, color=DESIGN, lw=2, label=f"Bound, {result['bound'] / unit:.5g}")
        axes.set(xlabel=variable_label(result["property"], system))
        axes.legend()

    return draw


def deviation(result: dict[str, Any], title: str, system: UnitSystem) -> Drawing:
    unit, strain = system.factor("stress"), scaled(result["strain"], 0.01)

    def draw(figure: Figure) -> None:
        curves, gaps = figure.subplots(2, sharex=True)
        title_figure(figure, title)
        curves.plot(strain, scaled(result["mean"], unit), color=INK, label="Mean of the tests")
        curves.plot(strain, scaled(result["reference"], unit), color=DESIGN, label="Reference")
        curves.set(ylabel=axis_label("Stress", "stress", system), ylim=(0, None))
        curves.legend(loc="lower right")
        if result.get("lowest_percent"):
            extremes = (np.array(result[name], dtype=float) for name in ("lowest_percent", "highest_percent"))
            gaps.fill_between(strain, *extremes, color=FAINT, alpha=0.5, lw=0, label="Over all tests")
        gaps.axhline(0, color=INK, lw=0.6)
        gaps.plot(strain, scaled(result["from_mean_percent"], 1), color=DESIGN, label="From the mean")
        for name, marker, words in (("all_strains", "o", "Largest"), ("from_yield", "x", "Largest from yield on")):
            if point := result[name] and result[name]["largest"]:
                label = f"{words}: {point['percent']:+.1f} %"
                gaps.plot(scaled([point["strain"]], 0.01), [point["percent"]], marker, color=BOUND, label=label)
        gaps.set(xlabel="Strain (%)", ylabel="Reference − test (%)", xlim=(0, None))
        gaps.legend(ncols=4, loc="lower left", bbox_to_anchor=(0, 0.98))

    return draw
