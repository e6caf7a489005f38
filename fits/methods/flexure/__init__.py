"""Nominal flexural strength with bonded tendons (Skogman, Tadros and Grasmick, PCI Journal 33(5), 1988)."""

from fits.methods.flexure.polygons import polygon_section
from fits.methods.flexure.section import Layer, Outline, Section, layered_section, with_topping
from fits.methods.flexure.shapes import SHAPES, shape_dimensions, shape_section
from fits.methods.flexure.steel import SteelLayer
from fits.methods.flexure.strength import (
    METHODS,
    CurveComparison,
    FlexuralStrength,
    LayerResult,
    compare_curves,
    compare_methods,
    flexural_strength,
)

__all__ = [
    "METHODS",
    "SHAPES",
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
