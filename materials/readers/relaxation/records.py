"""What reading a relaxation file takes and gives."""

from dataclasses import dataclass

from tendonbase.notices import Notice


@dataclass(frozen=True)
class RelaxationOptions:
    """Answers to what a file leaves open. A column is named by its heading, or by its number from 1.

    `load_column` holds the remaining load or stress. `initial_value` is a number in that column's unit, or text with
    its own unit ("26.98 kN"). `start` is when the load was applied, for a file of timestamps.
    """

    time_column: str | int | None = None
    loss_column: str | int | None = None
    load_column: str | int | None = None
    time_unit: str | None = None
    loss_unit: str | None = None
    load_unit: str | None = None
    initial_value: float | str | None = None
    start: str | None = None
    sheet: str | None = None
    day_first: bool | None = None
    decimal_mark: str | None = None
    separator: str | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class Column:
    """`role` is time, date, loss, load or temperature, or None. `index` is from 0, and `unit` is as written."""

    index: int
    heading: str
    role: str | None
    unit: str = ""


@dataclass(frozen=True)
class RelaxationReading:
    """Times rise strictly. In `columns`, only those that were used have a role."""

    time_h: tuple[float, ...]
    loss_percent: tuple[float, ...]
    temperature_c: float | None
    initial_stress_ratio: float | None
    columns: tuple[Column, ...]
    warnings: tuple[Notice, ...]
