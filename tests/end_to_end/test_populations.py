"""Through HTTP, a real worker and the real sweeper."""

import numpy as np
import pytest

from tests.service import eventually


def analysed(service, route, body):
    job = service.client.post(f"{route}/?units=us", json=body)
    assert job.status_code == 202, job.text
    return service.wait(f"{route}/{job.json()['id']}/?units=us")


@pytest.fixture(scope="module")
def demo(service):
    return service.client.get("organizations/", params={"name": "Demonstration data"}).json()["results"][0]["id"]


def test_the_demos_design_curve_gives_243_ksi_is_capped_at_270_and_stays_under_the_bound(service, demo):
    result = analysed(service, "lower-bounds", {"population": {"organization": demo, "synthetic": True}})["result"]
    assert (result["n"][0], result["batches"], result["method"]) == (56, 14, "anova")
    A, B, C, D, fpu = (result["design_curve"]["constants"][name] for name in ("A", "B", "C", "D", "fpu"))
    strain = np.linspace(0.01, result["strain"][-1], 5000)
    stress = np.minimum(strain * (A + B / (1 + (C * strain) ** D) ** (1 / D)), fpu)
    assert (stress[0], stress.max()) == (pytest.approx(243.0, abs=0.005), 270)
    assert (stress <= np.interp(strain, result["strain"], np.array(result["bound"], dtype=float))).all()


@pytest.mark.parametrize(("method", "expected"), [("normal", 231.69), ("auto", 219.50)])
def test_the_demos_tie_wires_give_both_bounds(service, demo, method, expected):
    population = {"organization": demo, "laboratory": "Kansas State University"}
    body = {"population": population, "property": "stress_at_1_percent", "batch_by": "wire", "method": method}
    assert analysed(service, "lower-bounds", body)["result"]["bound"] == pytest.approx(expected, abs=0.005)


def test_a_list_shows_a_result_as_stale_soon_after_a_specimen_joins_it(service):
    wire = service.client.post("wires/", json={"label": "Growing", "kind": "wire"}).json()["id"]
    specimen = {"wire": wire, "label": "S", "reported": {"tensile_strength": 1900}}
    service.client.post("specimens/", json=specimen)
    summary = analysed(service, "summaries", {"population": {"wire": wire}, "property": "tensile_strength"})
    assert not summary["stale"]
    service.client.post("specimens/", json=specimen)
    assert eventually(
        lambda: service.client.get("summaries/", params={"id": summary["id"], "stale": True}).json()["results"]
    )
