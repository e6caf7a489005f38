"""The wire's constants from a stored test of the strand."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from rest_framework import serializers

from api.base.analyses import AnalysisSerializer, AnalysisViewSet
from api.base.fields import Id, Number, Numbers
from api.base.plotting import COLOURS, FAINT, Drawing, axis_label
from api.calculators.base import InlineCurveSerializer
from api.calculators.exports import headings_and_rows
from api.curves.plots import marked
from api.fitting.references import CurveReference
from api.strand.wires import CoreFields, HelicalWiresSerializer, pitch_field
from fits.fitting import find_source
from fits.methods.curves import build_curve
from fits.methods.exports import curve_table
from fits.models import Analysis
from fits.references import resolve
from fits.strands import geometry_of
from tendonbase.notices import InputError


class FittedCoreSerializer(CoreFields):
    curve = CurveReference(required=False, allow_null=True, help_text="Leave it out if the core is of the same steel.")


class WireErrorsSerializer(serializers.Serializer):
    E = Number("stress")
    knee_stress = Number("stress", help_text="K fpy.")
    Q = Number()
    R = Number()


class StrandPointsSerializer(serializers.Serializer):
    strain = Numbers(read_only=True)
    force = Numbers("force", read_only=True)
    fitted_force = Numbers("force", read_only=True)


class StrandFitResultSerializer(InlineCurveSerializer):
    """The curve of the wire. Errors are of the strand's force, in percent of its largest."""

    standard_errors = WireErrorsSerializer(allow_null=True, help_text="If null, a warning says why.")
    rms_error_percent = Number()
    max_error_percent = Number()
    n = serializers.IntegerField(help_text="Points fitted.")
    metallic_area = Number("area")
    synthetic = serializers.BooleanField()
    points = StrandPointsSerializer(allow_null=True, help_text="The test, thinned; null if not shared with you.")


class StrandFitSerializer(AnalysisSerializer):
    private_settings = ("curve",)

    curve = Id(allow_null=True, help_text="A stored test of the strand. Null in another organization's answer.")
    core = FittedCoreSerializer()
    helical = HelicalWiresSerializer()
    pitch = pitch_field()
    result = StrandFitResultSerializer(read_only=True, allow_null=True)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["curve"] is None:
            raise InputError("null", "Give the id of a stored curve.", "curve")
        find_source(attrs, self.context["request"].user)
        geometry_of(attrs)
        return attrs


class StrandFitViewSet(AnalysisViewSet):
    """The power constants of a strand's wire, by least squares on a stored test of the strand."""

    kind = "strand_fit"
    serializer_class = StrandFitSerializer
    plot_size = (9.0, 5.0)

    def drawing(self, analysis: Analysis, result: dict[str, Any]) -> Drawing:
        wire, points = curve_table(build_curve(result["model"], result["constants"]), self.units), result.get("points")

        def draw(figure: Figure) -> None:
            panels = figure.subplots(1, 2 if points else 1, squeeze=False)[0]
            if points:
                strain, unit = 100 * np.array(points["strain"]), self.units.factor("force")
                label = f"Fit: within {result['max_error_percent']:.2f} % of the largest force"
                panels[0].plot(strain, np.array(points["force"]) / unit, color=FAINT, lw=3.5, label="Test")
                panels[0].plot(strain, np.array(points["fitted_force"]) / unit, color=COLOURS[0], lw=1, label=label)
                panels[0].set(title=marked("The strand", result["synthetic"]))
                panels[0].set(ylabel=axis_label("Force", "force", self.units))
                panels[0].legend(loc="lower right")
            panels[-1].plot(100 * np.array(wire.strain), wire.stress, color=COLOURS[1])
            panels[-1].set(title=marked("Its wire", result["synthetic"]))
            panels[-1].set(ylabel=axis_label("Stress", "stress", self.units))
            for panel in panels:
                panel.set(xlabel="Strain (%)", xlim=(0, None), ylim=(0, None))

        return draw

    def table(self, analysis: Analysis, result: dict[str, Any]) -> tuple[Sequence[str], Iterable[Sequence[Any]]]:
        wire = resolve({"strand_fit": analysis.pk}, self.request.user)
        return headings_and_rows(curve_table(wire.curve, self.units), wire.warnings)
