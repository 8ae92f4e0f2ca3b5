"""One fit for each of many groups."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from . import _arguments, _calls, _matrices
from ._errors import InputError
from ._results import read_table
from ._types import (
    AnnData,
    Correction,
    Design,
    File,
    Headers,
    Integrator,
    Method,
    Objective,
    Optimizer,
    Sampler,
    Settings,
    Table,
)

_TEXTS = ("group", "parameter", "verdict", "likelihood", "warnings", "error")


@dataclass(frozen=True)
class Batch:
    """The fits of a batch. Its report is report.html in the folder."""

    folder: Path

    @property
    def estimates(self) -> pd.DataFrame:
        """A row for each group and parameter."""
        return read_table(self.folder / "estimates.csv", _TEXTS)

    @property
    def groups(self) -> pd.DataFrame:
        """A row for each group, with its verdict, the check of its fit, and any warnings or error."""
        return read_table(self.folder / "groups.csv", (*_TEXTS, "prior_decides")).set_index("group")

    def _repr_html_(self) -> str:
        return self.groups.to_html(max_rows=20)


def batch(
    model: File,
    data: Table | AnnData,
    *,
    by: str | None = None,
    matrix: str | Mapping[str, str] | None = None,
    time: float | None = None,
    feature_type: str | None = None,
    only: str | None = None,
    out: File | None = None,
    no_report: bool = False,
    overwrite: bool = False,
    resume: bool = False,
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
    inputs: Table | Mapping[str, str] | None = None,
    method: Method | None = None,
    integrator: Integrator | None = None,
    rtol: float | None = None,
    particles: int | None = None,
    components: int | None = None,
    step: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> Batch:
    """Fits each label of the column `by`, or each gene of a matrix whose values measure the observable `matrix`.

    A matrix is a file, 10x's folder, a DataFrame with a row for each gene, or an AnnData or its .h5ad file. Of an
    AnnData, `matrix="mrna"` reads X, `matrix={"u": "unspliced", "s": "spliced"}` reads layers, and
    `inputs={"depth": "size_factor"}` reads columns of `obs`. With `only=LABEL`, that group's full run folder is
    written to `out` instead, for `load`.
    """
    options = _arguments.keywords(locals(), "model", "data")
    model_file = _arguments.model(model)
    if matrix is None:
        if hasattr(data, "var_names") or _matrices.is_h5ad(data):
            raise InputError("an AnnData needs matrix=, which names the observable that its values measure")
        return Batch(_calls.resumable("batch", [model_file, _arguments.table(data)], options))
    layers, by_cell = _matrices.matrices(data, matrix, inputs)
    files = {layer.observable: layer.file for layer in layers}
    try:
        return Batch(_calls.resumable("batch", [model_file], options | {"matrix": files, "inputs": by_cell}))
    except InputError as refusal:
        for layer in layers:
            if layer.advice and str(refusal).startswith(Path(layer.file).name):
                raise InputError(str(refusal).replace(".mtx", "", 1) + layer.advice) from None
        raise
