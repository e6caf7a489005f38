"""Straight-line regressions between properties and fitted constants, and the study of Chen (2016)."""
