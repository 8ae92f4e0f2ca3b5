"""A run folder as tables. Its files are only ever parsed as data."""

from __future__ import annotations

import html
import io
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

_FORMAT = 1
_TEXT_COLUMNS = ("parameter", "condition", "cell", "observable", "variable", "kind")
_GUARD = re.compile(r"^'(?='*[=+\-@\t\r])")
_ARVIZ_NAMES = {"accept_stat": "acceptance_rate", "leapfrogs": "n_steps", "divergent": "diverging"}


@dataclass(frozen=True)
class Run:
    """A finished fit. `info` is its run.json."""

    folder: Path
    info: dict[str, Any]

    @property
    def parameters(self) -> list[str]:
        return list(self.info["parameters"])

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each parameter and derived quantity."""
        return self.table("summary.csv").set_index("parameter")

    @property
    def verdict(self) -> str:
        """`accurate`, `corrected`, `unreliable` or `unchecked`."""
        return str(self.info["verdict"])

    @property
    def converged(self) -> bool:
        return bool(self.info["converged"])

    @property
    def warnings(self) -> list[str]:
        return list(self.info["warnings"])

    def predict(self, *, times: Any, **options: Any) -> pd.DataFrame:
        """As `entromatch.predict`, which needs the installed package and Java."""
        from ._commands import predict

        return predict(self, times=times, **options)

    def report(self) -> Path:
        """The file of the report, which is drawn now if the fit drew none."""
        if not (self.folder / "report.html").is_file():
            from ._commands import report

            report(self)
        return self.folder / "report.html"

    def __repr__(self) -> str:
        return "\n".join([self._estimates().to_string(float_format="{:.4g}".format), *self._sentences()])

    def _repr_html_(self) -> str:
        paragraphs = "".join(f"<p>{html.escape(sentence)}</p>" for sentence in self._sentences())
        return self._estimates().to_html(float_format="{:.4g}".format) + paragraphs

    def _estimates(self) -> pd.DataFrame:
        return self.summary.filter(["best", "mean", "sd", "q5", "q50", "q95", "rhat"])

    def _sentences(self) -> list[str]:
        reason = self.info.get("details", {}).get("correction", {}).get("reason")
        return [
            f"Verdict: {self.verdict}" + (f"; {reason}" if reason else "."),
            "Converged." if self.converged else "Not converged.",
            *(f"Warning: {warning}" for warning in self.warnings),
        ]

    def table(self, name: str) -> pd.DataFrame:
        """Any CSV file of the folder, such as "analysis/fitted.csv". It is empty if the fit wrote none."""
        file = _inside(self.folder, name)
        return read_table(file) if file.exists() else pd.DataFrame()

    def draws(self) -> dict[str, NDArray[np.float64]]:
        """Each parameter's draws, by chain and then draw."""
        if self.info["chains"] == 0:
            raise ValueError(f"{self.folder} holds no draws: it was fitted with --sampler none")
        # By position, since a parameter may itself be called "chain".
        values = pd.read_csv(_inside(self.folder, "draws.csv")).to_numpy(dtype=float)
        if values.shape != (self.info["chains"] * self.info["draws"], 2 + len(self.parameters)):
            raise ValueError(f"{self.folder}: draws.csv lacks the rows or columns that run.json states")
        return {name: values[:, 2 + i].reshape(self.info["chains"], -1) for i, name in enumerate(self.parameters)}

    def to_arviz(self, *, aligned: bool = False) -> Any:
        """An `xarray.DataTree` under ArviZ 1, and an `InferenceData` under earlier versions.

        Predictions and log-likelihood terms exist for a thinned set of draws, which their `draw` coordinate names.
        `aligned` keeps the draws that have both, and gives each observable the terms of its own rows, as
        `arviz.loo_pit` needs. A tracked row then has the term of its whole cell.
        """
        import arviz

        groups = {"posterior": self._by_draw(self.draws()), "sample_stats": self._sample_stats()}
        observed = self.table("analysis/observed.csv")
        if not observed.empty:
            groups["observed_data"] = _by_observable(observed, [], ["time", "condition", "cell"])
        predictive = self.table("analysis/predictive.csv")
        if not predictive.empty:
            groups["posterior_predictive"] = _by_observable(predictive, ["chain", "draw"], [])
        pointwise = self.table("analysis/pointwise.csv")
        if not pointwise.empty:
            groups["log_likelihood"] = pointwise.set_index(["chain", "draw", "row"]).to_xarray()
        if aligned:
            if predictive.empty or pointwise.empty:
                raise ValueError(f"{self.folder} holds no predictions with log-likelihood terms")
            tracked = self.info["settings"]["likelihood"] == "tracked"
            groups |= _aligned(observed, predictive, pointwise, tracked=tracked)
        if arviz.__version__.startswith("0."):
            return arviz.InferenceData(**groups)
        return xr.DataTree.from_dict(groups)

    def _sample_stats(self) -> xr.Dataset:
        table = self.table("sampler.csv").drop(columns=["chain", "draw"]).astype({"divergent": bool})
        columns = table.rename(columns=_ARVIZ_NAMES).items()
        return self._by_draw({str(name): row.to_numpy().reshape(self.info["chains"], -1) for name, row in columns})

    def _by_draw(self, arrays: dict[str, NDArray[Any]]) -> xr.Dataset:
        return xr.Dataset(
            {_variable(name): (("chain", "draw"), values) for name, values in arrays.items()},
            coords={"chain": np.arange(self.info["chains"]) + 1, "draw": np.arange(self.info["draws"]) + 1},
        )


def read_table(file: Path | io.StringIO, texts: tuple[str, ...] = _TEXT_COLUMNS, separator: str = ",") -> pd.DataFrame:
    """One of entromatch's tables. Labels stay text, even one that is empty or reads "NA" or "01"."""
    columns = pd.read_csv(file, sep=separator, nrows=0).columns
    if isinstance(file, io.StringIO):
        file.seek(0)
    labels = dict.fromkeys(texts, str)
    missing = {name: ["", "NaN", "NA"] for name in columns if name not in labels}
    table = pd.read_csv(file, sep=separator, dtype=labels, keep_default_na=False, na_values=missing)
    return table.assign(**{name: table[name].map(_unguarded) for name in labels if name in table})


def load(folder: str | Path = ".") -> Run:
    """Opens the folder that `entromatch fit --out` wrote."""
    path = Path(folder).resolve()
    manifest = _inside(path, "run.json")
    if not manifest.is_file():
        raise FileNotFoundError(f"{path} is not a finished run: it has no run.json")
    try:
        info = json.loads(manifest.read_text(encoding="utf-8-sig"))
    except (ValueError, RecursionError) as problem:
        raise ValueError(f"{manifest} is damaged: {problem}") from None
    if not isinstance(info, dict):
        raise ValueError(f"{manifest} is damaged: it should hold an object")
    if info.get("format") != _FORMAT:
        raise ValueError(f"{path} has format {info.get('format')}, and this package reads format {_FORMAT}")
    for key, kind in {"chains": int, "draws": int, "parameters": list}.items():
        if not isinstance(info.get(key), kind):
            raise ValueError(f"{manifest} is damaged: '{key}' is missing or not understood")
    return Run(path, info)


def _inside(folder: Path, name: str) -> Path:
    """Someone else's folder could hold a link to the reader's own files, or a pipe that never ends."""
    file = folder / name
    if not file.resolve().is_relative_to(folder.resolve()):
        raise ValueError(f"{file} leads out of the run folder. Put a copy in its place.")
    if file.exists() and not file.is_file():
        raise ValueError(f"{file} is not an ordinary file")
    return file


def _unguarded(cell: str) -> str:
    """Removes the apostrophe that keeps a spreadsheet from running a label as a formula."""
    return _GUARD.sub("", cell)


def _variable(name: str) -> str:
    """xarray takes a slash for a path, so a label's becomes the division slash, which reads the same."""
    return f"{name}_" if name in ("chain", "draw") else name.replace("/", "\N{DIVISION SLASH}")


def _aligned(
    observed: pd.DataFrame, predictive: pd.DataFrame, pointwise: pd.DataFrame, *, tracked: bool
) -> dict[str, xr.Dataset]:
    """The three groups, on the draws and rows that all of them have. A cell's term stands at its first row."""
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
    return {
        "observed_data": _by_observable(kept, [], ["time", "condition", "cell"]),
        "posterior_predictive": _by_observable(joined, ["chain", "draw"], []),
        "log_likelihood": _by_observable(joined.assign(value=joined["loglik"]), ["chain", "draw"], []),
    }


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
