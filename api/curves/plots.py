"""A test with its fits: the whole curve, the knee enlarged, and the residuals."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from api.base.plotting import COLOURS, FAINT, INK, Drawing, axis_label, short
from fits.methods.curves import build_curve
from fits.models import Fit, Reduction
from materials.packing import unpack
from tendonbase.units import UnitSystem

METHOD_NAMES = {"least_squares": "least squares", "mattock": "Mattock", "three_point": "three points"}


def fit_name(model: str, method: str) -> str:
    name = "PCI form" if model == "pci" else model.replace("_", " ").capitalize()
    return f"{name}, {METHOD_NAMES.get(method, method)}"


def curve_drawing(reduction: Reduction, fits: Sequence[Fit], system: UnitSystem) -> Drawing:
    assert reduction.points is not None
    strain, stress = unpack(reduction.points, 2)
    specimen, unit = reduction.curve.specimen, system.factor("stress")
    title = f"{short(specimen.label)}, {short(specimen.wire.label)}" + (" (synthetic)" if specimen.synthetic else "")

    def draw(figure: Figure) -> None:
        axes = figure.subplot_mosaic([["whole", "knee"], ["error", "error"]], height_ratios=[5, 2], width_ratios=[3, 2])
        for name in ("whole", "knee"):
            _draw_test(axes[name], reduction, strain, stress / unit, unit)
            axes[name].set(xlabel="Strain (%)", ylabel=axis_label("Stress", "stress", system))
        for fit, colour in zip([fit for fit in fits if fit.constants], COLOURS, strict=False):
            curve, label = build_curve(fit.model, fit.constants or {}), fit_name(fit.model, fit.method)
            dense = np.linspace(0, strain[-1], 800)
            for name in ("whole", "knee"):
                legend = f"{label}: {fit.max_error_percent:.2f} %"
                axes[name].plot(100 * dense, curve.stress(dense) / unit, color=colour, lw=1, label=legend)
            judged = np.linspace(fit.quality["strain_from"], fit.quality["strain_to"], 800)
            residual = 100 * (curve.stress(judged) / np.interp(judged, strain, stress) - 1)
            axes["error"].plot(100 * judged, residual, color=colour, lw=1)

        top = stress.max() / unit
        axes["whole"].set(title=title, xlim=(0, None), ylim=(0, None))
        axes["whole"].legend(loc="lower right", title="Largest error" if fits else None, alignment="left")
        knee = (reduction.proof_stress_0_2 or stress.max()) / (reduction.modulus or stress.max() / strain[-1])
        knee_end = min(strain[-1], 2.2 * knee)
        knee_top = np.interp(knee_end, strain, stress) / unit or top
        axes["knee"].set(title="The knee", xlim=(min(50 * knee, 50 * knee_end), 100 * knee_end))
        axes["knee"].set(ylim=(0.6 * knee_top, 1.05 * knee_top))
        axes["error"].axhline(0, color=INK, lw=0.6)
        axes["error"].set(xlabel="Strain (%)", ylabel="Fit − test (%)", xlim=axes["whole"].get_xlim())

    return draw


def _draw_test(axes: Axes, reduction: Reduction, strain: np.ndarray, stress: np.ndarray, unit: float) -> None:
    last = np.searchsorted(strain, reduction.inferred_from or np.inf, side="right")
    axes.plot(100 * strain[:last], stress[:last], color=FAINT, lw=3.5, label="Test")
    if last < len(strain):
        axes.plot(
            100 * strain[last - 1 :], stress[last - 1 :], color=FAINT, lw=2, ls=":", label="Inferred, not measured"
        )
    if window := reduction.modulus_window:
        ends = [100 * window["strain_from"], 100 * window["strain_to"]]
        heights = [window["stress_from"] / unit, window["stress_to"] / unit]
        axes.plot(ends, heights, "o", color=INK, ms=4, zorder=5, label="Ends of the modulus window")
