from rest_framework import serializers

from api.base.fields import Number, Units
from api.base.serializers import JOB_FIELDS, OWNED_FIELDS, OwnedSerializer, warnings_field
from api.fitting.constants import Constants
from fits.models import Fit


class FitSerializer(OwnedSerializer):
    constants = Constants(allow_null=True, help_text="The power formula's are in both forms.")
    max_error_percent = Number(read_only=True, allow_null=True, help_text="From strain_from to strain_to.")
    strain_from = Number(source="quality.strain_from", read_only=True, allow_null=True)
    strain_to = Number(source="quality.strain_to", read_only=True, allow_null=True)
    rms_error = Number("stress", source="quality.rms_error", read_only=True, allow_null=True)
    standard_errors = Constants(source="quality.standard_errors", allow_null=True)
    why_no_standard_errors = serializers.CharField(
        source="quality.why_no_standard_errors", read_only=True, allow_null=True
    )
    at_bound = serializers.ListField(
        source="quality.at_bound", child=serializers.CharField(), read_only=True, allow_null=True
    )
    stale = serializers.BooleanField(read_only=True, help_text="Its curve has been corrected since.")
    warnings = warnings_field()
    units = Units()

    class Meta:
        model = Fit
        fields = ["id", "curve", "model", "method", "automatic", *JOB_FIELDS, "stale", "constants"]
        fields += ["max_error_percent", "strain_from", "strain_to", "rms_error", "standard_errors"]
        fields += ["why_no_standard_errors", "at_bound", "units", *OWNED_FIELDS]
