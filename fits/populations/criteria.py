"""The one filter language, for the specimen list and for every analysis. Values are JSON, in stored units."""

from collections.abc import Mapping
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Case, Expression, F, FloatField, Q, QuerySet, When
from django.db.models.functions import Coalesce

from materials.models import Specimen, Wire
from materials.properties import PROPERTIES

# Each takes a list of values, any of which may match.
FACETS = {
    "id": "pk",
    "organization": "organization",
    "wire": "wire",
    "manufacturer": "wire__manufacturer",
    "mill_cert": "mill_cert",
    "kind": "wire__kind",
    "specification": "wire__specification",
    "relaxation_class": "wire__relaxation_class",
    "indentation_type": "wire__indentation_type",
    "label": "label",
    "heat": "heat",
    "laboratory": "laboratory",
    "tested_by": "tested_by",
    "grip": "grip",
    "fracture_location": "fracture_location",
    "area_basis": "area_basis",
}
# The same, but for nominal figures, which the two unit systems round differently: grade 270 is also grade 1860.
NOMINAL_FACETS = {"grade": "wire__grade", "nominal_diameter": "wire__nominal_diameter"}
NOMINAL_TOLERANCE = 0.005
# Each of these, and each property, has NAME_min and NAME_max, both inclusive.
SIZES = {**NOMINAL_FACETS, "area": "area"}
LOOKUPS = {
    "test_date_min": "test_date__gte",
    "test_date_max": "test_date__lte",
    "excluded": "excluded",
    "synthetic": "synthetic",
}
SEARCHED = ("label", "heat", "laboratory", "notes")
# A limit typed in the other unit system still includes a value that lies exactly on it.
_ROUNDING = 1e-9


def property_value(name: str, *, any_fracture: bool = False) -> Expression:
    """A specimen's property: its curve's if the curve can say, else the reported one.

    A new source of the value must also be added to `shortlisted`.
    """
    reported: F | Expression = F(f"reported_{name}")
    if name == "yield_strength":
        reported = Coalesce(reported, Case(When(~Q(wire__kind="bar"), then="reported_stress_at_1_percent")))
    # What a cert states stands above what its few load-strain points give.
    certified = Case(When(pack__isnull=False, then=reported), output_field=FloatField())
    value = Coalesce(certified, F(f"curve__reduction__{name}"), reported)
    if PROPERTIES[name].needs_valid_fracture and not any_fracture:
        return Case(When(~Q(fracture_location__in=Specimen.INVALID_FRACTURES), then=value), output_field=FloatField())
    return value


def with_properties(specimens: QuerySet) -> QuerySet:
    return specimens.annotate(**{name: property_value(name) for name in PROPERTIES})


def near(path: str, values: list[float]) -> Q:
    spans = [(value * (1 - NOMINAL_TOLERANCE), value * (1 + NOMINAL_TOLERANCE)) for value in values]
    return reduce(or_, (Q(**{f"{path}__range": span}) for span in spans))


def within(path: str, criterion: str, limit: float) -> Q:
    """That the value at `path` meets one end of a range, such as `modulus_min`."""
    lookup, slack = ("gte", -_ROUNDING) if criterion.endswith("_min") else ("lte", _ROUNDING)
    return Q(**{f"{path}__{lookup}": limit + slack * abs(limit)})


def matching(specimens: QuerySet, criteria: Mapping[str, Any]) -> QuerySet:
    """The specimens that meet all the criteria."""
    for name, value in criteria.items():
        if name in FACETS:
            condition = Q(**{f"{FACETS[name]}__in": value})
        elif name in NOMINAL_FACETS:
            condition = near(NOMINAL_FACETS[name], value)
        elif name in LOOKUPS:
            condition = Q(**{LOOKUPS[name]: value})
        elif name == "has_curve":
            condition = Q(curve__isnull=not value)
        elif name == "search":
            by_wire = Q(wire__in=Wire.objects.filter(label__icontains=value))
            condition = reduce(or_, (Q(**{f"{path}__icontains": value}) for path in SEARCHED), by_wire)
        elif name == "updated_since":
            condition = Q(updated_at__gte=value) | Q(curve__reduction__updated_at__gte=value)
        else:
            subject = name.rpartition("_")[0]
            specimens = specimens.alias(**{name: F(SIZES[subject]) if subject in SIZES else property_value(subject)})
            condition = within(name, name, value)
        specimens = specimens.filter(condition)
    return specimens
