import hashlib
import io
import re

import pdfplumber
import pytest

from benchmarks.stored_curves import store_curves
from tendonbase import __version__
from tests.accounts import refusal, work
from tests.cert_files import EXAMPLE
from tests.curve_files import AREA, strand_file
from tests.populations import SYNTHETIC, chen_specimens, specimen

AWKWARD = r"<script> <b> &amp; =1+1 $\frac$ Ørsted 钢绞线 ワイヤ"


def pages(client, record, units="us"):
    """Each page's text on one line."""
    response = client.get(f"{record}/report/", {"units": units}, HTTP_ACCEPT="application/pdf")
    assert (response.status_code, response["Content-Type"]) == (200, "application/pdf"), response.content
    with pdfplumber.open(io.BytesIO(response.content)) as pdf:
        for page in pdf.pages:
            assert (round(page.width), round(page.height)) == {"us": (612, 792), "si": (595, 842)}[units]
            assert all(letter["x0"] > 40 and letter["x1"] < page.width - 40 for letter in page.chars)
        return [" ".join(page.extract_text(use_text_flow=True).split()) for page in pdf.pages]


def text(client, record, units="us"):
    return " ".join(pages(client, record, units))


def bound(api, population=SYNTHETIC, **settings):
    return f"lower-bounds/{api.analysis('lower-bounds/', {'population': population, **settings})['id']}"


def numbers_after(heading, printed, count):
    found = printed.partition(heading)[2].split()[:count]
    return [float(number.replace(",", "")) for number in found]


@pytest.fixture
def strand(api):
    return store_curves(30, organization_id=api.user.organization_id, per_heat=3)


def test_a_design_report_has_what_the_engineer_of_record_needs(api, strand):
    excluded = api.ids("specimens/")[0]
    api.edited(f"specimens/{excluded}/", {"excluded": True, "exclusion_reason": "Slipped in the grip"})
    record = bound(api, {**SYNTHETIC, "wire": strand, "grade": "270 ksi"}, name="Plant strand")
    printed = pages(api, record)
    for number, page in enumerate(printed, 1):
        assert "SYNTHETIC DATA" in page
        assert f"Page {number} of {len(printed)}" in page
    whole = " ".join(printed)
    expected = ["Plant strand", "pointwise", "engineer's review", "Content 95 %", "Confidence 99 %", "Grade (ksi) 270"]
    expected += ["Excluded: Slipped in the grip", "Synthetic 30", "Are the batches alike?", "fpu = 270 ksi"]
    expected += [f"Tendonbase {__version__}", *(each["detail"] for each in api.read(f"{record}/")["warnings"])]
    assert [part for part in expected if part not in whole] == []
    assert [
        part for part in ("STALE", "not embedded", "Right-to-left", "\N{REPLACEMENT CHARACTER}") if part in whole
    ] == []
    # The specified yield, 0.9 × 270, beside Devalapura and Tadros's 243.0.
    assert re.search(r"1\.000 243\.0 [\d.]+ 243\.0 ", whole)


@pytest.mark.parametrize(("units", "unit"), [("us", "ksi"), ("si", "MPa")])
def test_the_printed_constants_of_both_forms_give_the_printed_table(api, strand, units, unit):
    printed = text(api, bound(api), units)
    a, b, c, d, cap = numbers_after(f"C D fpu ({unit})", printed, 5)
    e, k, q, r, fpy = numbers_after(f"fpy ({unit}) fpu ({unit})", printed, 5)
    rows = re.findall(r"(\d\.\d{3}) ([\d,]+\.\d) [\d,]+\.\d ", printed)
    assert len(rows) > 10
    for percent, stress in rows:
        strain, expected = float(percent) / 100, pytest.approx(float(stress.replace(",", "")), abs=0.11)
        assert min(cap, strain * (a + b / (1 + (c * strain) ** d) ** (1 / d))) == expected
        assert min(cap, e * strain * (q + (1 - q) / (1 + (e * strain / (k * fpy)) ** r) ** (1 / r))) == expected


def test_a_result_whose_members_changed_is_stale_on_every_page(api, strand):
    record = bound(api)
    specimen(api, strand, 1900)
    api.edited(f"specimens/{api.ids('specimens/')[0]}/", {"heat": "Other"})
    assert all("STALE" in page for page in pages(api, record))


def test_without_a_design_curve_the_report_says_why(api, strand):
    printed = text(api, bound(api, {**SYNTHETIC, "heat": ["SYN-1", "SYN-2", "SYN-3"]}))
    assert "There is no design curve" in printed
    assert "Test 2 more heats" in printed
    assert "Design table" not in printed


def test_a_bound_without_a_result_has_no_report(api):
    queued = api.made("lower-bounds/", {"population": {}})["id"]
    assert refusal(api.get(f"lower-bounds/{queued}/report/"), 409)["code"] == "no_result"


def test_the_bound_of_a_property_prints_with_its_saved_population(api):
    chen_specimens(api)
    saved = api.made("populations/", {"name": "Thesis", "filters": {"tensile_strength_min": "200 ksi"}})["id"]
    printed = text(api, bound(api, {"saved": saved}, property="stress_at_1_percent", method="normal"))
    assert "lower bound: 231.69" in printed
    assert "Saved population Thesis" in printed
    assert "Tensile strength min (ksi) 200" in printed
    assert "SYNTHETIC" not in printed


def test_the_bound_of_a_strain_says_that_it_is_a_ratio_and_that_unlike_heats_are_allowed_for(api, wire):
    for heat in range(5):
        for step in range(3):
            specimen(api, wire, heat=f"H{heat}", reported={"elongation": 0.05 + 0.001 * heat + 0.0001 * step})
    printed = text(api, bound(api, {}, property="elongation"))
    assert "Elongation (ratio), lower bound: 0.0" in printed
    assert "Are the batches alike? No; allowed for" in printed


def test_a_shared_report_names_nothing_that_the_reader_may_not_see(api, stranger, wire):
    for strength in (1900, 1902, 1899, 1901, 1903, 1898, 1700):
        specimen(api, wire, strength, label="Secret piece", heat="Secret heat")
    specimen(api, wire, 1500, heat="Secret heat", excluded=True, exclusion_reason="Secret reason")
    record = bound(api, {"heat": "Secret heat"}, property="tensile_strength", method="normal", shared=True)
    assert "Flagged as outliers, and kept: Secret piece" in text(api, record)
    printed = text(stranger, record)
    assert "Secret" not in printed
    assert "The members are not listed" in printed
    assert "1 Excluded by their owner" in printed


def test_many_members_are_listed_by_heat_under_repeated_headings(api):
    store_curves(330, organization_id=api.user.organization_id, per_heat=3)
    printed = pages(api, bound(api, property="tensile_strength"))
    assert sum("Wire Heat Specimens Ids" in page for page in printed) >= 2
    assert len(re.findall(r"SYN-\d+ 3 \d+–\d+", " ".join(printed))) == 110


@pytest.mark.parametrize("edit", [{"packs": [{"pack": "001", "breaking_load": 200}]}, {"grade": "250 ksi"}])
def test_a_cert_report_says_when_the_values_are_no_longer_the_files(api, edit):
    (cert,) = api.upload(EXAMPLE, "mill-certs/import/").json()["created"]
    record = f"mill-certs/{cert['id']}"
    assert api.edited(f"{record}/", {"notes": "Delivered", "shared": True})["warnings"] == cert["warnings"]
    api.edited(f"{record}/", edit)
    assert "edited after its file was read" in pages(api, record)[0]


def test_a_cert_report_has_each_packs_checks_and_the_comparison(api):
    (cert,) = api.upload(EXAMPLE, "mill-certs/import/").json()["created"]
    record = f"mill-certs/{cert['id']}"
    assert "still being computed" in text(api, record)
    specimen(api, cert["wire"], heat="12E3", reported={"modulus": "28116 ksi"})
    work()
    printed = text(api, record)
    assert "Verdict: Pass" in printed
    assert "Specification ASTM A416" in printed
    # ASTM A416 asks 41.3 kip of this strand.
    assert "Breaking load (kip) ≥ 41.3 43.1 +1.8 Pass ASTM A416" in printed
    assert "12E3 Modulus (ksi) 28,400 1 28,116 1 −1.0" in printed
    assert api.read(f"{record}/")["packs"][0]["power_formula"]["assumptions"][0] in printed
    assert hashlib.sha256(EXAMPLE).hexdigest() in printed


def test_packs_without_names_are_numbered(api, wire):
    packs = [{"heat": "A", "breaking_load": 190}, {"heat": "B", "breaking_load": 191}]
    cert = api.made("mill-certs/", {"wire": wire, "number": "1", "packs": packs})["id"]
    assert re.findall(r"Pack no\. (\d), heat (\w)", text(api, f"mill-certs/{cert}")) == [("1", "A"), ("2", "B")]


def test_a_near_miss_does_not_print_as_the_limit(api):
    (cert,) = api.upload(EXAMPLE.replace(b"43,100", b"41,299.9"), "mill-certs/import/").json()["created"]
    printed = text(api, f"mill-certs/{cert['id']}")
    assert "Verdict: Fail" in printed
    assert "≥ 41.3 41.2999 −0.0001 Fail" in printed


def test_a_specimen_report_has_its_test_fits_exclusion_and_checksum(api, wire):
    content = strand_file()
    record = f"specimens/{api.curve(content, wire=wire, area=AREA)['specimen']}"
    api.edited(f"{record}/", {"reported": {"tensile_strength": 1800}, "excluded": True, "exclusion_reason": "Rust"})
    work()
    printed = text(api, record, "si")
    assert re.search(r"Tensile strength \(MPa\) [\d,.]+ 1,800\.0 \+", printed)
    expected = ["Excluded from populations: Rust", "Area basis", "Power formula, least squares", "PCI form"]
    assert "_" not in printed
    assert [part for part in [*expected, hashlib.sha256(content).hexdigest()] if part not in printed] == []


def test_a_curve_that_is_still_queued_is_reported_as_such(api, wire):
    (curve,) = api.upload(strand_file(), wire=wire, area=AREA).json()["curves"]
    assert "its status is queued" in text(api, f"specimens/{curve['specimen']}")


def test_letters_that_cannot_be_printed_as_typed_are_owned_up_to(api, wire):
    piece = specimen(api, wire, 1900, heat="שלום", laboratory="Lab \N{TEST TUBE}")
    printed = text(api, f"specimens/{piece}")
    assert "Lab \N{REPLACEMENT CHARACTER}" in printed
    assert "stands for a letter that this report's fonts lack" in printed
    assert "Right-to-left text is printed from left to right" in printed


def test_labels_and_long_notes_stay_plain_text(api, strand):
    api.edited(f"wires/{strand}/", {"label": AWKWARD})
    notes = "<para>" + "word " * 200 + "\n\x07🙂" + "x" * 50_000
    piece = specimen(api, strand, 1900, label="W" * 200, laboratory="钢" * 200, notes=notes)
    packs = [{"pack": "<b>" + "P" * 97, "heat": "&amp;", "breaking_load": 190}]
    cert = api.made("mill-certs/", {"wire": strand, "number": "<i>", "packs": packs, "notes": notes})["id"]
    heats = [f"SYN-{n}" for n in range(1, 11)] + [f"{n}{'H' * 190}" for n in range(18)]
    design = bound(api, {**SYNTHETIC, "heat": heats}, name=AWKWARD)
    for record in (f"specimens/{piece}", f"mill-certs/{cert}", design):
        printed = text(api, record)
        assert AWKWARD in printed
        assert "Korean letters are not embedded" in printed
        assert record == design or ("<para>word" in printed and "more characters of notes" in printed)
