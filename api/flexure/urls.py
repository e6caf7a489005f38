from django.urls import path

from api.flexure import views

urlpatterns = [
    path("calc/flexure/", views.FlexureView.as_view()),
    path("calc/flexure-comparison/", views.FlexureComparisonView.as_view()),
]
