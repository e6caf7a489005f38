"""Fitting curve models to a reduced test."""

from fits.methods.fitting.fit import (
    FITTED_MODELS,
    METHODS,
    OPTIMISERS,
    PROCEDURES,
    STANDARD_FITS,
    Fitter,
    check_ranking,
    check_request,
    fit_curve,
    rank_models,
)
from fits.methods.fitting.records import FitOptions, FitResult, KeyPoints, RankedModel

__all__ = [
    "FITTED_MODELS",
    "METHODS",
    "OPTIMISERS",
    "PROCEDURES",
    "STANDARD_FITS",
    "VERSION",
    "FitOptions",
    "FitResult",
    "Fitter",
    "KeyPoints",
    "RankedModel",
    "check_ranking",
    "check_request",
    "fit_curve",
    "rank_models",
]

# Stored with every fit. Raise it when the same input would give other constants.
VERSION = "1"
