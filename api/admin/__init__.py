"""The Django admin, for the site admin. It shows stored (SI) values and writes through the same services as the API."""

from django.contrib import admin
from django.contrib.auth.models import Group

from api.admin import accounts, records, results  # noqa: F401

admin.site.site_header = admin.site.site_title = "Tendonbase administration"
admin.site.unregister(Group)
