"""Matplotlib figures of a run. Each function returns its figure, to change and to save."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from .run import Run

# Okabe and Ito's colours, as in the report.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_MOST_PANELS = 24
_MOST_POINTS = 1000


def plot_marginals(run: Run, parameters: Sequence[str] | None = None) -> Figure:
    """A histogram of each parameter's draws, over its 90 % interval."""
    draws = _chosen(run, parameters)
    figure, panels = _grid(len(draws))
    for panel, (name, chains) in zip(panels, draws.items(), strict=True):
        values = chains.ravel()
        spaced = np.geomspace if _scale(values) == "log" else np.linspace
        low, high = np.quantile(values, [0.05, 0.95])
        panel.axvspan(low, high, color=COLOURS[5], alpha=0.2, linewidth=0)
        panel.hist(values, bins=spaced(values.min(), values.max(), 31).tolist(), color=COLOURS[0])
        panel.set_xscale(_scale(values))
        _label(panel, name, "draws")
    return figure


def plot_pairs(run: Run, parameters: Sequence[str] | None = None) -> Figure:
    """Scatter plots of pairs of parameters, the most correlated first."""
    draws = {name: chains.ravel() for name, chains in _chosen(run, parameters).items()}
    ranks = {name: values.argsort().argsort() for name, values in draws.items()}
    pairs = sorted(combinations(draws, 2), key=lambda pair: -abs(np.corrcoef(ranks[pair[0]], ranks[pair[1]])[0, 1]))
    if not pairs:
        return _notice("Pairs need at least two parameters.")
    figure, panels = _grid(min(len(pairs), _MOST_PANELS))
    for panel, (across, up) in zip(panels, pairs, strict=False):
        stride = math.ceil(draws[across].size / _MOST_POINTS)
        panel.scatter(draws[across][::stride], draws[up][::stride], s=5, alpha=0.4, color=COLOURS[0], linewidths=0)
        panel.set(xscale=_scale(draws[across]), yscale=_scale(draws[up]))
        _label(panel, across, up)
    return figure


def plot_traces(run: Run, parameters: Sequence[str] | None = None) -> Figure:
    """Each chain's draws in order."""
    draws = _chosen(run, parameters)
    figure, panels = _grid(len(draws))
    for panel, (name, chains) in zip(panels, draws.items(), strict=True):
        panel.set_prop_cycle(color=COLOURS)
        panel.plot(chains.T, linewidth=0.5)
        panel.set_yscale(_scale(chains))
        _label(panel, "draw", name)
    return figure


def plot_fit(run: Run) -> Figure:
    """The data (of a large set, an excerpt) over the fitted mean and the band that should hold 90 % of them."""
    fitted = run.table("analysis/fitted.csv")
    observed = run.table("analysis/observed.csv")
    if fitted.empty or observed.empty:
        return _notice("This run has no fitted curves.")
    courses = list(fitted[fitted["kind"] == "observable"].groupby(["condition", "variable"], sort=False))
    figure, panels = _grid(min(len(courses), _MOST_PANELS))
    for panel, ((condition, name), course) in zip(panels, courses, strict=False):
        data = observed[(observed["condition"] == condition) & (observed["observable"] == name)]
        panel.fill_between(course["time"], course["q5"], course["q95"], color=COLOURS[5], alpha=0.3, linewidth=0)
        panel.plot(course["time"], course["mean"], color=COLOURS[0])
        panel.scatter(data["time"], data["value"], s=16 if len(data) < 50 else 3, color="#222222", linewidths=0)
        panel.set_title(str(condition), parse_math=False)
        _label(panel, "time", str(name))
    return figure


def _chosen(run: Run, parameters: Sequence[str] | None) -> dict[str, NDArray[np.float64]]:
    draws = run.draws()
    return draws if parameters is None else {name: draws[name] for name in parameters}


def _scale(values: NDArray[np.float64]) -> str:
    return "log" if values.min() > 0 and values.max() > 20 * values.min() else "linear"


def _grid(count: int) -> tuple[Figure, list[Axes]]:
    columns = min(count, 3 if count <= 9 else 4)
    rows = math.ceil(count / columns)
    figure = plt.figure(figsize=(3.4 * columns, 2.7 * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(count)]


def _label(panel: Axes, across: str, up: str) -> None:
    panel.set_xlabel(across, parse_math=False)
    panel.set_ylabel(up, parse_math=False)
    if panel.get_xscale() == "linear":
        panel.locator_params(axis="x", nbins=4, steps=[1, 2, 5, 10])
    panel.spines[["top", "right"]].set_visible(False)


def _notice(text: str) -> Figure:
    figure = plt.figure(figsize=(4, 0.5))
    figure.text(0.5, 0.5, text, ha="center", va="center")
    return figure
