import json
from dataclasses import asdict, replace

import numpy as np
import pytest

from fits.methods.curves import build_curve
from fits.methods.curves.power import mattock_constants
from fits.methods.grid import STRAIN_GRID
from fits.methods.regression.chen_prediction import EQUATIONS, StudyLines, predict_wire
from fits.methods.regression.chen_study import FITTED_SHARPNESS, chen_study
from fits.methods.regression.chen_wires import POWER_KEY_VALUES, StudyWire
from fits.methods.regression.ranking import regress_variables
from fits.methods.tables import published_table
from tendonbase.notices import InputError
from tendonbase.units import KSI

POWER = published_table("chen_power_constants")
WIRES = [
    StudyWire(
        row["wire"],
        modulus=float(row["E_ksi"]) * KSI,
        yield_strength=float(row["f_1pct_ksi"]) * KSI,
        stress_at_1_5_percent=float(row["f_1p5pct_ksi"]) * KSI,
        tensile_strength=float(row["fpu_ksi"]) * KSI,
        strain_at_max_load=float(row["strain_at_fpu_percent"]) / 100,
        K=float(power["K_fitted"]),
    )
    for row, power in zip(published_table("chen_wire_properties"), POWER, strict=True)
]


def with_synthetic_curve(wire):
    curve = mattock_constants(wire.modulus, wire.yield_strength, wire.tensile_strength, wire.strain_at_max_load, wire.K)
    stress = np.where(wire.strain_at_max_load >= STRAIN_GRID, curve.stress(STRAIN_GRID), np.nan)
    return replace(wire, K=None, strain=STRAIN_GRID, stress=stress)


@pytest.fixture(scope="module")
def study():
    return chen_study(WIRES)


def printed_rows():
    """Chen's tables, with R solved again for the K of the printed Eq. 4-2."""
    for wire, pci in zip(WIRES, published_table("chen_pci_constants"), strict=True):
        knee = 1.1007 * wire.yield_strength - 15.2707 * KSI
        key_values = wire.modulus, wire.yield_strength, wire.tensile_strength, wire.strain_at_max_load
        yield wire.values | {
            "elastic_ratio": 0.01 * wire.modulus / knee,
            "R": mattock_constants(*key_values, knee / wire.yield_strength).R,
            "f_star": float(pci["f_star_fitted_ksi"]) * KSI,
            "a": float(pci["a_fitted_ksi"]) * KSI,
        }


RECOMPUTED = [
    ("knee_from_yield", KSI, "1.1057", "-16.54", "0.8832"),
    ("sharpness_from_ratio", 1, "-34.61", "46.88", "0.9469"),
    ("f_star_from_strength", KSI, "0.9212", "27.55", "0.9873"),
    ("a_from_hardening", KSI, "0.0182", "-0.0608", "0.9451"),
]


@pytest.mark.parametrize(("name", "unit", "slope", "intercept", "r_squared"), RECOMPUTED)
def test_the_regressions_recomputed_from_the_printed_tables(name, unit, slope, intercept, r_squared):
    result, _ = regress_variables(list(printed_rows()), EQUATIONS[name].x, EQUATIONS[name].y)
    found = (result.line.slope, result.line.intercept / unit, result.r_squared)
    for value, printed in zip(found, (slope, intercept, r_squared), strict=True):
        assert value == pytest.approx(float(printed), abs=0.5 * 10.0 ** -len(printed.partition(".")[2]))


@pytest.mark.parametrize(
    ("name", "tolerance"),
    [("knee_from_yield", 1e-9), ("f_star_from_strength", 0.03 * KSI), ("a_from_hardening", 0.0005 * KSI)],
)
def test_the_study_finds_those_lines_from_key_values_as_closely_as_the_constants_are_printed(study, name, tolerance):
    printed, _ = regress_variables(list(printed_rows()), EQUATIONS[name].x, EQUATIONS[name].y)
    assert study.regressions[name].regression.bands.fitted == pytest.approx(printed.bands.fitted, abs=tolerance)


def test_the_study_solves_r_again_with_its_own_line_for_k(study):
    E, fpy, fpu, end, K = np.array([[getattr(w, name) for w in WIRES] for name in (*POWER_KEY_VALUES, "K")])
    knee = np.polyval(np.polyfit(fpy, K * fpy, 1), fpy)
    R = [mattock_constants(*values).R for values in zip(E, fpy, fpu, end, knee / fpy, strict=True)]
    line = study.lines.lines["sharpness_from_ratio"]
    assert (line.slope, line.intercept) == pytest.approx(np.polyfit(0.01 * E / knee, R, 1))


def test_the_sharpness_regression_is_weak_on_the_fitted_values_and_the_study_says_so(study):
    rows = [row | {"R": float(power["R_fitted"])} for row, power in zip(printed_rows(), POWER, strict=True)]
    assert regress_variables(rows, "elastic_ratio", "R")[0].r_squared == pytest.approx(0.44, abs=0.005)
    # The study's own R come from the printed K, which is rounded.
    assert study.regressions[FITTED_SHARPNESS].regression.y == pytest.approx([row["R"] for row in rows], abs=0.07)
    assert "sharpness_solved_again" in {notice.code for notice in study.warnings}


def test_predicted_constants_match_the_regressed_columns(study):
    for wire, printed in zip(study.wires, POWER, strict=True):
        for name in "KQ":
            assert wire.power_regressed.constants[name] == pytest.approx(float(printed[f"{name}_regressed"]), abs=0.001)
        assert wire.power_regressed.max_error_percent is None
        assert wire.power_regressed.key_point_error_percent < 3


def test_without_a_stress_at_4_percent_there_are_no_design_curves(study):
    assert all(g.power.constants is None and "4 % strain" in g.pci.reason for g in study.design_curves)


def test_key_values_without_k_give_the_pci_form_only():
    study = chen_study([replace(wire, K=None) for wire in WIRES])
    assert study.lines.lines.keys() == {"f_star_from_strength", "a_from_hardening"}
    assert "K is read from a curve" in study.wires[0].power_fitted.reason
    assert study.wires[0].power_regressed.constants is None
    assert study.wires[0].pci_regressed.constants["f_star"] / KSI == pytest.approx(300.26, abs=0.05)


def test_mean_curves_give_k_errors_and_design_curves():
    study = chen_study([with_synthetic_curve(wire) for wire in WIRES])
    json.dumps(asdict(study), allow_nan=False)
    for result, wire in zip(study.wires, WIRES, strict=True):
        assert result.power_fitted.constants["K"] == pytest.approx(wire.K, abs=0.002)
        assert result.power_fitted.max_error_percent < 0.2
        assert result.power_regressed.max_error_percent < 3
    grade_280 = study.design_curves[3]
    for curve in (grade_280.power, grade_280.pci):
        assert build_curve(curve.model, curve.constants).stress(0.04) / KSI == pytest.approx(280)
    f4 = [with_synthetic_curve(wire).stress[STRAIN_GRID == 0.04][0] for wire in WIRES]
    fpy = np.polyval(np.polyfit(f4, [wire.yield_strength for wire in WIRES], 1), 280 * KSI)
    assert grade_280.power.constants["fpy"] == pytest.approx(fpy)
    assert study.design_curves[0].power.warnings[0].code == "outside_regression_range"


def test_a_stored_study_predicts_a_new_wire_from_strengths_alone(study):
    lines = StudyLines.from_dict(json.loads(json.dumps(asdict(study.lines))))
    result = predict_wire(lines, yield_strength=255 * KSI, tensile_strength=283 * KSI)
    assert result.power.constants["K"] == pytest.approx(1.1057 - 16.54 / 255, abs=1e-4)
    assert "1.5 %" in result.pci.reason
    assert result.values[0].interval[0] < result.power.constants["K"] * 255 * KSI < result.values[0].interval[1]
    codes = {notice.code for notice in result.warnings}
    assert "modulus_assumed" in codes
    assert "outside_regression_range" not in codes


def test_a_wire_outside_the_fitted_range_gets_a_warning(study):
    result = predict_wire(study.lines, yield_strength=230 * KSI, tensile_strength=260 * KSI)
    assert "outside_regression_range" in {notice.code for notice in result.warnings}


def test_a_wire_with_missing_values_is_reported_and_the_rest_go_on():
    study = chen_study([*WIRES, StudyWire("bare", tensile_strength=1900.0)])
    assert "modulus" in study.wires[-1].pci_fitted.reason
    assert study.regressions["f_star_from_strength"].wires == tuple(wire.label for wire in WIRES)


def test_the_warnings_quote_no_value_of_a_wire_that_was_not_fitted():
    study = chen_study([*WIRES, replace(WIRES[0], strain_at_max_load=0.01234)])
    assert "0.01234" in study.wires[-1].pci_fitted.reason
    (warning,) = (notice.detail for notice in study.warnings if "PCI form was not fitted to 1 of" in notice.detail)
    assert "0.01234" not in warning


def test_two_wires_are_too_few():
    with pytest.raises(InputError, match="at least 3 wires"):
        chen_study(WIRES[:2])
