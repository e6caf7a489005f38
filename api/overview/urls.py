from django.urls import path

from api.overview.activity import OverviewView
from api.overview.strengths import HeatStrengthsView

urlpatterns = [path("overview/", OverviewView.as_view()), path("overview/strengths/", HeatStrengthsView.as_view())]
