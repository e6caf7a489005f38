from django.contrib import admin

from api.admin.base import RecordAdmin
from fits.models.populations import Population


@admin.register(Population)
class PopulationAdmin(RecordAdmin):
    list_display = ["name", "organization", "shared"]
    search_fields = ["name"]
    # Only the API checks the filter language.
    readonly_fields = ["filters"]
