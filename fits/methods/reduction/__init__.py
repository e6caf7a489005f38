"""From a tensile test as the machine recorded it to a clean curve and its properties (docs/methods/reduction.md)."""

from fits.methods.reduction.pipeline import reduce_test
from fits.methods.reduction.results import ModulusWindow, Properties, Reduction, ReductionSettings
from fits.methods.reduction.thinning import thin

VERSION: str = "1"

__all__ = ["VERSION", "ModulusWindow", "Properties", "Reduction", "ReductionSettings", "reduce_test", "thin"]
