"""Fits noisy networks to data, and loads the run folders into pandas and ArviZ.

Each command is a function, and each flag a keyword: `--time-unit h` is `time_unit="h"`. None leaves a flag at its
default, which `entromatch COMMAND --help` gives.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .run import Run, load

if TYPE_CHECKING:
    from ._batch import Batch, batch
    from ._design import Plan, design
    from ._errors import EntromatchWarning, InputError, JavaError, NumericalError
    from ._finished import predict, report
    from ._fitting import benchmark, compare, fit, loglik, network, profile
    from ._problem import Problem
    from ._reading import convert, data, example
    from ._simulating import Assessment, check, scan, simulate, stability, synth
    from .plots import plot_fit, plot_marginals, plot_pairs, plot_traces

__all__ = [
    "Assessment",
    "Batch",
    "EntromatchWarning",
    "InputError",
    "JavaError",
    "NumericalError",
    "Plan",
    "Problem",
    "Run",
    "batch",
    "benchmark",
    "check",
    "compare",
    "convert",
    "data",
    "design",
    "example",
    "fit",
    "load",
    "loglik",
    "network",
    "plot_fit",
    "plot_marginals",
    "plot_pairs",
    "plot_traces",
    "predict",
    "profile",
    "report",
    "scan",
    "simulate",
    "stability",
    "synth",
]

_PARTS = {
    "._batch": ("Batch", "batch"),
    "._design": ("Plan", "design"),
    "._errors": ("EntromatchWarning", "InputError", "JavaError", "NumericalError"),
    "._finished": ("predict", "report"),
    "._fitting": ("benchmark", "compare", "fit", "loglik", "network", "profile"),
    "._problem": ("Problem",),
    "._reading": ("convert", "data", "example"),
    "._simulating": ("Assessment", "check", "scan", "simulate", "stability", "synth"),
    ".plots": ("plot_fit", "plot_marginals", "plot_pairs", "plot_traces"),
}


def __getattr__(name: str) -> Any:
    """Each part loads on first use: Matplotlib is slow to, and a run folder's copy has the plots alone."""
    if name not in __all__ and name != "plots":
        copy = "" if "fit" in __all__ else ". This is a run folder's copy, which only loads and plots"
        raise AttributeError(f"module 'entromatch' has no attribute '{name}'{copy}")
    if name == "plots":
        return import_module(".plots", __name__)
    part = next(part for part, names in _PARTS.items() if name in names)
    return getattr(import_module(part, __name__), name)


def __dir__() -> list[str]:
    return list(__all__)


if not (Path(__file__).parent / "_jvm.py").exists():
    __all__ = ["Run", "load", "plot_fit", "plot_marginals", "plot_pairs", "plot_traces"]
