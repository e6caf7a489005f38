"""Certs and packs as they are sent and read."""

import re
from collections.abc import Mapping
from typing import Any

from django.db import transaction
from drf_spectacular.drainage import set_override
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.base.access import is_owner
from api.base.fields import Id, Number, Numbers, Own, Units, optional_number, unit_system
from api.base.serializers import OWNED_FIELDS, NoticeSerializer, OwnedSerializer, Strict
from api.certificates import results
from api.curves.serializers import SourceFileSerializer
from fits.certificates.heats import HeatHistory
from fits.certificates.intake import Incoming
from fits.certificates.packs import edit_packs
from fits.certificates.specifications import Judgement, Library, judge
from fits.certificates.upkeep import EDITED
from materials.models import Wire
from materials.models.certificates import MillCert, Pack
from materials.readers.certs.files import MAX_CERT_ROWS
from materials.readers.certs.packs import SYSTEM_FROM
from materials.readers.certs.ranges import PACK_RANGES, RANGES
from materials.readers.certs.values import system_of
from materials.readers.units import parse_unit, split_quantity
from tendonbase.notices import InputError, notice_dicts
from tendonbase.units import SYSTEMS

MAX_CERTS = 5000
MAX_POINTS = 5000


def ranged(name: str, **kwargs: Any) -> Number:
    return optional_number(RANGES[name].dimension, (RANGES[name].low, RANGES[name].high), **kwargs)


class Name(serializers.CharField):
    """Optional text, which null clears."""

    def __init__(self, max_length: int = 100, **kwargs: Any) -> None:
        super().__init__(required=False, allow_blank=True, max_length=max_length, **kwargs)

    def run_validation(self, data: Any = serializers.empty) -> Any:
        return super().run_validation("" if data is None else data)


class PackValuesSerializer(Strict):
    """What a cert says of one pack, reel or coil."""

    pack = Name()
    heat = Name()
    unit_system = serializers.ChoiceField(
        list(SYSTEMS), required=False, help_text="The cert's, which picks the limits. By default that of the values."
    )
    chemistry = serializers.DictField(child=Number(), required=False, help_text="Percent by mass, by element.")
    strain = Numbers(required=False, max_length=MAX_POINTS, help_text="The mill's load-strain points, as ratios.")
    load = Numbers("force", required=False, max_length=MAX_POINTS)

    def get_fields(self) -> dict[str, serializers.Field]:
        fields = super().get_fields()
        names = {name: fields.pop(name) for name in ("id", "pack", "heat") if name in fields}
        return names | {name: ranged(name) for name in PACK_RANGES} | fields

    def validate_chemistry(self, chemistry: dict[str, float]) -> dict[str, float]:
        if not all(re.fullmatch("[A-Z][a-z]?|CEV", symbol) for symbol in chemistry):
            raise serializers.ValidationError("Name each element by its symbol, such as C or Mn.", "unknown_element")
        return chemistry

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(data) | {"written_in": self._written_in(data)}

    def _written_in(self, data: Mapping[str, Any]) -> str:
        """The unit of the load decides, as the limits are on load."""
        for name in SYSTEM_FROM:
            if data.get(name) is not None and (dimension := RANGES[name].dimension):
                _, text = split_quantity(str(data[name])) or ("", "")
                unit = parse_unit(text, dimension)
                return system_of(unit, dimension) if unit else unit_system(self.context).name
        return unit_system(self.context).name


def _judgement(cert: MillCert, context: dict[str, Any]) -> Judgement:
    """Once for each cert of an answer."""
    judged = context.setdefault("judged", {})
    if cert.pk not in judged:
        judged[cert.pk] = judge(cert, list(cert.packs.all()), context.setdefault("library", Library()))
    return judged[cert.pk]


class Derived(serializers.Field):
    """A read-only part that its parent's `derive_NAME` works out, written by one serializer that is built once."""

    def __init__(self, writer: Any) -> None:
        self.writer = writer()
        super().__init__(source="*", read_only=True)
        set_override(self, "field", writer)

    def bind(self, field_name: str, parent: Any) -> None:
        super().bind(field_name, parent)
        self.writer.bind(field_name, parent)

    def to_representation(self, value: Any) -> Any:
        return self.writer.to_representation(getattr(self.parent, f"derive_{self.field_name}")(value))


class PackSerializer(PackValuesSerializer):
    id = Id(required=False, help_text="In an edit, it finds the pack, so that its name can change.")
    specimen = serializers.IntegerField(source="specimen.pk", read_only=True, help_text="Its place in populations.")
    excluded = serializers.BooleanField(source="specimen.excluded", read_only=True)
    conformance = Derived(results.PackConformanceSerializer)
    power_formula = Derived(results.PowerFormulaSerializer)

    def derive_conformance(self, pack: Pack) -> dict[str, Any]:
        found = self._conformance(pack)
        return {**vars(found), "checks": [vars(check) for check in found.checks]}

    def _conformance(self, pack: Pack) -> Any:
        return _judgement(pack.cert, self.context).packs[pack.pk]  # type: ignore[arg-type]

    def derive_power_formula(self, pack: Pack) -> dict[str, Any]:
        return results.power_formula(pack)


class LonePackSerializer(PackSerializer):
    id = Id(read_only=True)
    mill_cert = serializers.IntegerField(source="cert_id", read_only=True)
    number = serializers.CharField(source="cert.number", read_only=True)
    wire = serializers.IntegerField(source="cert.wire_id", read_only=True)
    units = Units()

    def _conformance(self, pack: Pack) -> Any:
        context: Any = self.context
        return judge(pack.cert, [pack], context.setdefault("library", Library())).packs[pack.pk]

    def update(self, instance: Pack, validated_data: dict[str, Any]) -> Pack:
        edit_packs(instance.cert, [validated_data | {"id": instance.pk}], remove_others=False, place="")
        return instance


class CertListSerializer(serializers.ListSerializer):
    def to_representation(self, data: Any) -> list[Any]:
        certs, context = list(data), self.context
        context["history"] = HeatHistory(certs, context["request"].user)  # type: ignore[index]
        return super().to_representation(certs)


class CertSerializer(OwnedSerializer):
    wire = Own(queryset=Wire.objects.select_related("manufacturer"))
    wire_label = serializers.CharField(source="wire.label", read_only=True)
    manufacturer_name = serializers.CharField(source="maker.name", read_only=True, allow_null=True)
    specification = Name(help_text="Overrides the wire's.")
    grade = ranged("grade", help_text="As the cert states it; the wire's comes first.")
    nominal_diameter = ranged("nominal_diameter")
    nominal_area = ranged("nominal_area")
    packs = PackSerializer(many=True, allow_empty=False, max_length=MAX_CERT_ROWS)  # type: ignore[call-arg]
    conformance = Derived(results.CertConformanceSerializer)
    warnings = serializers.SerializerMethodField()
    file = SourceFileSerializer(source="source", read_only=True, allow_null=True)
    units = Units()

    class Meta:
        model = MillCert
        list_serializer_class = CertListSerializer
        fields = ["id", "number", "date", "wire", "wire_label", "manufacturer", "manufacturer_name", "specification"]
        fields += ["grade", "nominal_diameter", "nominal_area", "relaxation_class", "conformance", "warnings", "packs"]
        fields += ["file", "synthetic", "notes", "units", *OWNED_FIELDS]

    def derive_conformance(self, cert: MillCert) -> dict[str, Any]:
        found = _judgement(cert, self.context)  # type: ignore[arg-type]
        checks = [{**vars(check), "pack": pack.pack} for pack, check in found.governing]
        return {**vars(found), "checks": checks, "specification": cert.applied_specification}

    @extend_schema_field(NoticeSerializer(many=True))
    def get_warnings(self, cert: MillCert) -> list[dict[str, str]]:
        user = self.context["request"].user
        flags = notice_dicts((self.context.get("history") or HeatHistory([cert], user)).flags(cert))
        # A file's warnings can quote its other certs.
        sees_file = is_owner(user, cert) or cert.certs_in_source <= 1
        return flags + [warning for warning in cert.read_warnings if sees_file or warning["code"] == EDITED.code]

    def to_representation(self, instance: Any) -> dict[str, Any]:
        return super().to_representation(instance) | {"manufacturer": instance.maker_id}

    @transaction.atomic
    def update(self, instance: Any, validated_data: dict[str, Any]) -> Any:
        packs = validated_data.pop("packs", None)
        if validated_data.get("manufacturer") == instance.wire.manufacturer and not instance.manufacturer_id:
            # Sent back as it was read: the cert still follows its wire, even to another wire.
            validated_data.pop("manufacturer", None)
        super().update(instance, validated_data)
        if packs is not None:
            edit_packs(instance, packs, remove_others=not self.partial)
        return instance


def incoming_certs(view: Any, serializer_class: Any) -> list[Incoming]:
    """The request's body, which is one cert or a list of them."""
    data, many = view.request.data, isinstance(view.request.data, list)
    if many:
        lists = [cert["packs"] for cert in data if isinstance(cert, dict) and isinstance(cert.get("packs"), list)]
        if not 0 < len(data) <= MAX_CERTS or sum(map(len, lists)) > MAX_CERT_ROWS:
            detail = f"Send 1 to {MAX_CERTS:,} certs at once, with {MAX_CERT_ROWS:,} packs in all at most."
            raise InputError("too_large" if data else "empty", detail)
    serializer = serializer_class(data=data, many=many, context=view.get_serializer_context())
    serializer.is_valid(raise_exception=True)
    incoming = []
    for index, fields in enumerate(serializer.validated_data if many else [serializer.validated_data]):
        packs = [_new_pack(**pack) for pack in fields.pop("packs")]
        words = {name: fields.pop(name, "") for name in ("product", "manufacturer_name", "specification_name")}
        incoming.append(Incoming(fields, packs, f"{index}." if many else "", **words))
    return incoming


def _new_pack(*, written_in: str, **values: Any) -> dict[str, Any]:
    values.pop("id", None)
    return {"unit_system": written_in, **values}
