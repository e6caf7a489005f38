"""From a test to a beam's capacity, through HTTP and a real worker."""

import pytest

from tests.curve_files import AREA, strand_file


def test_a_test_leads_to_a_fit_and_a_moment(service):
    client = service.client
    wire = client.post("wires/", json={"label": "To a beam", "kind": "strand"}).json()["id"]
    upload = client.post("curves/", files={"file": ("a.csv", strand_file(61))}, data={"wire": wire, "area": AREA})
    curve = service.wait(f"curves/{upload.json()['curves'][0]['id']}/")["id"]
    queued = client.post("fits/", json={"curve": curve, "method": "minimax"})
    assert queued.status_code == 202, queued.text
    fit = service.wait(f"fits/{queued.json()['id']}/")
    assert fit["status"] == "done", fit

    # Devalapura and Tadros's hollow core, whose curve the test was generated from.
    slab = {
        "section": {"layers": [{"width": 48, "height": 8, "concrete_strength": 5}]},
        "steel": [{"area": 0.918, "depth": 7, "effective_prestress": 162, "curve": {"fit": fit["id"]}}],
    }
    assert client.post("calc/flexure/?units=us", json=slab).json()["nominal_moment"] == pytest.approx(127.8, rel=0.005)
