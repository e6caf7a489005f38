"""Relaxation. Losses are in percent of the initial stress."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from fits.methods.relaxation import erdelyi_series, eurocode, extrapolate, larson_miller, magura, steam_curing
from fits.methods.relaxation.fitting import fit_function
from fits.methods.relaxation.thermal import fit_excess_law, linear_excess
from fits.validation.checks import INDEPENDENT, Check, Tolerance, as_printed, keyed_table, reference_table, worst

FIFTY_YEARS_H = 438_300


def checks() -> Iterator[Check]:
    wire = erdelyi_series()
    table = keyed_table("erdelyi_table4_loss_percent", "time_h")
    for temperature, method, to_h in ((20, "log_linear", 2000), (50, "log_linear", 504), (80, "log_mean", 984)):
        ours = extrapolate(wire[temperature], method, to_h=to_h, times_h=[float(time) for time in table])
        rows = [
            (f"{time} h", row[f"7mm_{temperature}c"], loss)
            for (time, row), loss in zip(table.items(), ours.losses.loss_percent, strict=True)
        ]
        yield worst(
            f"7 mm wire at {temperature} °C, `{method}` to {to_h} h, %", "Erdélyi, Table 4", Tolerance(0.1), rows
        )
    runaway = float(fit_function(wire[20], "log_quadratic").estimate([1e6]).loss[0])
    yield Check(
        "`log_quadratic` at 20 °C and 10⁶ h, which the service withholds, %", INDEPENDENT, 156, runaway, Tolerance(1)
    )
    yield from _temperature()

    master = larson_miller(list(wire.values()), times_h=[1e3, 1e4, 1e5, 1e6])
    yield as_printed("Larson-Miller, C = 20: rms residual of log R", INDEPENDENT, "0.043", master.rms_residual_log)
    yield as_printed("Larson-Miller: parameter at the vertex", INDEPENDENT, "7930", master.vertex_parameter)
    for power, expected, loss in zip("³⁴⁵⁶", ("7.3", "11.2", "15.4", "18.6"), master.losses.loss_percent, strict=True):
        yield as_printed(f"Larson-Miller at 20 °C and 10{power} h, %", INDEPENDENT, expected, loss)

    cured = steam_curing(wire[80], wire[20], times_h=[2000, FIFTY_YEARS_H])
    what = "24 h at 80 °C, then 20 °C"
    yield as_printed(
        f"{what} to 2000 h, %", "Sum of three of Erdélyi's readings", "22.25", cured.losses.loss_percent[0]
    )
    yield as_printed(f"{what} to 50 years, %", INDEPENDENT, "40.0", cured.losses.loss_percent[1])
    yield as_printed("80 °C throughout, 50 years, %", INDEPENDENT, "33.9", cured.isothermal.loss_percent[1])
    loss = magura("stress_relieved", 0.68, times_h=[1e4]).losses.loss_percent[0]
    yield as_printed("Magura, stress-relieved, 0.8 fpy, 10⁴ h, %", INDEPENDENT, "10.00", loss)


def _temperature() -> Iterator[Check]:
    law = fit_excess_law(np.array([15, 55]), np.array([7.5, 11.8]))
    yield as_printed("Temperature law, A (printed, from a graph: 6.3)", INDEPENDENT, "6.51", law.A if law else None)
    yield as_printed("Temperature law, c (printed, from a graph: 0.362)", INDEPENDENT, "0.349", law.c if law else None)
    rows = [
        (f"{time} h", row["at_40c_linear_interpolation"], float(linear_excess(15, 55, np.array([row["at_80c"]]))[0]))
        for time, row in keyed_table("erdelyi_5mm_excess_over_25c_percent", "time_h").items()
    ]
    yield worst("Excess at 40 °C by linear interpolation, %", "Erdélyi, Table 3", Tolerance(0.005), rows)


def eurocode_checks(folder: Path) -> Iterator[Check]:
    rows = []
    for row in reference_table(folder, "ec2_relaxation.csv"):
        rho, hours = float(row["rho1000_percent"]), float(row["hours"])
        curve = eurocode(int(row["class"]), float(row["mu"]), rho_1000_percent=rho, times_h=[hours])
        expected = 100 * float(row["loss_ratio_reference"] or row["loss_ratio_computed"])
        rows.append((f"class {row['class']}, μ = {row['mu']}, {hours:g} h", expected, curve.losses.loss_percent[0]))
    source = "EN 1992-1-1, as computed independently and in the Blueprints package's tests"
    yield worst("Relaxation loss, %", source, Tolerance(percent=0.0001), rows)
