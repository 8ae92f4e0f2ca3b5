"""Turns Python's values into the files and flags of a command."""

from __future__ import annotations

import atexit
import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ._errors import InputError

File: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = File | pd.DataFrame
Tables: TypeAlias = Table | list[Table] | Mapping[str, Table] | None
Times: TypeAlias = str | float | Iterable[float]

_FILES = frozenset({"out", "simulations"})
_TABLES = frozenset({"like", "known", "truth"})
_INCLUDE = re.compile(r'^\s*include\s+"([^"]+)"', re.M)


@cache
def _scratch(process: int) -> Path:
    folder = Path(tempfile.mkdtemp(prefix="entromatch-")).resolve()
    atexit.register(lambda: shutil.rmtree(folder, ignore_errors=True) if os.getpid() == process else None)
    return folder


def new_folder() -> Path:
    """A folder that is deleted when Python ends."""
    return Path(tempfile.mkdtemp(prefix="run-", dir=_scratch(os.getpid())))


def plain_names(message: str) -> str:
    """Without the temporary folders, which the user never saw."""
    return re.sub(r"\S*entromatch-\w+[/\\]in-\w+[/\\]", "", message)


def saved(files: Mapping[str, bytes]) -> Path:
    """The first of some files in one folder. Equal contents get one path, so that a repeated call is known."""
    folder = _scratch(os.getpid()) / f"in-{hashlib.sha256(repr(dict(files)).encode()).hexdigest()[:24]}"
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder / next(iter(files))


def path(file: File) -> str:
    """Absolute, since the JVM stays in the folder in which it began."""
    if not isinstance(file, (str, os.PathLike)):
        raise InputError(f"expected a path, and not a {type(file).__name__}")
    return str(Path(file).expanduser().absolute())


def model(source: File, name: str = "model") -> str:
    """A model's file. Text is saved as one, beside a copy of any SBML file that it includes."""
    if not isinstance(source, str) or not ("\n" in source or (re.search("[=~;]", source) and not _exists(source))):
        return path(source)
    files = {_file_name(name) + (".xml" if source.lstrip().startswith("<?xml") else ".em"): b""}

    def beside(found: re.Match[str]) -> str:
        if not _exists(found[1]):
            raise InputError(f"{found[1]}: no such file")
        files[Path(found[1]).name] = Path(found[1]).read_bytes()
        return found[0].replace(found[1], Path(found[1]).name)

    files[next(iter(files))] = _INCLUDE.sub(beside, source).encode()
    return str(saved(files))


def table(source: Table, name: str = "data", *, labelled: bool = False) -> str:
    """A table's file. A DataFrame's index is kept if it has a name, holds times, or is said to hold the labels."""
    if not isinstance(source, pd.DataFrame):
        return path(source)
    timed = isinstance(source.index, (pd.DatetimeIndex, pd.TimedeltaIndex))
    frame = source.rename_axis("time") if timed and source.index.name is None else source
    keeps_index = labelled or any(level is not None for level in frame.index.names)
    return str(saved({_file_name(name) + ".csv": frame.to_csv(index=keeps_index, na_rep="NA").encode()}))


def tables(sources: Tables) -> list[str]:
    """Several are conditions, named by their keys."""
    if sources is None:
        return []
    if isinstance(sources, Mapping):
        return [table(each, name) for name, each in sources.items()]
    if isinstance(sources, (list, tuple)):
        return [table(each, f"data{number}") for number, each in enumerate(sources, 1)]
    return [table(sources)]


def counts(source: Any) -> str:
    """A matrix of genes by cells. An AnnData has cells for rows, and is saved in 10x's form, which stays sparse."""
    if not hasattr(source, "var_names"):
        return table(source, "counts", labelled=True)
    if hasattr(source.X, "tocoo"):
        sparse = source.X.tocsr().tocoo()
        cells, genes, values = sparse.row, sparse.col, sparse.data
    else:
        cells, genes = np.nonzero(source.X)
        values = np.asarray(source.X)[cells, genes]
    folder = new_folder()
    names = pd.Series(list(source.var_names), index=list(source.var_names))
    names.to_csv(folder / "features.tsv", sep="\t", header=False)
    with (folder / "matrix.mtx").open("w", newline="") as file:
        file.write(f"%%MatrixMarket matrix coordinate real general\n{len(names)} {source.X.shape[0]} {len(values)}\n")
        entries = pd.DataFrame({"gene": genes + 1, "cell": cells + 1, "value": values})
        entries.to_csv(file, sep=" ", header=False, index=False, na_rep="NA")
    return str(folder)


def flags(options: Mapping[str, Any]) -> list[str]:
    """Each keyword is the flag of its name. A dict repeats it as NAME=VALUE, and None leaves it out."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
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
    if isinstance(value, Mapping) or (name == "set" and isinstance(value, pd.Series)):
        return [f"{key}={_text(each)}" for key, each in value.items()]
    if name in ("set", "column", "input", "grid", "knockout") and not isinstance(value, str):
        return [str(each) for each in value]
    return [_text(value)]


def _text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ",".join(f"{time}:{level}" for time, level in value.items())
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value))
    return str(value)


def _exists(name: str) -> bool:
    return os.path.isfile(name)  # noqa: PTH113 - Path raises on a name that is too long


def _file_name(name: str) -> str:
    return re.sub(r'[/\\:*?"<>|\x00-\x1f]', "_", str(name))
