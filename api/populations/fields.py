"""Fields of the analyses of populations: the population itself, and numbers whose unit is that of a variable."""

from collections.abc import Mapping
from typing import Any

from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from api.base.fields import Number, VisibleId, in_units, unit_system
from api.base.plotting import axis_label
from api.specimens.criteria import CriteriaSerializer
from fits.methods.bounds.estimate import DEFAULT_CONFIDENCE
from fits.methods.regression.variables import VARIABLES
from fits.methods.samples import check_probability
from fits.models.populations import Population
from fits.populations.members import BATCHINGS
from fits.populations.selection import SWITCHES
from fits.populations.variables import POWER_FITS
from materials.models import Manufacturer, Specimen, Wire
from materials.properties import PROPERTIES
from tendonbase.notices import InputError, Problem
from tendonbase.units import Dimension, UnitSystem

_NAMED_RECORDS: dict[str, Any] = {"id": Specimen, "wire": Wire, "manufacturer": Manufacturer}


class PopulationFiltersSerializer(CriteriaSerializer):
    """The filters of specimens/. Excluded, invalid and synthetic tests count only when asked for."""

    include_excluded = serializers.BooleanField(required=False, help_text="`excluded: true` also asks for them.")
    include_invalid = serializers.BooleanField(required=False, help_text="Doubtful curves and invalid fractures.")
    include_synthetic = serializers.BooleanField(required=False, help_text="`synthetic: true` also asks for them.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        user, problems = self.context["request"].user, []
        for name, model in _NAMED_RECORDS.items():
            asked = set(attrs.get(name, ()))
            if missing := asked - set(model.objects.visible_to(user).filter(pk__in=asked).values_list("pk", flat=True)):
                detail = f"There is no {model._meta.verbose_name} {min(missing)} that you can use here."
                problems.append(Problem("does_not_exist", detail, name))
        for name, low in attrs.items():
            if name.endswith("_min") and low > attrs.get(f"{name.removesuffix('_min')}_max", low):
                problems.append(Problem("empty_range", "It is above the maximum, so nothing can match.", name))
        if problems:
            raise InputError.of(problems)
        return attrs


class PopulationChoiceSerializer(PopulationFiltersSerializer):
    """The filters of specimens/, or `saved`. Null in a result that another organization has shared with you."""

    saved = VisibleId(queryset=Population.objects.all(), required=False, help_text="The id of a saved population.")

    def validate_empty_values(self, data: Any) -> Any:
        if data is None:
            self.fail("null")
        return super().validate_empty_values(data)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "saved" in attrs and (others := sorted(attrs.keys() - {"saved", *SWITCHES})):
            raise InputError("saved_with_filters", "Give a saved population or filters, not both.", others[0])
        return super().validate(attrs)


def population_field() -> Any:
    return PopulationChoiceSerializer(allow_null=True)


def variable_field(**kwargs: Any) -> Any:
    return serializers.ChoiceField(list(VARIABLES), help_text="A name from variables/.", **kwargs)


def power_fit_field() -> Any:
    help_text = "Which automatic fit gives the power formula's constants, where they are asked for."
    return serializers.ChoiceField(POWER_FITS, default=POWER_FITS[0], help_text=help_text)


def batch_by_field() -> Any:
    return serializers.ChoiceField(BATCHINGS, default="heat", help_text="An unknown heat falls back on the wire.")


class Probability(Number):
    def __init__(self, default: float = DEFAULT_CONFIDENCE, **kwargs: Any) -> None:
        super().__init__(default=default, **{"help_text": "A ratio, from 0.5 to 0.999999.", **kwargs})

    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        try:
            check_probability(value, str(self.field_name))
        except InputError as error:
            raise ValidationError(error.detail, error.code) from error
        return value


def dimension_of(variable: str | None) -> Dimension | None:
    return "stress" if variable and VARIABLES[variable].is_stress else None


def unit_of(variable: str | None, system: UnitSystem) -> float:
    return system.factor(dimension_of(variable))


def variable_label(variable: str, system: UnitSystem) -> str:
    label, dimension = VARIABLES[variable].label, dimension_of(variable)
    return f"{label} (ratio)" if variable in PROPERTIES and not dimension else axis_label(label, dimension, system)


class NamesVariables(serializers.Serializer):
    """An object whose `property`, `x` or `y` sets the unit of each Scaled number within it."""

    def to_representation(self, instance: Mapping[str, Any]) -> dict[str, Any]:
        context: Any = self.context
        outer = context.get("variables", {})
        context["variables"] = outer | {role: instance[role] for role in ("property", "x", "y") if role in instance}
        data = super().to_representation(instance)
        context["variables"] = outer
        return data


class Scaled(serializers.FloatField):
    """A number in the unit of one variable or, as a slope is, of one per another."""

    def __init__(self, of: str = "property", per: str | None = None, **kwargs: Any) -> None:
        self.of, self.per = of, per
        super().__init__(help_text=f"In the unit of `{of}`{f' per that of `{per}`' if per else ''}.", **kwargs)

    def to_representation(self, value: float) -> Any:
        variables, system = self.context.get("variables", {}), unit_system(self.context)
        scaled = value * unit_of(variables.get(self.per), system)
        return in_units(scaled, dimension_of(variables.get(self.of)), system)


def scaled_list(of: str = "property", **kwargs: Any) -> Any:
    return serializers.ListField(child=Scaled(of), **kwargs)


def counts() -> Any:
    return serializers.ListField(child=serializers.IntegerField())
