from django.urls import path

from api.calculators import constants, exports, readings

urlpatterns = [
    path("calc/stress/", readings.StressView.as_view()),
    path("calc/strain/", readings.StrainView.as_view()),
    path("calc/power-constants/", constants.PowerConstantsView.as_view()),
    path("calc/chen/", constants.ChenView.as_view()),
    path("calc/export/", exports.ExportView.as_view()),
]
