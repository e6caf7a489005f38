"""From what a cert says of its product and its maker to the organization's wire and manufacturer."""

import math
import re
from collections.abc import Mapping
from typing import Any

from materials.editing import store
from materials.models import Manufacturer, Wire
from materials.readers.cells import quoted
from materials.readers.certs.ranges import PRODUCT_RANGES
from tendonbase.notices import InputError

_KIND_WORDS = {
    Wire.Kind.STRAND: r"strand|litze|tor[oó]n|cord[oó]n|trefol|cordoalha|splot|钢绞线|より線|\by\d{4}s\d",
    Wire.Kind.BAR: r"\b(?:thread)?bars?\b|stab\b|\bbarr[ae]\b|\by\d{3,4}h\b",
    Wire.Kind.WIRE: r"\bwires?\b|draht|\bfilo?\b|alambre|\bfio\b|\bdrut|钢丝|鋼線|\by\d{4}c",
}
_KIND_OF_SPECIFICATION = {"astm-a416": Wire.Kind.STRAND, "astm-a881": Wire.Kind.WIRE}
_RELIEVED = Wire.RelaxationClass.STRESS_RELIEVED
_LEGAL_FORMS = {"inc", "llc", "ltd", "corp", "corporation", "co", "company", "gmbh", "ag", "sa", "se", "the"}


def product_differences(stated: Mapping[str, Any], wire: Wire, tolerances: Mapping[str, float]) -> list[str]:
    """Where a cert's own grade, size or relaxation class contradicts the wire's."""
    found = []
    for name, tolerance in tolerances.items():
        ours, theirs, expected = getattr(wire, name), stated.get(name), PRODUCT_RANGES[name]
        if ours and theirs and not math.isclose(ours, theirs, rel_tol=tolerance):
            shown = f"{expected.show(theirs)}, but its wire has {expected.show(ours)}"
            found.append(f"The cert gives the {name.replace('_', ' ')} as {shown}. Correct one of them.")
    if len({wire.relaxation_class, stated.get("relaxation_class") or ""} - {""}) > 1:
        found.append("The cert and its wire differ in relaxation class. Correct one of them.")
    return found


def _words(name: str) -> list[str]:
    words = re.findall(r"\w+", name.casefold().replace(".", ""))
    return [word for word in words if word not in _LEGAL_FORMS] or [name.casefold()]


class Catalogue:
    """One organization's manufacturers and wires, to which an import adds those that it lacks."""

    def __init__(self, organization_id: int, tolerances: Mapping[str, float]) -> None:
        self._organization_id, self._tolerances = organization_id, tolerances
        makers = Manufacturer.objects.filter(organization=organization_id).order_by("-pk")
        self._makers = {tuple(_words(maker.name)): maker for maker in makers}
        self._wires = list(Wire.objects.filter(organization=organization_id).select_related("manufacturer"))
        self.made: list[Wire | Manufacturer] = []

    def manufacturer(self, name: str, expected: Manufacturer | None) -> Manufacturer:
        """Case, punctuation and legal form aside. The expected maker is also known by a longer or shorter name."""
        words = tuple(_words(name[:200]))
        if expected and all(ours == theirs for ours, theirs in zip(_words(expected.name), words, strict=False)):
            return self._makers.get(words, expected)
        if words not in self._makers:
            self._makers[words] = Manufacturer(organization_id=self._organization_id, name=name[:200])
            store(self._makers[words])
            self.made.append(self._makers[words])
        return self._makers[words]

    def wire(self, product: str, stated: Mapping[str, Any], specification: str, listed_area: float | None) -> Wire:
        """The one wire that the description fits, or a new one. `stated` has the cert's fields.

        `listed_area` is the specification's nominal area, for a new wire whose cert states none.
        """
        maker, kind = stated.get("manufacturer"), _kind(product, specification)
        possible = [
            wire
            for wire in self._wires
            if not product_differences(stated, wire, self._tolerances)
            and (not maker or wire.manufacturer_id in (None, maker.pk))
            and (stated.get("synthetic") or not wire.synthetic)
        ]
        size = next((name for name in ("nominal_diameter", "nominal_area") if stated.get(name)), None)
        described = bool(size and stated.get("grade"))
        fitting = [wire for wire in possible if wire.label.casefold() == product[:200].casefold()]
        if not fitting and size and described:
            fitting = [wire for wire in possible if wire.grade and getattr(wire, size) and kind in (None, wire.kind)]
            fitting = [wire for wire in fitting if wire.synthetic == bool(stated.get("synthetic"))]
            # Steel is low-relaxation unless it says otherwise, and stress-relieved steel has lower limits.
            relieved = stated.get("relaxation_class") == _RELIEVED
            fitting = [wire for wire in fitting if (wire.relaxation_class == _RELIEVED) == relieved]
        fitting = [wire for wire in fitting if wire.manufacturer == maker] or fitting
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            listed = ", ".join(f"{wire.pk} ({quoted(wire.label)})" for wire in fitting[:10])
            raise InputError("ambiguous_wire", f"Several wires fit the cert: {listed}. Give `wire`.", "wire")
        if not kind or not (product or size):
            said = f"whether {quoted(product)} is wire, strand or bar" if product else "which product it is for"
            raise InputError("wire_unknown", f"The cert does not say {said}. Give `wire`.", "wire")
        wire = Wire(
            organization_id=self._organization_id,
            label=product[:200] or _label(kind, stated),
            kind=kind,
            manufacturer=maker,
            specification=specification,
            notes="Made from a mill cert.",
            **{name: stated[name] for name in (*PRODUCT_RANGES, "relaxation_class", "synthetic") if stated.get(name)},
        )
        if listed_area and not wire.nominal_area:
            wire.nominal_area = listed_area
            wire.notes += " The nominal area is the specification's for this size."
        store(wire)
        self._wires.append(wire)
        self.made.append(wire)
        return wire


def _kind(product: str, specification: str) -> str | None:
    """Strand comes first, as it is often called "seven-wire"."""
    named = [kind for kind, words in _KIND_WORDS.items() if re.search(words, product, re.IGNORECASE)]
    return _KIND_OF_SPECIFICATION.get(specification) or next(iter(named), None)


def _label(kind: str, stated: Mapping[str, Any]) -> str:
    sizes = [expected.show(stated[name]) for name, expected in PRODUCT_RANGES.items() if stated.get(name)]
    return ", ".join([kind.capitalize(), *sizes])
