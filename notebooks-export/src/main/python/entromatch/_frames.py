"""Turns the tables of pandas, polars, NumPy and plain Python into the text of a data file."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_list_like

from ._errors import InputError

_TIMES = (pd.DatetimeIndex, pd.TimedeltaIndex, pd.PeriodIndex)
# A quoted cell, or a line's first cell if a reader of files could take it for the start of a comment.
_QUOTED_OR_COMMENT = re.compile(r'"[^"]*"|^([ \t]*[#%/][^,\r\n]*)', re.MULTILINE)


def is_table(value: object) -> bool:
    """Whether it is a whole table or its file, and not one of a table's columns, rows or cells."""
    if isinstance(value, Mapping):
        return any(map(is_list_like, value.values()))
    if isinstance(value, (list, tuple)):
        return len(value) > 0 and all(isinstance(row, Mapping) for row in value)
    return isinstance(value, (str, os.PathLike)) or is_frame(value)


def is_frame(value: object) -> bool:
    """Whether it is a table of pandas, polars or NumPy, whose columns have names."""
    if isinstance(value, np.ndarray):
        return value.dtype.names is not None
    return isinstance(value, pd.DataFrame) or _is_polars(value)


def as_pandas(source: Any, name: str) -> pd.DataFrame:
    """Any frame, a named Series, a dict of columns or a list of rows."""
    if isinstance(source, pd.DataFrame):
        return source
    if _is_polars(source):
        # Its own to_pandas needs pyarrow. These arrays keep whole numbers whole beside a null.
        return pd.DataFrame({column.name: pd.array(column.to_list()) for column in source.lazy().collect()})
    if isinstance(source, pd.Series) and source.name is not None:
        return source.to_frame()
    if not (isinstance(source, Mapping) or is_table(source)):
        raise InputError(
            f"{name}: expected a path, a DataFrame or a dict of columns, and not this {type(source).__name__}"
        )
    try:
        return pd.DataFrame(dict(source) if isinstance(source, Mapping) else source)
    except (TypeError, ValueError) as problem:
        raise InputError(f"{name}: these columns do not make one table: {problem}") from None


def as_csv(frame: pd.DataFrame, name: str) -> bytes:
    """Each level of the index is a column too if it has a name or holds times, unless it repeats a column."""
    levels = _levels(frame, name)
    plain = pd.DataFrame({place: _plain(frame.iloc[:, place]).array for place in range(frame.shape[1])})
    plain.columns = frame.columns.to_timestamp() if isinstance(frame.columns, pd.PeriodIndex) else frame.columns
    if levels:
        plain.index = pd.MultiIndex.from_arrays([_plain(level) for level in levels])
    text = plain.to_csv(index=bool(levels), na_rep="NA")
    return _QUOTED_OR_COMMENT.sub(lambda cell: f'"{cell[1]}"' if cell[1] else cell[0], text).encode()


def _is_polars(value: object) -> bool:
    polars = sys.modules.get("polars")
    return polars is not None and isinstance(value, (polars.DataFrame, polars.LazyFrame))


def _levels(frame: pd.DataFrame, name: str) -> list[pd.Series[Any]]:
    levels = []
    headers = list(frame.columns)
    for level in map(frame.index.get_level_values, range(frame.index.nlevels)):
        values = pd.Series(level)
        if level.name is None:
            if isinstance(level, _TIMES) and "time" not in [*headers, *frame.index.names]:
                levels.append(values.rename("time"))
        elif level.name not in headers:
            levels.append(values)
        elif _texts(values) != _texts(frame.iloc[:, headers.index(level.name)]):
            raise InputError(
                f"{name}: the index and a column are both named '{level.name}', but differ. Drop or rename one."
            )
    return levels


def _texts(column: pd.Series[Any]) -> list[str]:
    return list(map(str, column))


def _plain(column: pd.Series[Any]) -> pd.Series[Any]:
    """True and false become 1 and 0, and a period its first moment."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(object)
    kind = pd.api.types.infer_dtype(column.dropna())
    if kind == "boolean":
        return column.astype("boolean").astype("Int8")
    if kind == "period":
        return pd.Series(pd.PeriodIndex(column).to_timestamp(), name=column.name)
    return column
