"""Imports of many files."""
