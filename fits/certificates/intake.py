"""Storing certs, whichever way they came: all or nothing, and nothing twice."""

import math
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction
from django.db.models.functions import Lower

from fits.certificates.packs import check_packs, note_in_history, pack_changes, same, state
from fits.certificates.specifications import TOLERANCES, Library, built_in_key
from fits.certificates.upkeep import bring_up_to_date, lock_certs
from fits.methods.conformance import listed_area
from materials.bulk import insert, insert_with_history
from materials.editing import check, store
from materials.models import Manufacturer, SourceFile, Wire
from materials.models.certificates import MillCert, Pack
from materials.products import Catalogue
from materials.readers.cells import quoted
from materials.readers.certs.ranges import RANGES, element_range
from tendonbase.notices import ConflictError, InputError, Notice, Problem, notice_dicts

MAX_PROBLEMS = 500
_COMPARED = ("date", "specification", "grade", "nominal_diameter", "nominal_area", "relaxation_class")


@dataclass
class Incoming:
    """A cert's fields and its packs', in stored units, with what a file says in words of its product.

    `place` is the cert's path in the request, such as "3."; it is None for a cert from a file.
    """

    fields: dict[str, Any]
    packs: list[dict[str, Any]]
    place: str | None = None
    product: str = ""
    manufacturer_name: str = ""
    specification_name: str = ""
    warnings: list[Notice] = field(default_factory=list)


@dataclass
class Intake:
    """`certs` is in the order sent, and `packs` is the new ones. `made` is the wires and makers that they needed."""

    certs: list[MillCert] = field(default_factory=list)
    created: list[MillCert] = field(default_factory=list)
    updated: list[MillCert] = field(default_factory=list)
    packs: list[Pack] = field(default_factory=list)
    made: list[Wire | Manufacturer] = field(default_factory=list)


@transaction.atomic
def take_in(*, organization_id: int, incoming: list[Incoming], source: SourceFile | None = None) -> Intake:
    """Every fault of every cert is reported at once; conflicts with what is stored come after faults of the input."""
    lock_certs(organization_id)
    clerk = _Clerk(organization_id, [each.fields["number"] for each in incoming], source)
    faults: dict[type[InputError], list[Problem]] = {InputError: [], ConflictError: []}
    for each in incoming:
        try:
            clerk.receive(each)
        except InputError as error:
            faults[type(error)] += [_placed(problem, each) for problem in error.problems]
    for kind, problems in faults.items():
        if problems:
            raise kind.of(list(dict.fromkeys(problems))[:MAX_PROBLEMS])
    return clerk.store_all()


def _placed(problem: Problem, incoming: Incoming) -> Problem:
    if incoming.place is not None:
        return Problem(problem.code, problem.detail, f"{incoming.place}{problem.field}")
    return Problem(problem.code, problem.detail, problem.field if problem.field == "wire" else "file")


@dataclass
class _Held:
    """A cert that is stored or about to be, with its packs by name."""

    cert: MillCert
    named: dict[str, Pack]
    unnamed: list[Pack]
    added: list[Pack] = field(default_factory=list)

    @classmethod
    def of(cls, cert: MillCert, packs: list[Pack]) -> "_Held":
        return cls(cert, {pack.pack.lower(): pack for pack in packs if pack.pack}, [p for p in packs if not p.pack])

    def __str__(self) -> str:
        return f"Cert {quoted(self.cert.number)} " + (f"(id {self.cert.pk})" if self.cert.pk else "(sent with it)")


class _Clerk:
    def __init__(self, organization_id: int, numbers: list[str], source: SourceFile | None) -> None:
        self._organization_id, self._source = organization_id, source
        self._library, self._catalogue = Library(), Catalogue(organization_id, TOLERANCES)
        self._held: dict[str, list[_Held]] = {}
        self._received: list[_Held] = []
        stored = MillCert.objects.filter(organization=organization_id).alias(lower=Lower("number"))
        stored = stored.filter(lower__in=[number.lower() for number in numbers]).select_related("wire", "manufacturer")
        for cert in stored.prefetch_related("packs"):
            self._held.setdefault(cert.number.lower(), []).append(_Held.of(cert, list(cert.packs.all())))

    def receive(self, incoming: Incoming) -> None:
        packs = [Pack(source=self._source, **values) for values in incoming.packs]
        check_packs(packs, [f"packs.{index}." for index in range(len(packs))])
        namesakes = self._held.setdefault(incoming.fields["number"].lower(), [])
        cert = self._cert(incoming, namesakes)
        relatives = _of_maker(namesakes, cert.maker_id)
        for other in (other for other in relatives if other.cert.wire_id != cert.wire_id):
            if any(pack.pack.lower() in other.named if pack.pack else _twin(pack, other.unnamed) for pack in packs):
                detail = f"{other} has these packs already, under wire {other.cert.wire_id}. Correct that cert instead."
                raise ConflictError("already_stored", detail, "wire")
        held = next((other for other in relatives if other.cert.wire_id == cert.wire_id), None)
        if held is None:
            namesakes.append(held := _Held.of(cert, []))
        _join(held, cert, packs)
        self._received.append(held)

    def _cert(self, incoming: Incoming, namesakes: list[_Held]) -> MillCert:
        fields, warnings = dict(incoming.fields), list(incoming.warnings)
        wire = fields.pop("wire", None)
        fields.pop("organization", None)
        if incoming.manufacturer_name and not fields.get("manufacturer"):
            fields["manufacturer"] = self._catalogue.manufacturer(
                incoming.manufacturer_name, wire and wire.manufacturer
            )
        maker = fields.get("manufacturer")
        chosen = self._library.require(self._organization_id, fields.get("specification", ""))
        printed = self._library.find(self._organization_id, incoming.specification_name) or ""
        if wire is None:
            earlier = _of_maker(namesakes, maker and maker.pk)
            wire = earlier[0].cert.wire if len(earlier) == 1 else None
            wire = wire or self._described_wire(incoming, fields, printed or chosen)
        fields["specification"] = chosen or _printed_specification(incoming, printed, wire, warnings)
        if maker and wire.manufacturer_id not in (None, maker.pk):
            detail = f"The cert is from {quoted(maker.name)}, but its wire is another manufacturer's. Check the wire."
            warnings.append(Notice("manufacturer_differs", detail))
        fields |= {"organization_id": self._organization_id, "read_warnings": notice_dicts(warnings)}
        cert = MillCert(wire=wire, source=self._source, **fields)
        check(cert)
        return cert

    def _described_wire(self, incoming: Incoming, fields: dict[str, Any], specification: str) -> Wire:
        areas = [pack["area"] for pack in incoming.packs if pack.get("area")]
        listed = listed_area(specification, fields.get("grade"), fields.get("nominal_diameter"), areas)
        return self._catalogue.wire(incoming.product, fields, specification, listed)

    def store_all(self) -> Intake:
        distinct = list({id(held): held for held in self._received}.values())
        new = [held.cert for held in distinct if not held.cert.pk]
        old = [held for held in distinct if held.cert.pk]
        if self._source:
            self._keep_source(self._source, new, [held.cert.pk for held in old], len(distinct))
        for cert in (cert for cert in new if cert.shared or cert.shared_with):
            store(cert)
        insert_with_history([cert for cert in new if not cert.pk])
        packs = [pack for held in distinct for pack in held.added]
        insert(packs)
        grown = [held for held in old if held.added]
        for held in grown:
            note_in_history(
                held.cert, [change for pack in held.added for change in pack_changes(pack, {}, state(pack))]
            )
        updated = [held.cert for held in grown]
        bring_up_to_date(MillCert.objects.filter(pk__in=[cert.pk for cert in (*new, *updated)]), {"packs"})
        return Intake([held.cert for held in self._received], new, updated, packs, self._catalogue.made)

    @staticmethod
    def _keep_source(source: SourceFile, new: list[MillCert], old: list[int], count: int) -> None:
        if earlier := source.certs.exclude(pk__in=old).first():
            detail = f"This file is stored already, as cert {quoted(earlier.number)} (id {earlier.pk}) of wire "
            raise ConflictError("already_stored", f"{detail}{earlier.wire_id}. Correct that cert instead.", "file")
        for cert in new:
            cert.certs_in_source = count
        MillCert.objects.filter(pk__in=old, source=None).update(source=source, certs_in_source=count)


def _of_maker(namesakes: list[_Held], maker_id: int | None) -> list[_Held]:
    """Two mills may use one number."""
    exact = [held for held in namesakes if held.cert.maker_id == maker_id]
    return exact + [held for held in namesakes if (held.cert.maker_id is None) != (maker_id is None)]


def _printed_specification(incoming: Incoming, printed: str, wire: Wire, warnings: list[Notice]) -> str:
    """What a mill prints never displaces the limits that the buyer set for the wire."""
    words = quoted(incoming.specification_name)
    if incoming.specification_name and not printed:
        detail = f"The cert names {words}, whose limits are not built in. Define them as your own specification."
        warnings.append(Notice("unknown_specification", detail))
    elif printed and wire.specification and not built_in_key(wire.specification):
        if printed != wire.specification:
            detail = f"The cert names {words}. It is checked against its wire's {quoted(wire.specification)}."
            warnings.append(Notice("wire_specification_used", detail))
        return ""
    return "" if printed == wire.specification else printed


def _join(held: _Held, cert: MillCert, packs: list[Pack]) -> None:
    """Add the packs that are new. A repeat may leave values out, but may not change or add any."""
    problems = [
        _conflict(str(held), name, getattr(held.cert, name), getattr(cert, name), name)
        for name in _COMPARED
        if _contradicts(name, getattr(held.cert, name), getattr(cert, name))
    ]
    # Packs without names are told apart by their values, and failing that by their heat.
    unnamed, twins = list(held.unnamed), {}
    for index, pack in enumerate(packs):
        if not pack.pack and (twin := _twin(pack, unnamed)):
            twins[index] = twin
            unnamed = [other for other in unnamed if other is not twin]
    added = []
    for index, pack in enumerate(packs):
        of_heat = (other for other in unnamed if other.heat.lower() == pack.heat.lower())
        stored = twins.get(index) or (held.named.get(pack.pack.lower()) if pack.pack else next(of_heat, None))
        if stored is None:
            added.append(pack)
            continue
        for name, ours, theirs in _differences(stored, pack):
            problems.append(_conflict(f"{held}, pack {stored},", name, ours, theirs, f"packs.{index}.{name}"))
    if problems:
        raise ConflictError.of(problems)
    for pack in added:
        pack.cert = held.cert
    held.added += added
    held.named |= {pack.pack.lower(): pack for pack in added if pack.pack}
    held.unnamed += [pack for pack in added if not pack.pack]


def _contradicts(name: str, stored: Any, sent: Any) -> bool:
    """Grade 270 is also grade 1860: the two systems round nominal figures differently."""
    if not (stored and sent):
        return False
    return not math.isclose(stored, sent, rel_tol=TOLERANCES[name]) if name in TOLERANCES else stored != sent


def _twin(pack: Pack, others: list[Pack]) -> Pack | None:
    alike = (other for other in others if same(other.breaking_load, pack.breaking_load))
    return next((other for other in alike if not _differences(other, pack)), None)


def _differences(stored: Pack, sent: Pack) -> list[tuple[str, Any, Any]]:
    def flat(pack: Pack) -> dict[str, Any]:
        values = {name: value for name, value in pack.values().items() if name not in ("pack", "chemistry")}
        return values | {f"chemistry.{symbol}": percent for symbol, percent in pack.chemistry.items()}

    ours = flat(stored)
    return [(name, ours.get(name), value) for name, value in flat(sent).items() if not same(ours.get(name), value)]


def _conflict(subject: str, name: str, stored: Any, sent: Any, place: str) -> Problem:
    group, _, symbol = name.partition(".")
    measure = element_range(symbol) if group == "chemistry" else RANGES.get(name)
    # A cert's nominal sizes share the ranges of a pack's, but not their labels.
    label = measure.label if measure and name not in _COMPARED else name.replace("_", " ")

    def shown(value: Any) -> str:
        return measure.show(value) if measure else quoted(str(value))

    held = f"no {label}" if stored is None else f"{label} {shown(stored)}"
    detail = f"{subject} has {held}, but {shown(sent)} was sent. Edit the cert to correct it."
    return Problem("conflicting_values", detail, place)
