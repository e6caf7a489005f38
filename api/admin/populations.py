from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from api.admin.base import RecordAdmin
from fits.models.populations import Population
from fits.populations.saving import delete_population


@admin.register(Population)
class PopulationAdmin(RecordAdmin):
    list_display = ["name", "organization", "shared"]
    search_fields = ["name"]
    # Only the API checks the filter language.
    readonly_fields = ["filters"]

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        delete_population(obj)
