"""Tolerance bounds and their diagnostics."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from fits.methods.bounds.nonparametric import hanson_koopmans_factor
from fits.methods.bounds.normal import normal_factor
from fits.methods.bounds.sample_bound import tolerance_bound
from fits.methods.tables import published_table
from fits.validation.checks import INDEPENDENT, Check, Tolerance, as_printed, last_digit, reference_table, worst

HANDBOOK = "CMH-17-1G"
# The handbook's basis values, all at 95 % confidence.
CONTENT = {"B": 0.90, "A": 0.99}


def checks() -> Iterator[Check]:
    for content, confidence, k in ((0.95, 0.99, "2.2265"), (0.99, 0.95, "2.8272")):
        what = f"k for 56 specimens, content {content}, confidence {confidence}"
        yield as_printed(what, INDEPENDENT, k, normal_factor(56, content, confidence))
    specimens = published_table("chen_specimens")
    stresses, wires = [float(row["f_1pct_ksi"]) for row in specimens], [row["wire"] for row in specimens]
    for method, bound in (("normal", "231.69"), ("anova", "219.50")):
        what = f"`{method}` bound of Chen's specimens at 1 % strain, by wire, ksi"
        yield as_printed(what, INDEPENDENT, bound, tolerance_bound(stresses, wires, method=method).bound)


def handbook_checks(folder: Path) -> Iterator[Check]:
    data = reference_table(folder, "cmh17_data.csv")
    for row in reference_table(folder, "cmh17_expected.csv"):
        name, _, batch = row["set"].partition(" batch ")
        sample = [entry for entry in data if entry["set"] == name and batch in ("", entry["batch"])]
        ours = _worked_value(row["quantity"], [float(e["value"]) for e in sample], [e["batch"] for e in sample])
        tolerance = Tolerance(last_digit(row["published"]), 0.5)
        yield Check(f"{row['set']}: {row['quantity']}", HANDBOOK, float(row["published"]), ours, tolerance)
    factors = [
        (f"n = {row['n']}, {basis}-basis", float(row[column]), normal_factor(int(row["n"]), CONTENT[basis], 0.95))
        for row in reference_table(folder, "cmh17_k_factors.csv")
        for basis, column in (("B", "k_90_95"), ("A", "k_99_95"))
    ]
    yield worst("Normal k", HANDBOOK, Tolerance(0.002), factors)
    factors = [
        (
            f"n = {row['n']}, {row['basis']}-basis",
            float(row["k"]),
            hanson_koopmans_factor(int(row["n"]), int(row["j"]), CONTENT[row["basis"]], 0.95),
        )
        for row in reference_table(folder, "cmh17_hanson_koopmans_factors.csv")
    ]
    yield worst("Hanson-Koopmans k", HANDBOOK, Tolerance(0.002), factors)


def _worked_value(quantity: str, values: Sequence[float], batches: Sequence[str]) -> float | None:
    words = quantity.split()
    if words[1:2] in (["A"], ["B"]):
        method = words[0].replace("hanson-koopmans", "nonparametric")
        return tolerance_bound(values, batches, method=method, content=CONTENT[words[1]], confidence=0.95).bound
    name = {"AD": "distribution", "ADK": "batches_alike", "Levene": "equal_variance", "MNR": "outliers"}[words[0]]
    by_batch = name in ("batches_alike", "equal_variance")
    result = tolerance_bound(values, batches if by_batch else None, method=words[2] if words[0] == "AD" else "normal")
    found = next(diagnostic for diagnostic in result.diagnostics if diagnostic.name == name)
    return found.p_value if "OSL" in words else found.critical_value if "critical" in words else found.statistic
