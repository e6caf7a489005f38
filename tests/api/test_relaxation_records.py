import pytest

from materials.models.certificates import Specification
from tendonbase.units import KIP
from tests.accounts import refusal
from tests.reference import sample
from tests.relaxation_records import CONDITIONS, EXAMPLE, READINGS, RESULTS, TESTS, codes, new_specimen, new_test

STAMPS = ["2025-03-01T08:00:00Z", "2025-03-01T10:30:00+01:00", "2025-03-03T08:00:00Z"]
LOSSES = {"loss_percent": [0, 1, 2]}
HOURS = {"time_h": [0, 1.5, 48]}


@pytest.fixture
def specimen(api, wire):
    return new_specimen(api, wire)


@pytest.fixture
def base(specimen):
    return {"specimen": specimen, **CONDITIONS}


def test_every_form_of_time_and_loss_gives_the_same_test(api, base):
    first = api.made(TESTS, base | HOURS | LOSSES)
    for query, lists in [
        ("", {"time": [0, 5400, 172_800], "time_unit": "s", **LOSSES}),
        ("", {"time": [2, 0.0625, 0], "time_unit": "d", "loss_percent": [2, 1, 0]}),
        ("", {"timestamps": STAMPS, **LOSSES}),
        ("", {"timestamps": STAMPS, "start": STAMPS[0], "stress": [1400, 1386, 1372], "initial_stress": 1400}),
        ("?units=us", {**HOURS, "load": [30, 29.7, 29.4], "initial_load": "30000 lbf"}),
    ]:
        response = api.post(TESTS + query, base | lists)
        assert (response.status_code, response.json()["id"]) == (200, first["id"]), lists


def test_a_reading_without_a_time_is_reported_and_left_out(api, base):
    test = api.made(TESTS, base | {"time_h": [None, 3, 5], "loss_percent": [0.4, 0.6, 0.6]})
    assert (test["time_h"], codes(test)) == ([3, 5], {"missing_time"})


def test_unusable_readings_are_refused_by_field(api, base):
    for changes, field in [
        ({"time_h": [0, 1]}, "loss_percent"),
        ({"time_h": [0, -1, 2]}, "time_h"),
        ({"time_h": [0, 1, 1]}, "time_h"),
        ({"time_h": [None] * 3}, "time_h"),
        ({"time_h": []}, "time_h"),
        ({"time_h": [0, 1, "NaN"]}, "time_h.2"),
        ({"loss_percent": [100, 99, 98]}, "loss_percent"),
        ({"load": [3, 2, 1]}, "load"),
        ({"time_unit": "min"}, "time_unit"),
        ({"initial_stress_ratio": 70}, "initial_stress_ratio"),
        ({"temperature_c": -300}, "temperature_c"),
    ]:
        assert refusal(api.post(TESTS, base | HOURS | LOSSES | changes))["attr"] == field, changes
    assert refusal(api.post(TESTS, base | HOURS | {"load": [3, 3, 3]}))["attr"] == "initial_load"
    assert refusal(api.post(TESTS, base | {"timestamps": STAMPS, "loss_percent": [1, 2, 3]}))["attr"] == "start"


def test_a_file_is_kept_and_stored_once(api, wire, specimen):
    content = EXAMPLE.read_bytes()
    assert api.upload(content, f"{TESTS}preview/").json()["initial_stress_ratio"] == 0.7
    assert api.ids(TESTS) == []
    test = api.upload(content, TESTS, specimen=specimen).json()
    assert (test["temperature_c"], test["reading_count"], test["duration_h"]) == (20, 20, 1000)
    assert api.get(f"{TESTS}{test['id']}/file/").content == content
    again = api.upload(content, TESTS, specimen=specimen)
    assert (again.status_code, again.json()["id"]) == (200, test["id"])
    other = new_specimen(api, wire)
    assert refusal(api.upload(content, TESTS, specimen=other), 409)["attr"] == "specimen"
    assert refusal(api.upload(content, TESTS, specimen=specimen, temperature_c=40), 409)["attr"] == "temperature_c"
    api.edited(f"{TESTS}{test['id']}/", {"excluded": True, "exclusion_reason": "Wrong specimen"})
    assert codes(api.upload(content, TESTS, specimen=other, temperature_c=40).json()) == {"conditions_differ"}


def test_the_published_strand_test_gives_its_values_and_mentions_its_blank_time(api, specimen):
    content = sample("strand-relaxation-1000h.csv").read_bytes()
    assert refusal(api.upload(content, TESTS, specimen=specimen))["attr"] == "temperature_c"
    test = api.upload(content, TESTS, specimen=specimen, **CONDITIONS).json()
    answer = api.analysis(RESULTS, {"tests": [test["id"]], "method": "log_linear", "times_h": [1000, 1e6]})
    assert answer["result"]["loss_percent"] == pytest.approx([1.21, 2.52], abs=0.005)
    assert "missing_time" in codes(test) & codes(answer)


def test_an_export_reads_back_as_the_same_readings(api, wire, specimen):
    test = new_test(api, wire)
    for kind in ("csv", "xlsx"):
        table = api.get(f"{TESTS}{test}/export/", {"format": kind}).content
        assert api.upload(table, f"{TESTS}preview/").json().items() >= READINGS.items()


def test_later_readings_use_the_first_ones_start_and_load(api, base):
    lists = {"timestamps": STAMPS[:2], "load": [30, 29.7], "initial_load": 30}
    path = f"{TESTS}{api.made(TESTS + '?units=us', base | lists)['id']}/readings/"
    for _ in range(2):
        test = api.made(path, {"timestamps": STAMPS[2:], "load": [29.4 * KIP]})
        assert test.items() >= (HOURS | LOSSES).items()
    assert refusal(api.post(path, {"time_h": [48], "loss_percent": [3]}), 409)["code"] == "reading_differs"
    assert refusal(api.post(path, {"time_h": [50], "load": [99], "initial_load": 100}), 409)["attr"] == "initial_load"


def test_a_longer_export_adds_its_new_rows_and_is_kept_too(api, base):
    head, early, late = b"Date,Load (kN)\n", b"2025-03-01 08:00,100\n2025-03-01 09:30,99\n", b"2025-03-03 08:00,98\n"
    path = f"{TESTS}{api.upload(head + early, TESTS, **base).json()['id']}/"
    adrift = head + late + b"2025-03-04 08:00,97.9\n"
    assert refusal(api.upload(adrift, f"{path}readings/"))["code"] == "missing_start"
    test = api.upload(head + early + late, f"{path}readings/").json()
    assert test.items() >= (HOURS | LOSSES).items()
    assert api.get(f"{path}file/", {"sha256": test["files"][1]["sha256"]}).content == head + early + late


def test_a_mistyped_reading_is_doubted_and_its_correction_is_in_the_history(api, wire):
    path = f"{TESTS}{new_test(api, wire, loss_percent=[0, 0.5, 10, 1.5, 2])}/"
    assert codes(api.read(path)) == {"loss_falls"}
    assert codes(api.edited(path, api.read(path) | READINGS)) == set()
    changes = api.read(f"{path}history/")["results"][0]["changes"]
    assert changes == [{"field": "corrections", "before": [], "after": [{"time_h": 100, "before": 10, "after": 1}]}]
    assert refusal(api.patch(path, {"excluded": True}))["attr"] == "exclusion_reason"


def test_the_1000_h_value_is_judged_by_the_wires_specification_or_a_given_limit(api, wire):
    path = f"{TESTS}{new_test(api, wire)}/"
    check = api.read(path)["conformance"]
    assert (check["verdict"], check["basis"]) == ("no_limit", "extrapolated")
    assert check["loss_percent"] == pytest.approx(0.1 * 1000**0.5)
    api.edited(f"wires/{wire}/", {"specification": "astm-a416"})
    check = api.read(path)["conformance"]
    assert (check["verdict"], check["limit"]["loss_percent"]) == ("fail", 2.5)
    assert "second-hand" in check["limit"]["source"]
    assert api.read(f"{path}conformance/", limit_percent=3.5)["verdict"] == "pass"
    assert api.edited(path, {"temperature_c": 40})["conformance"]["verdict"] == "not_applicable"


def test_an_organizations_own_specification_sets_the_limit(api, wire):
    limits = [{"property": "relaxation_1000h_percent", "maximum": 4}]
    Specification.objects.create(organization=api.user.organization, name="House", limits=limits)
    api.edited(f"wires/{wire}/", {"specification": "House"})
    check = api.read(f"{TESTS}{new_test(api, wire)}/")["conformance"]
    assert (check["verdict"], check["limit"]["loss_percent"]) == ("pass", 4)


def test_a_list_is_filtered_and_leaves_out_the_readings_of_a_long_log(api, wire, django_assert_max_num_queries):
    short = new_test(api, wire)
    long = new_test(api, wire, temperature_c=40, time_h=list(range(1500)), loss_percent=[1] * 1500)
    with django_assert_max_num_queries(4):
        listed = {test["id"]: test["time_h"] for test in api.read(TESTS, wire=wire)["results"]}
    assert listed == {short: READINGS["time_h"], long: None}
    assert api.ids(TESTS, temperature_c__gte=30) == [long]


def test_a_test_is_shared_with_its_specimen_but_not_the_rest_of_its_file(api, stranger, wire, base):
    content = b"Time (h),A,B\n1,0.6,0.7\n10,0.9,1.1\n"
    test = api.upload(content, TESTS, loss_column="A", **base).json()["id"]
    assert (
        api.upload(content, TESTS, loss_column="B", **base | {"specimen": new_specimen(api, wire)}).status_code == 201
    )
    assert refusal(stranger.post(TESTS, base | READINGS))["code"] == "does_not_exist"
    api.edited(f"specimens/{base['specimen']}/", {"shared": True})
    assert stranger.ids(TESTS) == [test]
    assert refusal(stranger.get(f"{TESTS}{test}/file/"), 409)["code"] == "file_not_shared"
    assert refusal(stranger.post(TESTS, base | READINGS))["code"] == "foreign_record"
    assert stranger.post(f"{TESTS}{test}/readings/", READINGS).status_code == 403
