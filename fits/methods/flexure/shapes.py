"""The usual precast shapes by their dimensions, in mm. To add one, write its function and list it in SHAPES.

A function's keyword arguments are the shape's dimensions; those with a default are optional.
"""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import shapely
from shapely import LineString, Polygon

from fits.methods.flexure.polygons import MOST_VOIDS, section_of
from fits.methods.flexure.section import SHORTEST, Section, check_concrete_strength, check_length
from tendonbase.notices import InputError
from tendonbase.units import in_both_systems

FIELD = "section.dimensions"
# A round core is drawn with 128 sides, which leaves its area 0.04 % short.
SIDES_PER_QUARTER = 32


def rectangle(*, width: float, height: float) -> Polygon:
    return _mirrored((width, 0), (width, height))


def tee(
    *, width: float, height: float, flange_thickness: float, web_width: float, web_bottom_width: float | None = None
) -> Polygon:
    foot = web_bottom_width or web_width
    _less(flange_thickness, height, "flange_thickness", "The flange thickness", "the height")
    _less(web_width, width, "web_width", "The web width", "the flange width")
    return _mirrored((width, 0), (width, flange_thickness), (web_width, flange_thickness), (foot, height))


def double_tee(
    *,
    width: float,
    height: float,
    flange_thickness: float,
    web_width: float,
    web_bottom_width: float | None = None,
    web_spacing: float | None = None,
) -> Polygon:
    """Web widths are those of one stem. The stems are `web_spacing` apart on centres, by default half the width."""
    foot, spacing = web_bottom_width or web_width, web_spacing or width / 2
    widest, culprit = max(web_width, foot), "web_spacing" if web_spacing else "web_width"
    _less(flange_thickness, height, "flange_thickness", "The flange thickness", "the height")
    _less(widest, spacing, culprit, "The width of a stem", "the spacing of the stems")
    _less(spacing + widest, width, culprit, "The width over both stems", "the flange width")
    return _mirrored(
        (width, 0),
        (width, flange_thickness),
        (spacing + web_width, flange_thickness),
        (spacing + foot, height),
        (spacing - foot, height),
        (spacing - web_width, flange_thickness),
    )


def inverted_tee(*, width: float, height: float, flange_thickness: float, web_width: float) -> Polygon:
    """`width` and `flange_thickness` are those of the ledge at the bottom."""
    _less(flange_thickness, height, "flange_thickness", "The ledge thickness", "the height")
    _less(web_width, width, "web_width", "The web width", "the ledge width")
    ledge = height - flange_thickness
    return _mirrored((web_width, 0), (web_width, ledge), (width, ledge), (width, height))


def i_beam(
    *,
    height: float,
    web_width: float,
    top_width: float,
    top_thickness: float,
    bottom_width: float,
    bottom_thickness: float,
    top_taper: float = 0.0,
    bottom_taper: float = 0.0,
) -> Polygon:
    """A taper is the height over which a flange narrows to the web, beyond its thickness at the tip."""
    upper, lower = top_thickness + top_taper, bottom_thickness + bottom_taper
    _less(upper + lower, height, "height", "The height of both flanges with their tapers", "the height")
    _less(web_width, min(top_width, bottom_width), "web_width", "The web width", "the narrower flange")
    return _mirrored(
        (top_width, 0),
        (top_width, top_thickness),
        (web_width, upper),
        (web_width, height - lower),
        (bottom_width, height - bottom_thickness),
        (bottom_width, height),
    )


def box(*, width: float, height: float, web_width: float, top_thickness: float, bottom_thickness: float) -> Polygon:
    """`web_width` is the thickness of one wall."""
    _less(2 * web_width, width, "web_width", "The thickness of both walls", "the width")
    _less(top_thickness + bottom_thickness, height, "height", "The thickness of both slabs", "the height")
    inside = width - 2 * web_width
    void = _mirrored((inside, top_thickness), (inside, height - bottom_thickness))
    return Polygon(rectangle(width=width, height=height).exterior, [void.exterior])


def hollow_core(
    *,
    width: float,
    height: float,
    core_count: float,
    core_diameter: float,
    core_height: float | None = None,
    core_spacing: float | None = None,
    core_depth: float | None = None,
) -> Polygon:
    """Round cores, or with `core_height` upright slots with round ends.

    By default their centres are at mid-height (`core_depth`) and width / core_count apart (`core_spacing`).
    """
    tall, spacing, centre = core_height or core_diameter, core_spacing or width / core_count, core_depth or height / 2
    if tall < core_diameter:
        _less(core_diameter, tall, "core_height", "The core diameter", "the core height")
    _less(core_diameter, spacing, "core_diameter", "The core diameter", "the spacing of the cores")
    span = (core_count - 1) * spacing
    _less(span + core_diameter, width, "core_spacing", "The width over all cores", "the width")
    culprit = "core_depth" if core_depth else "core_height" if core_height else "core_diameter"
    _less(tall / 2, min(centre, height - centre), culprit, "Half a core's height", "its centre's distance to a face")
    straight = (tall - core_diameter) / 2
    axes = [
        LineString([(x, -centre - straight), (x, -centre + straight)])
        for x in (index * spacing - span / 2 for index in range(int(core_count)))
    ]
    cores = shapely.buffer(axes, core_diameter / 2, quad_segs=SIDES_PER_QUARTER)
    return Polygon(rectangle(width=width, height=height).exterior, [core.exterior for core in cores])


SHAPES: dict[str, Callable[..., Polygon]] = {
    shape.__name__: shape for shape in (rectangle, tee, double_tee, inverted_tee, i_beam, box, hollow_core)
}


@dataclass(frozen=True)
class ShapeDimension:
    """`is_length` is false for a count, which takes no unit."""

    name: str
    required: bool
    is_length: bool
    may_be_zero: bool


def shape_dimensions(shape: str) -> tuple[ShapeDimension, ...]:
    if shape not in SHAPES:
        raise InputError("unknown_shape", f'There is no shape "{shape}". Use {", ".join(SHAPES)}.', "section.shape")
    return tuple(
        ShapeDimension(name, p.default is p.empty, is_length=not name.endswith("_count"), may_be_zero=p.default == 0)
        for name, p in inspect.signature(SHAPES[shape]).parameters.items()
    )


def shape_section(shape: str, dimensions: Mapping[str, float], concrete_strength: float) -> Section:
    """One of SHAPES, centred on x = 0."""
    known = {dimension.name: dimension for dimension in shape_dimensions(shape)}
    for name in dimensions:
        if name not in known:
            detail = f'The shape {shape} has no dimension "{name}". It takes {", ".join(known)}.'
            raise InputError("unknown_dimension", detail, f"{FIELD}.{name}")
    for name, dimension in known.items():
        field = f"{FIELD}.{name}"
        if name not in dimensions:
            if dimension.required:
                raise InputError("missing_dimension", f"This shape needs its {name.replace('_', ' ')}.", field)
        elif dimension.is_length:
            check_length(dimensions[name], field, may_be_zero=dimension.may_be_zero)
        elif dimensions[name] not in range(1, MOST_VOIDS + 1):
            detail = f"The count is {dimensions[name]:g}. Give a whole number from 1 to {MOST_VOIDS}."
            raise InputError("invalid_dimension", detail, field)
    check_concrete_strength(concrete_strength, "section.concrete_strength")
    return section_of(SHAPES[shape](**dimensions), concrete_strength)


def _mirrored(*right_half: tuple[float, float]) -> Polygon:
    """A symmetric polygon from the (width between mirrored corners, depth) of each corner on its right."""
    right = [(width / 2, -depth) for width, depth in right_half]
    return Polygon(right + [(-x, y) for x, y in reversed(right)])


def _less(part: float, whole: float, name: str, part_words: str, whole_words: str) -> None:
    if whole - part < SHORTEST:
        raise InputError(
            "impossible_shape",
            f"{part_words}, {in_both_systems(part, 'length')}, must be less than {whole_words}, "
            f"{in_both_systems(whole, 'length')}.",
            f"{FIELD}.{name}",
        )
