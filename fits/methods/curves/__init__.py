"""Stress-strain curve models behind one interface. To add one, write its class and list it in MODELS."""

from collections.abc import Mapping
from typing import Any

from fits.methods.curves.base import Curve, range_notices
from fits.methods.curves.interface import StressStrainCurve
from fits.methods.curves.pci import PciCurve
from fits.methods.curves.power import PowerCurve
from fits.methods.curves.power_relatives import GiuffrePinto, GoldbergRichard, MenegottoPinto
from fits.methods.curves.straight import Bilinear, ElasticPlastic, Linear, Tabulated
from fits.methods.curves.transitions import Naaman, RambergOsgood, WarwarukSozenSiess
from tendonbase.notices import InputError

__all__ = [
    "MODELS",
    "Curve",
    "StressStrainCurve",
    "build_curve",
    "model_class",
    "model_title",
    "range_notices",
    "stress_constants",
]

MODELS: dict[str, type[Curve]] = {
    cls.model: cls
    for cls in (
        PowerCurve,
        PciCurve,
        RambergOsgood,
        WarwarukSozenSiess,
        GoldbergRichard,
        GiuffrePinto,
        MenegottoPinto,
        Naaman,
        Bilinear,
        Linear,
        ElasticPlastic,
        Tabulated,
    )
}


def model_class(model: str) -> type[Curve]:
    if not isinstance(model, str) or model not in MODELS:
        raise InputError("unknown_model", f'"{model}" is not a curve model. Use one of: {", ".join(MODELS)}.', "model")
    return MODELS[model]


def model_title(model: str) -> str:
    """For people. The models that are not listed here are named after their authors."""
    titles = {"power": "Power formula", "pci": "PCI form", "elastic_plastic": "Elastic-plastic"}
    return titles.get(model) or model.replace("_", "-").title().replace("Giuffre", "Giuffrè")


def build_curve(model: str, constants: Mapping[str, Any]) -> Curve:
    """A checked curve. Raises InputError, with the field "constants.NAME", for each constant that will not do."""
    return model_class(model).from_constants(constants)


def stress_constants(model: str) -> frozenset[str]:
    """The constants of a model that carry a stress unit. All the others are pure numbers."""
    return frozenset(name for name, constant in model_class(model).CONSTANTS.items() if constant.is_stress)
