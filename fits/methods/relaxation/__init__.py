"""Relaxation of prestressing steel, after A. Erdélyi, Periodica Polytechnica Civil Engineering 17 (1973).

Times are in hours and losses in percent of the initial stress. `dataclasses.asdict` turns any result into JSON values.
"""

from fits.methods.relaxation.code_curves import EUROCODE_CLASSES, MAGURA_VARIANTS, CodeCurve, eurocode, magura
from fits.methods.relaxation.comparison import backtest, compare
from fits.methods.relaxation.curing import steam_curing
from fits.methods.relaxation.extrapolation import extrapolate, extrapolate_each
from fits.methods.relaxation.functions import FUNCTIONS
from fits.methods.relaxation.limit import LOW_RELAXATION_LIMIT, Limit, check_limit, loss_at_1000_h
from fits.methods.relaxation.losses import REASONS
from fits.methods.relaxation.master_curve import larson_miller
from fits.methods.relaxation.published import erdelyi_series
from fits.methods.relaxation.series import DEFAULT_FROM_H, Series
from fits.methods.relaxation.thermal import interpolate_temperature

VERSION = "1"

__all__ = [
    "DEFAULT_FROM_H",
    "EUROCODE_CLASSES",
    "FUNCTIONS",
    "LOW_RELAXATION_LIMIT",
    "MAGURA_VARIANTS",
    "REASONS",
    "VERSION",
    "CodeCurve",
    "Limit",
    "Series",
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
