"""Each command as a function. Any flag is a keyword: `--time-unit h` is `time_unit="h"`.

A model is a path or its text, and data are a path or a DataFrame. Without `out`, results go to a folder that is deleted
when Python ends.
"""

from __future__ import annotations

import io
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from . import _arguments, _jvm
from ._arguments import File, Table, Tables, Times
from .run import Run, load, read_table

# Other columns of data have the user's own names.
_LABELS_OF_DATA = ("condition", "cell")
_TEXTS_OF_BATCHES = ("group", "parameter", "verdict", "likelihood", "warnings", "error")

# The temporary folders of interrupted calls, by their arguments.
_unfinished: dict[tuple[str, ...], Path] = {}


@dataclass(frozen=True)
class Batch:
    """The fits of a batch. Its report is report.html in the folder."""

    folder: Path

    @property
    def estimates(self) -> pd.DataFrame:
        """A row for each group and parameter."""
        return read_table(self.folder / "estimates.csv", _TEXTS_OF_BATCHES)

    @property
    def groups(self) -> pd.DataFrame:
        """A row for each group, with its verdict, the check of its fit, and any warnings or error."""
        return read_table(self.folder / "groups.csv", (*_TEXTS_OF_BATCHES, "prior_decides")).set_index("group")

    def _repr_html_(self) -> str:
        return self.groups.to_html(max_rows=20)


def fit(model: File, data: Tables = None, *, out: File | None = None, seed: int = 1, **options: Any) -> Run:
    """Estimates a model's parameters. Several data sets, in a list or by name in a dict, are conditions.

    After an interrupt, the same call goes on from the saved state; with `out`, add `resume=True`. Without `out` no
    report is drawn until `Run.report()` asks for one.
    """
    files = [_arguments.model(model), *_arguments.tables(data)]
    return load(_resumable("fit", files, out, {"no_report": out is None, "seed": seed} | options))


def batch(
    model: File, data: Any, *, by: str | None = None, matrix: str | None = None, out: File | None = None, **options: Any
) -> Batch:
    """Fits each label of the column `by`, or each gene of a matrix whose values measure the observable `matrix`.

    A matrix is a file, 10x's folder, a DataFrame with the genes for its index, or an AnnData. With `only=LABEL`, that
    group's full run folder is written to `out` instead, for `load`.
    """
    files = [_arguments.model(model), _arguments.table(data) if matrix is None else _arguments.counts(data)]
    return Batch(_resumable("batch", files, out, {"by": by, "matrix": matrix} | options))


def simulate(model: File, *, times: Times, **options: Any) -> pd.DataFrame:
    """The mean and sd of each state over time; or with `paths=True`, sample paths."""
    return _printed("simulate", [_arguments.model(model)], {"times": times} | options)


def synth(model: File, *, times: Times | None = None, **options: Any) -> pd.DataFrame:
    """Simulated data, at some `times` or `like` other data."""
    text = _run("synth", [_arguments.model(model)], {"times": times} | options)
    return read_table(io.StringIO(text), _LABELS_OF_DATA, "\t" if "\t" in text.partition("\n")[0] else ",")


def loglik(model: File, data: Tables = None, **options: Any) -> dict[str, Any]:
    """The log-likelihood at the model's values, with `gradient=True` its gradient too. `Problem` serves many points."""
    result: dict[str, Any] = json.loads(_run("loglik", [_arguments.model(model), *_arguments.tables(data)], options))
    return result


def predict(run: Run | File, *, times: Times, **options: Any) -> pd.DataFrame:
    """Predictions from a fit, also under `set={...}` or `input={"u": {time: value}}`, or as a `forecast=True`."""
    return _printed("predict", [_folder(run)], {"times": times} | options)


def profile(model: File, data: Tables = None, **options: Any) -> pd.DataFrame:
    """Each parameter's interval from its profile likelihood. With `out`, the curves are written there."""
    return _printed("profile", [_arguments.model(model), *_arguments.tables(data)], options)


def compare(
    data: Table, *models: File | Iterable[File] | Mapping[str, File], out: File | None = None, **options: Any
) -> pd.DataFrame:
    """Ranks models of the same data, given in turn, in a list or by name in a dict; or with `per`, one's variants."""
    files: list[str] = []
    for given in models:
        if isinstance(given, Mapping):
            files += [_arguments.model(each, name) for name, each in given.items()]
        else:
            for each in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
                files.append(_arguments.model(each, f"model{len(files) + 1}"))
    folder = _arguments.new_folder() if out is None else out
    _run("compare", [_arguments.table(data), *files], {"out": folder} | options)
    return read_table(Path(_arguments.path(folder)) / "compare.csv", ("model",))


def benchmark(model: File, *, out: File | None = None, **options: Any) -> pd.DataFrame:
    """Each method's bias, error and coverage on data that are simulated from the model's own values."""
    return read_table(_resumable("benchmark", [_arguments.model(model)], out, options) / "recovery.csv")


def network(data: Tables, *, out: File | None = None, **options: Any) -> pd.DataFrame:
    """Which gene regulates which: each directed edge's probability, sign and strength."""
    return read_table(
        _resumable("network", _arguments.tables(data), out, options) / "edges.csv", ("regulator", "target")
    )


def scan(model: File, *, grid: Mapping[str, str] | Iterable[str], **options: Any) -> pd.DataFrame:
    """The stability class, mean and sd over a grid such as `{"k": "0.1:10:20:log"}`."""
    return _printed("scan", [_arguments.model(model)], {"grid": grid} | options)


def check(model: File, *, times: Times, **options: Any) -> str:
    """How far `em` and `lna` are from stochastic simulation, in words. With `out`, tables and figures go there."""
    return _run("check", [_arguments.model(model)], {"times": times} | options)


def stability(model: File, **options: Any) -> str:
    """The fixed points of the drift and their eigenvalues, as the command prints them."""
    return _run("stability", [_arguments.model(model)], options)


def convert(model: File, **options: Any) -> str:
    """An SBML model in the model language."""
    return _run("convert", [_arguments.model(model)], options)


def data(data: Tables, model: File | None = None, **options: Any) -> pd.DataFrame:
    """The data as they were understood, in the plain form."""
    files = [*([] if model is None else [_arguments.model(model)]), *_arguments.tables(data)]
    return read_table(io.StringIO(_run("data", files, options)), _LABELS_OF_DATA)


def example(name: str, *, out: File | None = None) -> Path:
    """Copies out an example's model.em, data.csv and README.md, and returns their folder."""
    folder = Path(_arguments.path(_arguments.new_folder() if out is None else out))
    _run("example", [name], {"out": folder})
    return folder


def report(run: Run | File, **options: Any) -> Path:
    """Draws a fit's report, and returns its file."""
    _run("report", [_folder(run)], options)
    return Path(_folder(run)) / "report.html"


def _folder(run: Run | File) -> str:
    return _arguments.path(run.folder if isinstance(run, Run) else run)


def _run(command: str, files: list[str], options: Mapping[str, Any]) -> str:
    request = "\0".join([command, *_arguments.flags(options), "--", *files]).encode()
    with _jvm.connection() as jvm:
        answer = jvm.ask(b"R", request)
    return answer.checked(_arguments.plain_names).printed.decode()


def _printed(command: str, files: list[str], options: Mapping[str, Any]) -> pd.DataFrame:
    return read_table(io.StringIO(_run(command, files, options)))


def _resumable(command: str, files: list[str], out: File | None, options: Mapping[str, Any]) -> Path:
    if out is not None:
        _run(command, files, {**options, "out": out})
        return Path(_arguments.path(out))
    key = (command, *files, *_arguments.flags(options))
    folder = _unfinished.pop(key, None) or _arguments.new_folder()
    try:
        _run(command, files, {**options, "out": folder, "resume": True})
    except KeyboardInterrupt:
        _unfinished[key] = folder
        raise
    return folder
