"""Chen's 13 tie wires and the 22 specimen results that the thesis prints. It prints no raw curves."""

from fits.methods.published import CHEN
from fits.methods.tables import published_table
from fits.records import save_record
from materials.models import Organization, Specimen, Wire
from tendonbase.units import INCH, KSI, POUND


def load_tie_wires(organization: Organization) -> None:
    geometry = {row["wire"]: row for row in published_table("chen_wire_geometry")}
    wires = {name: _wire(organization, row) for name, row in geometry.items()}
    for row in published_table("chen_specimens"):
        weighed = geometry[row["wire"]]
        specimen = Specimen(
            organization=organization,
            wire=wires[row["wire"]],
            label=f"{row['wire']}-{row['specimen']}",
            laboratory="Kansas State University",
            tested_by=Specimen.TestedBy.OTHER,
            mass=float(weighed["weight_lb"]) * POUND,
            length=float(weighed["length_in"]) * INCH,
            reported_stress_at_1_percent=float(row["f_1pct_ksi"]) * KSI,
            reported_stress_at_1_5_percent=float(row["f_1p5pct_ksi"]) * KSI,
            reported_tensile_strength=float(row["fpu_ksi"]) * KSI,
            reported_strain_at_max_load=float(row["strain_at_fpu_percent"]) / 100,
            notes=f"{CHEN}. One piece of each wire was weighed.",
        )
        save_record(specimen)


def _wire(organization: Organization, row: dict[str, str]) -> Wire:
    sizes = {name: row[f"indent_{name}_in"] for name in ("depth", "length", "pitch")}
    wire = Wire(
        organization=organization,
        label=row["wire"],
        kind=Wire.Kind.WIRE,
        specification="astm-a881",
        relaxation_class=Wire.RelaxationClass.LOW,
        nominal_diameter=0.2094 * INCH,
        nominal_area=0.0344 * INCH**2,
        indentation_type=row["indentation"],
        notes=CHEN,
        **{f"indentation_{name}": float(size) * INCH for name, size in sizes.items() if size},
    )
    save_record(wire)
    return wire
