import csv
import io
from datetime import timedelta

import pytest
from django.db.models import F

from benchmarks.stored_curves import store_curves
from fits.analyses import summary as summary_kind
from fits.models import Analysis, Reduction
from fits.populations.staleness import Watcher
from materials.models import Specimen, Wire
from tests.accounts import client_for, make_user, refusal, work
from tests.curve_files import AREA, strand_file
from tests.populations import SYNTHETIC, codes, left_out, specimen


def summary(api, population=None, **settings):
    return api.analysis("summaries/", {"population": population or {}, "property": "tensile_strength", **settings})


def preview(api, population=None, **settings):
    return api.made("populations/preview/", {"population": population or {}, **settings})


def is_stale(api, result):
    return api.read(f"summaries/{result['id']}/")["stale"]


def test_excluded_invalid_and_synthetic_tests_count_only_when_asked_for(api, wire):
    good = specimen(api, wire, 1900)
    specimen(api, wire, 1910, excluded=True, exclusion_reason="Slipped.")
    specimen(api, wire, 1920, synthetic=True)
    specimen(api, wire, 1700, fracture_location="grip")
    specimen(api, wire)
    plain = summary(api)
    assert (plain["result"]["count"], plain["result"]["population"]["matched"]) == (1, 5)
    reasons = ["excluded", "synthetic", "invalid_fracture", "no_value"]
    assert left_out(plain["result"]["population"]) == dict.fromkeys(reasons, 1)
    assert "_" not in plain["warnings"][0]["detail"]
    path = f"summaries/{plain['id']}/members/"
    assert [row["specimen"] for row in api.read(path, used=True)["results"]] == [good]
    others = api.read(path, used=False)["results"][::-1]
    assert [row["left_out"] for row in others] == reasons
    assert "Slipped." in others[0]["detail"]
    assert len(api.read(api.read(path, page_size=3)["next"])["results"]) == 2
    everything = summary(api, {f"include_{name}": True for name in ("excluded", "invalid", "synthetic")})
    assert everything["result"]["mean"] == (1900 + 1910 + 1920 + 1700) / 4
    assert "synthetic_data" in codes(everything)


def test_an_empty_population_says_which_switch_to_set(api, wire):
    specimen(api, wire, 1900, synthetic=True)
    failed = summary(api)
    assert (failed["status"], failed["error_code"], failed["result"]) == ("failed", "empty_population", None)
    assert "include_synthetic" in failed["error"]
    assert refusal(api.get(f"summaries/{failed['id']}/plot/"), 409)["code"] == "no_result"


def test_doubtful_failed_and_waiting_curves_are_left_out_and_counted(api):
    store_curves(5, organization_id=api.user.organization_id)
    changes = [{"trustworthy": False}, {"status": "failed", "grid": None}, {"status": "queued", "grid": None}]
    for reduction, change in zip(Reduction.objects.order_by("pk"), [*changes, {"inferred_from": 0.015}], strict=False):
        Reduction.objects.filter(pk=reduction.pk).update(**change)
    seen = preview(api, SYNTHETIC, needs="curve")
    assert left_out(seen) == {"curve_pending": 1, "untrustworthy": 1, "curve_failed": 1}
    assert seen["strain"][len(seen["curves"][0]["stress"]) - 1] == 0.015
    assert "inferred_spans_cut" in codes(seen)
    Reduction.objects.update(warnings=[{"code": "sparse_points", "detail": ""}])
    sampled = preview(api, {**SYNTHETIC, "include_invalid": True}, needs="curve", max_curves=2)
    assert "sparse_curves" in codes(sampled) - codes(seen)
    assert (sampled["used"], len(sampled["curves"]), Analysis.objects.count()) == (3, 2, 0)


def test_mixed_grades_and_area_bases_warn_but_270_ksi_is_1860_mpa(api):
    wires = [api.made("wires/", {"label": "W", "kind": "strand", "grade": g})["id"] for g in ("270 ksi", 1860, 1725)]
    for wire, basis in zip(wires, ("measured", "measured", "nominal"), strict=True):
        specimen(api, wire, 1900, area=98.7, area_basis=basis)
    assert codes(preview(api)) == {"mixed_grades", "mixed_area_bases"}
    assert codes(preview(api, {"wire": wires[:2]})) == set()


def test_a_heat_number_is_one_batch_only_within_one_manufacturer_whoever_records_it(api, stranger, wire):
    maker = api.made("manufacturers/", {"name": "M"})["id"]
    for _ in range(2):
        specimen(api, api.made("wires/", {"label": "W", "kind": "strand", "manufacturer": maker})["id"], heat="7")
    specimen(api, wire, heat="7")
    specimen(stranger, stranger.made("wires/", {"label": "W", "kind": "strand"})["id"], heat="7", shared=True)
    assert preview(api)["heats"] == 3
    same_mill = {"label": "W", "kind": "strand", "manufacturer": stranger.made("manufacturers/", {"name": "m"})["id"]}
    specimen(stranger, stranger.made("wires/", same_mill)["id"], heat="7", shared=True)
    seen = preview(api)
    assert (seen["used"], seen["heats"], codes(seen)) == (5, 3, {"mixed_organizations"})


def test_a_saved_population_is_used_by_id_in_either_unit_system(api, wire):
    for strength in (1800, 1900):
        specimen(api, wire, strength)
    saved = api.made("populations/?units=us", {"name": "Strong", "filters": {"tensile_strength_min": 270}})
    path = f"populations/{saved['id']}/"
    assert api.read(path)["filters"] == {"tensile_strength_min": pytest.approx(1861.58, abs=0.01)}
    result = summary(api, {"saved": saved["id"]})
    assert result["result"]["mean"] == 1900
    assert refusal(api.delete(path), 409)["code"] == "in_use"
    assert refusal(api.post("populations/", {"name": "Strong", "filters": {}}), 409)["code"] == "constraint"
    api.edited(path, {"filters": {"wire": [wire]}})
    assert is_stale(api, result)
    rerun = api.made(f"summaries/{result['id']}/rerun/", {})
    work()
    assert api.read(f"summaries/{rerun['id']}/")["result"]["mean"] == 1850


@pytest.mark.parametrize(
    ("population", "code"),
    [
        (None, "null"),
        ([], "invalid"),
        ({"colour": "red"}, "unknown_field"),
        ({"wire": []}, "empty"),
        ({"grade": [270]}, "implausible"),
        ({"heat": "\x00"}, "null_characters_not_allowed"),
        ({"modulus_min": 2, "modulus_max": 1}, "empty_range"),
        ({"saved": 10**12}, "does_not_exist"),
    ],
)
def test_a_bad_population_is_refused_at_once(api, population, code):
    assert refusal(api.post("mean-curves/", {"population": population}))["code"] == code


def test_a_result_turns_stale_when_a_specimen_joins_but_not_for_a_new_label_or_a_bystander(api, wire):
    member = specimen(api, wire, 1900, heat="A")
    result = summary(api, {"heat": "A"})
    api.edited(f"specimens/{member}/", {"label": "Renamed", "shared": True})
    specimen(api, wire, 1950, heat="B")
    assert not is_stale(api, result)
    specimen(api, wire, 1950, heat="A")
    assert is_stale(api, result)


def test_a_result_turns_stale_when_the_maker_of_its_heats_is_renamed(api, wire):
    maker = api.made("manufacturers/", {"name": "Synthetic mill"})["id"]
    api.edited(f"wires/{wire}/", {"manufacturer": maker})
    specimen(api, wire, 1900, heat="A")
    result = summary(api)
    api.edited(f"manufacturers/{maker}/", {"name": "Another synthetic mill"})
    assert is_stale(api, result)


@pytest.mark.parametrize(
    ("end", "value", "cause"), [("tensile_strength_min", 270, "ksi"), ("elongation_max", 3.5, "percent")]
)
def test_a_range_in_the_wrong_unit_is_refused_but_a_wide_one_is_not(api, wire, end, value, cause):
    error = refusal(api.get("specimens/", {end: value}))
    assert (error["attr"], f"Is it in {cause}?" in error["detail"]) == (end, True)
    member = specimen(api, wire, 1900)
    for wide in ({"tensile_strength_min": 0, "tensile_strength_max": 99_999}, {"tensile_strength_min": "270 MPa"}):
        assert api.ids("specimens/", **wide) == [member]


def test_a_decimal_comma_does_not_make_two_diameters(api):
    specimen(api, api.made("wires/", {"label": "W", "kind": "wire", "nominal_diameter": 7})["id"], 1900)
    assert refusal(api.get("specimens/?nominal_diameter=12,7"))["attr"].startswith("nominal_diameter")


def test_a_result_turns_stale_when_a_waiting_curve_is_reduced(api, wire):
    specimen(api, wire, 1900)
    api.upload(strand_file(), wire=wire, area=AREA)
    Reduction.objects.update(status="running")
    result = summary(api)
    assert not is_stale(api, result)
    Reduction.objects.update(status="queued")
    work()
    assert is_stale(api, result)


def test_an_edit_made_while_the_job_ran_makes_it_stale(api, wire, monkeypatch):
    member, summarise = specimen(api, wire, 1900), summary_kind.summarise

    def edit_then_summarise(*args, **kwargs):
        api.edited(f"specimens/{member}/", {"reported": {"tensile_strength": 1950}})
        return summarise(*args, **kwargs)

    monkeypatch.setattr(summary_kind, "summarise", edit_then_summarise)
    result = summary(api)
    assert (result["result"]["mean"], result["stale"]) == (1900, True)


def test_the_sweeper_marks_a_result_that_lost_sight_of_a_member_and_then_rests(
    api, stranger, wire, django_assert_max_num_queries
):
    member = specimen(api, wire, 1900, shared=True)
    theirs, ours = summary(stranger), summary(api)
    api.edited(f"specimens/{member}/", {"shared": False})
    assert stranger.ids("summaries/", stale=True) == []
    for _ in range(2):
        Watcher().look()
    assert stranger.ids("summaries/", stale=True, updated_since=ours["updated_at"]) == [theirs["id"]]
    assert api.ids("summaries/", stale=True) == []
    Analysis.objects.update(checked_at=F("checked_at") - timedelta(minutes=5))
    for model in (Specimen, Wire):
        model.objects.update(updated_at=F("updated_at") - timedelta(hours=1))
    with django_assert_max_num_queries(5):
        Watcher().look()


def test_another_organizations_records_are_neither_counted_nor_named(api, stranger, wire):
    maker = api.made("manufacturers/", {"name": "M"})["id"]
    member = specimen(api, wire, 1900)
    saved = api.made("populations/", {"name": "All", "filters": {}})["id"]
    assert preview(stranger, {"include_excluded": True})["matched"] == 0
    assert len(stranger.get("specimens/export/").content.splitlines()) == 1
    for name, pk in {"wire": wire, "id": member, "manufacturer": maker, "saved": saved}.items():
        private, missing = (refusal(stranger.post("mean-curves/", {"population": {name: n}})) for n in (pk, 10**12))
        assert private["code"] == "does_not_exist"
        assert private == {**missing, "detail": missing["detail"].replace(str(10**12), str(pk))}
    api.edited(f"populations/{saved}/", {"shared": True})
    assert preview(stranger, {"saved": saved})["matched"] == 0


SECRET_STRENGTHS = [1903.71, 1921.37, 1957.93, 1988.19, 2011.53]
SHARED_REQUESTS = {
    "summaries": {"property": "tensile_strength", "group_by": "heat"},
    "lower-bounds": {"property": "tensile_strength"},
    "regressions": {"x": "tensile_strength", "y": "f_star", "level": "wire"},
    "studies": {},
}


def test_a_shared_result_shows_nothing_of_its_private_members(api, stranger):
    for i, strength in enumerate(SECRET_STRENGTHS):
        wire = api.made("wires/", {"label": "Secret", "kind": "wire"})["id"]
        reported = {"modulus": 2e5, "stress_at_1_5_percent": 1780 + i * i * 5, "strain_at_max_load": 0.05}
        specimen(api, wire, strength, reported=reported, label="Secret", heat=f"Secret {i}", laboratory="Secret")
    for route, settings in SHARED_REQUESTS.items():
        own = api.analysis(f"{route}/", {"population": {"laboratory": "Secret"}, "shared": True, **settings})
        path = f"{route}/{own['id']}/"
        assert (own["status"], own["members_visible"], stranger.read(path)["members_visible"]) == ("done", True, False)
        answers = [stranger.get(path + part) for part in ("", "plot/", "export/", "members/")]
        if route == "studies":
            answers.append(stranger.post(f"{path}predict/", {"tensile_strength": 2200, "stress_at_1_5_percent": 1900}))
            assert refusal(stranger.get(f"{path}export/?table=wires"), 409)["code"] == "members_hidden"
        for answer in answers:
            assert answer.status_code == 200
            text = answer.content.decode()
            assert not [word for word in ("Secret", "1,903.7", *map(str, SECRET_STRENGTHS)) if word in text], route


def test_a_shared_result_of_two_specimens_reaches_only_those_who_may_see_both(api, stranger, wire):
    members = [specimen(api, wire, strength) for strength in (1900, 1950)]
    result = summary(api, shared=True)
    for member in members:
        assert stranger.ids("summaries/") == []
        api.edited(f"specimens/{member}/", {"shared": True})
    assert stranger.read(f"summaries/{result['id']}/")["result"]["minimum"] == 1900


def test_a_shared_result_does_not_say_which_visible_specimens_stand_beside_a_private_one(api, stranger, wire):
    *_, private = (specimen(api, wire, 1900 + i, shared=i < 3) for i in range(4))
    path = f"summaries/{summary(api, shared=True)['id']}/members/"
    assert stranger.read(path)["results"] == []
    api.edited(f"specimens/{private}/", {"shared": True})
    assert len(stranger.read(path)["results"]) == 4


def test_the_site_admins_colleagues_get_no_result_over_others_private_records_unless_it_is_shared(
    site_admin, api, wire
):
    colleague = client_for(make_user("Site", "viewer"))
    own_wire = site_admin.made("wires/", {"label": "W", "kind": "strand"})["id"]
    for strength in (1900, 1910, 1920):
        specimen(api, wire, strength)
        specimen(site_admin, own_wire, strength)
    over_all, over_own = summary(site_admin)["id"], summary(site_admin, {"wire": own_wire})["id"]
    assert summary(site_admin, {"wire": wire}, property="modulus")["status"] == "failed"
    assert colleague.ids("summaries/") == [over_own]
    site_admin.edited(f"summaries/{over_all}/", {"shared": True})
    assert colleague.read(f"summaries/{over_all}/")["members_visible"] is False


def test_specimens_are_exported_with_the_lists_filters_and_units(api, wire):
    specimen(api, wire, "280 ksi", label="=1+1", heat="A", test_date="2025-03-04")
    specimen(api, wire, 1900, heat="B")
    (row,) = csv.DictReader(io.StringIO(api.get("specimens/export/?heat=A&units=us").content.decode("utf-8-sig")))
    assert (row["label"], row["tensile_strength (ksi)"], row["test_date"]) == ("'=1+1", "280.0", "2025-03-04")
    assert api.get("specimens/export/?format=xlsx").content.startswith(b"PK")


def test_every_listed_facet_can_group_a_summary(api, wire):
    specimen(api, wire, 1900, test_date="2025-03-04")
    facets = [facet["name"] for facet in api.read("variables/")["facets"]]
    keys = {name: summary(api, group_by=name)["result"]["groups"][0]["key"] for name in facets}
    stated = {"wire": wire, "kind": "strand", "tested_by": "producer", "month": "2025-03", "year": "2025"}
    assert keys == dict.fromkeys(facets) | stated
