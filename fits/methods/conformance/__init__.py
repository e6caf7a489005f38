"""Whether a pack's certified values meet a specification."""

from fits.methods.conformance.astm import SPECIFICATIONS, built_in_limits, listed_area
from fits.methods.conformance.checks import Check, Conformance, Verdict, cert_verdict, check_pack
from fits.methods.conformance.limits import Limit, LimitSet, limits_from_json, property_dimension

__all__ = [
    "SPECIFICATIONS",
    "Check",
    "Conformance",
    "Limit",
    "LimitSet",
    "Verdict",
    "built_in_limits",
    "cert_verdict",
    "check_pack",
    "limits_from_json",
    "listed_area",
    "property_dimension",
]
