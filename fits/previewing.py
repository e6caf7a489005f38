"""What an upload would become, worked out without storing anything."""

from dataclasses import asdict
from typing import Any

from fits.methods.reduction import thin
from fits.reducing import reduce_curve, reduction_inputs
from materials.models import Curve
from materials.planning import Upload, plan_curve, read_file
from materials.readers.archives import Archive, is_archive
from materials.readers.cells import cell_text
from materials.readers.curves import CurveReading
from materials.readers.tables import read_sheets
from tendonbase.notices import InputError, notice_dicts

RAW_ROWS, RAW_COLUMNS, RAW_SHEETS, PLOTTED_POINTS, LISTED_FILES = 40, 30, 10, 200, 100


def preview(*, upload: Upload, name: str, content: bytes) -> dict[str, Any]:
    """A file that cannot be read still shows its first rows, beside the questions that would settle it."""
    found: dict[str, Any] = {"name": name, "zip": None, "sheets": [], "curves": [], "problems": []}
    try:
        if is_archive(content):
            archive = Archive(content)
            found["zip"] = {"file_count": len(archive.names), "files": archive.names[:LISTED_FILES]}
            name = found["name"] = archive.names[0]
            content = archive.read(name)
        found["sheets"] = _first_rows(content, upload)
        readings = read_file(upload, name, content)
    except InputError as error:
        found["problems"] = error.problems
    else:
        for position, reading in enumerate(readings):
            curve, problems = _curve(upload, reading, name, position if len(readings) > 1 else None)
            found["curves"].append(curve)
            found["problems"] += [problem for problem in problems if problem not in found["problems"]]
    return {**found, "ready": not found["problems"]}


def _first_rows(content: bytes, upload: Upload) -> list[dict[str, Any]]:
    sheets = read_sheets(content, separator=upload.options.separator, encoding=upload.options.encoding)
    return [
        {
            "name": sheet.name,
            "separator": sheet.separator,
            "encoding": sheet.encoding,
            "rows": [
                [cell_text(cell)[:100] for cell in sheet.rows[row][:RAW_COLUMNS]]
                for row in range(min(RAW_ROWS, len(sheet.rows)))
            ],
        }
        for sheet in sheets[:RAW_SHEETS]
    ]


def _curve(upload: Upload, reading: CurveReading, name: str, position: int | None) -> tuple[dict[str, Any], list[Any]]:
    shown: dict[str, Any] = {
        "sheet": reading.sheet,
        "columns": [asdict(column) for column in reading.columns],
        "first_rows": reading.first_rows,
        "point_count": len(reading.load),
        "load_kind": reading.load_kind,
        "deformation_kind": reading.deformation_kind,
        "strain_source": reading.strain_source,
        "max_load": float(abs(reading.load).max()) if reading.load_kind == Curve.LoadKind.FORCE else None,
        "reported": reading.reported,
        "warnings": notice_dicts(reading.warnings),
        **{field: getattr(reading, field) for field in ("label", "heat", "test_date", "area", "gauge_length")},
        **dict.fromkeys(["properties", "trustworthy", "strain", "stress"]),
    }
    try:
        curve = plan_curve(upload, reading, name, position)
    except InputError as error:
        return shown, error.problems
    shown |= {field: getattr(curve.specimen, field) for field in ("label", "heat", "test_date", "area", "gauge_length")}
    try:
        reduced = reduce_curve(curve, reduction_inputs(curve))
    except InputError as error:
        # An upload would be stored all the same, and then fail in the worker with this reason.
        return shown | {"warnings": [*curve.read_warnings, {"code": error.code, "detail": str(error)}]}, []
    kept = thin(reduced.strain, reduced.stress, PLOTTED_POINTS)
    return shown | {
        "properties": reduced.properties,
        "trustworthy": reduced.trustworthy,
        "strain": reduced.strain[kept],
        "stress": reduced.stress[kept],
        "warnings": curve.read_warnings + notice_dicts(reduced.warnings),
    }, []
