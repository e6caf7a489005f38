import csv

import pytest

from tests.accounts import work
from tests.curve_files import AREA, KSI, strand_file


def specimen(api, wire, strength, **fields):
    return api.made("specimens/", {"wire": wire, "label": "S", "reported": {"tensile_strength": strength}, **fields})


def test_the_overview_follows_an_upload_from_the_queue_to_its_end(api, wire, stranger):
    made = api.upload(strand_file(), name="first.csv", wire=wire, area=AREA).json()["curves"][0]
    overview = api.read("overview/")
    assert overview["counts"] == {"wires": 1, "mill_certs": 0, "specimens": 1, "curves": 1, "relaxation_tests": 0}
    assert overview["pending"]["curves"] == 1
    [upload] = overview["recent_uploads"]
    assert (upload["name"], upload["kind"], upload["record"]) == ("first.csv", "curve", made["specimen"])

    other = stranger.read("overview/")
    assert not any([*other["counts"].values(), *other["pending"].values(), other["recent_uploads"]])
    work()
    assert not any(api.read("overview/")["pending"].values())


def test_a_heat_gathers_its_tests_in_any_letter_case_and_leaves_out_the_excluded(api, wire, stranger):
    specimen(api, wire, 1900, heat="h7", test_date="2024-03-02")
    specimen(api, wire, 1940, heat="H7", test_date="2024-03-01")
    specimen(api, wire, 1500, heat="H7", excluded=True, exclusion_reason="Nicked")
    specimen(api, wire, 1600, heat="H7", fracture_location="grip")
    specimen(api, wire, 1700)
    found = api.read("overview/strengths/", units="us")
    [heat] = found["heats"]
    assert (heat["n"], heat["date"], heat["dated"], found["without_heat"]) == (2, "2024-03-01", True, 1)
    assert [heat[name] * KSI for name in ("minimum", "mean", "maximum")] == pytest.approx([1900, 1920, 1940])
    assert stranger.read("overview/strengths/")["heats"] == []


def test_strength_is_on_the_nominal_area_so_that_it_compares_with_the_grade(api):
    maker = api.made("manufacturers/", {"name": "Synthetic Mill"})["id"]
    wire = api.made("wires/", {"label": "W", "kind": "strand", "nominal_area": 100, "manufacturer": maker})["id"]
    packs = [{"heat": "A", "area": 102, "breaking_load": 188}, {"heat": "B", "area": 102, "tensile_strength": 1870}]
    api.made("mill-certs/", {"number": "1", "wire": wire, "packs": packs})
    specimen(api, wire, 1850, heat="A", area=102)
    heats = api.read("overview/strengths/", manufacturer=maker)["heats"]
    means = {(heat["heat"], heat["by_mill"]): heat["mean"] for heat in heats}
    assert means == pytest.approx({("A", True): 1880, ("A", False): 1887, ("B", True): 1870})
    assert api.read("overview/strengths/", manufacturer=maker + 1)["heats"] == []


def test_the_export_of_wires_follows_the_filters_and_the_units(api, wire, stranger):
    api.made("wires/", {"label": "=1+1", "kind": "bar", "grade": "150 ksi"})
    stranger.made("wires/", {"label": "Theirs", "kind": "bar"})
    text = api.get("wires/export/", {"kind": "bar", "units": "us"}).content.decode("utf-8-sig")
    assert [(row["label"], row["grade (ksi)"]) for row in csv.DictReader(text.splitlines())] == [("'=1+1", "150.0")]
