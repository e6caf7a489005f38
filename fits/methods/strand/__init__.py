"""A strand from its wires, and its wires from a strand (Materials 10(9) 1003, 2017, doi:10.3390/ma10091003)."""

from fits.methods.strand.geometry import Geometry
from fits.methods.strand.inverse import WireFit, fit_wire
from fits.methods.strand.linear import LinearResponse, linear_response
from fits.methods.strand.loading import Strand, StrandResponse, load_strain
from fits.methods.strand.table import StrandTable, strand_table

VERSION = "1"

__all__ = [
    "VERSION",
    "Geometry",
    "LinearResponse",
    "Strand",
    "StrandResponse",
    "StrandTable",
    "WireFit",
    "fit_wire",
    "linear_response",
    "load_strain",
    "strand_table",
]
