"""Plans the next experiment."""

from __future__ import annotations

import html
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from . import _arguments, _calls, _scratch
from ._results import LABELS_OF_DATA, read_table
from ._types import Design, File, Headers, Settings, Table, Tables, Times


@dataclass(frozen=True, repr=False)
class Plan:
    """An experiment and what it should tell. Its report is report.html in the folder."""

    folder: Path
    summary: str

    @property
    def expected(self) -> pd.DataFrame:
        """Each parameter's sd before the experiment, and the sd that is expected after it."""
        return read_table(self.folder / "expected.csv").set_index("parameter")

    @property
    def rows(self) -> pd.DataFrame:
        """The chosen candidates with their cells, as `synth` and `benchmark` take them for `like`."""
        return read_table(self.folder / "plan.csv", LABELS_OF_DATA)

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.summary)}</pre>"


def design(
    source: File,
    *,
    times: Times | None = None,
    like: Tables | None = None,
    tracked: bool = False,
    cells: int | None = None,
    total: int | None = None,
    for_: str | Iterable[str] | None = None,
    out: File | None = None,
    overwrite: bool = False,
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
    seed: int | None = None,
    threads: int | None = None,
) -> Plan:
    """What `cells` in each candidate would tell, or the best sharing of a `total`, for all parameters or `for_` some.

    The source is a model, or a `Run` whose posterior is what is known already.
    """
    options = _arguments.keywords(locals(), "source")
    folder = Path(_arguments.path(_scratch.new_folder() if out is None else out))
    return Plan(folder, _calls.text("design", [_arguments.model(source)], options | {"out": folder}).strip())
