"""A strand from its wires, and back."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fits.methods.curves import build_curve
from fits.methods.strand import Geometry, Strand, fit_wire, linear_response, load_strain
from fits.methods.tables import published_table
from fits.validation.checks import INDEPENDENT, Check, Tolerance, as_printed, numbers, worst

STEEL = build_curve("power", {"A": 5000, "B": 195_000, "C": 109, "D": 10.8})
CFRP = build_curve("linear", {"E": 173_000})
SHAPE = Geometry(core_radius=2.6, helical_radius=2.51, pitch=225)
STRAND = Strand(SHAPE, STEEL, STEEL)
STRAINS = (0.005, 0.01, 0.015)


def checks() -> Iterator[Check]:
    shares, minor = [], []
    for v in map(numbers, published_table("strand_force_shares")):
        shape = Geometry(core_radius=v["core_radius_mm"], helical_radius=v["helical_radius_mm"], pitch=v["pitch_mm"])
        full, label = (
            linear_response(Strand(shape, STEEL, STEEL), [0.01]),
            f"R₁ = {shape.core_radius}, pitch {shape.pitch}",
        )
        shares.append((f"core, {label}", v["core_percent"], full.core_share_percent[0]))
        shares.append((f"helical wires, {label}", v["helical_percent"], full.helical_share_percent[0]))
        minor += [float(100 * abs(part / full.force)[0]) for part in (full.bending_force, full.torsion_force)]
    yield worst("Share of the force, %", "Strand paper, Table 1", Tolerance(0.06), shares)
    yield Check("Largest share of bending or torsion, %", "Strand paper, Table 1", 0.05, max(minor), None, len(minor))

    shares = []
    for twist, core, helical in ((90, 14.4, 85.7), (-90, 17.5, 82.5)):
        full = linear_response(STRAND, [0.01], twist)
        shares.append((f"core, {twist:+}°/m", core, full.core_share_percent[0]))
        shares.append((f"helical wires, {twist:+}°/m", helical, full.helical_share_percent[0]))
    yield worst("Share under twist, taken at 1 % strain, %", "Strand paper, Table 2", Tolerance(0.2), shares)

    for name, strand, forces in (
        ("Steel", STRAND, ("135.75", "245.91", "258.35")),
        ("CFRP", Strand(replace(SHAPE, core_radius=2.65), CFRP, STEEL), ("133.51", "246.10", "275.98")),
    ):
        for strain, expected, ours in zip(STRAINS, forces, load_strain(strand, STRAINS).force, strict=True):
            yield as_printed(f"{name} core, force at {strain}, kN", INDEPENDENT, expected, ours)
    yield _inverse()


def _inverse() -> Check:
    strain, read_at = np.linspace(0, 0.035, 400), np.linspace(0.001, 0.033, 100)
    force = load_strain(STRAND, strain).force + np.random.default_rng(0).normal(0, 1.4, strain.size)
    error = 100 * np.abs(fit_wire(SHAPE, strain, force).curve.stress(read_at) / STEEL.stress(read_at) - 1).max()
    what = "Largest error in the wire's stress, from a synthetic strand test with 1.4 kN of noise, %"
    return Check(what, "Our requirement", 0.5, float(error), None)
