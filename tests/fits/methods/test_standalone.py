import subprocess
import sys

from tests.service import REPOSITORY, environment_without_settings

SCRIPT = """
import importlib, pkgutil, sys
import fits.methods
for module in pkgutil.walk_packages(fits.methods.__path__, "fits.methods."):
    importlib.import_module(module.name)
curve = fits.methods.published.published_curve("devalapura-1992/270-strand-0.90").curve
print(round(float(curve.stress(0.017)) / 6.894757, 1), "django" in sys.modules)
"""


def test_the_methods_import_and_run_without_django():
    command = [sys.executable, "-c", SCRIPT]
    output = subprocess.check_output(command, cwd=REPOSITORY, env=environment_without_settings(), text=True)
    assert output.split() == ["260.5", "False"]
