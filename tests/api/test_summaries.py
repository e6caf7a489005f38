import statistics

import numpy as np
import pytest
from scipy import stats

from benchmarks.stored_curves import store_curves
from fits.models import Reduction
from materials.models import Specimen
from tests.curve_files import AREA, strand_file
from tests.populations import SYNTHETIC, codes, specimen


def test_a_summary_by_grade_is_in_the_requests_units(api, stranger):
    values = {250: [255.0, 259.0, 266.0], 270: [280.0, 281.0, 288.0]}
    for grade, strengths in values.items():
        wire = api.made("wires/?units=us", {"label": "W", "kind": "strand", "grade": grade})["id"]
        for strength in strengths:
            specimen(api, wire, f"{strength} ksi")
    body = {"population": {}, "property": "tensile_strength", "group_by": "grade", "bins": 3, "shared": True}
    answer = api.analysis("summaries/?units=us", body)
    assert answer["result"]["histogram"]["edges"] == [255, 266, 277, 288]
    for group, (grade, strengths) in zip(answer["result"]["groups"], values.items(), strict=True):
        assert (group["key"], group["minimum"], group["percentiles"]["p50"]) == (grade, *strengths[:2])
        assert group["sd"] == pytest.approx(statistics.stdev(strengths))
    shared = stranger.read(f"summaries/{answer['id']}/", units="us")["result"]["groups"][0]
    assert (shared["mean"], shared["minimum"]) == (260, None)


def test_the_plot_of_one_specimen_claims_no_scatter(api, wire):
    specimen(api, wire, 1900)
    answer = api.analysis("summaries/", {"population": {}, "property": "tensile_strength"})
    assert "± 1 sd" not in api.get(f"summaries/{answer['id']}/plot/").content.decode()


def test_a_mills_and_a_producers_tests_of_the_same_heats_are_paired(api, wire):
    tests = {"mill": [1950, 1905, 1990, 1930], "producer": [1941, 1899, 1977, 1923]}
    for tester, strengths in tests.items():
        for heat, strength in enumerate(strengths):
            specimen(api, wire, strength, tested_by=tester, heat=str(heat))
    body = {"first": {"tested_by": "mill"}, "second": {"tested_by": "producer"}, "property": "tensile_strength"}
    result, expected = api.analysis("comparisons/", body)["result"], stats.ttest_rel(*tests.values())
    assert (result["method"], result["p_value"]) == ("paired_batch_means", pytest.approx(expected.pvalue))
    assert result["interval"] == pytest.approx(list(expected.confidence_interval()))
    assert "populations_overlap" in codes(api.analysis("comparisons/", {**body, "second": {}}))


def test_a_mean_curve_runs_from_the_origin_and_carries_its_key_points(api, stranger):
    store_curves(6, organization_id=api.user.organization_id)
    answer = api.analysis("mean-curves/", {"population": SYNTHETIC, "shared": True})
    result, specimens = answer["result"], api.read("specimens/")["results"]
    at_yield = np.mean([each["properties"]["stress_at_1_percent"] for each in specimens])
    assert (result["strain"][0], result["mean"][0]) == (0, 0)
    assert result["mean"][result["strain"].index(0.01)] == pytest.approx(at_yield)
    assert result["key_points"]["yield_strength"] == pytest.approx(at_yield)
    path = f"mean-curves/{answer['id']}/"
    assert stranger.read(path)["result"]["minimum"] is None
    assert b"synthetic data" in stranger.get(f"{path}plot/").content


def test_a_mean_curve_is_not_shared_if_any_of_its_figures_rests_on_two_curves_or_one(api, stranger):
    one_ends_early, one_broke_well = (store_curves(3, organization_id=api.user.organization_id) for _ in range(2))
    first, *_, fifth, sixth = api.ids("specimens/")
    Reduction.objects.filter(curve__specimen=first).update(inferred_from=0.015)
    Specimen.objects.filter(pk__in=[fifth, sixth]).update(fracture_location="grip")
    for wire in (one_ends_early, one_broke_well):
        assert api.analysis("mean-curves/", {"population": {**SYNTHETIC, "wire": wire}, "shared": True})["result"]
    assert stranger.ids("mean-curves/") == []


def test_a_deviation_turns_stale_with_the_fit_that_it_measured(api, wire):
    for seed in range(3):
        api.curve(strand_file(seed), wire=wire, area=AREA)
    other = api.curve(strand_file(9), wire=api.made("wires/", {"label": "X", "kind": "strand"})["id"], area=AREA)
    fit = api.ids("fits/", curve=other["id"], method="least_squares")[0]
    result = api.analysis("deviations/", {"population": {"wire": wire}, "curve": {"fit": fit}})
    assert (result["status"], result["stale"]) == ("done", False)
    api.edited(f"specimens/{other['specimen']}/", {"area": 100})
    assert api.read(f"deviations/{result['id']}/")["stale"] is True
