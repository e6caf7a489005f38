import pytest

from materials.readers.certs.product import (
    bare_diameter_in,
    bare_grade_in,
    diameter_in,
    grade_in,
    low_relaxation_in,
    specification_in,
)
from materials.readers.certs.synonyms import read_heading
from tendonbase.units import KSI

HEADINGS = {
    "number": ["Cert No", "Certificate #", "Mill Cert No.", "Test Report Number", "cert_number", "Zeugnis-Nr.", "MTR"],
    "date": ["Date", "Cert Date", "Date of issue", "Datum"],
    "pack": ["Pack #", "Reel No.", "Coil ID", "Pack/Reel", "PackNo", "N° de bobine", "Ring-Nr."],
    "heat": ["Heat #", "HEAT NO.", "Cast", "Schmelze / Heat No.", "Heat Number", "炉号"],
    "area": ["Area (sq in)", "Steel Area, in²", "Cross-sectional area [mm2]", "area_mm2", "Area (sq. in.)"],
    "nominal_area": ["Nominal Area (in2)", "Nom. cross-section"],
    "diameter": ["Dia. (in)", "Ø mm", "Actual Strand Diameter"],
    "modulus": ["MOE (psi x 10^6)", "E [GPa]", "Modulus of Elasticity (Mpsi)", "E-Modul kN/mm²", "Young's modulus",
                "Average Modulus of Elasticity", "Avg. MOE"],
    "breaking_load": ["Break Load (lbs)", "Fm [kN]", "Breaking Strength, lbf", "Ultimate Load",
                      "Breaking force Fm (kN)", "B.S. LBS", "BL (kN)", "U.B.S."],
    "load_at_1_percent": ["Load @ 1% (lbs)", "1% Load", "Yield at 1% Ext. (lbf)", "Load at 1.0 % extension", "Ft1 kN",
                          "load_at_1_percent", "load_1pct_kN", "Yield Load (1% EUL)", "Carga al 1% (kN)",
                          "Charge à 1 % d'allongement", "Carico all'1%", "Kraft bei 1% Dehnung", "Carga a 1%",
                          "fp(1) (MPa)"],
    "yield_strength": ["Tensione all'1% (MPa)", "Contrainte à 1 %", "Y.S."],
    "tensile_strength": ["UTS (ksi)", "Rm [N/mm²]", "Tensile Strength", "fpt (MPa)", "Tensione di rottura", "U.T.S."],
    "proof_stress_0_1": ["Límite elástico al 0,1% (MPa)", "Limite d'élasticité à 0,1 %"],
    "proof_stress_0_2": ["Rp0.2 (MPa)", "Rp 0,2", "0.2% Proof Stress", "Yield strength (0.2% offset)"],
    "proof_load_0_1": ["Fp0.1 [kN]", "Fp0,1", "0.1% proof load", "Carga al 0,1% (kN)", "Charge à 0,1 %"],
    "elongation_percent": ["Elong. %", '% Elongation in 24"', "Agt [%]", "Total Elongation (%) in 24 in."],
    "lay_length": ["Lay (in)", "Length of lay", "Pitch mm"],
    "relaxation_1000h_percent": ["1000 hr Relaxation (%)", "Relax. 1000h %", "Relaxation at 70% 1000 h"],
    "load_at.1.5": ["Load at 1.5% (kN)"],
    "chemistry.Mn": ["Mn", "%Mn", "Mn (%)", "Manganese"],
    None: ["Min. Breaking Load", "Breaking load (min)", "Pack weight (lbs)", "Reduction of area (%)", "ReH (MPa)",
           "Heat treatment", "S.No", "Center wire diameter", "Relaxation 100 h (%)", "Relaxation at 80% (%)",
           "Yield ratio", "Ship date", "Yield strength ReH", "Rp1.0", "1% proof stress", "Yield (1% offset)",
           "BS", "Min. B.S. (lbs)", "fptk (MPa)", "Average breaking load"],
}  # fmt: skip


@pytest.mark.parametrize(("heading", "field"), [(text, field) for field, texts in HEADINGS.items() for text in texts])
def test_a_heading_means_its_field_or_nothing(heading, field):
    meaning = read_heading(heading)
    assert (meaning.field if meaning else None) == field


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('1/2" 270K Lo-Lax strand ASTM A-416', ("astm-a416", 270 * KSI, 12.7, True)),
        ("½ in Gr. 250 stress-relieved, A416/A416M-18", ("astm-a416", 250 * KSI, 12.7, False)),
        ("Y1860S7 15,7 mm EN 10138", (None, 1860, 15.7, None)),
        ('1-3/8" bar, 150 ksi', (None, 150 * KSI, 34.925, None)),
        ("5.32mm indented wire ASTM A881", ("astm-a881", None, 5.32, None)),
    ],
)
def test_a_description_gives_specification_grade_size_and_class(text, expected):
    assert (specification_in(text), grade_in(text), diameter_in(text), low_relaxation_in(text)) == pytest.approx(
        expected
    )


@pytest.mark.parametrize(
    ("text", "grade", "diameter"),
    [
        ("0.600 270 LR ASTM A416", 270 * KSI, 15.24),
        ("1/2 270LR", 270 * KSI, 12.7),
        ("Toron T15,7 1860 TBR", 1860, 15.7),
        ("Y1860S7-15.2", None, 15.2),
        (".5 special 270", 270 * KSI, None),
        ("Strand 0.153, lot 250, 1860 kg, 0.6 % C, 3/8/2024, 1/0", None, None),
        ("250 or 270, 0.5 or 0.6", None, None),
    ],
)
def test_a_number_with_no_unit_counts_only_as_the_one_usual_grade_or_size(text, grade, diameter):
    assert (bare_grade_in(text), bare_diameter_in(text)) == pytest.approx((grade, diameter))
