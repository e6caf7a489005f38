"""Loss against time, semi-log and log-log, and the Larson-Miller master curve."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from api.base.plotting import COLOURS, FAINT, INK, Drawing, short
from api.relaxation.lines import Line, overlay_lines, result_lines
from fits.methods.relaxation.losses import HOURS_PER_YEAR

_PALETTE = (*COLOURS, "#7f3c8d", "#8c6d31", "#7a8b00")
_LOSS = "Loss (% of initial stress)"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_EARLIEST_H = 1e-5
_DASHED = (0, (4, 2))
_OVERLAY_STYLES = ((0, (1, 1.5)), (0, (6, 2, 1, 2)), (0, (6, 2, 1, 2, 1, 2)))


def plot_size(scales: Sequence[str]) -> tuple[float, float]:
    return 4 + 3.7 * len(scales), 6.0


def readings_drawing(
    member: dict[str, Any], overlays: list[dict[str, Any]], synthetic: bool, scales: Sequence[str]
) -> Drawing:
    title = f"{short(member['label'])}: relaxation from {member['initial_stress_ratio']:g} of the tensile strength"
    return _drawing(title, [], {"members": [member], "overlays": overlays, "synthetic": synthetic}, scales)


def result_drawing(name: str, result: dict[str, Any], scales: Sequence[str]) -> Drawing:
    ratios = sorted({fit["initial_stress_ratio"] for fit in result.get("fits", [result])})
    title = f"{short(name)}: from {' and '.join(f'{ratio:g}' for ratio in ratios)} of the tensile strength"
    return _drawing(title, result_lines(result), result, scales)


def _drawing(title: str, lines: list[Line], result: dict[str, Any], scales: Sequence[str]) -> Drawing:
    def draw(figure: Figure) -> None:
        panels = figure.subplots(1, len(scales), squeeze=False)[0]
        for axes, scale in zip(panels, scales, strict=True):
            if scale == "master":
                _master_panel(axes, result)
            else:
                _time_panel(axes, lines, result, logarithmic=scale == "loglog")
        figure.suptitle(title + (" (synthetic data)" if result["synthetic"] else ""), x=0.01, ha="left")
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=len(scales) + 1)

    return draw


def _column(curve: dict[str, Any], name: str, logarithmic: bool = False) -> np.ndarray:
    """A gap wherever there is no value, or the axis has no place for it."""
    values = np.array(curve[name], dtype=float)
    return np.where(values > 0, values, np.nan) if logarithmic else values


def _colours(result: dict[str, Any]) -> tuple[list[str], Any]:
    """One for each test, and the rest for the lines that describe no single test."""
    colours = cycle(_PALETTE)
    count = len(result.get("members") or result.get("fits") or [None])
    return [next(colours) for _ in range(count)], colours


def _time_panel(axes: Axes, lines: list[Line], result: dict[str, Any], *, logarithmic: bool) -> None:
    of_tests, spare = _colours(result)
    for member, colour in zip(result.get("members", ()), of_tests, strict=False):
        label = f"Readings at {member['temperature_c']:g} °C: {short(member['label'], 28)}"
        time, loss = _column(member, "time_h", True), _column(member, "loss_percent", logarithmic)
        axes.plot(time, loss, "o", color=colour, markersize=3.5, label=label, zorder=4)
    for line in lines:
        colour = of_tests[line.test] if line.test is not None else INK if line.main else next(spare)
        _draw_line(axes, line, colour, logarithmic)
    for place, line in enumerate(overlay_lines(result["overlays"])):
        time, loss = _column(line.curve, "time_h"), _column(line.curve, "loss_percent", logarithmic)
        if logarithmic:
            # Magura's form starts from zero, which would stretch the axis.
            loss[loss < min(0.1, np.nanmax(loss, initial=0) / 10)] = np.nan
        style: dict[str, Any] = {"color": "#6b7580" if place < 3 else FAINT, "linestyle": _OVERLAY_STYLES[place % 3]}
        axes.plot(time, loss, label=f"{line.name}, {line.temperature_c:g} °C", **style)
    if lines:
        _add_key(axes, result)
    _finish(axes, "Log-log" if logarithmic else "Semi-log", logarithmic)
    _time_axis(axes)


def _draw_line(axes: Axes, line: Line, colour: str, logarithmic: bool) -> None:
    time = _column(line.curve, "time_h")
    _split(axes, time, line.curve, colour, f"{line.name}, {line.temperature_c:g} °C", logarithmic, main=line.main)
    if line.main:
        asked, loss = _column(line.losses, "time_h", True), _column(line.losses, "loss_percent", logarithmic)
        if asked.size <= 20:
            axes.plot(asked, loss, "s", color=colour, markerfacecolor="white", markersize=4.5, zorder=5)


def _split(
    axes: Axes, x: np.ndarray, curve: dict[str, Any], colour: str, label: str, logarithmic: bool, *, main: bool
) -> None:
    """Solid within the readings, dashed outside them, and the interval as a band."""
    loss, outside = _column(curve, "loss_percent", logarithmic), np.array(curve["extrapolated"], dtype=bool)
    joined = outside.copy()
    joined[1:] |= outside[:-1]
    joined[:-1] |= outside[1:]
    style: dict[str, Any] = {"color": colour, "linewidth": 1.8 if main else 1.0}
    axes.plot(x, np.where(outside, np.nan, loss), label=label, **style)
    axes.plot(x, np.where(joined, loss, np.nan), linestyle=_DASHED, **style)
    if main:
        low, high = _column(curve, "low_percent", logarithmic), _column(curve, "high_percent", logarithmic)
        # An end outside 0 to 100 % is not given, but the band must not vanish where it is widest.
        low[np.array(curve["low_reason"]) == "below_zero"] = np.nan if logarithmic else 0
        high[np.array(curve["high_reason"]) == "over_100_percent"] = 100
        axes.fill_between(x, low, high, where=list(np.isfinite(loss)), color=colour, alpha=0.13, linewidth=0)


def _add_key(axes: Axes, result: dict[str, Any]) -> None:
    beyond = " past the tested T (C + log t)" if result["method"] == "larson_miller" else ""
    axes.plot([], [], color=INK, linestyle=_DASHED, label=f"Dashed: extrapolated{beyond}")
    if interval := result.get("interval"):
        label = f"{100 * interval['confidence']:g} % interval: scatter only, not the choice of function"
        axes.fill_between([], [], [], color=INK, alpha=0.13, linewidth=0, label=label)


def _master_panel(axes: Axes, result: dict[str, Any]) -> None:
    of_tests, spare = _colours(result)
    for points, colour in zip(result.get("points", ()), of_tests, strict=False):
        label = f"Readings at {points['temperature_c']:g} °C"
        axes.plot(points["parameter"], points["loss_percent"], "o", color=colour, markersize=3.5, label=label)
    for line in result_lines(result):
        parameter = np.array(line.losses["curve_parameter"])
        _split(axes, parameter, line.curve, INK if line.main else next(spare), line.name, True, main=line.main)
    _add_key(axes, result)
    _finish(axes, "Master curve", True)
    axes.set_xlabel(f"T ({result['constants']['C']:.3g} + log t), T in K and t in h")


def _finish(axes: Axes, title: str, logarithmic: bool) -> None:
    axes.set(title=title, ylabel=_LOSS)
    if not any(np.isfinite(np.asarray(line.get_xydata())).all(axis=1).any() for line in axes.lines):
        axes.set(xlim=(1, 1000), ylim=(0.1, 10))
        axes.text(0.5, 0.5, "No loss to show", ha="center", transform=axes.transAxes)
    if not logarithmic:
        axes.set_ylim(min(0, axes.dataLim.y0), min(100, axes.get_ylim()[1]))
        return
    axes.set_yscale("log")
    low, high = axes.get_ylim()
    steps = (1,) if high > 1e4 * low else (1, 2, 5) if high > 6 * low else (1, 1.5, 2, 3, 4, 5, 6, 8)
    axes.yaxis.set_major_locator(LogLocator(subs=steps))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.yaxis.set_minor_locator(NullLocator())


def _time_axis(axes: Axes) -> None:
    axes.set_xscale("log")
    axes.set_xlabel("Time (h)")
    low, high = axes.get_xlim()
    if low < _EARLIEST_H < high:
        low, high = axes.set_xlim(_EARLIEST_H, 2 * axes.dataLim.x1)
    if high < 30 * low:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(FuncFormatter(_hours_tick))
    axes.xaxis.set_minor_locator(NullLocator())
    if low < (design_life := 50 * HOURS_PER_YEAR) < high:
        axes.axvline(design_life, color=FAINT, linewidth=0.8, zorder=1)
        place = axes.get_xaxis_transform()
        axes.text(design_life, 0.01, "50 years", transform=place, rotation=90, ha="right", va="bottom", color="#6b7580")


def _hours_tick(value: float, _: Any) -> str:
    power = round(np.log10(max(value, 1)))
    return f"10{str(power).translate(_SUPERSCRIPTS)}" if power > 3 and np.isclose(value, 10.0**power) else f"{value:g}"
