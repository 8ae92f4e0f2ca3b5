"""The commands that go on from a finished fit. A `Run` serves as the path of its folder."""

from __future__ import annotations

from pathlib import Path

import pandas as pd

from . import _arguments, _calls
from ._types import (
    Courses,
    File,
    Integrator,
    Method,
    Settings,
    Times,
)


def predict(
    run: File,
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
    """Predictions from a fit, also under `set={...}` or `input={"u": {time: value}}`, or as a `forecast=True`."""
    options = _arguments.keywords(locals(), "run")
    return _calls.table("predict", [_arguments.path(run)], options)


def report(
    run: File,
    *,
    seed: int | None = None,
    threads: int | None = None,
) -> Path:
    """Draws a fit's report, and returns its file."""
    options = _arguments.keywords(locals(), "run")
    _calls.answer("report", [_arguments.path(run)], options)
    return Path(_arguments.path(run)) / "report.html"
