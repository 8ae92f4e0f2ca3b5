"""The commands that hold a model against data."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from . import _arguments, _calls, _scratch
from ._results import read_table
from ._types import (
    Contender,
    Correction,
    Design,
    File,
    Headers,
    Integrator,
    Method,
    Objective,
    Optimizer,
    Pairs,
    Sampler,
    Settings,
    Table,
    Tables,
    Times,
)
from .run import Run, load


def fit(
    model: File,
    data: Tables | None = None,
    *,
    out: File | None = None,
    overwrite: bool = False,
    resume: bool = False,
    no_report: bool | None = None,
    sampler: Sampler | None = None,
    chains: int | None = None,
    warmup: int | None = None,
    draws: int | None = None,
    correct: Correction | None = None,
    budget: float | None = None,
    objective: Objective | None = None,
    no_predictive: bool = False,
    optimizer: Optimizer | None = None,
    starts: int | None = None,
    random_starts: bool = False,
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
) -> Run:
    """Estimates a model's parameters. Several data sets, in a list or by name in a dict, are conditions.

    After an interrupt, the same call goes on from the saved state; with `out`, add `resume=True`. Without `out` no
    report is drawn until `Run.report()` asks for one.
    """
    options = _arguments.keywords(locals(), "model", "data") | {
        "no_report": out is None if no_report is None else no_report
    }
    return load(_calls.resumable("fit", [_arguments.model(model), *_arguments.tables(data)], options))


def loglik(
    model: File,
    data: Tables | None = None,
    *,
    gradient: bool = False,
    simulations: File | None = None,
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
) -> dict[str, Any]:
    """The log-likelihood at the model's values, with `gradient=True` its gradient too. `Problem` serves many points."""
    options = _arguments.keywords(locals(), "model", "data")
    result: dict[str, Any] = json.loads(
        _calls.text("loglik", [_arguments.model(model), *_arguments.tables(data)], options)
    )
    return result


def profile(
    model: File,
    data: Tables | None = None,
    *,
    parameter: Iterable[str] | None = None,
    level: float | None = None,
    objective: Objective | None = None,
    out: File | None = None,
    overwrite: bool = False,
    correct: Correction | None = None,
    optimizer: Optimizer | None = None,
    starts: int | None = None,
    random_starts: bool = False,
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
    """Each parameter's interval from its profile likelihood. With `out`, the curves are written there."""
    options = _arguments.keywords(locals(), "model", "data")
    return _calls.table("profile", [_arguments.model(model), *_arguments.tables(data)], options)


def compare(
    data: Table,
    *models: File | Iterable[File] | Mapping[str, File],
    out: File | None = None,
    overwrite: bool = False,
    draws: int | None = None,
    correct: Correction | None = None,
    per: str | None = None,
    optimizer: Optimizer | None = None,
    starts: int | None = None,
    random_starts: bool = False,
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
    """Ranks models of the same data, given in turn, in a list or by name in a dict; or with `per`, one's variants."""
    options = _arguments.keywords(locals(), "data", "models")
    files: list[str] = []
    for given in models:
        if isinstance(given, Mapping):
            files += [_arguments.model(each, name) for name, each in given.items()]
        else:
            for each in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
                files.append(_arguments.model(each, f"model{len(files) + 1}"))
    folder = _scratch.new_folder() if out is None else out
    _calls.answer("compare", [_arguments.table(data), *files], options | {"out": folder})
    return read_table(Path(_arguments.path(folder)) / "compare.csv", ("model",))


def benchmark(
    model: File,
    *,
    times: Times | None = None,
    cells: int | None = None,
    tracked: bool = False,
    like: Tables | None = None,
    replicates: int | None = None,
    methods: Iterable[Contender] | str | None = None,
    calibrate: bool = False,
    sampler: Sampler | None = None,
    out: File | None = None,
    overwrite: bool = False,
    resume: bool = False,
    optimizer: Optimizer | None = None,
    starts: int | None = None,
    random_starts: bool = False,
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
    """Each method's bias, error and coverage on data that are simulated from the model's own values."""
    options = _arguments.keywords(locals(), "model")
    return read_table(_calls.resumable("benchmark", [_arguments.model(model)], options) / "recovery.csv")


def network(
    data: Tables,
    *,
    out: File | None = None,
    overwrite: bool = False,
    resume: bool = False,
    perturbed: str | None = None,
    knockout: Pairs | None = None,
    known: Table | None = None,
    truth: Table | None = None,
    regulators: float | None = None,
    sweeps: int | None = None,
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
    seed: int | None = None,
    threads: int | None = None,
) -> pd.DataFrame:
    """Which gene regulates which: each directed edge's probability, sign and strength."""
    options = _arguments.keywords(locals(), "data")
    folder = _calls.resumable("network", _arguments.tables(data), options)
    return read_table(folder / "edges.csv", ("regulator", "target"))
