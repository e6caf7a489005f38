"""What a fit and a ranking are asked with: the points to fit, and the options."""

from collections.abc import Callable, Mapping
from typing import Any

from rest_framework import serializers

from api.base.fields import Id, Number, optional_number
from api.base.serializers import Strict
from api.fitting.constants import GivenConstants, stored_constants
from fits.methods.fitting import FitOptions
from tendonbase.notices import InputError, Problem

MOST_POINTS = 10
OPTIONS = ["window", "fixed", "through", "free_modulus"]


class StrainWindowSerializer(Strict):
    strain_from = optional_number()
    strain_to = optional_number()


class CurvePointSerializer(Strict):
    strain = Number(plausible=(1e-5, 0.5))
    stress = Number("stress", positive=True)


class FitOptionFields(serializers.Serializer):
    """Stored under `options`, as the fields of FitOptions."""

    curve = Id(required=False, allow_null=True, help_text="A stored curve. Give this or mean_curve.")
    mean_curve = Id(required=False, allow_null=True)
    window = StrainWindowSerializer(required=False, help_text="Only the points between these strains are fitted.")
    fixed = GivenConstants(required=False, help_text="Constants to hold.")
    through = serializers.ListField(
        child=CurvePointSerializer(), max_length=MOST_POINTS, required=False, help_text="Points to pass through."
    )
    free_modulus = serializers.BooleanField(required=False, help_text="Fit E too, instead of holding the measured one.")

    def gather_options(self, attrs: dict[str, Any], model: str, check: Callable[[FitOptions], Any]) -> dict[str, Any]:
        """The request, with its options checked and gathered."""
        if bool(attrs.get("curve")) == bool(attrs.get("mean_curve")):
            raise InputError("required", "Give either curve or mean_curve.", "curve")
        options = {
            **attrs.get("window", {}),
            "fixed": stored_constants(model, attrs.get("fixed", {}), self, "fixed"),
            "through": [[point["strain"], point["stress"]] for point in attrs.get("through", [])],
            "free_modulus": attrs.get("free_modulus", False),
        }
        try:
            check(FitOptions(**options))
        except InputError as error:
            raise InputError.of(map(_in_window, error.problems)) from error
        return {**{name: value for name, value in attrs.items() if name not in OPTIONS}, "options": options}

    def served_options(self, options: Mapping[str, Any], model: str) -> dict[str, Any]:
        fields: Any = self.fields
        through = [{"strain": strain, "stress": stress} for strain, stress in options.get("through", [])]
        return {
            "window": {name: options.get(name) for name in ("strain_from", "strain_to")},
            "fixed": fields["fixed"].to_representation((model, options.get("fixed", {}))),
            "through": fields["through"].to_representation(through),
            "free_modulus": options.get("free_modulus", False),
        }


def _in_window(problem: Problem) -> Problem:
    nested = problem.field in ("strain_from", "strain_to")
    return Problem(problem.code, problem.detail, f"window.{problem.field}") if nested else problem
