"""Fits on request, rankings, and fits as the curve of a calculation."""

import numpy as np
import pytest

from tendonbase.units import KSI
from tests.accounts import client_for, make_user, refusal, work
from tests.curve_files import AREA, MODULUS, strand_file, strand_points, strand_stress
from tests.reference import sample

LABEL = "Secret wire"


@pytest.fixture
def curve(api):
    wire = api.made("wires/", {"label": LABEL, "kind": "strand"})["id"]
    return api.curve(strand_file(), wire=wire, area=AREA)


def codes(answer):
    return {warning["code"] for warning in answer["warnings"]}


def read(client, reference, strain=0.01):
    return client.post("calc/stress/", {"curve": reference, "strain": [strain]})


def test_a_fit_honours_its_window_held_constants_and_points(api, curve):
    options = {"window": {"strain_to": 0.03}, "fixed": {"E": 28500}, "through": [{"strain": 0.01, "stress": 243}]}
    response = api.post("fits/?units=us", {"curve": curve["id"], "model": "power", "method": "minimax", **options})
    assert (response.status_code, response.json()["status"]) == (202, "queued")
    reference = {"fit": response.json()["id"]}
    assert refusal(read(api, reference))["code"] == "no_result"
    work()
    fit = api.read(f"fits/{reference['fit']}/")
    assert (fit["constants"]["E"], fit["fixed"]["E"]) == pytest.approx((28500 * KSI, 28500 * KSI))
    assert fit["through"] == [{"strain": 0.01, "stress": pytest.approx(243 * KSI)}]
    assert fit["why_no_standard_errors"]
    assert read(api, reference).json()["stress"] == pytest.approx([243 * KSI], rel=1e-5)
    assert "beyond_valid_range" in codes(read(api, reference, 0.04).json())


@pytest.mark.parametrize("name", ["iwm-46NT71.csv", "iwm-46NT9D.csv"])
def test_minimax_is_within_1_2_percent_of_the_iwm_bars(api, name):
    wire = api.made("wires/", {"label": "Round specimen", "kind": "wire"})["id"]
    curve = api.curve(sample(name).read_bytes(), wire=wire)
    assert api.analysis("fits/", {"curve": curve["id"], "method": "minimax"})["max_error_percent"] < 1.2


def test_what_can_be_checked_is_refused_at_once(api, curve):
    for change, field in [
        ({"model": "tabulated"}, "model"),
        ({"model": "pci", "method": "mattock"}, "method"),
        ({"method": "mattock", "free_modulus": True}, "free_modulus"),
        ({"window": {"strain_from": 0.02, "strain_to": 0.01}}, "window.strain_to"),
        ({"fixed": {"E": 28500}}, "fixed.E"),
        ({"fixed": {"Z": 1}}, "fixed.Z"),
        ({"through": [{"strain": 1, "stress": 1700}]}, "through.0.strain"),
        ({"mean_curve": 1}, "curve"),
        ({"curve": None}, "curve"),
    ]:
        assert refusal(api.post("fits/", {"curve": curve["id"]} | change))["attr"] == field
    assert refusal(api.post("model-rankings/", {"curve": curve["id"], "fixed": {"R": 7}}))["attr"] == "fixed.R"


def test_an_impossible_fit_fails_with_its_reason_and_cannot_be_used(api, curve):
    fit = api.analysis("fits/", {"curve": curve["id"], "window": {"strain_from": 0.2}})
    assert (fit["status"], fit["error_code"]) == ("failed", "too_few_points")
    assert fit["error"] in refusal(read(api, {"fit": fit["id"]}))["detail"]


def test_only_a_requested_fit_can_be_shared_or_deleted(api, curve):
    automatic = f"fits/{api.ids('fits/')[0]}/"
    assert (api.patch(automatic, {"shared": True}).status_code, api.delete(automatic).status_code) == (409, 409)
    requested = f"fits/{api.analysis('fits/', {'curve': curve['id']})['id']}/"
    assert refusal(api.patch(requested, {"model": "pci"}))["attr"] == "model"
    assert (api.delete(requested).status_code, api.get(requested).status_code) == (204, 404)


def test_a_private_id_is_answered_like_a_missing_one(api, stranger, curve):
    fit = api.ids("fits/")[0]
    assert refusal(read(stranger, {"fit": fit}))["code"] == "does_not_exist"
    for route in ("fits/", "model-rankings/"):
        assert refusal(stranger.post(route, {"curve": curve["id"]}))["code"] == "does_not_exist"


def test_a_shared_fit_does_not_show_its_private_curve(api, stranger, curve):
    fit = api.analysis("fits/", {"curve": curve["id"], "shared": True})
    assert LABEL in api.get(f"fits/{fit['id']}/plot/").content.decode()
    assert stranger.read(f"fits/{fit['id']}/")["curve"] is None
    assert stranger.ids("fits/", curve=curve["id"]) == []
    plot = stranger.get(f"fits/{fit['id']}/plot/").content.decode()
    assert LABEL not in plot
    assert "not shared with you" in plot
    assert read(stranger, {"fit": fit["id"]}).status_code == 200


def test_a_fit_outlives_the_sharing_of_its_curve_without_showing_it(api, stranger, curve):
    api.edited(f"specimens/{curve['specimen']}/", {"shared": True})
    fit = stranger.analysis("fits/", {"curve": curve["id"]})
    api.edited(f"specimens/{curve['specimen']}/", {"shared": False})
    assert LABEL not in stranger.get(f"fits/{fit['id']}/plot/").content.decode()


def test_a_stale_or_excluded_source_warns_in_calculations_and_files(api, curve):
    reference = {"fit": api.ids("fits/", method="least_squares")[0]}
    api.edited(f"specimens/{curve['specimen']}/", {"area": 99, "excluded": True, "exclusion_reason": "Slipped"})
    assert {"stale_source", "excluded_source"} <= codes(read(api, reference).json())
    for format in ("csv", "opensees_python", "abaqus", "concreteproperties"):
        assert b"have changed" in api.post(f"calc/export/?format={format}", {"curve": reference}).content


def test_flexure_says_that_a_fit_ends_with_its_data_and_is_no_lower_bound(api, curve):
    steel = {"area": 99, "depth": 850, "effective_prestress": 1100, "curve": {"fit": api.ids("fits/")[0]}}
    section = {"layers": [{"width": 400, "height": 900, "concrete_strength": 35}]}
    rupture, as_tested = api.made("calc/flexure/", {"section": section, "steel": [steel]})["warnings"]
    assert (rupture["code"], as_tested["code"]) == ("tendon_rupture", "not_a_design_curve")
    assert "last strain that its curve was fitted to" in rupture["detail"]


def test_a_span_that_was_inferred_is_warned_of(api, wire):
    reported = {"tensile_strength": 1930, "elongation": 0.055}
    specimen = api.made("specimens/", {"wire": wire, "label": "Mill", "reported": reported})["id"]
    strain = np.linspace(0, 0.015, 60)
    body = {"specimen": specimen, "strain": strain.tolist(), "stress": strand_stress(strain).tolist()}
    curve = api.made("curves/", body)["curves"][0]["id"]
    work()
    assert "inferred_span" in codes(api.analysis("fits/", {"curve": curve}))
    assert "inferred_span" not in codes(api.analysis("fits/", {"curve": curve, "window": {"strain_to": 0.015}}))


def test_a_ranking_puts_the_true_model_first_and_hides_the_points_when_shared(api, stranger, curve):
    ranking = api.analysis("model-rankings/?units=us", {"curve": curve["id"], "fixed": {"E": 28500}, "shared": True})
    rows = ranking["result"]["ranking"]
    assert {row["model"] for row in rows[:2]} == {"power", "menegotto_pinto"}
    assert (len(rows), rows[0]["constants"]["E"], ranking["fixed"]) == (11, 28500, {"E": 28500})
    assert ranking["result"]["points"]["stress"][-1] == pytest.approx(290, rel=0.01)
    seen = stranger.read(f"model-rankings/{ranking['id']}/")
    assert (seen["curve"], seen["result"]["points"]) == (None, None)
    assert stranger.get(f"model-rankings/{ranking['id']}/plot/").status_code == 200


def test_a_mean_curve_is_fitted_ranked_and_drawn(api, stranger, curve):
    mean = api.analysis("mean-curves/", {"population": {}})["id"]
    fit = api.analysis("fits/", {"mean_curve": mean, "shared": True})
    assert fit["constants"]["E"] == pytest.approx(MODULUS, rel=0.01)
    assert api.ids("fits/", mean_curve=mean) == [fit["id"]]
    assert b"Mean curve" in api.get(f"fits/{fit['id']}/plot/").content
    assert b"Mean curve" not in stranger.get(f"fits/{fit['id']}/plot/").content
    assert api.analysis("model-rankings/", {"mean_curve": mean})["result"]["ranking"][0]["max_error_percent"] < 1
    assert refusal(stranger.post("fits/", {"mean_curve": mean}))["code"] == "does_not_exist"
    assert refusal(read(api, {"design_curve": mean}))["code"] == "does_not_exist"
    assert api.delete(f"mean-curves/{mean}/").status_code == 409


def test_a_design_curve_serves_in_a_beam_and_keeps_its_warnings_in_steel02(api, stranger):
    wire = api.made("wires/", {"label": "G", "kind": "strand", "grade": "270 ksi", "synthetic": True})["id"]
    for heat in range(8):
        strain, stress = strand_points(heat, scale=1.03 + heat / 1000)
        specimen = api.made("specimens/", {"wire": wire, "label": f"S{heat}", "heat": f"H{heat}"})["id"]
        api.made("curves/", {"specimen": specimen, "strain": strain.tolist(), "stress": stress.tolist()})
    work()
    population = {"wire": [wire], "synthetic": True}
    design = {"design_curve": api.analysis("lower-bounds/", {"population": population})["id"]}
    answer = read(api, design).json()
    assert answer["stress"] == pytest.approx([243 * KSI])
    assert "synthetic_source" in codes(answer)
    assert refusal(read(stranger, design))["code"] == "does_not_exist"
    script = api.post("calc/export/?format=opensees_tcl", {"curve": design}).content
    assert b"WARNING (cap_needed)" in script
    assert b"WARNING (synthetic_source)" in script

    steel = {"area": 592, "depth": 178, "effective_prestress": 1117, "curve": {"published": "pci-handbook-1985/250"}}
    section = {"layers": [{"width": 1220, "height": 203, "concrete_strength": 35}]}
    compared = api.made("calc/flexure-comparison/", {"section": section, "steel": [steel], "curve": design})
    assert compared["gain_percent"] > 0
    assert "synthetic_source" in codes(compared["alternative"]) - codes(compared["baseline"])
    assert "not_a_design_curve" not in codes(compared["alternative"])

    of_property = api.analysis("lower-bounds/", {"population": population, "property": "modulus"})["id"]
    assert "one property" in refusal(read(api, {"design_curve": of_property}))["detail"]


def test_the_site_admins_fits_of_private_tests_are_kept_from_their_colleagues(site_admin, api, curve):
    colleague = client_for(make_user("Site", "viewer"))
    for seed in (1, 2):
        api.curve(strand_file(seed), wire=curve["wire"], area=AREA)
    mean = site_admin.analysis("mean-curves/", {"population": {}})["id"]
    of_test, of_mean = (site_admin.made("fits/", body)["id"] for body in ({"curve": curve["id"]}, {"mean_curve": mean}))
    assert (colleague.ids("fits/"), api.ids("fits/", automatic=False)) == ([], [of_test])
    site_admin.edited(f"fits/{of_mean}/", {"shared": True})
    assert colleague.ids("fits/") == [of_mean]
