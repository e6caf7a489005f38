from django.urls import path, re_path
from django.views.generic import RedirectView

from dashboard import views

# Each is a module in static/dashboard/pages, which reads the rest of the path itself.
SECTIONS = ("upload", "wires", "certs", "specimens", "populations", "relaxation", "calculators", "members", "account")

urlpatterns = [
    path("", views.shell),
    re_path(rf"^(?:{'|'.join(SECTIONS)})(?:/.*)?$", views.shell),
    path("vendor/plotly.min.js", views.plotly_script),
    path("favicon.ico", RedirectView.as_view(url="/static/dashboard/favicon.svg")),
]
