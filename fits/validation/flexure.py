"""Flexural strength."""

from collections.abc import Iterator

from fits.methods.curves import Curve, build_curve
from fits.methods.flexure import Layer, Section, SteelLayer, flexural_strength, layered_section, shape_section
from fits.methods.published import published_curve
from fits.validation.checks import INDEPENDENT, Check, Tolerance
from tendonbase.units import INCH, KSI, US

LOW_RELAXATION = published_curve("skogman-1988/270-strand-0.90").curve
STRESS_RELIEVED = published_curve("skogman-1988/270-strand-0.85").curve
DEVALAPURA = published_curve("devalapura-1992/270-strand-0.90").curve
GRADE_60 = build_curve("elastic_plastic", {"E": 29_000 * KSI, "fy": 60 * KSI})


def _section(*layers: tuple[float, float, float]) -> Section:
    return layered_section([Layer(width * INCH, height * INCH, fc * KSI) for width, height, fc in layers])


def _steel(area: float, depth: float, curve: Curve, prestress: float | None = None) -> SteelLayer:
    return SteelLayer(area * INCH**2, depth * INCH, curve, prestress and prestress * KSI)


MEMBERS = {
    "Example 1": (
        _section((56, 2.5, 4), (16, 36, 5)),
        [_steel(3.06, 35.8, LOW_RELAXATION, 162), _steel(0.612, 34.5, LOW_RELAXATION)],
    ),
    "Example 2": (_section((16, 36, 5)), [_steel(0.918, 34, STRESS_RELIEVED, 150), _steel(1.2, 33.5, GRADE_60)]),
    "Hollow core": (_section((48, 8, 5)), [_steel(0.918, 7, DEVALAPURA, 162)]),
}
# Stresses in ksi, of the prestressed steel (fps) and the rest (fns); moments in kip·ft.
WORKED = (
    ("Example 1", "strain_compatibility", "Skogman", {"fps": 253.41, "fns": 173.23, "Mn": 2383}),
    ("Example 1", "one_cycle", "Skogman", {"fps": 253.23, "Mn": 2377}),
    ("Example 1", "one_cycle", f"{INDEPENDENT}; Skogman rounds β₁ and has 169.28", {"fns": 168.2}),
    ("Example 2", "strain_compatibility", "Skogman", {"fps": 247.91, "fns": 60, "Mn": 791}),
    ("Example 2", "one_cycle", "Skogman", {"fps": 248.80, "fns": 60, "Mn": 793}),
    ("Example 2", "aci_318", "Skogman", {"fps": 254.11, "fns": 60, "Mn": 805}),
    ("Example 2", "harajli_naaman", "Skogman", {"fps": 256.50, "fns": 60, "Mn": 810}),
    ("Example 2", "loov", INDEPENDENT, {"fps": 253.12, "fns": 60, "Mn": 802.6}),
    ("Hollow core", "strain_compatibility", "Devalapura", {"fps": 260.5}),
    ("Hollow core", "strain_compatibility", INDEPENDENT, {"Mn": 127.8}),
)
# Dimensions in mm, strand layers as (area, depth), and the package's moment in kN·m and neutral axis depth in mm.
# A test runs the package itself, where it is installed.
MESHED = {
    "tee": (
        {"width": 900, "height": 800, "flange_thickness": 70, "web_width": 250},
        [(1200, 740), (600, 660)],
        (2044.1, 232.0),
    ),
    "i_beam": (
        {"height": 1100, "web_width": 180, "top_width": 420, "top_thickness": 150, "top_taper": 110}
        | {"bottom_width": 560, "bottom_thickness": 180, "bottom_taper": 190},
        [(1400, 1040), (800, 960), (200, 60)],
        (3180.8, 429.4),
    ),
}
MESHED_CONCRETE, MESHED_PRESTRESS = 6 * KSI, 1100.0


def checks() -> Iterator[Check]:
    for member, method, source, expected in WORKED:
        result = flexural_strength(*MEMBERS[member], method)
        ours = {name: layer.stress / KSI for name, layer in zip(("fps", "fns"), result.steel, strict=False)}
        if result.nominal_moment:
            ours["Mn"] = result.nominal_moment / US.factor("moment")
        for name, value in expected.items():
            what = f"{member}, `{method}`: {name}, {'kip·ft' if name == 'Mn' else 'ksi'}"
            yield Check(what, source, value, ours.get(name), Tolerance(percent=0.1))
    for shape, (dimensions, layers, (moment, axis)) in MESHED.items():
        steel = [SteelLayer(area, depth, DEVALAPURA, MESHED_PRESTRESS) for area, depth in layers]
        result = flexural_strength(shape_section(shape, dimensions, MESHED_CONCRETE), steel)
        source, tolerance = "concreteproperties 0.7.0", Tolerance(percent=0.5)
        yield Check(f"`{shape}`: Mn, kN·m", source, moment, result.nominal_moment, tolerance)
        yield Check(f"`{shape}`: c, mm", source, axis, result.neutral_axis_depth, tolerance)
