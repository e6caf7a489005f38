"""What an uploaded file means: its curves, their specimens and their geometry. Nothing is stored here."""

import math
from dataclasses import asdict, dataclass, field, replace
from pathlib import PurePath
from typing import Any

from materials.editing import check
from materials.files import file_name
from materials.models import Curve, Specimen, Wire
from materials.models.specimens import PLAUSIBLE_AREA
from materials.packing import pack
from materials.readers.curves import CurveOptions, CurveReading, read_curves
from materials.readers.curves.sizes import circle_area
from tendonbase.notices import ConflictError, InputError, Notice, notice_dicts
from tendonbase.units import Dimension, in_both_systems

GEOMETRY: dict[str, Dimension] = {"area": "area", "gauge_length": "length"}
# Sizes that agree this closely are one size, rounded in two ways.
_SAME_SIZE = 1e-3
# An area this close to a circle's was worked out from the diameter.
_SAME_CIRCLE = 0.01
# An area this far from the wire's nominal one is doubted; and a file's own, this far, is refused.
AREA_DOUBTED, AREA_REFUSED = 0.10, 0.15


@dataclass(frozen=True)
class Upload:
    """Where a file's curves go, and what the sender says about them."""

    wire: Wire
    specimen: Specimen | None = None
    area: float | None = None
    gauge_length: float | None = None
    options: CurveOptions = field(default_factory=CurveOptions)
    # Further fields for the specimens that are made from the file, such as `heat`.
    specimen_fields: dict[str, Any] = field(default_factory=dict)
    curve_fields: dict[str, Any] = field(default_factory=dict)


def read_file(upload: Upload, name: str, content: bytes) -> list[CurveReading]:
    readings = read_curves(content, name, upload.options)
    if upload.specimen and len(readings) > 1:
        detail = f"The file holds {len(readings)} tests. Send it with `wire`, and a specimen is made for each."
        raise InputError("several_curves", detail, "specimen")
    return readings


def plan_curve(upload: Upload, reading: CurveReading, name: str, position: int | None) -> Curve:
    """A curve and its specimen as they would be stored. `position` is among the file's tests, if it has several."""
    specimen = upload.specimen or _new_specimen(upload, reading, name, position)
    curve = Curve(specimen=specimen, read_options=given_options(upload.options), **upload.curve_fields)
    reading = _without_circle_area(reading, upload.wire)
    _fill(curve, reading)
    curve.read_warnings += notice_dicts(_settle_geometry(specimen, reading, upload))
    _check_geometry(curve, reading)
    specimen.heat = specimen.heat or (reading.heat or "")[:100]
    specimen.test_date = specimen.test_date or reading.test_date
    curve.read_warnings += notice_dicts(_keep_reported(specimen, reading))
    if specimen.pk is None:
        check(specimen)
    return curve


def read_again(curve: Curve, options: CurveOptions) -> None:
    """Replace a curve's channels by another reading of its file, as when the wrong column was taken. Not saved."""
    if not curve.columns:
        raise InputError("not_a_file", "This curve was sent as points, so there is no file to read again.")
    if str(options.sheet or "") not in ("", curve.sheet):
        raise InputError("fixed", "Another sheet is another test. Upload the file again with that sheet.", "sheet")
    options = replace(options, sheet=curve.sheet or None)
    readings = read_curves(bytes(curve.source.content), curve.source.name, options)
    if len(readings) != curve.source.curves.filter(sheet=curve.sheet).count():
        raise InputError("other_tests", f"With these options the file holds {len(readings)} test(s), not as before.")
    reading = _without_circle_area(readings[curve.position], curve.specimen.wire)
    _fill(curve, reading)
    curve.read_options = given_options(options)
    _check_geometry(curve, reading)


def given_options(options: CurveOptions) -> dict[str, Any]:
    return {name: value for name, value in asdict(options).items() if value is not None}


def size_differs(given: float | None, stored: float | None) -> bool:
    return given is not None and (stored is None or not math.isclose(given, stored, rel_tol=_SAME_SIZE))


def far_from_nominal(area: float | None, wire: Wire, limit: float) -> str | None:
    """Both areas, for a message, if they differ by more than this share of the nominal one."""
    if not (area and wire.nominal_area) or abs(share := area / wire.nominal_area - 1) <= limit:
        return None
    own, nominal = (in_both_systems(value, "area") for value in (area, wire.nominal_area))
    return f"{own}, is {100 * abs(share):.1f} % {'above' if share > 0 else 'below'} the wire's nominal {nominal}"


def _new_specimen(upload: Upload, reading: CurveReading, name: str, position: int | None) -> Specimen:
    stem = PurePath(file_name(name)).stem
    label = reading.label or (stem if position is None else f"{stem} {position + 1}")
    fields = {"label": label[:200], **upload.specimen_fields}
    if position is not None and "label" in upload.specimen_fields:
        fields["label"] = f"{fields['label'][:190]} {position + 1}"
    return Specimen(organization_id=upload.wire.organization_id, wire=upload.wire, **fields)


def _without_circle_area(reading: CurveReading, wire: Wire) -> CurveReading:
    """A strand has about a fifth less steel than the circle around it, so its diameter gives no area.

    Machines that take only a diameter are also given an equivalent one, whose circle is near the nominal area.
    """
    if wire.kind != Wire.Kind.STRAND or not (area := reading.area):
        return reading
    others = [notice for notice in reading.warnings if notice.code != "area_from_diameter"]
    if len(others) < len(reading.warnings):
        return replace(reading, area=None, reported={}, warnings=others)
    diameters = filter(None, [*reading.diameters, wire.nominal_diameter])
    diameter = next((d for d in diameters if math.isclose(area, circle_area(d), rel_tol=_SAME_CIRCLE)), None)
    if not diameter or (wire.nominal_area and not far_from_nominal(area, wire, AREA_DOUBTED)):
        return reading
    detail = (
        f"The file's area, {in_both_systems(area, 'area')}, is a solid circle of {in_both_systems(diameter, 'length')},"
        " which a strand is not. That area and the stresses on it were not used."
    )
    if reading.load_kind == "stress":
        reading = replace(reading, load=reading.load * area / 1000, load_kind="force")
    warnings = [*others, Notice("area_not_from_diameter", detail)]
    return replace(
        reading, area=None, reported={}, warnings=warnings, size_doubts=reading.size_doubts | {"area": detail}
    )


def _check_geometry(curve: Curve, reading: CurveReading) -> None:
    """Where a missing size is in the file but could not be used, the refusal says why."""
    try:
        curve.check_geometry(curve.specimen.area, curve.specimen.gauge_length)
    except InputError as error:
        details = {name: f"{doubt} Give `{name}`." for name, doubt in reading.size_doubts.items()}
        raise InputError.of(replace(p, detail=details.get(p.field or "", p.detail)) for p in error.problems) from None


def _fill(curve: Curve, reading: CurveReading) -> None:
    curve.load_kind, curve.deformation_kind = reading.load_kind, reading.deformation_kind
    curve.strain_source = reading.strain_source
    curve.point_count, curve.points = len(reading.load), pack(reading.deformation, reading.load)
    curve.columns = [asdict(column) for column in reading.columns]
    curve.read_warnings = notice_dicts(reading.warnings)


def _keep_reported(specimen: Specimen, reading: CurveReading) -> list[Notice]:
    """The file's own results fill gaps in the specimen's reported values, unless together they make no sense."""
    gaps = {f"reported_{name}": value for name, value in reading.reported.items() if name not in specimen.reported}
    for name, value in gaps.items():
        setattr(specimen, name, value)
    try:
        specimen.check_reported(set(gaps))
    except InputError as error:
        for name in gaps:
            setattr(specimen, name, None)
        return [Notice("reported_not_kept", f"The results in the file's header were not kept. {error}")]
    return []


def _settle_geometry(specimen: Specimen, reading: CurveReading, upload: Upload) -> list[Notice]:
    """A size comes from the request, else the specimen, else the file; an area then from the cert or the wire."""
    notices = []
    for name, dimension in GEOMETRY.items():
        given, held, in_file = getattr(upload, name), getattr(specimen, name), getattr(reading, name)
        if held is not None and specimen.curve_id and size_differs(given, held):
            detail = f"The specimen's other curves use {in_both_systems(held, dimension)}. Correct the specimen first."
            raise ConflictError("geometry_differs", detail, name)
        size = given if size_differs(given, held) else held or in_file
        setattr(specimen, name, size)
        if name == "area" and size != held:
            specimen.area_source = Specimen.AreaSource.GIVEN if given else Specimen.AreaSource.FILE
            is_nominal = reading.area_is_nominal and not size_differs(size, in_file)
            basis = Specimen.AreaBasis.NOMINAL if is_nominal else Specimen.AreaBasis.MEASURED
            specimen.area_basis = upload.specimen_fields.get("area_basis", basis)
            if not given and (areas := far_from_nominal(size, upload.wire, AREA_REFUSED)):
                detail = f"The file's area, {areas}. Check the wire, or give `area` to confirm or correct it."
                raise InputError("area_far_from_nominal", detail, "area")
        if in_file and size_differs(size, in_file):
            sizes = f"{in_both_systems(in_file, dimension)}, but {in_both_systems(size, dimension)} was used"
            notices.append(Notice("geometry_differs", f"The file gives the {name.replace('_', ' ')} as {sizes}."))
    if reading.load_kind == Curve.LoadKind.FORCE and specimen.area is None:
        specimen.take_unmeasured_area()
    if specimen.area is not None and not PLAUSIBLE_AREA[0] <= specimen.area <= PLAUSIBLE_AREA[1]:
        detail = f"An area of {in_both_systems(specimen.area, 'area')} is not plausible. Give `area`."
        raise InputError("implausible", detail, "area")
    if reading.load_kind == Curve.LoadKind.STRESS and upload.area:
        notices.append(Notice("area_unused", "The file gives stress, not load, so the area does not change it."))
    return notices
