"""How a model declares its constants, and the checks on the values given for them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tendonbase.notices import InputError, Problem

# Wide enough for stresses in pascals, narrow enough that no formula overflows.
TINY, HUGE = 1e-9, 1e13
NUMBER_TYPES = (float, int, np.floating, np.integer)


@dataclass(frozen=True)
class Constant:
    """One constant of a model: whether it carries a stress unit, and its closed range."""

    is_stress: bool = False
    low: float = TINY
    high: float = HUGE
    required: bool = True
    is_list: bool = False

    def objection(self, value: object) -> str | None:
        """Why this value will not do, as the end of a sentence; None if it will."""
        if not self.is_list:
            return self._number_objection(value)
        if not isinstance(value, list | tuple | np.ndarray):
            return "must be a list of numbers"
        objections = ((place, self._number_objection(item)) for place, item in enumerate(value, 1))
        return next((f"at position {place} {objection}" for place, objection in objections if objection), None)

    def _number_objection(self, value: Any) -> str | None:
        if isinstance(value, bool) or not isinstance(value, NUMBER_TYPES) or not -1e300 < value < 1e300:
            return "must be a finite number"
        number = float(value)
        if number < self.low:
            least = "positive" if self.low == TINY and number <= 0 else f"at least {self.low:g}"
            return f"is {number:g}, but must be {least}"
        if number > self.high:
            hint = " (a ratio, not a percentage)" if self.high == 1 else ""
            return f"is {number:g}, but must be at most {self.high:g}{hint}"
        return None


@dataclass(frozen=True)
class Condition:
    """A relation between constants that holds when its margin, a pure number of order one, is positive."""

    margin: float
    constant: str
    detail: str


STRESS = Constant(is_stress=True)
OPTIONAL_STRESS = Constant(is_stress=True, required=False)
SLOPE = Constant(is_stress=True, low=0.0)
STRAIN = Constant(high=1.0)
OPTIONAL_STRAIN = Constant(high=1.0, required=False)
RIDERS = {"ultimate_strain": OPTIONAL_STRAIN, "yield_strain": OPTIONAL_STRAIN}


def checked_constants(
    model: str, declared: Mapping[str, Constant], given: Mapping[str, Any], where: str = "constants"
) -> dict[str, Any]:
    """The given constants as floats, or an InputError that lists every unknown, missing or unusable one."""
    if not isinstance(given, Mapping):
        raise InputError("invalid_constants", "Give the constants as an object of names and values.", where)
    takes = f'The "{model}" model takes {", ".join(declared)}.'
    problems = [
        Problem("unknown_constant", f'"{name}" is not a constant. {takes}', f"{where}.{name}")
        for name in given
        if name not in declared
    ]
    values: dict[str, Any] = {}
    for name, constant in declared.items():
        value, field = given.get(name), f"{where}.{name}"
        if value is None:
            if constant.required:
                problems.append(Problem("missing_constant", f'The "{model}" model needs {name}.', field))
        elif objection := constant.objection(value):
            problems.append(Problem("invalid_constant", f"{name} {objection}.", field))
        else:
            values[name] = tuple(map(float, value)) if constant.is_list else float(value)
    if problems:
        raise InputError.of(problems)
    return values


def check_number(value: object, kind: Constant, field: str) -> None:
    if objection := kind.objection(value):
        raise InputError("invalid_value", f"{field} {objection}.", field)


def require(conditions: Iterable[Condition]) -> None:
    problems = [Problem("invalid_constant", c.detail, f"constants.{c.constant}") for c in conditions if c.margin <= 0]
    if problems:
        raise InputError.of(problems)
