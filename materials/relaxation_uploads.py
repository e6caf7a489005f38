"""From a file, or lists, to a stored relaxation test."""

import math
from dataclasses import asdict
from typing import Any

from django.db import transaction

from materials.editing import store
from materials.files import keep_file
from materials.models import SourceFile, Specimen
from materials.models.relaxation import RelaxationFile, RelaxationTest
from materials.readers.relaxation import RelaxationOptions, RelaxationReading, read_relaxation
from materials.relaxation_readings import Readings, add_readings, read_lists, rounded
from tendonbase.notices import ConflictError, InputError, Notice, Problem

# A test's conditions, and how far a file may differ from the request before that is worth a warning.
CONDITIONS = {"temperature_c": 2.0, "initial_stress_ratio": 0.005}
_WORDS = {"temperature_c": "a temperature of {:g} °C", "initial_stress_ratio": "a stress ratio of {:g}"}


@transaction.atomic
def store_lists(*, specimen: Specimen, fields: dict[str, Any], lists: dict[str, Any]) -> tuple[RelaxationTest, bool]:
    """The test, and whether it is new."""
    test = RelaxationTest(specimen=specimen, **fields)
    add_readings(test, read_lists(test, lists))
    # Of two equal requests at once, the second waits here and then finds the first's test.
    Specimen.objects.select_for_update(no_key=True).filter(pk=specimen.pk).exists()
    for stored in specimen.relaxation_tests.filter(excluded=False, reading_count=len(test.time_h), label=test.label):
        if all(getattr(stored, name) == getattr(test, name) for name in (*CONDITIONS, "time_h", "loss_percent")):
            return stored, False
    store(test)
    return test, True


@transaction.atomic
def store_file(
    *, specimen: Specimen, fields: dict[str, Any], name: str, content: bytes, options: dict[str, Any]
) -> tuple[RelaxationTest, bool]:
    """The test, and whether it is new. A file whose test was excluded may be read again in another way."""
    source = keep_file(organization_id=specimen.organization_id, name=name, content=content)
    for earlier in _earlier_uses(source, options):
        if not (difference := _difference(earlier, specimen, fields, options)):
            return earlier.test, False
        if not earlier.test.excluded:
            raise _already_stored(earlier, difference)
    reading = read_relaxation(content, name, RelaxationOptions(**options))
    test = RelaxationTest(specimen=specimen, **{key: getattr(reading, key) for key in CONDITIONS} | fields)
    if missing := [key for key in CONDITIONS if getattr(test, key) is None]:
        raise InputError.of(Problem("required", f"The file does not state `{key}`. Give it.", key) for key in missing)
    add_readings(test, _readings(test, reading))
    store(test)
    _link(test, source, reading, options)
    return test, True


def add_file(*, test: RelaxationTest, name: str, content: bytes, options: dict[str, Any]) -> None:
    """A later export, of the whole test or of its new rows, read like the last one. The caller saves the test."""
    source = keep_file(organization_id=test.owner_id, name=name, content=content)
    last = test.files.last()
    options = ({"start": test.start.isoformat()} if test.start else {}) | (last.read_options if last else {}) | options
    for earlier in _earlier_uses(source, options):
        if earlier.test_id == test.pk:
            return
        if not earlier.test.excluded:
            raise _already_stored(earlier, "test")
    reading = read_relaxation(content, name, RelaxationOptions(**options))
    readings = _readings(test, reading)
    starts_later = not set(list(readings.losses)[:2]) <= set(test.time_h[:2])
    if starts_later and any(notice.code == "start_assumed" for notice in reading.warnings):
        raise InputError("missing_start", "The file does not begin with the test. Give the time of loading.", "start")
    add_readings(test, readings)
    _link(test, source, reading, options)


def _earlier_uses(source: SourceFile, options: dict[str, Any]) -> list[RelaxationFile]:
    """Newest first. Other sheets of a workbook, and other columns of a rig with several frames, are other tests."""

    def parts(read_options: dict[str, Any]) -> tuple[Any, ...]:
        return tuple(read_options.get(key) for key in ("sheet", "loss_column", "load_column"))

    def same_test(earlier: RelaxationFile) -> bool:
        pairs = zip(parts(earlier.read_options), parts(options), strict=True)
        return all(None in pair or pair[0] == pair[1] for pair in pairs)

    return list(filter(same_test, source.relaxation_files.select_related("test").order_by("-pk")))


def _difference(earlier: RelaxationFile, specimen: Specimen, fields: dict[str, Any], options: dict[str, Any]) -> str:
    test = earlier.test
    differs = {
        "specimen": test.specimen_id != specimen.pk,
        **{key: not math.isclose(fields[key], getattr(test, key)) for key in CONDITIONS if key in fields},
        **{key: earlier.read_options.get(key) != value for key, value in options.items()},
    }
    return next((key for key, different in differs.items() if different), "")


def _already_stored(earlier: RelaxationFile, difference: str) -> ConflictError:
    detail = (
        f"This file is stored already, with another `{difference}`: relaxation test {earlier.test_id} of specimen "
        f"{earlier.test.specimen_id}. Correct that test, or exclude or delete it and send the file again."
    )
    return ConflictError("already_stored", detail, "file" if difference == "test" else difference)


def _readings(test: RelaxationTest, reading: RelaxationReading) -> Readings:
    warnings = list(reading.warnings)
    for key, tolerance in CONDITIONS.items():
        stated, used = getattr(reading, key), getattr(test, key)
        if stated is not None and abs(stated - used) > tolerance:
            detail = f"The file gives {_WORDS[key].format(stated)}, but {used:g} was used."
            warnings.append(Notice("conditions_differ", detail))
    return Readings(dict(zip(map(rounded, reading.time_h), map(rounded, reading.loss_percent), strict=True)), warnings)


def _link(test: RelaxationTest, source: SourceFile, reading: RelaxationReading, options: dict[str, Any]) -> None:
    test.files.create(source=source, read_options=options, columns=[asdict(column) for column in reading.columns])
