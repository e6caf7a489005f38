"""Blocks as certs: which labelled values belong to which packs, and which packs to which cert."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from materials.readers.cells import printable, quoted
from materials.readers.certs.layout import Block, Findings, Written
from materials.readers.certs.packs import Entry, packs_of
from materials.readers.certs.product import (
    bare_diameter_in,
    bare_grade_in,
    diameter_in,
    grade_in,
    low_relaxation_in,
    specification_in,
)
from materials.readers.certs.records import CertOptions, CertReading, ColumnReading
from materials.readers.certs.sections import Values, footer_values, sections_of
from materials.readers.certs.synonyms import CERT_FIELDS, ID_FIELDS, TWINS, field_label
from materials.readers.certs.values import Converter, Value
from tendonbase.notices import Notice

# Above a table of packs, these are more often the specified minimum than a result.
_NEVER_SHARED = frozenset({*TWINS, "elongation_percent"})
# One result in two units differs by no more than this.
_ROUNDING = 0.01
_PRODUCT = ("wire", "specification", "grade", "nominal_diameter", "nominal_area")


@dataclass
class _Cert:
    details: Values = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)
    columns: dict[ColumnReading, None] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)


def assemble(
    blocks: list[Block], options: CertOptions, findings: Findings, separator: str | None = None
) -> list[CertReading]:
    """The certs, in the order of the file. Problems go to `findings`, whose notices every cert carries."""
    assembler = _Assembler(Converter(blocks, options, separator), findings)
    for section in sections_of(blocks):
        assembler.add(section)
    certs = assembler.certs
    if None in certs and options.number in certs and options.number:
        findings.refuse("conflicting_cert", "The number given is also that of another cert in the file.", "number")
    return [_reading(cert, options, findings) for cert in certs.values()]


class _Assembler:
    def __init__(self, converter: Converter, findings: Findings) -> None:
        self.certs: dict[str | None, _Cert] = {}
        self._converter, self._findings = converter, findings

    def add(self, section: list[Block]) -> None:
        shapes = {at: _shape(block) for at, block in enumerate(section) if block.is_table and block.records}
        tables = {at: shape for at, shape in shapes.items() if shape & _NEVER_SHARED}
        has_table = bool(tables)
        read = [None if block.is_table else self._labelled(block, has_table) for block in section]
        runs = {at: values for at, values in enumerate(read) if values}
        # What is printed once, above or below, holds for the whole cert.
        shared: Values = {}
        for labelled in reversed(runs.values()):
            shared |= {name: value for name, value in labelled.items() if name in CERT_FIELDS}
        footers = footer_values(tables, runs, self._findings) if tables else {}
        context: Values = {}
        for position, (block, values) in enumerate(zip(section, read, strict=True)):
            if values is None:
                self._table(block, shared | context | footers.get(position, {}))
                continue
            if not has_table and (values.keys() & _NEVER_SHARED or values.keys() & {"area", "modulus"}):
                kept = {name: value for name, value in context.items() if name in ID_FIELDS}
                place = block.records[0][0].place
                self._enter(Entry(place, _shape(block), kept | values), shared | values, block, values)
                values = {name: value for name, value in values.items() if name in (*ID_FIELDS, *CERT_FIELDS)}
            context |= values
        if shared and not shapes:
            self._enter(Entry(next(iter(shared.values())).written.place, frozenset(), {}), shared, Block(False), {})

    def _values(self, record: list[Written]) -> Values:
        """The first usable value of each field. Problems are reported here, as only now is a cell known to matter."""
        values: Values = {}
        for value in map(self._converter.read, record):
            if value.problem:
                self._findings.problems.append(value.problem)
            elif value.value is not None:
                values.setdefault(value.field, value)
            elif value.notice:
                self._findings.notices.append(value.notice)
        return values

    def _labelled(self, block: Block, has_table: bool) -> Values:
        record = []
        for written in block.records[0]:
            meaning = written.column.meaning
            assert meaning
            if has_table and meaning.field in _NEVER_SHARED:
                detail = f"{written} is outside the table of packs. It may be a limit, and was left out."
                self._findings.warn("value_left_out", detail)
            elif has_table and meaning.field == "diameter":
                nominal = replace(written.column, meaning=replace(meaning, field="nominal_diameter"))
                record.append(self._converter.adopt(replace(written, column=nominal)))
            else:
                record.append(written)
        values = self._values(record)
        for other in map(self._converter.read, record):
            first = values.get(other.field)
            is_result = first and other.field not in CERT_FIELDS and isinstance(other.value, float)
            if first and is_result and not math.isclose(first.value, other.value, rel_tol=_ROUNDING):
                detail = f"{other.written} differs from {first.written.place.label.lower()}, so both were left out."
                self._findings.warn("value_left_out", detail)
                del values[other.field]
        return values

    def _table(self, block: Block, context: Values) -> None:
        shape = _shape(block)
        inherited = {name: value for name, value in context.items() if name not in CERT_FIELDS and name not in shape}
        above: Values = {}
        rows = [self._values(record) for record in block.records]
        if "area" not in shape and _varies_within_a_cert(rows, "nominal_area"):
            # Some mills print each pack's weighed area under this name.
            for values in (values for values in rows if "nominal_area" in values):
                values["area"] = replace(values.pop("nominal_area"), field="area")
        for record, values in zip(block.records, rows, strict=True):
            details = {name: value for name, value in values.items() if name in CERT_FIELDS}
            if "number" in details and "number" in above and details["number"].value != above["number"].value:
                above = self._carried_over(above, details)
            above = above | details
            self._enter(Entry(record[0].place, shape, inherited | values), context | above, block, inherited | values)

    def _carried_over(self, above: Values, details: Values) -> Values:
        """A new cert keeps the maker and product of the one above if it leaves them blank, but never its date."""
        names = ["manufacturer"] if details.keys() & set(_PRODUCT) else ["manufacturer", *_PRODUCT]
        kept = {name: above[name] for name in names if name in above and name not in details}
        if kept:
            labels = ", ".join(map(field_label, kept))
            detail = f"{details['number'].written.place.label}: {labels} taken from the cert above."
            self._findings.warn("same_as_above", detail)
        return kept

    def _enter(self, entry: Entry, details: Values, block: Block, read: Values) -> None:
        cert = self.certs.setdefault(details["number"].value if "number" in details else None, _Cert())
        for name in (name for name in CERT_FIELDS if name in details):
            first, value = cert.details.setdefault(name, details[name]), details[name]
            if first.value != value.value and str(first.value).casefold() != str(value.value).casefold():
                self._contradiction(cert, first, value)
        for value in (read | details).values():
            cert.columns[ColumnReading(value.written.column.heading, value.field, value.unit)] = None
            meaning = value.written.column.meaning
            cert.notices += [value.notice] if value.notice else []
            if meaning and meaning.undefined_yield:
                detail = (
                    f"{quoted(value.written.column.heading)} was read as yield at 1 % extension, as ASTM defines it."
                )
                cert.notices.append(Notice("yield_assumed", f"{detail} If it is a proof value, say so in columns."))
        for column in block.columns:
            if column.heading and not column.meaning:
                cert.columns[ColumnReading(column.heading, None)] = None
        entry.values = {name: value for name, value in entry.values.items() if name not in CERT_FIELDS}
        if entry.values:
            cert.entries.append(entry)

    def _contradiction(self, cert: _Cert, first: Value, later: Value) -> None:
        detail = (
            f"{later.written.place.label} has the {field_label(later.field)} {quoted(later.written.cell)}, but "
            f"{first.written.place.label.lower()} of the same cert has {quoted(first.written.cell)}."
        )
        if later.field == "date":
            cert.notices.append(Notice("dates_differ", f"{detail} The first is kept."))
        else:
            self._findings.refuse("conflicting_cert", f"{detail} A cert covers one product; give each its own number.")


def _varies_within_a_cert(rows: list[Values], name: str) -> bool:
    first: dict[str | None, Any] = {}
    number = None
    for values in rows:
        number = values["number"].value if "number" in values else number
        if name in values and first.setdefault(number, values[name].value) != values[name].value:
            return True
    return False


def _shape(block: Block) -> frozenset[str]:
    return frozenset(column.meaning.field for column in block.columns if column.meaning) - set(CERT_FIELDS)


def _details(cert: _Cert) -> tuple[dict[str, Any], dict[str, Any]]:
    """The cert's own fields and their sources. What it does not label may stand in the product's description."""
    details = {name: value.value for name, value in cert.details.items()}
    sources = {name: value.source for name, value in cert.details.items()}
    described = [sources[name] for name in ("specification", "wire", "grade", "nominal_diameter") if name in sources]
    for name, find in (
        ("specification", specification_in),
        ("grade", grade_in),
        ("nominal_diameter", diameter_in),
        ("grade", bare_grade_in),
        ("nominal_diameter", bare_diameter_in),
        ("low_relaxation", low_relaxation_in),
    ):
        for source in described if name not in details or name == "specification" else ():
            if (found := find(source.text)) is not None:
                details[name], sources[name] = found, source
                break
    return details, sources


def _reading(cert: _Cert, options: CertOptions, findings: Findings) -> CertReading:
    details, sources = _details(cert)
    details.setdefault("number", printable(options.number or "").strip() or None)
    own = Findings(findings.problems, cert.notices)
    packs = packs_of(cert.entries, own, details.get("nominal_area"))
    if unused := [quoted(column.heading) for column in cert.columns if not column.field]:
        own.warn("columns_not_used", f"These columns were not used: {', '.join(unused)}. Name their fields in columns.")
    if any((pack.tensile_strength or 1000) < 800 for pack in packs):
        own.warn("not_prestressing_steel", "The tensile strength is far below that of any prestressing steel.")
    systems = list(dict.fromkeys(pack.unit_system for pack in packs if pack.unit_system))
    if len(systems) > 1:
        own.warn("mixed_units", "Some packs are in inch-pound units and some in SI; each keeps its own system.")
    return CertReading(
        **details,
        unit_system=systems[0] if systems else options.unit_system or "si",
        packs=packs,
        columns=tuple(cert.columns),
        warnings=_shortened([*own.notices, *findings.notices]),
        sources=sources,
    )


def _shortened(notices: list[Notice], most: int = 20) -> tuple[Notice, ...]:
    """Each notice once, and no more than `most` of a kind."""
    kinds: dict[str, list[Notice]] = {}
    for notice in dict.fromkeys(notices):
        kinds.setdefault(notice.code, []).append(notice)
    for code, kind in kinds.items():
        if len(kind) > most:
            kind[most:] = [Notice(code, f"There are {len(kind) - most:,} more of this kind.")]
    return tuple(notice for kind in kinds.values() for notice in kind)
