"""Any damage to a file gives a result or an InputError, and only text that PostgreSQL and JSON accept."""

import json
import os
import random
import re
from dataclasses import asdict

import pytest

from materials.readers.certs import read_certs
from materials.readers.relaxation import read_relaxation
from tendonbase.notices import InputError

ROUNDS = int(os.environ.get("TENDONBASE_FUZZ_ROUNDS", "150"))
PIECES = ["", "\x00", "\n", "9" * 400, "Cert No", *',;":%²٣0']
PIECES += [
    r"\u0000",
    r"\ud800",
    r"1e999",
    r"1e308",
    r"-1",
    r"nan",
    r"1/0",
    r"Pack",
    r"Heat",
    r"Load",
    r"Total",
    r"kN",
    r"Date",
    r"Result",
    r"null",
    r"[]",
    r"{}",
]
EN_10168 = {
    "CommercialTransaction": {"A01": {"Name": "Synthetic Mill"}, "A03": "S"},
    "ProductDescription": {"B01": "1/2 in strand", "B07": ["1"], "B09": {"Diameter": 12.7}},
    "Inspection": {
        "C00": "H",
        "TensileTest": {"C11": {"Property": "Rp0.1", "Value": 1700, "Unit": "MPa"}},
        "ChemicalComposition": {"C71": {"Symbol": "C", "Actual": {"Value": "0.8"}}},
    },
}
FILES = [
    (
        read_certs,
        'Cert No: S,Date,2024-05-31\nSize,1/2"\nPack,Heat,Area,Fm (kN),Fp0.1,C\n1,H,98.7,190,170,0.8\n2,H,99,191,,\n'
        "Pack,Strain,Load (kN)\n1,0.5,97\n1,1,170\n",
    ),
    (read_certs, "Cert,Grade,Diameter\nS,270,0.5 in\nPack,Unit,1,2\nBreaking load,lbf,41300,42000\nElongation,%,5,6\n"),
    (read_certs, "Cert No,S\nProperty,Min,Result\nBreaking load (kN),183.7,190\n"),
    (read_certs, json.dumps(EN_10168)),
    (
        read_relaxation,
        "Initial load: 200 kN\nBreaking load,280,kN\nTime (h),Load (kN),Temp (C)\n0,200,20\n1,199,20\n9,198,21\n",
    ),
    (read_relaxation, "Start: 2024-01-01 08:00\nDate,Time,Loss (%)\n2024-01-01,09:00,0.5\n2024-01-02,09:00,1\n"),
]


@pytest.mark.parametrize(("reader", "text"), FILES, ids=range(len(FILES)))
def test_a_damaged_file_gives_a_result_or_a_message(reader, text):
    assert reader(text.encode())
    chance = random.Random(1)
    for _ in range(ROUNDS):
        tokens = re.findall(r"[\w.]+|\W", text)
        for _ in range(chance.randint(1, 3)):
            tokens[chance.randrange(len(tokens))] = chance.choice(PIECES)
        try:
            result = reader("".join(tokens).encode(), "a\x00\ud800.csv")
            answer = [asdict(each) for each in (result if isinstance(result, list) else [result])]
        except InputError as error:
            answer = [asdict(problem) for problem in error.problems]
        encoded = json.dumps(answer, default=str, allow_nan=False, ensure_ascii=False).encode()
        assert b"\\u0000" not in encoded.replace(b"\\\\", b"")
