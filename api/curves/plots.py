"""A test with its fits: the whole curve, the knee enlarged, and the residuals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from api.base.plotting import COLOURS, FAINT, INK, Drawing, axis_label, short
from fits.fitting import Subject, reduced_subject
from fits.methods.curves import Curve, build_curve, model_title
from fits.models import Fit, Reduction
from tendonbase.units import UnitSystem

METHOD_NAMES = {"least_squares": "least squares", "mattock": "Mattock", "three_point": "three points"}


def fit_name(model: str, method: str) -> str:
    return f"{model_title(model)}, {METHOD_NAMES.get(method, method)}"


def marked(title: str, synthetic: bool) -> str:
    return f"{title} (synthetic)" if synthetic else title


@dataclass(frozen=True)
class Trace:
    """One fitted curve, and the strains over which its error was judged."""

    label: str
    curve: Curve
    strain_from: float
    strain_to: float

    @classmethod
    def of(cls, name: str, model: str, constants: Any, error_percent: Any, quality: Mapping[str, Any]) -> Self:
        label = f"{name}: {error_percent:.2f} %"
        return cls(label, build_curve(model, constants), quality["strain_from"], quality["strain_to"])


def traces(fits: Sequence[Fit]) -> list[Trace]:
    return [
        Trace.of(fit_name(fit.model, fit.method), fit.model, fit.constants, fit.max_error_percent, fit.quality)
        for fit in fits
        if fit.constants
    ]


def curve_drawing(reduction: Reduction, fits: Sequence[Fit], system: UnitSystem) -> Drawing:
    specimen = reduction.curve.specimen
    title = marked(f"{short(specimen.label)}, {short(specimen.wire.label)}", specimen.synthetic)
    return fits_drawing(title, reduced_subject(reduction), traces(fits), system, window=reduction.modulus_window)


def traces_drawing(title: str, fitted: Sequence[Trace], system: UnitSystem) -> Drawing:
    """For someone who may see the fits but not what they were fitted to."""

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        for trace, colour in zip(fitted, COLOURS, strict=False):
            _draw_fit(axes, trace, colour, system.factor("stress"))
        axes.set(title=title, xlabel="Strain (%)", ylabel=axis_label("Stress", "stress", system))
        axes.set(xlim=(0, None), ylim=(0, None))
        axes.legend(loc="lower right", title="Largest error. The test is not shared with you.", alignment="left")

    return draw


def fits_drawing(
    title: str,
    subject: Subject,
    fitted: Sequence[Trace],
    system: UnitSystem,
    name: str = "Test",
    window: Mapping[str, float] | None = None,
) -> Drawing:
    strain, stress, unit = subject.strain, subject.stress, system.factor("stress")
    measured = np.searchsorted(strain, subject.inferred_from or np.inf, side="right")

    def draw(figure: Figure) -> None:
        axes = figure.subplot_mosaic([["whole", "knee"], ["error", "error"]], height_ratios=[5, 2], width_ratios=[3, 2])
        for panel in (axes["whole"], axes["knee"]):
            _draw_test(panel, name, strain, stress / unit, int(measured))
            if window:
                ends = [100 * window["strain_from"], 100 * window["strain_to"]]
                heights = [window["stress_from"] / unit, window["stress_to"] / unit]
                panel.plot(ends, heights, "o", color=INK, ms=4, zorder=5, label="Ends of the modulus window")
            for trace, colour in zip(fitted, COLOURS, strict=False):
                _draw_fit(panel, trace, colour, unit)
            panel.set(xlabel="Strain (%)", ylabel=axis_label("Stress", "stress", system))
        for trace, colour in zip(fitted, COLOURS, strict=False):
            # Only at measured points: a chord between sparse ones is not the test.
            judged = np.flatnonzero((strain >= trace.strain_from) & (strain <= trace.strain_to))
            judged = judged[judged < measured]
            residual = 100 * (trace.curve.stress(strain[judged]) / np.maximum(stress[judged], 1e-9) - 1)
            axes["error"].plot(100 * strain[judged], residual, ".-" if judged.size < 40 else "-", color=colour, lw=1)

        top, key = stress.max() / unit, subject.key_points
        axes["whole"].set(title=title, xlim=(0, None), ylim=(0, None))
        axes["whole"].legend(loc="lower right", title="Largest error" if fitted else None, alignment="left")
        knee = (key.yield_strength or stress.max()) / (key.modulus or stress.max() / strain[-1])
        knee_end = min(strain[-1], 2.2 * knee)
        knee_top = np.interp(knee_end, strain, stress) / unit or top
        axes["knee"].set(title="The knee", xlim=(min(50 * knee, 50 * knee_end), 100 * knee_end))
        axes["knee"].set(ylim=(0.6 * knee_top, 1.05 * knee_top))
        axes["error"].axhline(0, color=INK, lw=0.6)
        axes["error"].set(xlabel="Strain (%)", ylabel=f"Fit − {name.lower()} (%)", xlim=axes["whole"].get_xlim())

    return draw


def _draw_fit(axes: Axes, trace: Trace, colour: str, unit: float) -> None:
    dense = np.linspace(0, trace.curve.ultimate_strain or trace.strain_to, 800)
    axes.plot(100 * dense, trace.curve.stress(dense) / unit, color=colour, lw=1, label=trace.label)


def _draw_test(axes: Axes, name: str, strain: np.ndarray, stress: np.ndarray, last: int) -> None:
    axes.plot(100 * strain[:last], stress[:last], color=FAINT, lw=3.5, label=name)
    if last < len(strain):
        axes.plot(
            100 * strain[last - 1 :], stress[last - 1 :], color=FAINT, lw=2, ls=":", label="Inferred, not measured"
        )
