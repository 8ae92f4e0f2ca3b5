"""Fits noisy networks to data, and loads the run folders into pandas and ArviZ."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .run import Run, load

if TYPE_CHECKING:
    from ._commands import (
        Batch,
        batch,
        benchmark,
        check,
        compare,
        convert,
        data,
        example,
        fit,
        loglik,
        network,
        predict,
        profile,
        report,
        scan,
        simulate,
        stability,
        synth,
    )
    from ._errors import EntromatchWarning, InputError, JavaError, NumericalError
    from ._problem import Problem
    from .plots import plot_fit, plot_marginals, plot_pairs, plot_traces

__all__ = [
    "Batch",
    "EntromatchWarning",
    "InputError",
    "JavaError",
    "NumericalError",
    "Problem",
    "Run",
    "batch",
    "benchmark",
    "check",
    "compare",
    "convert",
    "data",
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


def __getattr__(name: str) -> Any:
    """Each part loads on first use: Matplotlib is slow to, and a run folder's copy has the plots alone."""
    if name not in __all__ and name != "plots":
        copy = "" if "fit" in __all__ else ". This is a run folder's copy, which only loads and plots"
        raise AttributeError(f"module 'entromatch' has no attribute '{name}'{copy}")
    if name.startswith("plot"):
        plots = import_module(".plots", __name__)
        return plots if name == "plots" else getattr(plots, name)
    module = "._problem" if name == "Problem" else "._errors" if name.endswith(("Error", "Warning")) else "._commands"
    return getattr(import_module(module, __name__), name)


def __dir__() -> list[str]:
    return list(__all__)


if not (Path(__file__).parent / "_commands.py").exists():
    __all__ = ["Run", "load", "plot_fit", "plot_marginals", "plot_pairs", "plot_traces"]
