"""The commands that need a model and no data."""

from __future__ import annotations

import html
import io
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from . import _arguments, _calls
from ._results import LABELS_OF_DATA, read_table
from ._types import (
    Design,
    File,
    Headers,
    Integrator,
    Method,
    Pairs,
    Scheme,
    Settings,
    Table,
    Tables,
    Times,
)


@dataclass(frozen=True, eq=False)
class Assessment:
    """What `check` or `stability` found: a table, and in words what follows from it."""

    table: pd.DataFrame
    conclusion: str

    def __repr__(self) -> str:
        return f"{self.table.to_string()}\n{self.conclusion}"

    def _repr_html_(self) -> str:
        return f"{self.table.to_html()}<p>{html.escape(self.conclusion)}</p>"


def simulate(
    model: File,
    *,
    times: Times,
    cov: bool = False,
    runs: int | None = None,
    concentrations: bool = False,
    paths: bool = False,
    scheme: Scheme | None = None,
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
    """The mean and sd of each state over time; or with `paths=True`, sample paths."""
    options = _arguments.keywords(locals(), "model")
    return _calls.table("simulate", [_arguments.model(model)], options)


def synth(
    model: File,
    *,
    times: Times | None = None,
    cells: int | None = None,
    tracked: bool = False,
    like: Tables | None = None,
    set: Settings | None = None,
    system_size: float | None = None,
    likelihood: Design | None = None,
    column: Headers | None = None,
    wide: str | None = None,
    table: int | str | None = None,
    sheet: str | None = None,
    time_unit: str | None = None,
    time_format: str | None = None,
    time_runs: str | None = None,
    decimal: str | None = None,
    inputs: Table | None = None,
    method: Method | None = None,
    integrator: Integrator | None = None,
    rtol: float | None = None,
    particles: int | None = None,
    components: int | None = None,
    step: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> pd.DataFrame:
    """Simulated data, at some `times` or `like` other data."""
    options = _arguments.keywords(locals(), "model")
    text = _calls.text("synth", [_arguments.model(model)], options)
    return read_table(io.StringIO(text), LABELS_OF_DATA, "\t" if "\t" in text.partition("\n")[0] else ",")


def scan(
    model: File,
    *,
    grid: Pairs,
    time: Times | None = None,
    times: Times | None = None,
    out: File | None = None,
    checks: int | None = None,
    runs: int | None = None,
    overwrite: bool = False,
    resume: bool = False,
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
    """The stability class, mean and sd over a grid such as `{"k": "0.1:10:20:log"}`."""
    options = _arguments.keywords(locals(), "model")
    printed = _calls.text("scan", [_arguments.model(model)], options)
    return read_table(io.StringIO(printed) if out is None else Path(_arguments.path(out)) / "scan.csv")


def check(
    model: File,
    *,
    times: Times,
    out: File | None = None,
    runs: int | None = None,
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
) -> Assessment:
    """How far `em` and `lna` are from stochastic simulation, by method. With `out`, figures go there too."""
    options = _arguments.keywords(locals(), "model")
    answer = _calls.answer("check", [_arguments.model(model)], options)
    printed = answer.printed.decode()
    if out is None:
        table, conclusion = read_table(io.StringIO(printed)), " ".join(answer.remarks)
    else:
        table, conclusion = read_table(Path(_arguments.path(out)) / "check.csv"), printed.partition("\n\n")[2].strip()
    return Assessment(table.set_index("method"), conclusion)


def stability(
    model: File,
    *,
    time: float | None = None,
    set: Settings | None = None,
    system_size: float | None = None,
) -> Assessment:
    """The fixed points of the drift, each with its type, its states and an array of its complex eigenvalues."""
    options = _arguments.keywords(locals(), "model")
    answer = _calls.answer("stability", [_arguments.model(model)], options)
    table = read_table(io.StringIO(answer.printed.decode()), ())
    # By position, since a state may have the name of another column.
    listed = table.pop(table.columns[-1])
    eigenvalues = [np.array(re.sub(r"i\b", "j", each).strip("[]").split(), dtype=complex) for each in listed]
    table.insert(table.shape[1], str(listed.name), pd.Series(eigenvalues, dtype=object))
    return Assessment(table.set_index("point"), " ".join(answer.remarks))
