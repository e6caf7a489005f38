"""A cert's heats beside the organization's own tests, and beside the manufacturer's other heats."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import Avg, Q
from django.db.models.functions import Coalesce, Upper

from fits.methods.certificates import Difference, HeatStanding, compare_with_tests, heat_standings
from fits.methods.conformance.checks import LOAD_OF_STRESS
from fits.populations.criteria import with_properties
from materials.models import Specimen, User
from materials.models.certificates import MillCert, Pack
from materials.readers.cells import quoted
from materials.readers.certs import PACK_RANGES
from tendonbase.notices import Notice

WATCHED = ("area", "modulus", *LOAD_OF_STRESS.values(), *LOAD_OF_STRESS, "elongation_percent")


def packs_by_heat(cert: MillCert) -> dict[str, list[Pack]]:
    """Heats are told apart without regard to letter case."""
    heats: dict[str, list[Pack]] = {}
    for pack in cert.packs.all():
        heats.setdefault(pack.heat.upper(), []).append(pack)
    return heats


@dataclass(frozen=True)
class HeatComparison:
    heat: str
    specimens: list[int]
    differences: tuple[Difference, ...]
    reason: str | None


def compare_heats(cert: MillCert, user: User) -> list[HeatComparison]:
    """Against the tests that the user may see, of the cert's wire and heat, and not made by the mill."""
    heats = packs_by_heat(cert)
    tests = Specimen.objects.visible_to(user).filter(wire=cert.wire_id, excluded=False, synthetic=cert.synthetic)
    tests = tests.exclude(tested_by=Specimen.TestedBy.MILL).exclude(curve__reduction__trustworthy=False)
    tests = tests.annotate(key=Upper("heat")).filter(Q(key__in=heats.keys() - {""}) | Q(mill_cert=cert))
    tested: dict[str, dict[int, dict[str, Any]]] = {}
    for test in with_properties(tests).order_by("pk"):
        if values := _test_values(test):
            tested.setdefault(test.key, {})[test.pk] = values
    comparisons = []
    for key, packs in heats.items():
        own = tested.get(key, {})
        differences = compare_with_tests([pack.values() for pack in packs], list(own.values()))
        reason = (
            "The tests and the cert have no property in common."
            if own
            else "There is no usable test of this heat. Give a specimen of this wire the heat, and a curve or values."
        )
        comparisons.append(HeatComparison(packs[0].heat, list(own), differences, None if differences else reason))
    return comparisons


def _test_values(test: Any) -> dict[str, Any]:
    """An area taken from the cert or the wire gives true loads, but is no measurement to compare."""
    values = {"modulus": test.modulus, "yield_strength": test.stress_at_1_percent or test.yield_strength}
    values["tensile_strength"] = test.tensile_strength
    for stress, load in LOAD_OF_STRESS.items():
        values[load] = values[stress] and test.area and values[stress] * test.area / 1000
    values["area"] = test.area if test.area_basis == Specimen.AreaBasis.MEASURED else None
    return {name: value for name, value in values.items() if value}


class HeatHistory:
    """Each heat of these certs' wires against the same maker's others, from the certs that the user may see."""

    def __init__(self, certs: Iterable[MillCert], user: User) -> None:
        packs = Pack.objects.visible_to(user).filter(cert__wire__in={cert.wire_id for cert in certs})
        packs = packs.filter(specimen__excluded=False).exclude(heat="").order_by()
        maker = Coalesce("cert__manufacturer", "cert__wire__manufacturer")
        rows = packs.values_list("cert__wire", maker, "cert__synthetic", Upper("heat"))
        self._means: dict[tuple[Any, ...], dict[str, dict[str, float]]] = {}
        for wire, maker_id, synthetic, heat, *means in rows.annotate(*(Avg(name) for name in WATCHED)):
            product = self._means.setdefault((wire, maker_id, synthetic), {})
            for name, mean in zip(WATCHED, means, strict=True):
                if mean is not None:
                    product.setdefault(name, {})[heat] = mean
        self._standings: dict[tuple[Any, ...], dict[str, dict[str, HeatStanding]]] = {}

    def of(self, cert: MillCert, heat: str) -> dict[str, HeatStanding]:
        """By property."""
        key = (cert.wire_id, cert.maker_id, cert.synthetic)
        if key not in self._standings:
            self._standings[key] = {
                name: dict(zip(means, heat_standings(list(means.values())), strict=True))
                for name, means in self._means.get(key, {}).items()
            }
        found = {name: self._standings[key].get(name, {}).get(heat.upper()) for name in WATCHED}
        return {name: standing for name, standing in found.items() if standing}

    def flags(self, cert: MillCert) -> list[Notice]:
        notices = []
        for first, *_ in packs_by_heat(cert).values():
            for name, standing in self.of(cert, first.heat).items():
                if standing.outside:
                    measure = PACK_RANGES[name]
                    detail = (
                        f"Heat {quoted(first.heat)}: its mean {measure.label} over all its certs, "
                        f"{measure.show(standing.heat_mean)}, is "
                        f"{standing.status} the range expected from the maker's {standing.history_heats} other heats."
                    )
                    notices.append(Notice("heat_outside_history", detail))
        return notices
