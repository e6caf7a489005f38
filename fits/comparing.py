"""A curve's properties beside what the laboratory reported and the wire specifies."""

from fits.models import Reduction
from materials.models import Specimen
from materials.planning import AREA_DOUBTED, far_from_nominal
from materials.properties import PROPERTIES
from tendonbase.notices import Notice
from tendonbase.units import in_both_systems

# Two careful evaluations of one record agree this well. Strains are not compared: laboratories often report
# the plastic part only, or measure the broken pieces.
MODULUS_AGREEMENT, STRESS_AGREEMENT = 0.05, 0.01
# Steel that is this far from its grade was more likely given the wrong area or wire.
GRADE_RANGE = (0.8, 1.25)


def differences_from_reported(reduction: Reduction, specimen: Specimen) -> dict[str, float]:
    """Ours over the reported value, less one, in percent."""
    pairs = {name: (getattr(reduction, name), value) for name, value in specimen.reported.items()}
    return {name: 100 * (ours / theirs - 1) for name, (ours, theirs) in pairs.items() if ours and theirs}


def specimen_doubts(reduction: Reduction, specimen: Specimen) -> list[Notice]:
    notices = []
    for name, percent in differences_from_reported(reduction, specimen).items():
        limit = MODULUS_AGREEMENT if name == "modulus" else STRESS_AGREEMENT
        if PROPERTIES[name].dimension == "stress" and abs(percent) > 100 * limit:
            theirs = in_both_systems(specimen.reported[name], "stress")
            detail = f"{PROPERTIES[name].label} differs by {percent:+.1f} % from the reported {theirs}."
            notices.append(Notice("differs_from_reported", detail))
    grade, strength = specimen.wire.grade, reduction.tensile_strength
    if grade and strength and not GRADE_RANGE[0] <= strength / grade <= GRADE_RANGE[1]:
        detail = f"The strength is {strength / grade:.0%} of the wire's grade. Check the area, the units and the wire."
        notices.append(Notice("far_from_grade", detail))
    if areas := far_from_nominal(specimen.area, specimen.wire, AREA_DOUBTED):
        notices.append(Notice("area_far_from_nominal", f"The area, {areas}. Check the area and the wire."))
    if specimen.area_source == Specimen.AreaSource.FILE and specimen.area_basis == Specimen.AreaBasis.NOMINAL:
        detail = "The file gives only a nominal area. A measured one can differ by several percent."
        notices.append(Notice("nominal_area", detail))
    if reduction.inputs["area"] and specimen.area_source == Specimen.AreaSource.WIRE:
        detail = (
            "No area was given, so stress is on the wire's nominal area. A measured one can differ by several percent."
        )
        notices.append(Notice("nominal_area", detail))
    if reduction.inputs["area"] and specimen.area_source == Specimen.AreaSource.CERT and not specimen.pack_id:
        notices.append(Notice("cert_area", "No area was given, so stress is on the mill cert's area for this heat."))
    return notices
