from pathlib import Path

from django.urls import include, path
from drf_spectacular.views import SpectacularSwaggerSplitView

from api.status import HealthView, SchemaView

# Each package here that has a urls.py is an area of the API.
AREAS = sorted(routes.parent.name for routes in Path(__file__).parent.glob("*/urls.py"))

urlpatterns = [
    path("health/", HealthView.as_view()),
    path("schema/", SchemaView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="schema")),
    *(path("", include(f"api.{area}.urls")) for area in AREAS),
]
