"""Nominal flexural strength with bonded tendons (Skogman, Tadros and Grasmick, PCI Journal 33(5), 1988)."""

from fits.methods.flexure.polygons import polygon_section
from fits.methods.flexure.section import Layer, Outline, Section, layered_section, with_topping
from fits.methods.flexure.shapes import SHAPES, shape_dimensions, shape_section
from fits.methods.flexure.steel import SteelLayer
from fits.methods.flexure.strength import (
    BASIS,
    METHODS,
    CurveComparison,
    FlexuralStrength,
    LayerResult,
    compare_curves,
    compare_methods,
    flexural_strength,
)

VERSION = "1"

__all__ = [
    "BASIS",
    "METHODS",
    "SHAPES",
    "VERSION",
    "CurveComparison",
    "FlexuralStrength",
    "Layer",
    "LayerResult",
    "Outline",
    "Section",
    "SteelLayer",
    "compare_curves",
    "compare_methods",
    "flexural_strength",
    "layered_section",
    "polygon_section",
    "shape_dimensions",
    "shape_section",
    "with_topping",
]
