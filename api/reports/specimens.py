"""The report of one specimen: its circumstances, its properties, and its curve with the fits."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from api.base.plotting import axis_label, render
from api.curves.plots import METHOD_NAMES, fit_name, fits_drawing, marked, traces
from api.curves.serializers import CurveSerializer
from api.curves.views import CurveViewSet
from api.fitting.serializers import FitQualityFields
from api.reports.blocks import (
    SYNTHETIC,
    Block,
    Column,
    Facts,
    Grid,
    Heading,
    Picture,
    Report,
    Text,
    bullets,
    notes_section,
    numeric,
    warnings_section,
)
from api.reports.wording import (
    ABCD_FORMULA,
    MATTOCK_FORMULA,
    capital,
    constants_grid,
    figures,
    fixed,
    quantity,
    strain_percent,
    words,
)
from api.specimens.serializers import SpecimenSerializer
from fits.fitting import reduced_subject
from fits.models import Fit, Reduction, Status
from materials.models import Specimen
from materials.properties import PROPERTIES
from tendonbase.units import UnitSystem

FRACTURES = {
    "gauge": "Within the gauge length",
    "outside_gauge": "Outside the gauge length",
    "grip": "In the grip",
    "none": "None: the test was stopped",
}
AREA_SOURCES = {
    "given": "as entered",
    "file": "from the test file",
    "weighed": "by weighing",
    "cert": "from the mill cert",
    "wire": "from the wire's record",
}
Served = Mapping[str, Any]


def specimen_report(specimen: Specimen, context: dict[str, Any]) -> Report:
    system, served = context["units"], SpecimenSerializer(specimen, context=context).data
    curve: Any = CurveViewSet.queryset.get(pk=specimen.curve_id) if specimen.curve_id else None
    test = CurveSerializer(curve, context=context).data if curve else None
    blocks = [*_standing(served, test), *_circumstances(served, system), *_properties(served, test, system)]
    if test:
        done = test["status"] == Status.DONE
        if done or test["warnings"]:
            blocks += warnings_section(test["warnings"])
        if done:
            blocks += _curve(curve.reduction, specimen.synthetic, context)
        blocks += _origin(test, system)
    blocks += notes_section(specimen.notes)
    marks = [SYNTHETIC] * specimen.synthetic + ["EXCLUDED"] * specimen.excluded
    return Report(f"Specimen {specimen.pk}", f"{specimen.label}, {served['wire_label']}", marks, blocks)


def _standing(specimen: Served, test: Served | None) -> Iterator[Block]:
    if specimen["excluded"]:
        yield Text(f"Excluded from populations: {specimen['exclusion_reason']}", "alert")
    if specimen["fracture_location"] in Specimen.INVALID_FRACTURES:
        yield Text("There was no valid fracture, so strength and elongation may understate the steel.", "alert")
    if test is None:
        yield Text("This specimen has no curve. Its values are those that were reported.")
    elif test["status"] != Status.DONE:
        yield Text(f"The curve has no result: its status is {test['status']}. {test['error']}", "alert")
    elif not test["trustworthy"]:
        yield Text("The curve is doubtful, and stays out of populations. See the warnings.", "alert")


def _circumstances(specimen: Served, system: UnitSystem) -> Iterator[Block]:
    yield Heading("Circumstances")
    basis = [words(specimen["area_basis"]), AREA_SOURCES.get(specimen["area_source"])]
    yield Facts(
        {
            "Wire": specimen["wire_label"],
            "Heat": specimen["heat"] or "Not stated",
            "Laboratory": specimen["laboratory"],
            "Tested by": words(specimen["tested_by"]),
            "Test date": specimen["test_date"],
            "Grip": specimen["grip"],
            "Fracture": FRACTURES.get(specimen["fracture_location"], "Not stated"),
            "Gauge length": quantity(specimen["gauge_length"], "length", system),
            "Area": quantity(specimen["area"], "area", system) or "Not stated",
            "Area basis": ", ".join(filter(None, basis)),
            "Mass": quantity(specimen["mass"], "mass", system),
            "Length weighed": quantity(specimen["length"], "length", system),
        }
    )


def _properties(specimen: Served, test: Served | None, system: UnitSystem) -> Iterator[Block]:
    yield Heading("Properties")
    measured, differences = (test["properties"], test["difference_from_reported_percent"]) if test else ({}, {})
    rows = []
    for name, each in PROPERTIES.items():
        values = [measured.get(name), specimen["reported"][name]]
        if not any(values):
            continue
        if each.dimension:
            label = axis_label(each.label, each.dimension, system)
            cells = [figures(value, 4) if name == "modulus" else fixed(value) for value in values]
        else:
            label, cells = f"{each.label} (%)", [fixed(value and 100 * value, 2) for value in values]
        rows.append([label, *cells, fixed(differences.get(name), signed=True)])
    columns = [Column("Property", 1.5), *numeric("From the curve", "Reported", "Curve − reported (%)")]
    yield Grid(columns, rows) if rows else Text("None.")


def _curve(reduction: Reduction, synthetic: bool, context: dict[str, Any]) -> Iterator[Block]:
    fits, system = list(reduction.fits.filter(automatic=True).order_by("pk")), context["units"]
    subject, title = reduced_subject(reduction), marked("The test", synthetic)
    drawing = fits_drawing(title, subject, traces(fits), system, window=reduction.modulus_window)
    yield Heading("Curve")
    yield Picture(render(drawing, "png", (9, 5.4)))
    yield from _fits(fits, context)


def _fits(fits: Sequence[Fit], context: dict[str, Any]) -> Iterator[Block]:
    yield Heading("Fits")
    powers, errors, remarks = [], [], []
    for fit in fits:
        name, served = fit_name(fit.model, fit.method), FitQualityFields(fit, context=context).data
        remarks += [f"{name}: {notice['detail']}" for notice in served["warnings"]]
        if not (constants := served["constants"]):
            remarks.append(f"{name}: no constants. {fit.error or 'They are still being computed.'}")
            continue
        span = f"{strain_percent(served['strain_from'])} to {strain_percent(served['strain_to'])}"
        errors.append([name, span, fixed(served["max_error_percent"], 2), fixed(served["rms_error"], 2)])
        if fit.model == "power":
            powers.append(([capital(METHOD_NAMES.get(fit.method, fit.method))], constants))
        else:
            remarks.append(f"{name}: {_pci_form(constants, context['units'])}")
    if errors:
        headings = numeric("Largest error (%)", axis_label("RMS error", "stress", context["units"]))
        yield Grid([Column("Fit", 1.6), Column("Judged over strains", 1.2), *headings], errors)
    yield Text("These fits describe this one test, and are no design curves. Strain ε is a ratio.")
    if powers:
        yield from (Text(formula, "formula") for formula in (ABCD_FORMULA, MATTOCK_FORMULA))
        yield constants_grid([Column("Method", 1.4)], powers, context["units"])
    yield from bullets(remarks)


def _pci_form(constants: Served, system: UnitSystem) -> str:
    names = {
        name: name.replace("_star", "*").replace("_", " ") for name, value in constants.items() if value is not None
    }
    listed = "; ".join(f"{printed} = {figures(constants[name])}" for name, printed in names.items())
    cap = "fpu × the cap ratio" if "cap_ratio" in names else "fpu"
    return (
        f"f = E ε to the limit strain, then f* − a / (ε − b) ≤ {cap}. {listed} (stresses in {system.label('stress')})."
    )


def _origin(test: Served, system: UnitSystem) -> Iterator[Block]:
    yield Heading("File and reduction")
    window, shift, inferred = test["modulus_window"], test["toe_shift"], test["inferred_from"]
    ends = window and f"{fixed(window['stress_from'])} to {fixed(window['stress_to'])} {system.label('stress')}"
    yield Facts(
        {
            "File": test["file"]["name"],
            "Size": f"{test['file']['size']:,} bytes, {test['point_count']:,} points",
            "Strain from": words(test["strain_source"]),
            "Maximum load": quantity(test["max_load"], "force", system),
            "Modulus window": window and f"{ends}, {window['points']:,} points",
            "Toe correction": None if shift is None else f"{fixed(100 * shift, 4)} % strain, subtracted",
            "Not measured beyond": inferred and f"{strain_percent(inferred)} strain",
            "Method version": test["method_version"],
        }
    )
    yield Text(f"SHA-256 of the file: {test['file']['sha256']}", "note")
