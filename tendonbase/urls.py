from django.contrib import admin
from django.urls import include, path

from api.accounts.passwords import admin_login

admin.autodiscover()

urlpatterns = [
    path("api/v1/", include("api.urls")),
    path("admin/login/", admin_login),
    path("admin/", admin.site.urls),
    path("", include("dashboard.urls")),
]

handler400 = "api.base.errors.bad_request"
handler404 = "api.base.errors.not_found"
