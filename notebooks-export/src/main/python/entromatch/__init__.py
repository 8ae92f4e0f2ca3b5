"""Loads entromatch's run folders into pandas and ArviZ, and plots them."""

from .plots import plot_fit, plot_marginals, plot_pairs, plot_traces
from .run import Run, load

__all__ = ["Run", "load", "plot_fit", "plot_marginals", "plot_pairs", "plot_traces"]
