"""Specifications by name, and the limits that apply to a cert."""

import math
import re
from dataclasses import asdict, dataclass, replace
from functools import cache, partial

from fits.methods.conformance import (
    SPECIFICATIONS,
    Check,
    Conformance,
    LimitSet,
    Verdict,
    built_in_limits,
    cert_verdict,
    check_pack,
    limits_from_json,
)
from fits.methods.conformance.astm import AREA_TOLERANCE, DIAMETER_TOLERANCE, GRADE_TOLERANCE
from materials.editing import changed_fields
from materials.models import Wire
from materials.models.certificates import MillCert, Pack, Specification
from materials.products import product_differences
from tendonbase.notices import InputError
from tendonbase.units import in_both_systems

# Neighbouring sizes differ in area by 20 % and more; the packs of one size by a few percent.
OTHER_SIZE = 0.15
STRAND_FILL = 0.78
TOLERANCES = {"grade": GRADE_TOLERANCE, "nominal_diameter": DIAMETER_TOLERANCE, "nominal_area": AREA_TOLERANCE}
_BUILT_IN_FOR: dict[str, str] = {
    Wire.Kind.STRAND: "ASTM A416, with its grade (such as 270 ksi or 1860 MPa), or to ",
    Wire.Kind.WIRE: "ASTM A881 for tie wire, or to ",
}


def built_in_key(name: str) -> str | None:
    """ "astm-a416" for that or "ASTM A416"."""
    key = re.sub(r"[\s_-]+", "-", name.strip().lower())
    return key if key in SPECIFICATIONS else None


class Library:
    """The organizations' own specifications, fetched once for each organization that is asked about."""

    def __init__(self) -> None:
        self._own: dict[int, dict[str, Specification]] = {}

    def own(self, organization_id: int) -> dict[str, Specification]:
        if organization_id not in self._own:
            stored = Specification.objects.filter(organization=organization_id)
            self._own[organization_id] = {each.name.lower(): each for each in stored}
        return self._own[organization_id]

    def find(self, organization_id: int, name: str) -> str | None:
        """The name as it is stored, or None if there is no such specification."""
        if key := built_in_key(name):
            return key
        own = self.own(organization_id).get(name.lower())
        return own.name if own else None

    def require(self, organization_id: int, name: str) -> str:
        if not name or (name := self.find(organization_id, name) or ""):
            return name
        known = ", ".join([*SPECIFICATIONS, *(each.name for each in self.own(organization_id).values())][:20])
        detail = f"There is no such specification. Give one of {known}, or define it as your own specification first."
        raise InputError("unknown_specification", detail, "specification")

    def limits(self, cert: MillCert, system: str, diameter: float | None, area: float | None) -> LimitSet:
        """For a pack that is written in this system, and has this diameter and area of its own."""
        name = cert.applied_specification
        if not name:
            return LimitSet((), _no_specification(cert.wire))
        if name not in SPECIFICATIONS and (own := self.own(cert.organization_id).get(name.lower())):
            return limits_from_json(own.limits, own.name)
        return built_in_limits(
            name,
            system=system,
            grade=cert.product("grade"),
            nominal_diameter=cert.product("nominal_diameter"),
            nominal_area=cert.product("nominal_area"),
            low_relaxation=cert.product("relaxation_class") != Wire.RelaxationClass.STRESS_RELIEVED,
            pack_diameter=diameter,
            pack_area=area,
        )


def _no_specification(wire: Wire) -> str:
    built_in = _BUILT_IN_FOR.get(wire.kind, "")
    return (
        "Neither the wire nor the cert names a specification, so nothing was checked. "
        f"Set the wire's specification to {built_in}one that you define yourself."
    )


def check_name(record: Wire | MillCert) -> None:
    if "specification" in changed_fields(record):
        record.specification = Library().require(record.organization_id, record.specification)


def check_specification(specification: Specification) -> None:
    if built_in_key(specification.name):
        raise InputError("built_in", "That is a built-in specification's name. Choose another.", "name")
    specification.limits = [asdict(limit) for limit in limits_from_json(specification.limits, "").limits]


@dataclass(frozen=True)
class Judgement:
    """`governing` has, for each limit, the pack that comes off worst."""

    verdict: Verdict
    packs: dict[int, Conformance]
    governing: list[tuple[Pack, Check]]
    reasons: list[str]


def judge(cert: MillCert, packs: list[Pack], library: Library) -> Judgement:
    limits = cache(partial(library.limits, cert))
    differences = product_differences(vars(cert), cert.wire, TOLERANCES)
    results: dict[int, Conformance] = {}
    worst: dict[tuple[str, str, float], tuple[Pack, Check]] = {}
    for pack in packs:
        applied = limits(pack.unit_system, pack.diameter, pack.area)
        # The limits of one product cannot pass another.
        if doubts := [*differences, *_other_size(cert, pack)]:
            applied = replace(applied, gap=" ".join([*doubts, applied.gap or ""]).strip())
        results[pack.pk] = check_pack(pack.values(), applied)
        for check in results[pack.pk].checks:
            key = (check.property, check.bound, check.limit)
            if key not in worst or _rank(check) < _rank(worst[key][1]):
                worst[key] = (pack, check)
    reasons = list(dict.fromkeys(reason for result in results.values() for reason in result.reasons))
    verdict = cert_verdict(result.verdict for result in results.values())
    return Judgement(verdict, results, list(worst.values()), reasons[:20])


def _rank(check: Check) -> tuple[int, float]:
    return ("fail", "incomplete", "pass").index(check.verdict), check.margin or 0.0


def _other_size(cert: MillCert, pack: Pack) -> list[str]:
    nominal, diameter = cert.product("nominal_area"), cert.product("nominal_diameter")
    if not nominal and diameter and cert.applied_specification in SPECIFICATIONS:
        nominal = math.pi * diameter**2 / 4 * (STRAND_FILL if cert.applied_specification == "astm-a416" else 1)
    if not (nominal and pack.area) or abs(pack.area / nominal - 1) <= OTHER_SIZE:
        return []
    area, expected = in_both_systems(pack.area, "area"), in_both_systems(nominal, "area")
    return [f"An area of {area} is far from this product's {expected}. Is the cert filed under the right wire?"]
