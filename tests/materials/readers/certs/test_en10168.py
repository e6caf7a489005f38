import datetime
import json

import pytest

from materials.readers.certs import read_certs
from tendonbase.notices import InputError
from tests.reference import sample


def synthetic(name="Rp0,1", number="S-1"):
    tensile = {
        "C11": {"Property": name, "Value": 1700, "Unit": "MPa"},
        "C12": {"Property": "Fm", "Value": 285.125, "Unit": "kN"},
        "SupplementaryInformation": {"C14": {"Key": "Modulus of elasticity", "Value": "196", "Unit": "GPa"}},
    }
    return {
        "Certificate": {
            "CommercialTransaction": {"A01": {"Name": "Synthetic Mill"}, "A03": number},
            "ProductDescription": {"B02": {"SteelDesignation": ["Y1860S7"]}, "B09": {"Diameter": 15.7, "Unit": "mm"}},
            "Inspection": [{"C00": heat, "TensileTest": tensile} for heat in ("007", "12E3")],
        }
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize(
    ("name", "strength", "carbon"), [("en10168-1.json", 456.18, None), ("en10168-2.json", 456, 0.15)]
)
def test_the_published_examples(name, strength, carbon, encoding):
    (cert,) = read_certs(sample(name).read_text(encoding="utf-8").encode(encoding), name)
    (pack,) = cert.packs
    assert (cert.number, cert.manufacturer, cert.date) == ("1866645/001", "Steel Mill SE", datetime.date(2018, 10, 23))
    assert (pack.heat, pack.tensile_strength, pack.elongation_percent) == ("175508", strength, 29.7)
    assert (pack.yield_strength, pack.proof_stress_0_2) == (None, None)  # "ReH/RP0,2" could be either.
    assert (pack.chemistry.get("C"), pack.chemistry["Mn"]) == (carbon, 1)  # The first prints 150.5 % of carbon.
    assert "not_prestressing_steel" in {notice.code for notice in cert.warnings}


@pytest.mark.parametrize(
    ("name", "field"),
    [
        ("Rp0,1", "proof_stress_0_1"),
        ("Rp0.2", "proof_stress_0_2"),
        ("Rt1", "yield_strength"),
        ("ReH", None),
        ("", None),
    ],
)
def test_the_yield_entry_is_read_by_its_own_wording(name, field):
    (cert,) = read_certs(json.dumps(synthetic(name)).encode())
    assert (cert.grade, cert.nominal_diameter) == (1860, 15.7)
    expected = {"heat": "12E3", "breaking_load": 285.125, "modulus": 196_000} | ({field: 1700} if field else {})
    assert cert.packs[1].values() == expected


def test_a_list_holds_several_certs():
    content = json.dumps([synthetic(number="A"), synthetic(number="B")]).encode()
    assert [(cert.number, len(cert.packs)) for cert in read_certs(content)] == [("A", 2), ("B", 2)]


@pytest.mark.parametrize(
    ("content", "code"),
    [(b'{"number": 1}', "not_en10168"), (b'{"Certificate": ', "invalid_json"), (b'{"a":' * 100_000, "invalid_json")],
    ids=["other", "cut", "deep"],
)
def test_other_json_is_refused(content, code):
    with pytest.raises(InputError) as error:
        read_certs(content)
    assert error.value.code == code
