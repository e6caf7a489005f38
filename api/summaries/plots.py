"""Drawings of summaries, comparisons and mean curves, and the parts that other drawings take from them."""

from collections.abc import Sequence
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from api.base.plotting import COLOURS, FAINT, INK, Drawing, axis_label, short
from api.populations.fields import unit_of, variable_label
from fits.methods.curves.interface import Floats
from fits.methods.samples import percent
from fits.populations.grouping import GROUPINGS
from tendonbase.units import UnitSystem

_MOST_LABELS = 30


def scaled(values: Sequence[float | None], unit: float) -> Floats:
    """A null becomes NaN, which leaves a gap in a line."""
    return np.array(values, dtype=float) / unit


def title_figure(figure: Figure, title: str) -> None:
    figure.suptitle(title, x=0.01, ha="left", fontsize=10.5)


def draw_distribution(axes: Axes, summary: dict[str, Any], unit: float) -> None:
    """The mean with its scatter, over the histogram if the reader may see that."""
    mean = summary["mean"] / unit
    if summary["sd"] is not None:
        sd = summary["sd"] / unit
        axes.axvspan(mean - sd, mean + sd, color=FAINT, alpha=0.3, lw=0, label=f"± 1 sd, {sd:.3g}")
    if histogram := summary.get("histogram"):
        edges = scaled(histogram["edges"], unit)
        widths = np.maximum(np.diff(edges), 1e-4 * abs(mean))
        axes.bar((edges[1:] + edges[:-1]) / 2, histogram["counts"], widths, color=COLOURS[0], edgecolor="white")
        axes.set(ylabel="Specimens")
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    else:
        axes.set(yticks=[])
    axes.axvline(mean, color=INK, label=f"Mean, {mean:.5g}")


def _draw_groups(axes: Axes, groups: Sequence[dict[str, Any]], unit: float) -> None:
    def column(name: str) -> Floats:
        return scaled([group.get(name) for group in groups], unit)

    places = np.arange(len(groups))
    if "minimum" in groups[0]:
        axes.hlines(places, column("minimum"), column("maximum"), color=FAINT, lw=4, label="Range")
    axes.errorbar(column("mean"), places, xerr=column("sd"), fmt="o", ms=4, color=COLOURS[0], label="Mean ± 1 sd")
    step = ceil(len(groups) / _MOST_LABELS)
    axes.set_yticks(places[::step], [f"{short(g['label'], 28)}, n = {g['count']:,}" for g in groups[::step]])
    axes.set(ylim=(len(groups) - 0.5, -0.5))
    axes.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.99))


def summary(result: dict[str, Any], title: str, system: UnitSystem) -> Drawing:
    unit = unit_of(result["property"], system)

    def draw(figure: Figure) -> None:
        title_figure(figure, title)
        if result.get("groups"):
            whole, last = figure.subplots(2, sharex=True, height_ratios=[1, 2])
            _draw_groups(last, result["groups"], unit)
            last.set(ylabel=GROUPINGS[result["group_by"]].label)
        else:
            whole = last = figure.subplots()
        draw_distribution(whole, result, unit)
        whole.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.99))
        last.set(xlabel=variable_label(result["property"], system))

    return draw


def comparison(result: dict[str, Any], title: str, system: UnitSystem) -> Drawing:
    unit = unit_of(result["property"], system)
    verdict = f"First − second: {result['difference'] / unit:+.4g}"
    if result["interval"]:
        low, high = scaled(result["interval"], unit)
        verdict += f" ({percent(result['confidence'])} interval {low:+.4g} to {high:+.4g})"

    def draw(figure: Figure) -> None:
        title_figure(figure, f"{title}\n{verdict}")
        panels = figure.subplots(2, sharex=True)
        for axes, side in zip(panels, ("first", "second"), strict=True):
            draw_distribution(axes, result[f"{side}_summary"], unit)
            axes.set_title(f"{side.capitalize()}, n = {result[side]['used']:,}", fontsize=9)
            axes.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.98))
        panels[1].set(xlabel=variable_label(result["property"], system))

    return draw


def draw_mean_curve(axes: Axes, result: dict[str, Any], system: UnitSystem) -> None:
    unit, strain = system.factor("stress"), scaled(result["strain"], 0.01)
    mean, sd = scaled(result["mean"], unit), scaled(result["sd"], unit)
    axes.fill_between(strain, mean - sd, mean + sd, color=FAINT, alpha=0.6, lw=0, label="± 1 sd")
    axes.plot(strain, mean, color=INK, lw=1, label="Mean")
    axes.set(xlabel="Strain (%)", ylabel=axis_label("Stress", "stress", system))


def frame_knee(axes: Axes, result: dict[str, Any], yield_strain: float, unit: float) -> None:
    end = min(2.5 * yield_strain, result["strain"][-1]) or yield_strain
    top = float(np.interp(end, result["strain"], result["mean"])) / unit or 1
    axes.set(xlim=(24 * end, 100 * end), ylim=(0.7 * top, 1.06 * top))
    axes.set_title("The knee", fontsize=9)


def mean_curve(result: dict[str, Any], title: str, system: UnitSystem) -> Drawing:
    unit, strain = system.factor("stress"), scaled(result["strain"], 0.01)

    def draw(figure: Figure) -> None:
        title_figure(figure, title)
        whole, knee = figure.subplots(1, 2)
        for axes in (whole, knee):
            draw_mean_curve(axes, result, system)
            for name, label in (("minimum", "Range"), ("maximum", None)) if "minimum" in result else ():
                axes.plot(strain, scaled(result[name], unit), color=COLOURS[0], lw=0.8, ls=":", label=label)
        whole.set(xlim=(0, None), ylim=(0, None))
        whole.legend(loc="lower right")
        frame_knee(knee, result, result["key_points"]["yield_strain"], unit)

    return draw
