"""What the user may say about a file in place of the reader's own finding."""

from dataclasses import dataclass

from materials.readers.cells import quoted
from materials.readers.units import Kind, parse_unit
from tendonbase.notices import InputError

_UNIT_OPTIONS: dict[str, tuple[Kind, str]] = {
    "load_unit": ("force", "N, kN, lbf or kip"),
    "stress_unit": ("stress", "MPa, ksi or psi"),
    "strain_unit": ("ratio", "ratio, % or microstrain"),
    "extension_unit": ("length", "mm, m or in"),
}
_CHOICES = {"strain_source": ("extensometer", "crosshead"), "decimal_mark": (".", ",")}


@dataclass(frozen=True)
class CurveOptions:
    """All optional, and plain JSON values, so the same object is a saved mapping.

    A column is a heading or a number from 1; `extension_column` may name two, comma-separated, to average.
    `sheet` is a name or a number from 1. `header_row` is the row of the headings, from 1.
    """

    load_column: str | int | None = None
    stress_column: str | int | None = None
    strain_column: str | int | None = None
    extension_column: str | int | None = None
    load_unit: str | None = None
    stress_unit: str | None = None
    strain_unit: str | None = None
    extension_unit: str | None = None
    strain_source: str | None = None
    decimal_mark: str | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    header_row: int | None = None
    day_first: bool | None = None

    def check(self) -> None:
        """Refuse values that no file could satisfy."""
        for field, (kind, examples) in _UNIT_OPTIONS.items():
            if (text := getattr(self, field)) and not parse_unit(text, kind):
                raise InputError("invalid_option", f"{quoted(text)} does not fit {field}. Use {examples}.", field)
        for field, (first, second) in _CHOICES.items():
            if (text := getattr(self, field)) and text not in (first, second):
                raise InputError("invalid_option", f'{field} is "{first}" or "{second}", not {quoted(text)}.', field)
        if self.strain_column and self.extension_column:
            raise InputError("invalid_option", "Give strain_column or extension_column, not both.", "strain_column")
        if self.header_row is not None and self.header_row < 1:
            raise InputError("invalid_option", "Rows are numbered from 1.", "header_row")

    @property
    def columns(self) -> dict[str, str]:
        """The column options that are set, by field."""
        fields = ("load_column", "stress_column", "strain_column", "extension_column")
        return {field: str(value) for field in fields if (value := getattr(self, field)) not in (None, "")}


def unit_question(field: str) -> str:
    return f"Give {field} ({_UNIT_OPTIONS[field][1]}), or put the unit in the heading."
