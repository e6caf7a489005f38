"""Fields that convert units at the edge, refuse what is not a number, and keep ids within the caller's sight."""

import difflib
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from api.base.access import is_owner
from materials.readers.units import parse_quantity
from tendonbase.notices import InputError
from tendonbase.units import SI, SYSTEMS, US, Dimension, UnitSystem

# Far beyond any quantity here, and small enough that products of a few cannot overflow.
LARGEST = 1e15


def unit_system(context: Mapping[str, Any]) -> UnitSystem:
    return context.get("units", SI)


def in_units(value: float | None, dimension: Dimension | None, system: UnitSystem) -> float | None:
    """A stored value as it is served. Twelve digits drop the noise of conversion: 270, not 269.99999999999994."""
    if value is None or not math.isfinite(value):
        return None
    return float(f"{value / system.factor(dimension):.12g}")


def unit_labels(system: UnitSystem) -> dict[str, str]:
    return {"system": system.name, **{dimension: system.label(dimension) for dimension in system.units}}


def unknown_names(given: Iterable[str], known: Iterable[str], what: str) -> dict[str, list[Any]]:
    """An error for each name that is not known, with the likeliest meant."""
    errors, known = {}, list(known)
    for name in [name for name in given if name not in known][:20]:
        close = difflib.get_close_matches(name[:100], known, 1)
        detail = f"There is no such {what}." + (f" Did you mean `{close[0]}`?" if close else "")
        errors[name] = [serializers.ErrorDetail(detail, f"unknown_{what}")]
    return errors


class Number(serializers.FloatField):
    """A finite number. With a dimension it is in the request's units, or names its own: "41300 lbf".

    `plausible`, `min_value` and `max_value` are in stored units.
    """

    def __init__(
        self,
        dimension: Dimension | None = None,
        plausible: tuple[float, float] | None = None,
        *,
        positive: bool = False,
        **kwargs: Any,
    ) -> None:
        self.dimension, self.plausible, self.positive = dimension, plausible, positive
        if dimension:
            units = f"{SI.label(dimension)} or {US.label(dimension)}."
            kwargs["help_text"] = f"{kwargs.get('help_text', '')} {units}".strip()
        super().__init__(**kwargs)

    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool) or not isinstance(data, int | float | str):
            self.fail("invalid")
        try:
            number, bare = float(data), True
        except OverflowError:
            self.fail("invalid")
        except ValueError:
            number, bare = self._with_own_unit(str(data)), False
        if not abs(number) < LARGEST:
            raise ValidationError(f"{number:g} is not a usable number.", "invalid")
        value = number * unit_system(self.context).factor(self.dimension) if bare else number
        if self.positive and value < 1 / LARGEST:
            raise ValidationError("It must be above zero.", "min_value")
        typed = number if bare else None
        if self._is_refused(value, typed):
            raise ValidationError(self._why_implausible(value, typed), "implausible")
        return value

    def to_representation(self, value: float) -> Any:
        return in_units(value, self.dimension, unit_system(self.context))

    def _with_own_unit(self, text: str) -> float:
        if self.dimension is None or len(text) > 100 or not text.isprintable():
            self.fail("invalid")
        try:
            return parse_quantity(text, self.dimension)
        except InputError as error:
            raise ValidationError(str(error), error.code) from error

    def _is_plausible(self, value: float) -> bool:
        return self.plausible is None or self.plausible[0] <= value <= self.plausible[1]

    def _is_refused(self, value: float, typed: float | None) -> bool:
        return not self._is_plausible(value)

    def _why_implausible(self, value: float, typed: float | None) -> str:
        assert self.plausible
        system, dimension = unit_system(self.context), self.dimension
        unit = f" {system.label(dimension)}" if dimension else ""
        got, low, high = (f"{float(f'{v / system.factor(dimension):.4g}'):,.10g}" for v in (value, *self.plausible))
        message = f"{got}{unit} is not plausible: expected {low} to {high}{unit}."
        return f"{message} {self._likely_cause(typed)}".strip() if typed is not None else message

    def _likely_cause(self, typed: float) -> str:
        if self.dimension is None:
            is_ratio = not (self.field_name or "").endswith(("_percent", "_h", "_c"))
            return "Is it in percent? This is a ratio." if is_ratio and self._is_plausible(typed / 100) else ""
        for system in SYSTEMS.values():
            if self._is_plausible(typed * system.factor(self.dimension)):
                unit = system.label(self.dimension)
                return f'Is it in {unit}? Then add ?units={system.name}, or send "{typed:g} {unit}".'
        for unit in _OTHER_UNITS.get(self.dimension, ()):
            if self._is_plausible(typed * parse_quantity(f"1 {unit}", self.dimension)):
                return f'Is it in {unit}? Then send "{typed:.10g} {unit}".'
        return ""


_OTHER_UNITS = {"stress": ("psi", "GPa"), "force": ("lbf", "N"), "length": ("m",), "mass": ("kg",)}


class RangeEnd(Number):
    """An end of a filter's range. It may lie beyond any real value, unless it looks like one in other units."""

    def _is_refused(self, value: float, typed: float | None) -> bool:
        if typed is None or self._is_plausible(value):
            return False
        factors = [system.factor(self.dimension) for system in SYSTEMS.values()] if self.dimension else [0.01]
        return any(self._is_plausible(typed * factor) for factor in factors)


def optional_number(*args: Any, **kwargs: Any) -> Number:
    return Number(*args, required=False, allow_null=True, **kwargs)


class Numbers(serializers.ListField):
    """A list of numbers, which may be long. With `gaps`, an entry may be null."""

    def __init__(self, dimension: Dimension | None = None, *, gaps: bool = False, **kwargs: Any) -> None:
        self.dimension = dimension
        kwargs.setdefault("max_length", None if kwargs.get("read_only") else 10_000)
        super().__init__(child=Number(dimension, allow_null=gaps), **kwargs)

    def run_child_validation(self, data: Any) -> list[Any]:
        if self.max_length and len(data) > self.max_length:
            raise ValidationError(f"{len(data):,} values are too many; the limit is {self.max_length:,}.", "max_length")
        factor = unit_system(self.context).factor(self.dimension)
        values = []
        for index, entry in enumerate(data):
            if type(entry) in (float, int) and abs(entry) < LARGEST:
                values.append(entry * factor)
                continue
            try:
                values.append(self.child.run_validation(entry))
            except ValidationError as error:
                raise ValidationError({str(index): error.detail}) from error
        return values

    def to_representation(self, data: Any) -> list[Any]:
        system = unit_system(self.context)
        values = data.tolist() if isinstance(data, np.ndarray) else data
        return [in_units(value, self.dimension, system) for value in values]


@extend_schema_field({"type": "object", "additionalProperties": {"type": "string"}, "example": unit_labels(SI)})
class Units(serializers.Field):
    """The units of every dimensioned number in this object and in the objects within it."""

    def __init__(self) -> None:
        super().__init__(source="*", read_only=True)

    def to_representation(self, value: Any) -> dict[str, str]:
        return unit_labels(unit_system(self.context))


class Id(serializers.IntegerField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(min_value=1, max_value=2**63 - 1, **kwargs)


class Visible(serializers.PrimaryKeyRelatedField):
    """A record by id. One that the caller may not see gets the same answer as one that does not exist."""

    default_error_messages = {"does_not_exist": "There is no record {pk_value} that you can use here."}

    def get_queryset(self) -> Any:
        records: Any = super().get_queryset()
        return records.visible_to(self.context["request"].user)

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(Id().run_validation(data))


class Own(Visible):
    """A record that the caller is about to add to, so it must be their organization's."""

    def to_internal_value(self, data: Any) -> Any:
        record = super().to_internal_value(data)
        if not is_owner(self.context["request"].user, record):
            raise ValidationError(
                "That record belongs to another organization. Make one of your own.", "foreign_record"
            )
        return record


class VisibleId(Visible):
    """As Visible, but the value stays an id, so that it can be stored as JSON."""

    def to_internal_value(self, data: Any) -> int:
        return super().to_internal_value(data).pk

    def use_pk_only_optimization(self) -> bool:
        return False

    def to_representation(self, value: Any) -> int:
        return value


class IsoDate(serializers.DateField):
    """A date that stays text, so that it can be stored as JSON."""

    def to_internal_value(self, value: Any) -> Any:
        return super().to_internal_value(value).isoformat()


class IsoDateTime(serializers.DateTimeField):
    def to_internal_value(self, value: Any) -> Any:
        # An unescaped "+" in a query string arrives as a space.
        if isinstance(value, str) and "T" in value:
            value = value.replace(" ", "+")
        return super().to_internal_value(value).isoformat()
