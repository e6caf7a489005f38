from django.contrib import admin

from api.admin.base import ReadOnlyAdmin
from fits.models import Analysis, Fit, Reduction


@admin.register(Reduction)
class ReductionAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "status", "attempts", "trustworthy", "finished_at"]
    list_filter = ["status"]


@admin.register(Fit)
class FitAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "curve_id", "status", "max_error_percent"]
    list_filter = ["status", "automatic"]


@admin.register(Analysis)
class AnalysisAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "kind", "organization", "status", "stale"]
    list_filter = ["status", "kind", "stale"]
