from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from api.admin.base import ReadOnlyAdmin, RecordAdmin
from materials.models import Curve, Manufacturer, SourceFile, Specimen, Wire


@admin.register(Manufacturer)
class ManufacturerAdmin(RecordAdmin):
    list_display = ["name", "organization", "shared"]
    search_fields = ["name"]
    ordering = ["name"]


@admin.register(Wire)
class WireAdmin(RecordAdmin):
    list_display = ["label", "kind", "manufacturer", "specification", "organization", "synthetic", "shared"]
    list_select_related = ["manufacturer", "organization"]
    list_filter = ["kind", "relaxation_class", "synthetic"]
    search_fields = ["label"]
    ordering = ["label"]
    autocomplete_fields = ["manufacturer"]


@admin.register(Specimen)
class SpecimenAdmin(RecordAdmin):
    list_display = ["label", "wire", "heat", "tested_by", "test_date", "organization", "excluded", "synthetic"]
    list_filter = ["tested_by", "excluded", "synthetic"]
    search_fields = ["label", "heat"]
    autocomplete_fields = ["wire"]
    raw_id_fields = ["curve", "mill_cert"]
    readonly_fields = ["area_source", "pack"]


@admin.register(Curve)
class CurveAdmin(RecordAdmin):
    list_display = ["__str__", "specimen", "strain_source", "point_count", "created_at"]
    list_select_related = ["specimen"]
    list_filter = ["strain_source", "reduction__status"]
    readonly_fields = ["specimen", "source", "load_kind", "deformation_kind", "point_count", "read_options"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).defer("points")

    def has_add_permission(self, request: HttpRequest) -> bool:
        """A curve comes from an upload."""
        return False


@admin.register(SourceFile)
class SourceFileAdmin(ReadOnlyAdmin):
    list_display = ["name", "size", "organization", "created_at"]
    search_fields = ["name", "sha256"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).defer("content")
