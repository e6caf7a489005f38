"""Relaxation tests."""
