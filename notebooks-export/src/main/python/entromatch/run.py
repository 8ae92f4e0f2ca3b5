"""A run folder as tables. Its files are only ever parsed as data."""

from __future__ import annotations

import html
import json
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _arviz
from ._results import read_table

if TYPE_CHECKING:
    from ._types import Courses, Integrator, Method, Settings, Times

_FORMAT = 1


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
        """`accurate`, `corrected`, `approximate`, `unreliable` or `unchecked`."""
        return str(self.info["verdict"])

    @property
    def converged(self) -> bool:
        return bool(self.info["converged"])

    @property
    def warnings(self) -> list[str]:
        return list(self.info["warnings"])

    def predict(
        self,
        *,
        times: Times,
        input: Courses | None = None,
        draws: int | None = None,
        runs: int | None = None,
        forecast: bool = False,
        set: Settings | None = None,
        system_size: float | None = None,
        method: Method | None = None,
        integrator: Integrator | None = None,
        rtol: float | None = None,
        particles: int | None = None,
        components: int | None = None,
        step: float | None = None,
        seed: int | None = None,
        threads: int | None = None,
    ) -> pd.DataFrame:
        """As `entromatch.predict`, which needs the installed package and Java."""
        options = {name: value for name, value in locals().items() if name != "self"}
        # Not at the top, since a run folder's copy of the package lacks it.
        from ._finished import predict

        return predict(self, **options)

    def report(self) -> Path:
        """The file of the report, which is drawn now if the fit drew none."""
        if not (self.folder / "report.html").is_file():
            from ._finished import report

            report(self)
        return self.folder / "report.html"

    def __fspath__(self) -> str:
        return str(self.folder)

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
        `aligned` thins every group to the draws that have both, and gives each observable the terms of its own rows,
        as `arviz.loo_pit` needs. A tracked row then has the term of its whole cell.
        """
        analysis = _arviz.Analysis(*(self.table(f"analysis/{name}.csv") for name in _arviz.Analysis._fields))
        posterior = self.draws()
        if aligned and (analysis.predictive.empty or analysis.pointwise.empty):
            raise ValueError(f"{self.folder} holds no predictions with log-likelihood terms")
        groups = _arviz.groups(posterior, self.table("sampler.csv"), analysis)
        if aligned:
            groups = _arviz.aligned(groups, analysis, tracked=self.info["settings"]["likelihood"] == "tracked")
        return _arviz.container(groups)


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
