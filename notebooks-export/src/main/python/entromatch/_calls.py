"""Runs a command in the JVM."""

from __future__ import annotations

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from . import _arguments, _jvm, _scratch
from ._results import read_table

# The temporary folders of interrupted calls, by their arguments.
_unfinished: dict[tuple[str, ...], Path] = {}


def answer(command: str, files: list[str], options: Mapping[str, Any]) -> _jvm.Answer:
    """All that it printed and said, once it has ended well."""
    request = _jvm.words([command, *_arguments.flags(options), "--", *files])
    with _jvm.connection() as jvm:
        given = jvm.ask(b"R", request)
    return given.checked(_scratch.plain_names)


def text(command: str, files: list[str], options: Mapping[str, Any]) -> str:
    """What it printed."""
    return answer(command, files, options).printed.decode()


def table(command: str, files: list[str], options: Mapping[str, Any]) -> pd.DataFrame:
    """The table that it printed."""
    return read_table(io.StringIO(text(command, files, options)))


def resumable(command: str, files: list[str], options: Mapping[str, Any]) -> Path:
    """The folder that it wrote. Without `out` that is a temporary one, in which a repeated call goes on."""
    if options["out"] is not None:
        answer(command, files, options)
        return Path(_arguments.path(options["out"]))
    key = (command, *files, *_arguments.flags(options))
    folder = _unfinished.pop(key, None) or _scratch.new_folder()
    try:
        answer(command, files, {**options, "out": folder, "resume": True, "overwrite": False})
    except KeyboardInterrupt:
        _unfinished[key] = folder
        raise
    return folder
