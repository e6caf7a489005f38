"""The Django admin, for the site admin. It shows stored (SI) values and writes through the same services as the API."""

import importlib
import pkgutil

from django.contrib import admin
from django.contrib.auth.models import Group

for module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{module.name}")

admin.site.site_header = admin.site.site_title = "Tendonbase administration"
admin.site.unregister(Group)
