"""Saved ways of reading a file."""
