from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce
from django_filters import rest_framework as filters

from api.base.filters import Flag, Ids, RecordFilter, search_filter
from materials.models.certificates import CertDraft, MillCert, Pack


class CertFilter(RecordFilter):
    searched = ("number", "notes", "wire__label", "wire__manufacturer__name", "manufacturer__name")
    stamps = ("updated_at", "formulas__updated_at")
    search = search_filter()
    organization = Ids()
    wire = Ids()
    manufacturer = Ids(method="made_by")
    number = filters.CharFilter(lookup_expr="iexact")
    heat = filters.CharFilter(method="with_pack")
    pack = filters.CharFilter(method="with_pack")
    specification = filters.CharFilter(method="checked_against", help_text="The one applied.")
    verdict = filters.MultipleChoiceFilter(choices=MillCert.Verdict.choices, distinct=False)
    date_min = filters.DateFilter("date", "gte")
    date_max = filters.DateFilter("date", "lte")

    class Meta:
        model = MillCert
        fields = ["date", "synthetic", "shared"]

    def made_by(self, certs: QuerySet, name: str, ids: list[int]) -> QuerySet:
        ids = [pk for pk in ids if pk and pk < 2**63]
        return certs.alias(made_by=Coalesce("manufacturer", "wire__manufacturer")).filter(made_by__in=ids)

    def with_pack(self, certs: QuerySet, name: str, value: str) -> QuerySet:
        return certs.filter(pk__in=Pack.objects.filter(**{f"{name}__iexact": value}).values("cert"))

    def checked_against(self, certs: QuerySet, name: str, value: str) -> QuerySet:
        return certs.filter(Q(specification__iexact=value) | Q(specification="", wire__specification__iexact=value))

    def containing(self, records: QuerySet, name: str, value: str) -> QuerySet:
        packs = Pack.objects.filter(Q(pack__icontains=value) | Q(heat__icontains=value))
        own: Any = (Q(**{f"{path}__icontains": value}) for path in self.searched)
        return records.filter(reduce(or_, own, Q(pk__in=packs.values("cert"))))


class PackFilter(RecordFilter):
    searched = ("pack", "heat", "cert__number")
    stamps = ("cert__updated_at", "cert__formulas__updated_at", "specimen__updated_at")
    search = search_filter()
    mill_cert = Ids(field_name="cert")
    wire = Ids(field_name="cert__wire")
    pack = filters.CharFilter(lookup_expr="iexact")
    heat = filters.CharFilter(lookup_expr="iexact")

    class Meta:
        model = Pack
        fields: list[str] = []


class DraftFilter(RecordFilter):
    confirmed = Flag(field_name="confirmed_at", lookup_expr="isnull", exclude=True)

    class Meta:
        model = CertDraft
        fields = ["is_scan"]
