"""Trials of a running instance, shared by the tests (small) and the benchmarks (full size)."""
