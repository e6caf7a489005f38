import json
from dataclasses import asdict

import pytest

from fits.methods.conformance import (
    Limit,
    LimitSet,
    built_in_limits,
    cert_verdict,
    check_pack,
    limits_from_json,
    listed_area,
)
from fits.methods.conformance.limits import PROPERTIES
from fits.methods.tables import published_table
from materials.readers.certs.ranges import PACK_RANGES
from tendonbase.notices import InputError
from tendonbase.units import INCH, KIP, KSI

GOOD = {"breaking_load": 190.0, "load_at_1_percent": 172.0, "elongation_percent": 5.0}


def a416(system="si", **product):
    return built_in_limits("astm-a416", system=system, **({"grade": 1860, "nominal_diameter": 12.7} | product))


def pack(breaking, at_1_percent, elongation=3.5):
    return {"breaking_load": breaking, "load_at_1_percent": at_1_percent, "elongation_percent": elongation}


@pytest.mark.parametrize("row", published_table("astm_a416_sizes"), ids=lambda row: f"{row['grade']}-{row['d_in']}")
def test_every_size_passes_exactly_at_its_limits_and_fails_one_digit_under(row):
    size = {key: float(value) for key, value in row.items()}
    us = a416("us", grade=size["grade"] * KSI, nominal_diameter=size["d_in"] * INCH)
    si = a416(grade={250: 1725, 270: 1860}[size["grade"]], nominal_diameter=None, nominal_area=size["area_mm2"])
    for limits, breaking, at_1_percent, digit in (
        (us, size["min_break_lbf"] / 1000 * KIP, size["min_1pct_lbf"] / 1000 * KIP, KIP / 1000),
        (si, size["min_break_kN"], size["min_1pct_kN"], 0.1),
    ):
        result = check_pack(pack(breaking, at_1_percent), limits)
        assert (result.verdict, [check.margin for check in result.checks]) == ("pass", [0, 0, 0])
        assert all(check.source for check in result.checks)
        assert check_pack(pack(breaking - digit, at_1_percent), limits).verdict == "fail"
        assert check_pack(pack(breaking, at_1_percent - digit), limits).verdict == "fail"


def test_the_two_systems_have_separate_limits():
    values = pack(183.7, 170)  # 41,297 lbf
    assert (check_pack(values, a416("si")).verdict, check_pack(values, a416("us")).verdict) == ("pass", "fail")


def test_stress_relieved_strand_needs_85_percent_at_1_percent_and_has_no_relaxation_limit():
    values = pack(190, 35.105 * KIP) | {"relaxation_1000h_percent": 6}
    assert check_pack(values, a416("us", low_relaxation=False)).verdict == "pass"
    assert check_pack(values, a416("us")).verdict == "fail"


@pytest.mark.parametrize(
    ("missing", "words"),
    [("breaking_load", "breaking load"), ("load_at_1_percent", "load at 1 %"), ("elongation_percent", "elongation")],
)
@pytest.mark.parametrize("blank", [None, float("nan")])
def test_a_missing_required_value_is_incomplete(missing, words, blank):
    result = check_pack(GOOD | {missing: blank}, a416())
    assert result.verdict == "incomplete"
    assert result.reasons == (f"The cert gives no {words}.",)


def test_every_number_of_a_pack_can_be_limited_under_the_name_that_files_give_it():
    assert {name: (known.label, known.dimension) for name, known in PACK_RANGES.items()} == PROPERTIES


def test_a_stress_does_not_stand_in_for_a_load():
    result = check_pack(GOOD | {"breaking_load": None, "tensile_strength": 1950, "area": 98.7}, a416())
    assert result.verdict == "incomplete"
    assert "limit is on force" in result.reasons[0]


@pytest.mark.parametrize(
    ("product", "reason"),
    [
        ({"nominal_diameter": 0.52 * INCH}, "No built-in size"),
        ({"nominal_diameter": 12.9}, "No built-in size"),
        ({"nominal_area": 0.167 * INCH**2}, "No built-in size"),
        ({"nominal_diameter": None}, "Neither"),
        ({"grade": None}, "grade is not given"),
        ({"grade": 1770}, "has grades 250"),
    ],
)
def test_an_unknown_product_never_passes_but_can_fail_on_elongation(product, reason):
    result = check_pack(GOOD, a416(**product))
    assert result.verdict == "incomplete"
    assert reason in result.reasons[0]
    assert check_pack(GOOD | {"elongation_percent": 3.4}, a416(**product)).verdict == "fail"


@pytest.mark.parametrize(
    "limits",
    [LimitSet(()), built_in_limits("en-10138", system="si"), LimitSet((Limit("modulus", 1, required=False),))],
)
def test_nothing_to_check_is_incomplete_with_a_reason(limits):
    result = check_pack(GOOD, limits)
    assert (result.verdict, len(result.reasons)) == ("incomplete", 1)


@pytest.mark.parametrize(
    ("extra", "verdict"),
    [
        ({"relaxation_1000h_percent": 2.5}, "pass"),
        ({"relaxation_1000h_percent": 2.6}, "fail"),
        ({"lay_length": 8 * INCH}, "pass"),
        ({"lay_length": 5.9 * INCH}, "fail"),
    ],
)
def test_optional_limits_are_checked_when_given(extra, verdict):
    assert check_pack(GOOD | extra, a416("us")).verdict == verdict


@pytest.mark.parametrize(("diameter", "verdict"), [(0.2064, "pass"), (0.2124, "pass"), (0.2125, "fail")])
def test_tie_wire_at_chens_limits(diameter, verdict):
    limits = built_in_limits("astm-a881", system="us", nominal_diameter=5.32)
    assert check_pack(pack(9 * KIP, 8.1 * KIP, 3) | {"diameter": diameter * INCH}, limits).verdict == verdict


def test_a_cert_takes_its_worst_pack():
    assert cert_verdict(["pass", "incomplete", "fail"]) == "fail"
    assert cert_verdict(["pass", "incomplete"]) == cert_verdict([]) == "incomplete"
    assert cert_verdict(["pass", "pass"]) == "pass"


def test_an_organizations_own_limits_cover_stress_and_chemistry():
    entries = [{"property": "tensile_strength", "minimum": 1860}, {"property": "chemistry.P", "maximum": 0.025}]
    result = check_pack(GOOD | {"area": 100, "chemistry": {"P": 0.03}}, limits_from_json(entries, "Plant rule"))
    assert [(check.margin, check.verdict, check.source) for check in result.checks] == [
        (40, "pass", "Plant rule"),
        (pytest.approx(-0.005), "fail", "Plant rule"),
    ]


def test_limits_survive_json():
    assert limits_from_json(json.loads(json.dumps([asdict(limit) for limit in a416().limits])), "") == a416()


def test_every_bad_limit_is_reported():
    entries = [
        {"property": "colour", "minimum": 1},
        {"property": "area"},
        {"property": "area", "minimum": 2, "maximum": 1},
        {"property": "area", "minimum": float("nan")},
        {"property": "area", "min": 1},
        "area",
    ]
    with pytest.raises(InputError) as error:
        limits_from_json(entries, "")
    assert [problem.field for problem in error.value.problems] == [f"limits.{index}" for index in range(6)]


@pytest.mark.parametrize(
    ("product", "minimum", "taken"),
    [
        ({"grade": 1860, "pack_area": 98.7}, 183.7, "size taken from the pack's area"),
        ({"grade": 1860, "pack_area": 141, "pack_diameter": 15.5}, 260.7, "size taken from the pack's diameter"),
        ({"grade": 1725, "pack_diameter": 12.7}, 160.1, "size taken from the pack's diameter"),
        ({"nominal_diameter": 12.7, "pack_area": 98.7}, 183.7, "grade taken from the pack's area"),
        ({"nominal_area": 92.9, "pack_area": 96}, 160.1, "grade taken from the nominal area"),
        ({"pack_area": 98.7}, 183.7, "grade and size taken from the pack's area"),
    ],
)
def test_an_unstated_size_or_grade_comes_from_the_pack_and_says_so(product, minimum, taken):
    limits = built_in_limits("astm-a416", system="si", **product)
    assert (limits.gap, limits.limits[0].minimum) == (None, minimum)
    assert taken in limits.limits[0].source


@pytest.mark.parametrize(
    "product",
    [
        {"grade": 1860, "pack_area": 0.167 * INCH**2},
        {"grade": 1860, "pack_area": 0.167 * INCH**2, "pack_diameter": 12.7},
        {"grade": 1860, "pack_diameter": 0.52 * INCH},
        {"grade": 1860, "pack_area": 92.9},
        {"grade": 1860, "pack_area": 98.7, "pack_diameter": 15.2},
        {"grade": 1860, "nominal_diameter": 12.9, "pack_area": 98.7},
        {"nominal_diameter": 12.7, "pack_area": 95},
        {"nominal_diameter": 12.9, "pack_area": 98.7},
        {"nominal_diameter": 15.2, "pack_area": 140},
        {"nominal_diameter": 15.2, "pack_area": 136.1},
        {"pack_diameter": 12.7},
    ],
)
def test_a_pack_that_fits_no_product_or_two_stays_incomplete(product):
    assert check_pack(GOOD, built_in_limits("astm-a416", system="si", **product)).verdict == "incomplete"


@pytest.mark.parametrize(
    ("diameter", "area", "verdict"),
    [
        (None, 22.2, "fail"),
        (5.32, None, "fail"),
        (5.32, 21.1, "fail"),
        (None, 19.6, "incomplete"),
        (5.32, 38.5, "incomplete"),
    ],
)
def test_tie_wire_is_known_by_its_pack(diameter, area, verdict):
    limits = built_in_limits("astm-a881", system="si", pack_diameter=diameter, pack_area=area)
    assert check_pack(pack(39.9, 37), limits).verdict == verdict


@pytest.mark.parametrize(
    ("specification", "grade", "diameter", "pack_areas", "square_inches"),
    [
        ("astm-a416", 1860, 12.7, [98.2, 99.9], 0.153),
        ("astm-a416", 250 * KSI, 0.5 * INCH, [], 0.144),
        ("astm-a881", None, 5.32, [21.1], 0.0344),
        ("astm-a416", None, 12.7, [98.7], None),
        ("astm-a416", 1860, None, [98.7], None),
        ("astm-a416", 1860, 12.9, [], None),
        ("astm-a416", 1860, 12.7, [98.7, 0.167 * INCH**2], None),
        ("Plant", 1860, 12.7, [98.7], None),
    ],
)
def test_a_nominal_area_is_listed_only_for_a_stated_size_that_the_packs_bear_out(
    specification, grade, diameter, pack_areas, square_inches
):
    area = listed_area(specification, grade, diameter, pack_areas)
    assert (area and round(area / INCH**2, 6)) == square_inches
