"""A synthetic strand test, written out in any layout. Load is in kN on 98.7 mm²; travel is the crosshead's, in mm."""

import io

import numpy as np
import pytest
import xlsxwriter

from materials.readers.curves import CurveOptions, read_curves
from tendonbase.notices import InputError

AREA = 98.7
STRAIN = np.linspace(0, 0.05, 60)
STRESS = STRAIN * (6000 + 190_000 / (1 + (112 * STRAIN) ** 8) ** (1 / 8))
LOAD = STRESS * AREA / 1000
TRAVEL = STRAIN * 900 + STRESS / 400
TIME = np.arange(60.0)


def table(head, *columns, separator=",", tail=""):
    rows = ([cell if isinstance(cell, str) else f"{cell:.8g}" for cell in row] for row in zip(*columns, strict=True))
    return head + "\n" + "".join(separator.join(row) + "\n" for row in rows) + tail


def workbook(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def read_all(content, **options):
    return read_curves(content.encode() if isinstance(content, str) else content, "test.csv", CurveOptions(**options))


def read(content, **options):
    (reading,) = read_all(content, **options)
    return reading


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        read_all(content, **options)
    return caught.value


def codes(reading):
    return [warning.code for warning in reading.warnings]


def same(expected):
    return pytest.approx(expected, rel=1e-6, abs=1e-9, nan_ok=True)
