"""Erdélyi's three relaxation tests of a 7 mm wire."""

from fits.methods.relaxation import erdelyi_series
from fits.records import save_record
from materials.models import Organization, Specimen, Wire
from materials.relaxation_uploads import store_lists

SOURCE = (
    'A. Erdélyi, "Prestressing wire relaxation values expected at 20 to 80 °C", '
    "Periodica Polytechnica Civil Engineering 17 (1973), Table 1"
)


def load_relaxation_tests(organization: Organization) -> None:
    wire = Wire(
        organization=organization, label="Erdélyi 7 mm wire", kind=Wire.Kind.WIRE, nominal_diameter=7, notes=SOURCE
    )
    save_record(wire)
    for temperature, series in erdelyi_series().items():
        described = {"label": f"Erdélyi 7 mm, {temperature} °C", "notes": SOURCE}
        specimen = Specimen(organization=organization, wire=wire, tested_by=Specimen.TestedBy.OTHER, **described)
        save_record(specimen)
        conditions = {"temperature_c": series.temperature_c, "initial_stress_ratio": series.initial_stress_ratio}
        lists = {"time_h": series.time_h.tolist(), "loss_percent": series.loss_percent.tolist()}
        store_lists(specimen=specimen, fields=described | conditions, lists=lists)
