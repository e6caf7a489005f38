import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from fits.methods.curves import build_curve
from fits.methods.strand import Geometry, Strand, linear_response, load_strain, strand_table
from fits.methods.tables import published_table
from tendonbase.notices import InputError

WIRE = {"A": 5000, "B": 195000, "C": 109, "D": 10.8}
STEEL = build_curve("power", WIRE)
ELASTIC = build_curve("linear", {"E": 200000})
CFRP = build_curve("linear", {"E": 173000})
SHAPE = Geometry(core_radius=2.6, helical_radius=2.51, pitch=225)
STRAND = Strand(SHAPE, STEEL, STEEL)


def codes(result):
    return {notice.code for notice in result.warnings}


@pytest.mark.parametrize(
    ("radius", "core", "forces"), [(2.6, STEEL, [135.75, 245.91, 258.35]), (2.65, CFRP, [133.51, 246.10, 275.98])]
)
def test_the_papers_steel_and_cfrp_strands_give_the_independently_computed_forces(radius, core, forces):
    result = load_strain(Strand(replace(SHAPE, core_radius=radius), core, STEEL), [0.005, 0.01, 0.015])
    assert result.force == pytest.approx(forces, abs=0.005)
    assert not result.warnings


@pytest.mark.parametrize("row", published_table("strand_force_shares"))
def test_force_shares_match_table_1(row):
    core, helical, pitch = (float(row[name]) for name in ("core_radius_mm", "helical_radius_mm", "pitch_mm"))
    strand = Strand(Geometry(core_radius=core, helical_radius=helical, pitch=pitch), ELASTIC, ELASTIC)
    full = linear_response(strand, [0.01])
    assert full.core_share_percent[0] == pytest.approx(float(row["core_percent"]), abs=0.06)
    assert full.helical_share_percent[0] == pytest.approx(float(row["helical_percent"]), abs=0.06)
    assert 0 < abs(full.bending_share_percent[0]) < 0.05
    assert 0 < abs(full.torsion_share_percent[0]) < 0.05
    assert load_strain(strand, [0.01]).force == pytest.approx(full.force, rel=5e-4)


@pytest.mark.parametrize(("twist", "core", "helical"), [(90, 14.4, 85.7), (-90, 17.5, 82.5)])
def test_force_shares_under_twist_match_table_2(twist, core, helical):
    for model in (linear_response, load_strain):
        result = model(Strand(SHAPE, ELASTIC, ELASTIC), [0.01], twist)
        assert result.core_share_percent[0] == pytest.approx(core, abs=0.2)
        assert result.helical_share_percent[0] == pytest.approx(helical, abs=0.2)


def test_wire_strain_and_moments_match_the_exact_geometry_of_a_deformed_helix():
    strain, twist = 1e-4, math.radians(1) / 1000

    def helix(wire_strain):
        radius = 5.11 - 0.3 * (2.6 * strain + 2.51 * wire_strain)
        return radius * (2 * math.pi + twist * 225), 225 * (1 + strain), radius

    length = math.hypot(2 * math.pi * 5.11, 225)
    exact = brentq(lambda e: math.hypot(*helix(e)[:2]) / length - 1 - e, 0, 1, xtol=1e-16)
    around, along, radius = helix(exact)
    before, after = math.atan2(225, 2 * math.pi * 5.11), math.atan2(along, around)
    curvature = math.cos(after) ** 2 / radius - math.cos(before) ** 2 / 5.11
    torsion = math.sin(2 * after) / 2 / radius - math.sin(2 * before) / 2 / 5.11
    result = linear_response(STRAND, [strain], 1)
    assert result.helical_strain[0] == pytest.approx(exact, rel=1e-3)
    assert result.wire_bending_moment[0] * 1e6 == pytest.approx(2e5 * math.pi * 2.51**4 / 4 * curvature, rel=2e-3)
    assert result.wire_torsional_moment[0] * 1e6 == pytest.approx(2e5 / 2.6 * math.pi * 2.51**4 / 2 * torsion, rel=2e-3)


def test_a_strand_of_straight_wires_twists_like_seven_rods():
    shape = replace(SHAPE, pitch=1e6)
    torque = linear_response(Strand(shape, ELASTIC, ELASTIC), [0], 0.05).torque[0]
    rods = 200000 / 2.6 * math.pi / 2 * (2.6**4 + 6 * 2.51**4) * math.radians(0.05) / 1000
    assert torque * 1e6 == pytest.approx(rods, rel=1e-4)


def test_torque_from_stretch_mirrors_force_from_twist_for_thin_wires():
    # Reciprocity holds only in this limit, because the paper takes a wire's curvatures per deformed length.
    thin = replace(SHAPE, core_radius=5, helical_radius=0.05, core_poisson=0, helical_poisson=0)
    strand = Strand(thin, ELASTIC, ELASTIC)
    torque_per_strain = linear_response(strand, [0.001]).torque[0] * 1e6 / 0.001
    force_per_twist = linear_response(strand, [0], 10).force[0] * 1e3 / (math.radians(10) / 1000)
    assert torque_per_strain == pytest.approx(force_per_twist, rel=1e-4)


def test_a_tube_core_loses_the_force_of_its_bore():
    tube = load_strain(Strand(replace(SHAPE, core_inner_radius=1.5), ELASTIC, STEEL), [0.004])
    solid = load_strain(Strand(SHAPE, ELASTIC, STEEL), [0.004])
    assert solid.force - tube.force == pytest.approx([math.pi * 1.5**2 * 0.8])
    assert codes(tube) == {"tube_core"}


def test_no_force_has_no_shares():
    assert load_strain(STRAND, [0]).core_share_percent == (None,)


def test_doubtful_states_are_flagged():
    brittle = Strand(SHAPE, build_curve("linear", {"E": 173000, "ultimate_strain": 0.017}), STEEL)
    assert codes(load_strain(brittle, [0.02])) == {"beyond_valid_range"}
    assert codes(load_strain(STRAND, [0.1])) == {"beyond_valid_range"}
    assert codes(load_strain(STRAND, [0.0001], -90)) == {"helical_wires_slack"}
    assert codes(linear_response(STRAND, [0.01])) == {"beyond_elastic_range"}
    assert codes(linear_response(STRAND, [0.005])) == set()
    assert codes(replace(SHAPE, core_radius=2.51)) == {"wires_touch"}
    assert "unusual_lay" in codes(replace(SHAPE, core_radius=5.2, helical_radius=5.02))


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"count": 7}, "helical.radius"),
        ({"core_radius": 1.5}, "helical.radius"),
        ({"count": 0}, "helical.count"),
        ({"count": 5.5}, "helical.count"),
        ({"core_radius": math.nan}, "core.radius"),
        ({"helical_radius": -1}, "helical.radius"),
        ({"core_inner_radius": 2.6}, "core.inner_radius"),
        ({"pitch": 8.9}, "pitch"),
        ({"pitch": math.inf}, "pitch"),
        ({"core_poisson": 0.6}, "core.poisson"),
    ],
)
def test_an_impossible_shape_is_refused_by_field(change, field):
    with pytest.raises(InputError) as error:
        replace(SHAPE, **change)
    assert error.value.field == field


@pytest.mark.parametrize(
    ("strain", "twist", "field"),
    [
        ([], 0, "strain"),
        ([math.nan], 0, "strain"),
        ([-0.01], 0, "strain"),
        ([1.0], 0, "strain"),
        ([0.01], math.nan, "twist_deg_per_m"),
        ([0.01], 1000, "twist_deg_per_m"),
    ],
)
def test_impossible_loading_is_refused_by_field(strain, twist, field):
    with pytest.raises(InputError) as error:
        load_strain(STRAND, strain, twist)
    assert error.value.field == field


def test_the_table_serves_as_a_curve_over_the_metallic_area():
    table = strand_table(STRAND)
    assert SHAPE.metallic_area == pytest.approx(math.pi * (2.6**2 + 6 * 2.51**2))
    forces = table.curve.stress([0.005, 0.01, 0.015]) * SHAPE.metallic_area / 1000
    assert forces == pytest.approx([135.75, 245.91, 258.35], abs=0.02)
    assert table.curve.ultimate_strain == 0.035
    assert codes(table) == {"rupture_unknown"}


def test_the_table_ends_where_the_first_wire_breaks():
    core = build_curve("linear", {"E": 173000, "ultimate_strain": 0.017})
    strand = Strand(SHAPE, core, build_curve("power", WIRE | {"ultimate_strain": 0.05}))
    assert np.max(strand_table(strand).strain) == 0.017
    assert not strand_table(strand).warnings
