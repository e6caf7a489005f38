from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from api.admin.base import RecordAdmin
from materials.models.relaxation import RelaxationTest


@admin.register(RelaxationTest)
class RelaxationTestAdmin(RecordAdmin):
    list_display = ["__str__", "specimen", "temperature_c", "initial_stress_ratio", "duration_h", "excluded"]
    list_select_related = ["specimen"]
    list_filter = ["excluded"]
    search_fields = ["label", "specimen__label"]
    readonly_fields = ["specimen", "reading_count", "duration_h", "start", "initial_load", "initial_stress"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).defer("time_h", "loss_percent")

    def has_add_permission(self, request: HttpRequest) -> bool:
        """A test comes from an upload."""
        return False
