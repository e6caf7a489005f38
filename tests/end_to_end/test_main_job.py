"""Through HTTP and a real worker."""

import pytest

from materials.readers.limits import MAX_UPLOAD_BYTES
from tests.curve_files import AREA, MODULUS, STRESS_AT_1_PERCENT, strand_file
from tests.reference import sample


@pytest.fixture(scope="module")
def fitted(service):
    wire = service.client.post("wires/", json={"label": "Main job", "kind": "wire"}).json()["id"]

    def upload(content, **fields):
        response = service.client.post("curves/", files={"file": ("test.csv", content)}, data={"wire": wire, **fields})
        assert response.status_code == 201, response.text
        curve = service.wait(f"curves/{response.json()['curves'][0]['id']}/")
        fits = service.client.get("fits/", params={"curve": curve["id"]}).json()["results"]
        return curve["properties"], {fit["method"]: fit for fit in fits}

    return upload


@pytest.mark.parametrize(
    ("name", "fields", "modulus", "proof_stress", "strength"),
    [
        ("iwm-46NT71.csv", {}, 201_876, 1132.3, 1198.7),
        ("iwm-46NT9D.csv", {}, 207_076, 1090.1, 1175.4),
        ("bam-Zx1.csv", {"area": 120.636}, 194_000, 375, 514),
        ("bam-Zx2.csv", {"area": 120.444}, 199_000, 374, 504),
    ],
)
def test_a_laboratorys_file_gives_its_values(fitted, name, fields, modulus, proof_stress, strength):
    properties, fits = fitted(sample(name).read_bytes(), **fields)
    assert properties["modulus"] == pytest.approx(modulus, rel=0.03)
    assert properties["proof_stress_0_2"] == pytest.approx(proof_stress, rel=0.005)
    assert properties["tensile_strength"] == pytest.approx(strength, rel=0.001)
    assert set(fits) == {"least_squares", "mattock", "three_point"}
    if name.startswith("iwm"):
        assert fits["least_squares"]["max_error_percent"] <= 2


@pytest.mark.parametrize("faults", [{"toe": 0.0005}, {"preload": 0.1}], ids=str)
def test_a_noisy_synthetic_curve_gives_back_its_modulus_and_yield(fitted, faults):
    properties, fits = fitted(strand_file(seed=7, **faults), area=AREA)
    assert properties["modulus"] == pytest.approx(MODULUS, rel=0.01)
    assert properties["stress_at_1_percent"] == pytest.approx(STRESS_AT_1_PERCENT, rel=0.003)
    assert [fit["status"] for fit in fits.values()] == ["done"] * 3


def test_the_demo_holds_chens_results_and_a_labelled_synthetic_population(service):
    def listed(route, **query):
        return service.client.get(route, params={"page_size": 1000, **query}).json()["results"]

    demo = listed("organizations/", name="Demonstration data")[0]["id"]
    assert len(listed("wires/", organization=demo, specification="astm-a881")) == 13
    assert len(listed("specimens/", organization=demo, laboratory="Kansas State University")) == 22
    synthetic = listed("specimens/", organization=demo, synthetic=True, has_curve=True)
    assert (len(synthetic), len({specimen["heat"] for specimen in synthetic})) == (56, 14)
    assert {specimen["curve_status"] for specimen in synthetic} == {"done"}


def test_an_oversized_upload_is_refused_with_the_limit(service):
    response = service.client.post("curves/", files={"file": ("big.csv", bytes(MAX_UPLOAD_BYTES + 2**20))})
    assert response.status_code == 413
    assert "200 MiB" in response.json()["errors"][0]["detail"]
