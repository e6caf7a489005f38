import json
import math

import numpy as np
import pytest

from fits.methods.curves import MODELS, build_curve, range_notices, stress_constants
from tendonbase.notices import InputError

PIECES = {"E": 200_000, "fp": 1200, "fl": 1700, "offset": 0.004, "Eh": 4000}
EXAMPLES = {
    "power": {"A": 6000, "B": 194_000, "C": 112, "D": 7, "fpu": 1900},
    "pci": {"E": 200_000, "limit_strain": 0.007, "f_star": 1900, "a": 1.5, "b": 0.004},
    "ramberg_osgood": {"E": 200_000, "fy": 1700, "n": 25},
    "warwaruk_sozen_siess": PIECES | {"n": 3},
    "goldberg_richard": {"E": 200_000, "fy": 1860, "R": 2},
    "giuffre_pinto": {"E": 200_000, "fy": 1860, "R": 2},
    "menegotto_pinto": {"E": 200_000, "fy": 1700, "b": 0.02, "R": 2},
    "naaman": PIECES,
    "bilinear": {"E": 200_000, "fy": 1600, "Eh": 5000},
    "linear": {"E": 150_000},
    "elastic_plastic": {"E": 200_000, "fy": 420},
    "tabulated": {"strain": [0.008, 0.02, 0.05], "stress": [1600, 1750, 1860]},
}
STRAINS = np.array([0.0011, 0.0052, 0.0077, 0.0093, 0.0141, 0.0302])
every_model = pytest.mark.parametrize("model", MODELS)


def example(model, **more):
    return build_curve(model, EXAMPLES[model] | more)


@pytest.mark.parametrize(
    ("model", "strain", "stress"),
    [
        ("pci", 0.014, 1900 - 1.5 / 0.01),
        ("ramberg_osgood", 1800 / 200_000 + 0.002 * (1800 / 1700) ** 25, 1800),
        ("warwaruk_sozen_siess", 1500 / 200_000 + 0.004 / 500**3 * 300**3, 1500),
        ("warwaruk_sozen_siess", 0.0225, 1740),
        ("goldberg_richard", 0.01, 2000 / math.hypot(1, 2000 / 1860)),
        ("giuffre_pinto", 0.01, 2000 / math.hypot(1, 2000 / 1860)),
        ("menegotto_pinto", 0.01, 2000 * (0.02 + 0.98 / math.hypot(1, 2000 / 1700))),
        ("naaman", 0.00925, (1200 + 1700) / 2 + 0.0065 * (200_000 - 4000) / 8),  # a Hermite cubic's midpoint
        ("bilinear", 0.018, 1650),
        ("linear", 0.01, 1500),
        ("elastic_plastic", 0.01, 420),
        ("tabulated", 0.014, 1675),
        ("tabulated", 0.09, 1860),
    ],
)
def test_each_model_follows_its_equation(model, strain, stress):
    assert example(model).stress(strain) == pytest.approx(stress, rel=1e-10)


@every_model
def test_compression_mirrors_tension(model):
    curve = example(model)
    assert curve.stress(0) == 0
    assert curve.stress(-STRAINS) == pytest.approx(-curve.stress(STRAINS))
    assert curve.tangent(-STRAINS) == pytest.approx(curve.tangent(STRAINS))


@every_model
def test_the_tangent_is_the_slope_of_the_stress(model):
    curve = example(model)
    slope = (curve.stress(STRAINS + 1e-8) - curve.stress(STRAINS - 1e-8)) / 2e-8
    assert curve.tangent(STRAINS) == pytest.approx(slope, rel=1e-5, abs=1e-3)
    assert curve.modulus == pytest.approx(EXAMPLES[model].get("E", 200_000))


@every_model
def test_the_inverse_is_the_smallest_strain_with_that_stress(model):
    curve = example(model)
    stress = curve.stress(STRAINS)
    strain = curve.strain_at(stress)
    assert curve.stress(strain) == pytest.approx(stress, rel=1e-10)
    assert (curve.stress(strain - 1e-7) < stress).all()
    assert curve.strain_at([0, -stress[0]]) == pytest.approx([0, -STRAINS[0]])


@every_model
def test_a_stress_never_reached_is_refused(model):
    with pytest.raises(InputError, match="Stress number 2") as caught:
        example(model).strain_at([100, 1e6])
    assert caught.value.field == "stress"


@every_model
def test_constants_survive_json(model):
    curve = example(model, ultimate_strain=0.04, yield_strain=0.007)
    again = build_curve(curve.model, json.loads(json.dumps(curve.constants)))
    assert again.constants == curve.constants
    assert (again.model, again.ultimate_strain, again.yield_strain) == (model, 0.04, 0.007)


@every_model
def test_scaling_the_stress_constants_changes_the_unit_and_nothing_else(model):
    curve = example(model)
    scaled = {
        n: np.multiply(v, 0.145).tolist() if n in stress_constants(model) else v for n, v in curve.constants.items()
    }
    assert build_curve(model, scaled).stress(STRAINS) == pytest.approx(0.145 * curve.stress(STRAINS))


@every_model
@pytest.mark.parametrize("bad", [math.nan, math.inf, -5, 1e200, 10**400, "7", True, None, {}], ids=lambda v: str(v)[:6])
def test_a_bad_constant_is_named(model, bad):
    for name in EXAMPLES[model].keys() - {"fpu"}:
        with pytest.raises(InputError) as caught:
            example(model, **{name: bad})
        assert caught.value.field == f"constants.{name}"


@pytest.mark.parametrize(
    ("model", "change", "name"),
    [
        ("linear", {"fy": 400}, "fy"),
        ("power", {"fpy": 2000}, "fpy"),
        ("power", {"ultimate_strain": 3.5}, "ultimate_strain"),
        ("pci", {"b": 0.064}, "b"),
        ("pci", {"a": 15}, "a"),
        ("bilinear", {"Eh": 300_000}, "Eh"),
        ("elastic_plastic", {"E": 200}, "fy"),
        ("naaman", {"offset": 0.02}, "offset"),
        ("warwaruk_sozen_siess", {"fp": 1750}, "fp"),
        ("tabulated", {"strain": [0.008, 0.008, 0.05]}, "strain"),
        ("tabulated", {"strain": [0, 0.02, 0.05]}, "stress"),
        ("tabulated", {"stress": [1600]}, "stress"),
        ("tabulated", {"strain": [], "stress": []}, "strain"),
    ],
)
def test_constants_that_make_no_curve_are_named(model, change, name):
    with pytest.raises(InputError) as caught:
        example(model, **change)
    assert caught.value.field == f"constants.{name}"


def test_an_unknown_model_lists_the_known_ones():
    with pytest.raises(InputError, match="ramberg_osgood"):
        build_curve("spline", {})


def test_a_strain_that_is_not_finite_is_refused():
    with pytest.raises(InputError, match="number 2 of strain"):
        example("power").stress([0.01, math.nan])


def test_the_inverse_of_a_table_with_a_dip_takes_the_first_crossing():
    curve = build_curve("tabulated", {"strain": [0.002, 0.003, 0.013], "stress": [400, 380, 480]})
    assert curve.strain_at([390, 430]) == pytest.approx([0.00195, 0.008])


def test_reading_past_the_ultimate_strain_gives_a_notice():
    curve = example("power", ultimate_strain=0.04)
    assert range_notices(curve, [0.01, 0.04]) == range_notices(example("power"), [0.05]) == []
    assert [notice.code for notice in range_notices(curve, [0.01, -0.05])] == ["beyond_valid_range"]
    assert "states no ultimate strain" in range_notices(example("power"), [0.06])[0].detail


def test_a_table_that_stays_on_its_elastic_line_has_no_yield_strength():
    assert build_curve("tabulated", {"strain": [0.008, 0.016], "stress": [1200, 2400]}).yield_strength is None
    assert example("tabulated").yield_strength == pytest.approx(1625)
