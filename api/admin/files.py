from django.contrib import admin

from api.admin.base import ReadOnlyAdmin, RecordAdmin
from fits.models.imports import CurveImport
from materials.models.mappings import Mapping


@admin.register(Mapping)
class MappingAdmin(RecordAdmin):
    list_display = ["name", "organization"]
    readonly_fields = ["options"]


@admin.register(CurveImport)
class CurveImportAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "organization", "file_count", "status"]
    list_filter = ["status"]
