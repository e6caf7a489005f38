"""Tensile test files as load and deformation. One reader for every machine, driven by `vocabulary`."""

from materials.readers.curves.options import CurveOptions
from materials.readers.curves.reader import read_curves
from materials.readers.curves.reading import ColumnReading, CurveReading

__all__ = ["ColumnReading", "CurveOptions", "CurveReading", "read_curves"]
