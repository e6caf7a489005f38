"""A relaxation test as it is served and edited."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.base.fields import Number, Numbers, Units
from api.base.serializers import NoticeSerializer, RecordSerializer, Strict, warnings_field
from api.relaxation.uploads import RelaxationOptionsSerializer, readings_field, stress_ratio_field, temperature_field
from fits.methods.relaxation import FUNCTIONS
from fits.methods.relaxation.series import LONGEST_TEST_H
from fits.relaxation import conformance
from materials.models.relaxation import RelaxationTest
from materials.relaxation_readings import correct_readings, read_lists

LISTED_READINGS = 1000


def hours_field(**kwargs: Any) -> Number:
    return Number(min_value=0, max_value=LONGEST_TEST_H, required=False, **kwargs)


def limit_field(**kwargs: Any) -> Number:
    help_text = "The most that may be lost in 1000 h at the test's own conditions, in place of the wire's limit."
    return Number(None, (0.1, 100), required=False, help_text=help_text, **kwargs)


class RelaxationLimitSerializer(serializers.Serializer):
    loss_percent = Number()
    initial_stress_ratio = Number()
    temperature_c = Number()
    source = serializers.CharField()  # type: ignore[assignment]


class RelaxationConformanceSerializer(serializers.Serializer):
    """The loss at 1000 h against a limit."""

    verdict = serializers.ChoiceField(["pass", "fail", "incomplete", "not_applicable", "no_limit"])
    detail = serializers.CharField()
    limit = RelaxationLimitSerializer(allow_null=True)
    loss_percent = Number(allow_null=True)
    basis = serializers.ChoiceField(["measured", "interpolated", "extrapolated"], allow_null=True)
    low_percent = Number(allow_null=True)
    high_percent = Number(allow_null=True)
    warnings = NoticeSerializer(many=True)


class ConformanceQuery(Strict):
    limit_percent = limit_field()
    method = serializers.ChoiceField(list(FUNCTIONS), required=False, help_text="If the test ends before 1000 h.")
    from_h = hours_field()
    to_h = hours_field()


class RelaxationColumnSerializer(serializers.Serializer):
    heading = serializers.CharField()
    unit = serializers.CharField()
    role = serializers.CharField(allow_null=True, help_text="Null if the column was not used.")


class RelaxationSourceSerializer(serializers.Serializer):
    name = serializers.CharField(source="source.name")
    size = serializers.IntegerField(source="source.size")
    sha256 = serializers.CharField(source="source.sha256")
    read_options = RelaxationOptionsSerializer()
    columns = RelaxationColumnSerializer(many=True)


class RelaxationPreviewSerializer(serializers.Serializer):
    temperature_c = Number(allow_null=True)
    initial_stress_ratio = Number(allow_null=True)
    time_h = Numbers(read_only=True)
    loss_percent = Numbers(read_only=True)
    columns = RelaxationColumnSerializer(many=True)
    warnings = NoticeSerializer(many=True)


class ListedRelaxationTestSerializer(RecordSerializer):
    wire = serializers.IntegerField(source="specimen.wire_id", read_only=True)
    synthetic = serializers.BooleanField(source="specimen.synthetic", read_only=True)
    temperature_c = temperature_field()
    initial_stress_ratio = stress_ratio_field()
    time_h = Numbers(
        source="listed_time_h", read_only=True, allow_null=True, help_text=f"Null over {LISTED_READINGS:,} readings."
    )
    loss_percent = Numbers(source="listed_loss_percent", read_only=True, allow_null=True)
    initial_load = Number("force", read_only=True, allow_null=True)
    initial_stress = Number("stress", read_only=True, allow_null=True)
    files = RelaxationSourceSerializer(many=True, read_only=True)
    warnings = warnings_field()
    units = Units()

    class Meta:
        model = RelaxationTest
        fields = ["id", "specimen", "wire", "label", "synthetic", "temperature_c", "initial_stress_ratio", "time_h"]
        fields += ["loss_percent", "reading_count", "duration_h", "start", "initial_load", "initial_stress", "files"]
        fields += ["warnings", "excluded", "exclusion_reason", "notes", "units", "created_at", "updated_at"]


class RelaxationTestSerializer(ListedRelaxationTestSerializer):
    time_h = readings_field(help_text="In an edit, this and `loss_percent` replace all the readings.")
    loss_percent = readings_field()
    conformance = serializers.SerializerMethodField()

    class Meta(ListedRelaxationTestSerializer.Meta):
        fields = [*ListedRelaxationTestSerializer.Meta.fields, "conformance"]

    @extend_schema_field(RelaxationConformanceSerializer)
    def get_conformance(self, test: RelaxationTest) -> Any:
        return RelaxationConformanceSerializer(conformance(test)).data

    def update(self, instance: RelaxationTest, validated_data: dict[str, Any]) -> RelaxationTest:
        lists = {name: validated_data.pop(name, getattr(instance, name)) for name in ("time_h", "loss_percent")}
        correct_readings(instance, read_lists(instance, lists))
        return super().update(instance, validated_data)
