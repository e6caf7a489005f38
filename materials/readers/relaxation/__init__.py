"""A relaxation test's readings from any table file."""

from materials.readers.relaxation.reading import read_relaxation
from materials.readers.relaxation.records import RelaxationOptions, RelaxationReading

__all__ = ["RelaxationOptions", "RelaxationReading", "read_relaxation"]
