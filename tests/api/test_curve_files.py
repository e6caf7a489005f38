"""Previews, mappings, zips and the laboratories' sample files."""

import pytest

from fits import importing, jobs
from fits.models.imports import CurveImport
from materials.models import Curve, SourceFile, Specimen
from tests.accounts import refusal, work
from tests.curve_files import AREA, MODULUS, strand_file, zipped
from tests.reference import sample

UNITLESS = strand_file(gauge_length=600).replace(b"Load (kN),Extension (mm)", b"ch1,ch2")
CHANNELS = {"load_column": "ch1", "load_unit": "kN", "extension_column": "ch2", "extension_unit": "mm"}


def preview(api, content, **fields):
    response = api.upload(content, "curves/preview/", **fields)
    assert response.status_code == 200, response.content
    return response.json()


def test_a_preview_shows_what_was_understood_and_stores_nothing(api):
    shown = preview(api, strand_file(), area=AREA)
    assert shown["ready"]
    assert [(column["role"], column["unit"]) for column in shown["curves"][0]["columns"]] == [
        ("force", "kN"),
        ("strain", "mm/mm"),
    ]
    assert shown["curves"][0]["properties"]["modulus"] == pytest.approx(MODULUS, rel=0.01)
    assert SourceFile.objects.count() == Specimen.objects.count() == 0


def test_a_preview_asks_for_what_is_missing_beside_the_first_rows(api):
    shown = preview(api, UNITLESS)
    assert (shown["ready"], shown["sheets"][0]["rows"][0]) == (False, ["ch1", "ch2"])
    assert [problem["attr"] for problem in preview(api, UNITLESS, **CHANNELS)["problems"]] == ["area", "gauge_length"]


def test_a_saved_mapping_reads_the_next_file_and_can_be_overridden(api, stranger, wire):
    mapping = api.made("mappings/", {"name": "Frame 1", "options": CHANNELS})["id"]
    fields = {"mapping": mapping, "area": AREA, "gauge_length": 600}
    curve = api.curve(UNITLESS, wire=wire, **fields)
    assert curve["read_options"] == CHANNELS
    assert curve["properties"]["modulus"] == pytest.approx(MODULUS, rel=0.01)
    in_kips = preview(api, UNITLESS, load_unit="kip", **fields)["curves"][0]
    assert in_kips["max_load"] == pytest.approx(4.448222 * curve["max_load"])
    assert refusal(stranger.upload(UNITLESS, "curves/preview/", **fields))["attr"] == "mapping"


def test_a_strands_area_is_never_taken_from_its_diameter(api, wire):
    assert refusal(api.upload(b"Diameter,12.7,mm\n" + strand_file(), wire=wire))["attr"] == "area"


def test_a_zip_gives_a_result_for_each_file(api, wire):
    files = {"a/one.csv": strand_file(1), "notes.txt": b"Call the mill.", "copy.csv": strand_file(1)}
    started = api.upload(zipped(files | {"two.csv": strand_file(2)}), wire=wire, area=AREA, test_date="2025-03-01")
    assert started.status_code == 202
    work()
    path = f"curve-imports/{started.json()['curve_import']['id']}/"
    assert api.read(path)["progress"] == {
        **{"stored": 2, "already_stored": 1, "refused": 1},
        **{"curves": 2, "curves_done": 2, "curves_failed": 0},
    }
    (refused,) = api.read(f"{path}files/", outcome="refused")["results"]
    assert (refused["name"], refused["problems"][0]["code"]) == ("notes.txt", "no_table")
    specimen = api.read("specimens/", label="one")["results"][0]
    assert specimen["test_date"] == "2025-03-01"
    assert api.read(f"specimens/{specimen['id']}/history/")["results"][0]["user"] == "plant-admin"


def test_the_same_zip_again_returns_its_import(api, wire):
    first, again = (api.upload(zipped({"a.csv": strand_file()}), wire=wire, area=AREA) for _ in range(2))
    assert (again.status_code, again.json()) == (200, first.json())


def test_an_import_that_was_cut_off_goes_on_where_it_stopped(api, wire, monkeypatch):
    api.upload(zipped({f"{seed}.csv": strand_file(seed) for seed in range(3)}), wire=wire, area=AREA)
    job, start_reductions = CurveImport.objects.get(), importing.start_reductions
    monkeypatch.setattr(importing, "CHUNK", 2)
    monkeypatch.setattr(
        importing, "start_reductions", lambda new, queue: start_reductions(new) if len(new) > 1 else 1 / 0
    )
    jobs.run(CurveImport, job.pk)
    assert Curve.objects.count() == 2
    monkeypatch.undo()
    jobs.run(CurveImport, job.pk)
    assert list(job.files.values_list("outcome", flat=True)) == ["stored"] * 3


@pytest.mark.parametrize(
    ("name", "fields", "newtons"),
    [
        ("bluehill-St1594.csv", {}, 497.0 * 33.93),
        ("bluehill-universal.csv", {}, 285.3),
        ("zwick-invar.TRA", {}, 7407),
        ("zwick-316L.XLSX", {"gauge_length": 25}, 6725.6),
        ("zwick-fr.xls", {}, 3564),
        ("mts793-stainless.dat", {"area": 6.4, "gauge_length": 50}, 2459.7),
        ("sheets-zh.xlsx", {"area": 2, "gauge_length": 25}, 1144.2),
    ],
)
def test_each_machines_layout_gives_its_maximum_load(api, wire, name, fields, newtons):
    curve = api.curve(sample(name).read_bytes(), name=name, wire=wire, **fields)
    assert 1000 * curve["max_load"] == pytest.approx(newtons, rel=1e-3)
