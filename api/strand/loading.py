"""A strand's load-strain curve from its wires."""

from typing import Any

from rest_framework import serializers

from api.base.fields import Number, Numbers
from api.base.serializers import warnings_field
from api.calculators.base import Answer, Calculator, InlineCurveSerializer, Question
from api.fitting.references import UsableCurve
from api.strand.wires import CoreFields, HelicalWiresSerializer, pitch_field
from fits.methods import strand as method
from fits.strands import geometry_of


class LoadedCoreSerializer(CoreFields):
    curve = UsableCurve()


class LoadedHelicalSerializer(HelicalWiresSerializer):
    curve = UsableCurve()


class StrandQuestionSerializer(Question):
    core = LoadedCoreSerializer()
    helical = LoadedHelicalSerializer()
    pitch = pitch_field()
    strain = Numbers(required=False, allow_empty=False, help_text="By default, from zero until a wire's curve ends.")
    twist_deg_per_m = Number(default=0.0, help_text="Positive tightens the lay. Per metre in both unit systems.")
    linear = serializers.BooleanField(default=False, help_text="Also give the linear model with bending and torsion.")


class _ForceFields(serializers.Serializer):
    force = Numbers("force", read_only=True)
    core_force = Numbers("force", read_only=True)
    helical_force = Numbers("force", read_only=True, help_text="Of all helical wires, along the strand.")
    core_share_percent = Numbers(gaps=True, read_only=True)
    helical_share_percent = Numbers(gaps=True, read_only=True)
    helical_strain = Numbers(read_only=True)


class LinearStrandSerializer(_ForceFields):
    bending_force = Numbers("force", read_only=True)
    torsion_force = Numbers("force", read_only=True)
    bending_share_percent = Numbers(gaps=True, read_only=True)
    torsion_share_percent = Numbers(gaps=True, read_only=True)
    wire_bending_moment = Numbers("moment", read_only=True)
    wire_torsional_moment = Numbers("moment", read_only=True)
    torque = Numbers("moment", read_only=True, help_text="What the ends must supply.")
    warnings = warnings_field()


class StrandSerializer(_ForceFields, Answer):
    strain = Numbers(read_only=True)
    stress = Numbers("stress", read_only=True, help_text="Force over the metallic area.")
    core_stress = Numbers("stress", read_only=True)
    helical_stress = Numbers("stress", read_only=True)
    metallic_area = Number("area")
    diameter = Number("length")
    lay_angle_deg = Number()
    linear = LinearStrandSerializer(allow_null=True)
    curve = InlineCurveSerializer(allow_null=True, help_text="Use it with the metallic area. Null under twist.")
    curve_warnings = warnings_field(help_text="They hold wherever `curve` is used, and do not travel with it.")


class StrandView(Calculator):
    """The force in a strand of any core and helical materials, and how the wires share it."""

    serializer_class = StrandQuestionSerializer
    answer_serializer = StrandSerializer

    def calculate(self, asked: dict[str, Any]) -> Any:
        core, helical, twist = asked["core"]["curve"], asked["helical"]["curve"], asked["twist_deg_per_m"]
        geometry = geometry_of(asked)
        strand = method.Strand(geometry, core.curve, helical.curve)
        doubts = [*core.warnings_for("Core wire"), *helical.warnings_for("Helical wire")]
        table = method.strand_table(strand)
        strain = asked.get("strain", table.strain)
        response = method.load_strain(strand, strain, twist)
        return vars(response) | {
            "diameter": geometry.diameter,
            "lay_angle_deg": geometry.lay_angle_degrees,
            "linear": method.linear_response(strand, strain, twist) if asked["linear"] else None,
            "curve": None if twist else table.curve,
            "curve_warnings": [] if twist else [*table.warnings, *doubts],
            "warnings": dict.fromkeys([*response.warnings, *(() if "strain" in asked else table.warnings), *doubts]),
        }
