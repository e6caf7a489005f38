"""The `curve` of a request: published, fitted, designed or given inline."""

from collections.abc import Mapping
from typing import Any

from rest_framework import serializers

from api.base.fields import Id, unit_system
from api.base.serializers import Strict
from api.fitting.constants import GivenConstants, constants_in_units, stored_constants
from fits.methods.curves import MODELS
from fits.methods.curves.plausibility import require_plausible_curve
from fits.references import resolve
from tendonbase.notices import InputError

KINDS = ("published", "fit", "design_curve", "strand_fit", "model")


class CurveReference(Strict):
    """Exactly one of `published`, `fit`, `design_curve`, `strand_fit`, or `model` with `constants`."""

    # It validates to plain JSON in stored units, which fits.references.resolve takes, and can serve that back.

    published = serializers.CharField(required=False, max_length=100, help_text="A key from published-curves/.")
    fit = Id(required=False)
    design_curve = Id(required=False, help_text="The id of a lower bound.")
    strand_fit = Id(required=False, help_text="Gives the curve of the wire, not of the strand.")
    model = serializers.ChoiceField(list(MODELS), required=False)
    constants = GivenConstants(required=False, help_text="curve-models/ lists each model's.")

    def validate(self, attrs: dict[str, Any]) -> Any:
        reference = self._stored(attrs)
        resolve(reference, self.context["request"].user)
        return reference

    def _stored(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if sum(kind in attrs for kind in KINDS) != 1 or ("constants" in attrs and "model" not in attrs):
            detail = "Give exactly one of published, fit, design_curve, strand_fit, or model with constants."
            raise InputError("invalid_curve", detail)
        if "model" not in attrs:
            return dict(attrs)
        if "constants" not in attrs:
            raise InputError("required", "A model needs its constants. curve-models/ lists them.", "constants")
        constants = stored_constants(attrs["model"], attrs["constants"], self, "constants")
        require_plausible_curve(attrs["model"], constants, unit_system(self.context))
        return {"model": attrs["model"], "constants": constants}

    def to_representation(self, instance: Mapping[str, Any]) -> dict[str, Any]:
        if "model" not in instance:
            return dict(instance)
        constants = constants_in_units(instance["model"], instance["constants"], unit_system(self.context))
        return {"model": instance["model"], "constants": constants}


class UsableCurve(CurveReference):
    """Exactly one of `published`, `fit`, `design_curve`, `strand_fit`, or `model` with `constants`."""

    # For a request that is not stored: it validates to the ResolvedCurve.

    def validate(self, attrs: dict[str, Any]) -> Any:
        return resolve(self._stored(attrs), self.context["request"].user)
