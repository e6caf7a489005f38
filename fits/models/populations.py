"""Saved populations."""
