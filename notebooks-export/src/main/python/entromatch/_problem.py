"""A compiled likelihood, for other optimisers and samplers."""

from __future__ import annotations

import itertools
import math
import struct
import weakref
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _frames, _jvm, _scratch
from ._errors import InputError
from ._types import (
    Design,
    File,
    Headers,
    Integrator,
    Method,
    PolarsFrame,
    Settings,
    Table,
    Tables,
)

Points: TypeAlias = Mapping[str, ArrayLike] | pd.DataFrame | PolarsFrame | ArrayLike | None

_numbers = itertools.count()


class Problem:
    """A model and its data, compiled once. The keywords are those of `loglik`.

    A point is a dict by name, in which what is left out has the model's value; or an array in the order of
    `parameters`. A matrix or DataFrame holds one point in each row, and a dict of arrays one at each of their places.
    Several points are shared among threads. Where the model cannot be solved, the log-likelihood is minus infinity
    and the gradient NaN. The priors are not included.

    A pickled problem is compiled again in the process that uses it, from the same paths or the same text and frames.
    """

    def __init__(
        self,
        model: File,
        data: Tables | None = None,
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
        method: Method | None = None,
        integrator: Integrator | None = None,
        rtol: float | None = None,
        particles: int | None = None,
        components: int | None = None,
        step: float | None = None,
        seed: int | None = None,
        threads: int | None = None,
    ) -> None:
        options = _arguments.keywords(locals(), "self", "model", "data")
        self._arguments = [*_arguments.flags(options), "--", _arguments.model(model), *_arguments.tables(data)]
        self._number = next(_numbers)
        with _jvm.connection() as jvm:
            names, numbers = self._open(jvm).checked(_scratch.plain_names).values
        self.parameters: list[str] = names.decode().split("\0") if names else []
        """The estimated parameters."""
        values, lower, upper = np.frombuffer(numbers, "<f8").reshape(3, -1)
        self.values: NDArray[np.float64] = values.copy()
        """The model's own values of them."""
        self.bounds: list[tuple[float, float]] = list(zip(lower.tolist(), upper.tolist(), strict=True))
        """The range of each one's prior."""

    def loglik(self, points: Points = None) -> Any:
        """The log-likelihood: a float for one point, and an array for several."""
        results = self._evaluate(self._matrix(points), gradient=False)[..., 0]
        return results if results.ndim else float(results)

    def gradient(self, points: Points = None) -> Any:
        """The gradient of the log-likelihood, in the form in which the points were given."""
        return self.loglik_and_gradient(points)[1]

    def loglik_and_gradient(self, points: Points = None) -> tuple[Any, Any]:
        """Both, for the cost of the gradient."""
        results = self._evaluate(self._matrix(points), gradient=True)
        value, slopes = results[..., 0], results[..., 1:]
        if _frames.is_frame(points):
            index = points.index if isinstance(points, pd.DataFrame) else None
            return value, pd.DataFrame(slopes, index=index, columns=self.parameters)
        if isinstance(points, pd.Series):
            return float(value), pd.Series(slopes, index=self.parameters)
        if points is None or isinstance(points, Mapping):
            if value.ndim:
                return value, dict(zip(self.parameters, np.moveaxis(slopes, -1, 0), strict=True))
            return float(value), dict(zip(self.parameters, slopes.tolist(), strict=True))
        return value if value.ndim else float(value), slopes

    def __repr__(self) -> str:
        return f"Problem(parameters={self.parameters})"

    def __getstate__(self) -> dict[str, Any]:
        folders = {Path(word).parent for word in self._arguments if _scratch.plain_names(word) != word}
        files = {str(folder): {file.name: file.read_bytes() for file in folder.iterdir()} for folder in folders}
        return self.__dict__ | {"_files": files}

    def __setstate__(self, state: dict[str, Any]) -> None:
        moved = {old: _scratch.saved(files).parent for old, files in state.pop("_files").items()}
        self.__dict__.update(state)
        self._arguments = [
            str(moved[str(Path(word).parent)] / Path(word).name) if str(Path(word).parent) in moved else word
            for word in self._arguments
        ]
        # A pool unpickles its function for each task, and must not compile it each time.
        self._number = _unpickled.setdefault(tuple(self._arguments), next(_numbers))

    def _open(self, jvm: _jvm.Jvm) -> _jvm.Answer:
        while jvm.abandoned:
            jvm.tell(b"F", struct.pack("<i", jvm.abandoned.pop()))
        answer = jvm.ask(b"N", struct.pack("<i", self._number) + _jvm.words(self._arguments))
        if answer.status == 0:
            jvm.problems.add(self._number)
            if self._number not in _unpickled.values():
                weakref.finalize(self, jvm.abandoned.append, self._number)
        return answer

    def _matrix(self, points: Any) -> NDArray[np.float64]:
        """The parameters run along the last axis."""
        if points is None:
            return self.values
        if _frames.is_frame(points):
            frame = _frames.as_pandas(points, "the points")
            return self._by_name(frame.items(), (len(frame),))
        if isinstance(points, xr.Dataset):
            return self._by_name(points.to_dataarray().to_dataset("variable").items(), ())
        if isinstance(points, (Mapping, pd.Series)):
            return self._by_name(points.items(), ())
        matrix = _numbers_in(points, "the point")
        if matrix.shape[-1:] != (len(self.parameters),):
            raise InputError(f"expected one number for each of {self.parameters}, not the shape {matrix.shape}")
        return matrix

    def _by_name(self, items: Iterable[tuple[Any, Any]], shape: tuple[int, ...]) -> NDArray[np.float64]:
        """Arrays are broadcast against each other, and a parameter that is left out has the model's value."""
        given: dict[str, NDArray[np.float64]] = {}
        for name, values in items:
            if name not in self.parameters:
                raise InputError(f"'{name}' is not among the estimated parameters: {', '.join(self.parameters)}")
            if name in given:
                raise InputError(f"'{name}' is given twice")
            given[name] = _numbers_in(values, f"'{name}'")
        shapes = {name: values.shape for name, values in given.items() if values.ndim}
        try:
            shape = np.broadcast_shapes(shape, *shapes.values()) if shapes else shape
        except ValueError:
            raise InputError(f"the parameters' arrays do not fit each other. Their shapes are {shapes}.") from None
        matrix = np.empty((*shape, len(self.parameters)), "<f8")
        for place, name in enumerate(self.parameters):
            matrix[..., place] = given.get(name, self.values[place])
        return matrix

    def _evaluate(self, matrix: NDArray[np.float64], *, gradient: bool) -> NDArray[np.float64]:
        count = math.prod(matrix.shape[:-1])
        with _jvm.connection() as jvm:
            if self._number not in jvm.problems:
                opened = self._open(jvm)
                if opened.status:
                    opened.checked(_scratch.plain_names)
            answer = jvm.ask(b"L", struct.pack("<iii", self._number, gradient, count) + matrix.tobytes())
        if answer.status:
            answer.checked(_scratch.plain_names)
        width = 1 + gradient * len(self.parameters)
        return np.frombuffer(answer.values[0], "<f8").reshape(*matrix.shape[:-1], width).copy()


def _numbers_in(values: Any, what: str) -> NDArray[np.float64]:
    try:
        return np.asarray(values, dtype="<f8")
    except (TypeError, ValueError) as problem:
        raise InputError(f"{what} must be a number or an array of numbers: {problem}") from None


_unpickled: dict[tuple[str, ...], int] = {}
