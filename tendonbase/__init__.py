"""Test records of prestressing steel."""

__version__ = "0.1.0"
