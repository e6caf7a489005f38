"""What the reader understood of one specimen."""

import datetime
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from tendonbase.notices import Notice

Values = NDArray[np.float64]


@dataclass(frozen=True)
class ColumnReading:
    """`role` is time, label, force, stress, true_stress, strain, true_strain, extension or crosshead."""

    heading: str
    unit: str | None
    role: str | None
    used: bool


@dataclass(frozen=True, eq=False)
class CurveReading:
    """Load is a force in kN or a stress in MPa. Deformation is a strain or an extension in mm, NaN where unread.

    `area` (mm²) and `gauge_length` (mm) are None unless the file gives them; `size_doubts` says why one that it
    gives could not be used. `reported` holds the machine's own results in stored units. `first_rows` are cells as
    written, one for each of `columns`.
    """

    label: str | None
    load: Values
    load_kind: Literal["force", "stress"]
    deformation: Values
    deformation_kind: Literal["strain", "extension"]
    strain_source: Literal["extensometer", "crosshead"]
    area: float | None
    area_is_nominal: bool
    diameters: list[float]
    gauge_length: float | None
    size_doubts: dict[str, str]
    heat: str | None
    test_date: datetime.date | None
    reported: dict[str, float]
    columns: list[ColumnReading]
    first_rows: list[list[str]]
    sheet: str | None
    warnings: list[Notice]
