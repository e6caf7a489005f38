from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from api.admin.base import ReadOnlyAdmin, RecordAdmin
from fits.models.certificates import CertFormulas
from materials.models.certificates import CertDraft, MillCert, Pack, Specification


@admin.register(MillCert)
class MillCertAdmin(RecordAdmin):
    list_display = ["number", "date", "wire", "verdict", "organization", "synthetic", "shared"]
    list_filter = ["verdict", "synthetic"]
    search_fields = ["number", "packs__heat"]
    ordering = ["-pk"]
    autocomplete_fields = ["wire", "manufacturer"]
    readonly_fields = ["verdict", "source"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        """A cert comes with its packs, through the API."""
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Pack)
class PackAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "heat", "cert", "area", "modulus", "breaking_load", "load_at_1_percent"]
    search_fields = ["pack", "heat", "cert__number"]
    readonly_fields = ["cert"]


@admin.register(Specification)
class SpecificationAdmin(RecordAdmin):
    list_display = ["name", "organization", "shared"]
    search_fields = ["name"]


@admin.register(CertDraft)
class CertDraftAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "organization", "is_scan", "confirmed_at"]


@admin.register(CertFormulas)
class CertFormulasAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "status", "finished_at"]
    list_filter = ["status"]
