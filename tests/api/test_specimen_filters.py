from itertools import combinations

import pytest
from django.utils import timezone

from fits.populations import shortlist
from tests.accounts import work
from tests.cert_files import STRAND, make_cert
from tests.curve_files import AREA, strand_file


@pytest.fixture(params=[(500, 6000), (0, 6000), (0, 1)], ids=["few curves meet it", "more do", "many do"])
def _shortlist_length(request, monkeypatch):
    monkeypatch.setattr(shortlist, "FEW", request.param[0])
    monkeypatch.setattr(shortlist, "MANY", request.param[1])


@pytest.fixture
def specimens(api):
    """One for each place that a property can come from, as the unfiltered list shows them."""
    strand = api.made("wires/?units=us", STRAND | {"nominal_area": 0.153})["id"]
    bar = api.made("wires/", {"label": "B", "kind": "bar"})["id"]

    def specimen(wire=strand, **fields):
        return api.made("specimens/", {"wire": wire, "label": "S", **fields})["id"]

    api.curve(strand_file(0), specimen=specimen())
    api.curve(strand_file(1), specimen=specimen(reported={"tensile_strength": 1500, "elongation": 0.2}))
    api.curve(strand_file(2), specimen=specimen(fracture_location="grip"))
    unbroken = strand_file(3, fracture_tail=False)
    mixed = api.curve(unbroken, specimen=specimen(reported={"elongation": 0.07}))["specimen"]
    assert api.read(f"specimens/{mixed}/")["properties"]["elongation"] == 0.07
    specimen(reported={"stress_at_1_percent": 1600, "tensile_strength": 1800})
    specimen(bar, reported={"stress_at_1_percent": 1600})
    specimen(bar, reported={"yield_strength": 900})
    make_cert(api, strand, packs=[{"strain": [0, 0.003, 0.006, 0.01, 0.015], "load": [0, 12.6, 25.2, 38, 41]}])
    work()
    return {each["id"]: each["properties"] for each in api.read("specimens/")["results"]}


@pytest.mark.usefixtures("_shortlist_length")
def test_a_range_finds_exactly_the_specimens_that_show_a_value_in_it(api, specimens):
    names = ["modulus", "yield_strength", "tensile_strength", "elongation"]
    searches = [{"tensile_strength": (1499, 1501)}, {"tensile_strength": (1000, 3000)}, {"modulus": (1e5, 3e5)}]
    for shown in specimens.values():
        close = [(name, (shown[name] * 0.9999, shown[name] * 1.0001)) for name in names if shown[name]]
        searches += [dict(chosen) for count in (1, 2) for chosen in combinations(close, count)]
    assert len(searches) > 30
    for ranges in searches:
        expected = [
            pk
            for pk, shown in sorted(specimens.items())
            if all(shown[name] and low <= shown[name] <= high for name, (low, high) in ranges.items())
        ]
        query = {f"{name}_{end}": ends[i] for name, ends in ranges.items() for i, end in enumerate(["min", "max"])}
        assert api.ids("specimens/", **query) == expected, ranges


@pytest.mark.usefixtures("_shortlist_length")
def test_a_specimen_is_updated_by_an_edit_or_by_its_curves_result(api, wire):
    api.curve(strand_file(0), wire=wire, area=AREA)
    edited = api.made("specimens/", {"wire": wire, "label": "S"})["id"]
    uploads = [api.upload(strand_file(seed), wire=wire, area=AREA).json() for seed in (1, 2)]
    since = timezone.now().isoformat()
    assert api.ids("specimens/", updated_since=since) == []
    api.edited(f"specimens/{edited}/", {"heat": "7"})
    work()
    assert api.ids("specimens/", updated_since=since) == [edited, *(each["curves"][0]["specimen"] for each in uploads)]


def test_a_search_reads_the_specimen_and_its_wires_label(api, wire):
    bar = api.made("wires/", {"label": "Thread bar", "kind": "bar"})["id"]
    bodies = [{"wire": bar}, {"wire": wire, "notes": "Broke at the THREAD"}, {"wire": wire}]
    made = [api.made("specimens/", {"label": "S", **body})["id"] for body in bodies]
    assert api.ids("specimens/", search="thread") == made[:2]


def test_a_range_adds_one_query_to_a_page(api, specimens, django_assert_num_queries):
    with django_assert_num_queries(3):
        assert api.ids("specimens/", modulus_min=1e5, tensile_strength_min=1000, tensile_strength_max=3000)
