import random

import numpy as np

from tendonbase.notices import InputError
from tests.materials.readers.synthetic_files import LOAD, STRAIN, STRESS, TIME, TRAVEL, read_all, table, workbook

NOTES = "Specimen,A1\nHeat,007\nArea,98.7,mm2\nDate,2024-03-05\nRm,S0\nMPa,mm2\n1990,98.7\n"
SEEDS = [
    table(NOTES + "Time,Load,Strain,Stress\ns,kN,%,MPa", TIME[::4], LOAD[::4], STRAIN[::4] * 100, STRESS[::4]),
    table("A;;B;\nKraft (N);Weg (mm);Kraft (N);Weg (mm)", *[LOAD[::6], TRAVEL[::6]] * 2, separator=";"),
    table("id  e_true  true stress [MPa]", ["A"] * 10, STRAIN[::6], STRESS[::6], separator="  "),
    table("Specimen,Load (kN),LVDT 1 (mm),LVDT 2 (mm)", ["A"] * 6, LOAD[::10], STRAIN[::10], STRAIN[::10]),
]
PIECES = [
    *(bytes([byte]) for byte in b'\x00\x1f\x0b\xff\x85,;\t\n\r" -.%#:(9'),
    *(b"\xed\xa0\x80", b"1e308", b"-1e-320", b"nan", b"inf", b"-9999", b"\nMax,", b"\nLoad,Strain\n", b"\n\n"),
]
OPTIONS = [
    *[{}] * 6,
    *({"separator": " "}, {"decimal_mark": ","}, {"encoding": "utf-16"}, {"header_row": 2}, {"strain_unit": "%"}),
    *({"load_column": 1}, {"extension_column": "2,3"}, {"stress_column": 2, "strain_column": 1, "stress_unit": "psi"}),
]


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(content) + 1)
        content[at : at + chance.choice([0, 0, 1, 3, 30, 300])] = chance.choice(PIECES)
    return bytes(content)


def outcome(content, options):
    """The texts that the reader returned, after checking its numbers; and whether it read the file."""
    try:
        readings = read_all(content, **options)
    except InputError as error:
        return [str(error)], False
    texts = []
    for reading in readings:
        assert len(reading.load) == len(reading.deformation) > 1
        assert np.isfinite([*reading.load, *reading.reported.values(), reading.area or 1]).all()
        assert not np.isinf(reading.deformation).any()
        texts += [reading.label or "", reading.heat or "", *(warning.detail for warning in reading.warnings)]
        texts += [f"{column.heading}{column.unit}" for column in reading.columns] + reading.first_rows[0]
    return texts, True


def test_a_damaged_file_gives_a_curve_or_an_input_error_and_only_storable_text():
    assert all(read_all(seed) for seed in SEEDS)
    chance = random.Random(1)
    book = workbook(A=[["Strain (%)", "Load (kN)"], *zip(STRAIN, LOAD, strict=True)])
    results = [
        outcome(damaged(seed, chance), chance.choice(OPTIONS)) for seed in [*map(str.encode, SEEDS * 150), *[book] * 10]
    ]
    assert b"\x00" not in "".join(text for texts, _ in results for text in texts).encode()
    assert 50 < sum(was_read for _, was_read in results) < 550
