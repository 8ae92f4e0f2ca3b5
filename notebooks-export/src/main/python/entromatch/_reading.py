"""The commands that show how files are understood, and the examples."""

from __future__ import annotations

import io
from pathlib import Path

import pandas as pd

from . import _arguments, _calls, _scratch
from ._results import LABELS_OF_DATA, read_table
from ._types import (
    Design,
    File,
    Headers,
    Settings,
    Table,
    Tables,
)


def data(
    data: Tables,
    model: File | None = None,
    *,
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
) -> pd.DataFrame:
    """The data as they were understood, in the plain form."""
    options = _arguments.keywords(locals(), "data", "model")
    files = [*([] if model is None else [_arguments.model(model)]), *_arguments.tables(data)]
    return read_table(io.StringIO(_calls.text("data", files, options)), LABELS_OF_DATA)


def convert(
    model: File,
    *,
    out: File | None = None,
    set: Settings | None = None,
    system_size: float | None = None,
) -> str:
    """An SBML model in the model language. With `out`, it is saved there too."""
    options = _arguments.keywords(locals(), "model")
    printed = _calls.text("convert", [_arguments.model(model)], options)
    return printed if out is None else Path(_arguments.path(out)).read_text(encoding="utf-8")


def example(name: str, *, out: File | None = None) -> Path:
    """Copies out an example's model.em, data.csv and README.md, and returns their folder."""
    folder = Path(_arguments.path(_scratch.new_folder() if out is None else out))
    _calls.answer("example", [name], {"out": folder})
    return folder
