"""EN 10168 certificates in the JSON form of the Material Identity schemas, as blocks of labelled values."""

import json
import math
import re
from typing import Any

from materials.readers.cells import Cell, printable, quoted
from materials.readers.certs.header import Column, Vocabulary
from materials.readers.certs.layout import Block, Findings, Written
from materials.readers.certs.ranges import element_range, implausible
from materials.readers.certs.records import Place
from materials.readers.certs.synonyms import Meaning
from materials.readers.encodings import narrow_text
from materials.readers.limits import check_limit
from materials.readers.numbers import NumberError, parse_number
from materials.readers.units import parse_unit
from tendonbase.notices import InputError

MAX_JSON_BYTES = 20 * 1024 * 1024
_YIELDS = {
    "proof_stress_0_1": r"[rf]\s*p\s*0[.,]?1|0[.,]1\s*%",
    "proof_stress_0_2": r"[rf]\s*p\s*0[.,]?2|0[.,]2\s*%",
    "yield_strength": r"[rf]\s*t\s*1(?![.,]?[1-9])|(?<![\d.,])1(?:[.,]0)?\s*%(?!\s*(?:proof|offset))",
    None: r"\bre[hl]?\b",
}


def is_json(content: bytes) -> bool:
    """Whether the content starts like a JSON object or a list of them, in any encoding."""
    start = content[:400].replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return bool(re.match(rb'\s*(?:\[\s*)?\{\s*["}]|\s*\[\s*\]', start))


def en10168_blocks(content: bytes, encoding: str | None, vocabulary: Vocabulary, findings: Findings) -> list[Block]:
    """One certificate, or a list of them. Each inspection is a pack."""
    check_limit(len(content), MAX_JSON_BYTES, "bytes of JSON")
    data, encoding, doubts = narrow_text(content, encoding)
    findings.notices += doubts
    try:
        document = json.loads(data.decode(encoding, "replace").rstrip("\x00\x1a"), parse_float=str, parse_int=str)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}, column {error.colno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError("invalid_json", f"The file is not valid JSON{where}. Ask for it again.", "file") from None
    blocks = []
    for each in _listed(document):
        certificate = _at(each, "Certificate") or each
        if not _cell(_at(certificate, "CommercialTransaction", "A03")):
            detail = "The JSON is not an EN 10168 certificate: it has no Certificate.CommercialTransaction.A03."
            raise InputError("not_en10168", detail, "file")
        blocks += _Certificate(certificate, vocabulary, findings).blocks()
    return blocks


def _at(node: Any, *keys: str) -> Any:
    for key in keys:
        node = node.get(key) if isinstance(node, dict) else None
    return node


def _listed(node: Any) -> list[Any]:
    return node if isinstance(node, list) else [] if node is None else [node]


def _items(node: Any) -> list[tuple[str, Any]]:
    return [(printable(key), value) for key, value in node.items()] if isinstance(node, dict) else []


def _cell(node: Any) -> str:
    """Numbers arrive as the text that was written, so that a heat of 12E3 stays itself."""
    return printable(node).strip() if isinstance(node, str) else ""


def _number(node: Any) -> Cell:
    text = _cell(node)
    try:
        return number if math.isfinite(number := float(text)) else text
    except ValueError:
        return text


class _Certificate:
    def __init__(self, certificate: Any, vocabulary: Vocabulary, findings: Findings) -> None:
        self._certificate, self._vocabulary, self._findings = certificate, vocabulary, findings
        self._product = _at(certificate, "ProductDescription")

    def blocks(self) -> list[Block]:
        details = [written for written in self._details() if written.cell != ""]
        blocks = [Block(False, [written.column for written in details], [details])]
        inspections = _listed(_at(self._certificate, "Inspection"))
        check_limit(len(inspections), 10_000, "inspections")
        identifiers = set(map(_cell, _listed(_at(self._product, "B07"))))
        for number, inspection in enumerate(inspections, 1):
            place = Place(f"Inspection {number}", number)
            record = self._inspection(inspection, place)
            if len(inspections) == len(identifiers) == 1:
                record.append(_written("B07", "pack", min(identifiers), place))
            record = [written for written in record if written.cell != ""]
            known = [written for written in record if written.column.meaning]
            blocks.append(Block(True, [written.column for written in record], [known] if known else []))
        return blocks

    def _details(self) -> list[Written]:
        place, trade = Place("The certificate"), _at(self._certificate, "CommercialTransaction")
        norms = [norm for key in ("ProductNorm", "MaterialNorm") for norm in _listed(_at(self._product, "B02", key))]
        steels = _listed(_at(self._product, "B02", "SteelDesignation") or _cell(_at(self._product, "B02")))
        shape = _at(self._product, "B09")
        details = [
            _written("A03", "number", _cell(_at(trade, "A03")), place),
            _written("Z02", "date", _cell(_at(self._certificate, "Validation", "Z02")), place),
            _written(
                "A01", "manufacturer", _cell(_at(trade, "A01", "Name") or _at(trade, "A01", "CompanyName")), place
            ),
            _written("B01", "wire", _cell(_at(self._product, "B01"))[:200], place),
            _written("B02", "specification", ", ".join(map(_cell, norms))[:200], place),
            _written("B02", "grade", ", ".join(map(_cell, steels)), place),
        ]
        unit = _cell(_at(shape, "Unit")) or "mm"
        return [*details, _written("B09", "nominal_diameter", _number(_at(shape, "Diameter")), place, unit)]

    def _inspection(self, inspection: Any, place: Place) -> list[Written]:
        record = [_written("C00", "heat", _cell(_at(inspection, "C00")), place)]
        tensile = _at(inspection, "TensileTest")
        for code, default in (("C11", None), ("C12", "tensile_strength"), ("C13", "elongation_percent")):
            node = _at(tensile, code)
            name = _cell(_at(node, "Property"))
            heading, value = f"{code} {name}".strip(), _number(_at(node, "Value"))
            field = default or self._yield_field(name, value, place)
            unit = _cell(_at(node, "Unit"))
            record.append(Written(Column(heading, Meaning(field, unit) if field else None), value, place))
        for parent in (inspection, tensile):
            for _, node in _items(_at(parent, "SupplementaryInformation")):
                key, unit = _cell(_at(node, "Key")), _cell(_at(node, "Unit"))
                column = self._vocabulary.column(f"{key} ({unit})" if unit else key)
                if column.meaning and column.meaning.field in ("date", "number", "load", "strain"):
                    column = Column(column.heading, None)
                value = _at(node, "Value")
                is_measured = column.meaning and column.meaning.is_measured
                record.append(Written(column, _number(value) if is_measured else _cell(value), place))
        elements = (self._element(code, node, place) for code, node in _items(_at(inspection, "ChemicalComposition")))
        return [*record, *filter(None, elements)]

    def _yield_field(self, name: str, value: Cell, place: Place) -> str | None:
        """C11 is "yield or proof strength"; only its own wording can say which."""
        named = [field for field, pattern in _YIELDS.items() if re.search(pattern, name, re.IGNORECASE)]
        if len(named) == 1 and named[0]:
            return named[0]
        if value != "":
            detail = f"{place.label}: C11 {quoted(name)}, {quoted(value)}, was left out."
            self._findings.warn("value_left_out", f"{detail} It is not plainly Rp0.1, Rp0.2 or the stress at 1 %.")
        return None

    def _element(self, code: str, node: Any, place: Place) -> Written | None:
        """A signed certificate cannot be edited, so an impossible content is left out and does not stop the import."""
        symbol, actual = _cell(_at(node, "Symbol")), _at(node, "Actual")
        symbol = symbol if symbol == "CEV" else symbol.capitalize()
        text = _cell(_at(actual, "Value") or actual)
        if not text or not re.fullmatch(r"[A-Z][a-z]?|CEV", symbol):
            return None
        unit = parse_unit(_cell(_at(node, "Unit")) or "%", "ratio")
        try:
            number = parse_number(text.replace(",", "."), ".")
        except NumberError:
            number = None
        if number is None or not unit or _cell(_at(actual, "Operator")) not in ("", "="):
            fault: str | None = f"The {symbol} content is not an exact percentage."
        else:
            number = round(number * unit.factor * 100, 10)
            fault = implausible(element_range(symbol), number)
        if fault or number is None:
            self._findings.warn("value_left_out", f"{place.label}, {code} was left out. {fault}")
            return None
        return _written(f"{code} {symbol}", f"chemistry.{symbol}", number, place, "%")


def _written(heading: str, field: str, cell: Cell, place: Place, unit: str = "") -> Written:
    return Written(Column(heading, Meaning(field, unit)), cell, place)
