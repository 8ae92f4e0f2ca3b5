"""Turns Python's values into the files and flags of a command."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import _frames
from ._errors import InputError
from ._scratch import file_name, saved
from ._types import File, Table, Tables

_FILES = frozenset({"out", "simulations"})
_TABLES = frozenset({"like", "known", "truth"})
_INCLUDE = re.compile(r'^\s*include\s+"([^"]+)"', re.M)


def path(file: File) -> str:
    """Absolute, since the JVM stays in the folder in which it began."""
    if not isinstance(file, (str, os.PathLike)):
        raise InputError(f"expected a path, and not a {type(file).__name__}")
    return str(Path(file).expanduser().absolute())


def model(source: File, name: str = "model") -> str:
    """A model's file. Text is saved as one, beside a copy of any SBML file that it includes."""
    if not isinstance(source, str) or not ("\n" in source or (re.search("[=~;]", source) and not _exists(source))):
        return path(source)
    files = {file_name(name) + (".xml" if source.lstrip().startswith("<?xml") else ".em"): b""}

    def beside(found: re.Match[str]) -> str:
        if not _exists(found[1]):
            raise InputError(f"{found[1]}: no such file")
        files[Path(found[1]).name] = Path(found[1]).read_bytes()
        return found[0].replace(found[1], Path(found[1]).name)

    files[next(iter(files))] = _INCLUDE.sub(beside, source).encode()
    return str(saved(files))


def table(source: Table, name: str = "data") -> str:
    """A table's file."""
    if isinstance(source, (str, os.PathLike)):
        return path(source)
    return str(saved({file_name(name) + ".csv": _frames.as_csv(_frames.as_pandas(source, name), name)}))


def tables(sources: Tables | None) -> list[str]:
    """Several are conditions, named by their keys. Any other dict or list holds the columns or rows of one."""
    given: Any = sources
    if given is None:
        return []
    if isinstance(given, Mapping) and all(map(_frames.is_table, given.values())):
        return [table(each, name) for name, each in given.items()]
    if isinstance(given, (list, tuple)) and all(map(_frames.is_table, given)):
        return [table(each, f"data{number}") for number, each in enumerate(given, 1)]
    return [table(given)]


def keywords(scope: Mapping[str, Any], *positional: str) -> dict[str, Any]:
    """A command's flags, from the `locals()` of its function's first line and the names of what is no flag."""
    return {name: value for name, value in scope.items() if name not in positional}


def flags(options: Mapping[str, Any]) -> list[str]:
    """Each keyword is the flag of its name. A dict repeats it as NAME=VALUE, and None leaves it out."""
    words = []
    for name, value in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if isinstance(value, (bool, np.bool_)):
            words += [f"{flag}={'on' if value else 'off'}"] if name == "correct" else [flag] if value else []
        elif value is not None:
            words += [f"{flag}={text}" for text in _values(name, value)]
    return words


def _values(name: str, value: Any) -> list[str]:
    if name in _FILES:
        return [path(value)]
    if name in _TABLES:
        return tables(value)
    if name == "inputs":
        return [table(value, name)]
    if isinstance(value, Mapping) or (name == "set" and isinstance(value, pd.Series)):
        return [f"{key}={_course(each)}" for key, each in value.items()]
    if name in ("set", "column", "input", "grid", "knockout") and not isinstance(value, str):
        return [str(each) for each in value]
    return [_text(value)]


def _course(value: Any) -> str:
    if isinstance(value, (Mapping, pd.Series)):
        return ",".join(f"{time}:{_text(level)}" for time, level in value.items())
    return _text(value)


def _text(value: Any) -> str:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value))
    return str(int(value) if isinstance(value, (bool, np.bool_)) else value)


def _exists(name: str) -> bool:
    return os.path.isfile(name)  # noqa: PTH113 - Path raises on a name that is too long
