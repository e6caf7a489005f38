"""The strands of Materials 10(9) 1003, section 4."""

import math

import numpy as np
import pytest

from fits.methods.curves.power import power_stress
from tendonbase.units import SYSTEMS
from tests.accounts import refusal, work
from tests.curve_files import strand_file

WIRE = {"A": 5000, "B": 195_000, "C": 109, "D": 10.8}
STEEL = {"model": "power", "constants": WIRE | {"A": "5 GPa", "B": "195 GPa"}}
CFRP = {"model": "linear", "constants": {"E": "173 GPa"}}
SHAPE = {"core": {"radius": 2.6}, "helical": {"radius": 2.51}, "pitch": 225}
AREA = math.pi * (2.6**2 + 6 * 2.51**2)


def strand(core=STEEL, radius=2.6, mm=1.0, **more):
    return {
        "core": {"radius": radius / mm, "poisson": 0.3, "curve": core},
        "helical": {"radius": 2.51 / mm, "poisson": 0.3, "curve": STEEL, "count": 6},
        "pitch": 225 / mm,
        "strain": [0.005, 0.01, 0.015],
    } | more


@pytest.mark.parametrize("units", SYSTEMS)
@pytest.mark.parametrize(
    ("core", "radius", "forces"), [(STEEL, 2.6, [135.75, 245.91, 258.35]), (CFRP, 2.65, [133.51, 246.10, 275.98])]
)
def test_the_forces_hold_in_both_systems_and_the_result_serves_as_a_curve(api, units, core, radius, forces):
    system = SYSTEMS[units]
    answer = api.made(f"calc/strand/?units={units}", strand(core, radius, system.factor("length")))
    assert [force * system.factor("force") for force in answer["force"]] == pytest.approx(forces, abs=0.005)
    read = api.made(f"calc/stress/?units={units}", {"curve": answer["curve"], "strain": answer["strain"]})
    assert read["stress"] == pytest.approx(answer["stress"], rel=1e-4)


def test_the_linear_model_gives_the_shares_under_twist(api):
    answer = api.made("calc/strand/", strand(strain=[0.01], twist_deg_per_m=90, linear=True))
    assert answer["linear"]["core_share_percent"] == pytest.approx([14.4], abs=0.2)
    assert answer["curve"] is None


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"pitch": 5}, "pitch"),
        ({"strain": [-0.01]}, "strain"),
        ({"twist_deg_per_m": 1e6}, "twist_deg_per_m"),
        ({"helical": {"radius": 2.51, "count": 9, "curve": STEEL}}, "helical.radius"),
        ({"core": {"radius": 2.6, "poisson": 0.7, "curve": STEEL}}, "core.poisson"),
        ({"core": {"radius": 2.6}}, "core.curve"),
    ],
)
def test_an_impossible_strand_names_the_field(api, change, field):
    assert refusal(api.post("calc/strand/", strand() | change))["attr"] == field


@pytest.fixture
def tested(api, wire):
    """A noisy synthetic test of the steel strand."""
    strain = np.linspace(0, 0.04, 800)
    force = np.array(api.made("calc/strand/", strand(strain=strain.tolist()))["force"])
    stress = 1000 * (force + np.random.default_rng(0).normal(0, 0.4, force.size)) / AREA
    specimen = api.made("specimens/", {"wire": wire, "label": "S", "area": AREA, "synthetic": True})["id"]
    curve = api.made("curves/", {"specimen": specimen, "strain": strain.tolist(), "stress": stress.tolist()})
    work()
    return curve["curves"][0]


def test_the_inverse_recovers_the_wire_within_half_a_percent(api, tested):
    fit = api.analysis("strand-fits/", SHAPE | {"curve": tested["id"]})
    strain = np.linspace(0.001, 0.035, 35)
    read = api.made("calc/stress/", {"curve": {"strand_fit": fit["id"]}, "strain": strain.tolist()})
    assert read["stress"] == pytest.approx(power_stress(strain, **WIRE), rel=0.005)
    assert "synthetic_source" in [warning["code"] for warning in read["warnings"]]
    assert b"synthetic" in api.get(f"strand-fits/{fit['id']}/export/").content
    assert api.read(f"strand-fits/{fit['id']}/", units="us")["pitch"] == pytest.approx(225 / 25.4)
    api.edited(f"specimens/{tested['specimen']}/", {"area": 1.01 * AREA})
    assert api.read(f"strand-fits/{fit['id']}/")["stale"]


def test_a_known_core_is_kept_with_the_fit_and_wrong_radii_are_warned_of(api, tested):
    body = {"curve": tested["id"], "core": {"radius": 2.4, "curve": STEEL}, "helical": {"radius": 2.3}, "pitch": 225}
    fit = api.analysis("strand-fits/", body)
    assert fit["core"]["curve"] == {"model": "power", "constants": WIRE}
    assert "area_differs" in [warning["code"] for warning in fit["warnings"]]


def test_a_strand_fit_turns_stale_with_the_fit_of_its_core(api, wire, tested):
    core = api.curve(strand_file(), wire=wire, area=98.7)
    known = {"radius": SHAPE["core"]["radius"], "curve": {"fit": api.ids("fits/", curve=core["id"])[0]}}
    fit = api.analysis("strand-fits/", SHAPE | {"curve": tested["id"], "core": known})
    assert (fit["status"], fit["stale"]) == ("done", False)
    api.edited(f"specimens/{core['specimen']}/", {"area": 100})
    assert api.read(f"strand-fits/{fit['id']}/")["stale"]


def test_sharing_a_strand_fit_does_not_share_the_test(api, stranger, tested):
    assert refusal(stranger.post("strand-fits/", SHAPE | {"curve": tested["id"]}))["code"] == "does_not_exist"
    fit = api.analysis("strand-fits/", SHAPE | {"curve": tested["id"], "shared": True})
    seen = stranger.read(f"strand-fits/{fit['id']}/")
    assert (seen["curve"], seen["result"]["points"]) == (None, None)
    assert seen["result"]["constants"] == fit["result"]["constants"]
    assert b"Test" not in stranger.get(f"strand-fits/{fit['id']}/plot/").content
