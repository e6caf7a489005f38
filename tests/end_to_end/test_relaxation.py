"""The demonstration's relaxation tests, through HTTP and a real worker."""

import pytest


def test_erdelyis_tests_are_loaded_with_their_source_and_give_the_master_curve(service):
    tests = service.client.get("relaxation-tests/", params={"search": "Erdélyi"}).json()["results"]
    assert sorted(test["temperature_c"] for test in tests) == [20, 50, 80]
    assert all("Periodica Polytechnica" in test["notes"] for test in tests)
    body = {"tests": [test["id"] for test in tests], "method": "larson_miller", "times_h": [1e3, 1e6]}
    response = service.client.post("relaxation-extrapolations/", json=body)
    assert response.status_code == 202, response.text
    path = f"relaxation-extrapolations/{response.json()['id']}/"
    assert service.wait(path)["result"]["loss_percent"] == pytest.approx([7.3, 18.6], abs=0.05)
    assert service.client.get(f"{path}plot/?format=png").content.startswith(b"\x89PNG")
