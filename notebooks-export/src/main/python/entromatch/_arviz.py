"""A run's tables as the groups of ArviZ."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

_ARVIZ_NAMES = {"accept_stat": "acceptance_rate", "leapfrogs": "n_steps", "divergent": "diverging"}


class Analysis(NamedTuple):
    """The tables of these names in a run's analysis folder. One that the fit did not write is empty."""

    observed: pd.DataFrame
    predictive: pd.DataFrame
    pointwise: pd.DataFrame


def groups(draws: dict[str, NDArray[np.float64]], sampler: pd.DataFrame, analysis: Analysis) -> dict[str, xr.Dataset]:
    """Each group with all the draws that it has."""
    shape = next(iter(draws.values())).shape
    statistics = sampler.drop(columns=["chain", "draw"]).astype({"divergent": bool}).rename(columns=_ARVIZ_NAMES)
    found = {
        "posterior": _by_draw(draws),
        "sample_stats": _by_draw({str(name): column.to_numpy().reshape(shape) for name, column in statistics.items()}),
    }
    if not analysis.observed.empty:
        found["observed_data"] = _by_observable(analysis.observed, [], ["time", "condition", "cell"])
    if not analysis.predictive.empty:
        found["posterior_predictive"] = _by_observable(analysis.predictive, ["chain", "draw"], [])
    if not analysis.pointwise.empty:
        found["log_likelihood"] = analysis.pointwise.set_index(["chain", "draw", "row"]).to_xarray()
    return found


def aligned(whole: dict[str, xr.Dataset], analysis: Analysis, *, tracked: bool) -> dict[str, xr.Dataset]:
    """The groups, on the draws and rows that all of them have. A cell's term stands at its first row."""
    observed, predictive, pointwise = analysis
    terms = pointwise.rename(columns={"row": "unit"})
    if tracked:
        first = observed.groupby(["condition", "cell"])["row"].transform("min")
        units = np.sort(terms["unit"].unique())
        found = units[np.maximum(np.searchsorted(units, first, side="right") - 1, 0)]
        # Where the terms are of some cells only, the nearest may be another cell's.
        own = first == first.groupby(found).transform("min")
        observed = observed.assign(unit=found)[own]
    else:
        observed = observed.assign(unit=observed["row"])
    joined = predictive.merge(observed[["row", "observable", "unit"]]).merge(terms)
    if joined.empty:
        raise ValueError("the predictions and the log-likelihood terms have no draw in common. Fit again.")
    kept = observed.merge(joined[["row", "observable"]].drop_duplicates())
    terms_by_observable = _by_observable(joined.assign(value=joined["loglik"]), ["chain", "draw"], [])
    shared = {name: terms_by_observable[name].to_numpy() for name in ("chain", "draw")}
    return {
        "posterior": whole["posterior"].sel(shared),
        "sample_stats": whole["sample_stats"].sel(shared),
        "observed_data": _by_observable(kept, [], ["time", "condition", "cell"]),
        "posterior_predictive": _by_observable(joined, ["chain", "draw"], []),
        "log_likelihood": terms_by_observable,
    }


def container(found: dict[str, xr.Dataset]) -> Any:
    """What the installed major version of ArviZ keeps its groups in."""
    import arviz

    if arviz.__version__.startswith("0."):
        return arviz.InferenceData(**found)
    return xr.DataTree.from_dict(found)


def _by_draw(arrays: dict[str, NDArray[Any]]) -> xr.Dataset:
    chains, draws = next(iter(arrays.values())).shape
    return xr.Dataset(
        {_variable(name): (("chain", "draw"), values) for name, values in arrays.items()},
        coords={"chain": np.arange(chains) + 1, "draw": np.arange(draws) + 1},
    )


def _by_observable(table: pd.DataFrame, leading: list[str], labels: list[str]) -> xr.Dataset:
    """One variable for each observable, over its own rows, so that a missing value leaves no gap."""
    variables = {}
    for observable, rows in table.groupby("observable", sort=False):
        name = _variable(str(observable))
        values = rows.set_index([*leading, "row"])["value"].to_xarray()
        for label in labels:
            values.coords[f"{name}_{label}"] = ("row", rows[label].to_numpy())
        variables[name] = values.rename(row=f"{name}_row")
    return xr.Dataset(variables)


def _variable(name: str) -> str:
    """xarray takes a slash for a path, so a label's becomes the division slash, which reads the same."""
    return f"{name}_" if name in ("chain", "draw") else name.replace("/", "\N{DIVISION SLASH}")
