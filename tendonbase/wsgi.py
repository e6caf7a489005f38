import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tendonbase.settings")
application = get_wsgi_application()
# Import every view before the server forks, so that no request pays for it.
get_resolver().check()
# Nor for the collector's walks through all that was imported.
gc.freeze()
