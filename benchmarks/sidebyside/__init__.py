"""Measures entromatch beside its peers and a floor in C. `benchmarks/run --help` tells how."""
