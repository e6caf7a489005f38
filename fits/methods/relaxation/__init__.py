"""Relaxation of prestressing steel, after A. Erdélyi, Periodica Polytechnica Civil Engineering 17 (1973).

Times are in hours and losses in percent of the initial stress. `dataclasses.asdict` turns any result into JSON values.
"""

from fits.methods.relaxation.code_curves import EUROCODE_CLASSES, MAGURA_VARIANTS, CodeCurve, eurocode, magura
from fits.methods.relaxation.comparison import Comparison, backtest, compare
from fits.methods.relaxation.curing import SteamCuring, steam_curing
from fits.methods.relaxation.extrapolation import Extrapolation, Extrapolations, extrapolate, extrapolate_each
from fits.methods.relaxation.functions import FUNCTIONS
from fits.methods.relaxation.limit import LOW_RELAXATION_LIMIT, Limit, LimitCheck, check_limit, loss_at_1000_h
from fits.methods.relaxation.losses import DEFAULT_TIMES_H, REASONS, Losses
from fits.methods.relaxation.master_curve import LarsonMiller, larson_miller
from fits.methods.relaxation.published import erdelyi_series
from fits.methods.relaxation.series import DEFAULT_FROM_H, Series
from fits.methods.relaxation.thermal import ThermalInterpolation, interpolate_temperature

VERSION = "1"

__all__ = [
    "DEFAULT_FROM_H",
    "DEFAULT_TIMES_H",
    "EUROCODE_CLASSES",
    "FUNCTIONS",
    "LOW_RELAXATION_LIMIT",
    "MAGURA_VARIANTS",
    "REASONS",
    "VERSION",
    "CodeCurve",
    "Comparison",
    "Extrapolation",
    "Extrapolations",
    "LarsonMiller",
    "Limit",
    "LimitCheck",
    "Losses",
    "Series",
    "SteamCuring",
    "ThermalInterpolation",
    "backtest",
    "check_limit",
    "compare",
    "erdelyi_series",
    "eurocode",
    "extrapolate",
    "extrapolate_each",
    "interpolate_temperature",
    "larson_miller",
    "loss_at_1000_h",
    "magura",
    "steam_curing",
]
