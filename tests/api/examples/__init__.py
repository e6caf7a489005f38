"""One private record behind every route, for the tests that walk all routes.

Each module here has `build(api, made)`, which adds to `made` an id for each of its lists. They run in name order.
"""

import importlib
import pkgutil

from tests.accounts import work


def build_examples(api):
    made = {}
    for module in sorted(found.name for found in pkgutil.iter_modules(__path__)):
        importlib.import_module(f"{__name__}.{module}").build(api, made)
        work()
    return made
